"""Typed work rules, groups, rotations, contracts and balances, part-day leave, the team's week."""

import sqlalchemy as sa
from alembic import op

revision = "0007"
down_revision = "0006"


def _belongs(name: str, table: str, *, nullable: bool = False) -> sa.Column[int]:
    reference = sa.ForeignKey(f"{table}.id", ondelete="CASCADE")
    return sa.Column(name, sa.Integer(), reference, nullable=nullable)


def _create(table: str, *parts: sa.schema.SchemaItem, indexed: tuple[str, ...] = ()) -> None:
    op.create_table(table, _belongs("team_id", "teams"), *parts)
    for column in ("team_id", *indexed):
        op.create_index(f"ix_{table}_{column}", table, [column])


def upgrade() -> None:
    op.add_column("teams", sa.Column("period_weeks", sa.Double()))
    op.add_column("teams", sa.Column("week_start", sa.Integer()))
    for name, kind, stored_teams in (
        ("weekend", sa.ARRAY(sa.Integer()), "{5,6}"),
        ("overtime_hours", sa.Double(), "0"),
        ("shift_penalty", sa.Double(), "0"),
        ("surplus_penalty", sa.Double(), "0"),
        ("offer_usual_rules", sa.Boolean(), "true"),
    ):
        op.add_column("teams", sa.Column(name, kind, nullable=False, server_default=stored_teams))
        op.alter_column("teams", name, server_default=None)
    op.add_column("workers", sa.Column("contract_hours", sa.Double()))
    op.add_column("work_rules", sa.Column("overtime_hours", sa.Double()))
    op.add_column("leave", sa.Column("start", sa.Time()))
    op.add_column("leave", sa.Column("end", sa.Time()))
    op.add_column("roster_lines", sa.Column("beyond_contract", sa.ARRAY(sa.Double())))

    _create(
        "worker_groups",
        sa.Column("id", sa.Integer(), primary_key=True),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.UniqueConstraint("team_id", "name"),
    )
    _create(
        "group_members",
        _belongs("group_id", "worker_groups"),
        _belongs("worker_id", "workers"),
        sa.PrimaryKeyConstraint("group_id", "worker_id"),
        indexed=("worker_id",),
    )
    _create(
        "roster_rules",
        sa.Column("id", sa.Integer(), primary_key=True),
        sa.Column("type", sa.Text(), nullable=False),
        _belongs("worker_id", "workers", nullable=True),
        _belongs("group_id", "worker_groups", nullable=True),
        _belongs("task_id", "tasks", nullable=True),
        sa.Column("penalty", sa.Double()),
        sa.Column("terms", sa.JSON(), nullable=False),
        sa.Column("usual", sa.Boolean(), nullable=False),
        sa.Column("version", sa.Integer(), nullable=False),
        indexed=("worker_id", "group_id", "task_id"),
    )
    _create(
        "rotation_places",
        _belongs("worker_id", "workers"),
        _belongs("rule_id", "roster_rules"),
        sa.Column("week", sa.Integer(), nullable=False),
        sa.PrimaryKeyConstraint("worker_id"),
        indexed=("rule_id",),
    )
    _create(
        "balance_corrections",
        _belongs("worker_id", "workers"),
        sa.Column("date", sa.Date(), nullable=False),
        sa.Column("hours", sa.Double(), nullable=False),
        sa.PrimaryKeyConstraint("worker_id", "date"),
    )
