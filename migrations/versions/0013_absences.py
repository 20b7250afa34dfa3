"""Changes to published rosters, among them sick calls."""

import sqlalchemy as sa
from alembic import op

revision = "0013"
down_revision = "0012"


def _key(name: str, table: str, ondelete: str = "CASCADE", *, null: bool = False) -> sa.Column[int]:
    reference = sa.ForeignKey(f"{table}.id", ondelete=ondelete)
    return sa.Column(name, sa.Integer(), reference, nullable=null)


def _create(table: str, *parts: sa.schema.SchemaItem, indexed: tuple[str, ...] = ()) -> None:
    op.create_table(table, _key("team_id", "teams"), *parts)
    for column in ("team_id", *indexed):
        op.create_index(f"ix_{table}_{column}", table, [column])


def upgrade() -> None:
    _create(
        "amendments",
        sa.Column("id", sa.Integer(), primary_key=True),
        sa.Column("reason", sa.Text(), nullable=False),
        sa.Column("made_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("undone_at", sa.DateTime(timezone=True)),
        _key("leave_id", "leave", "SET NULL", null=True),
        indexed=("leave_id",),
    )
    _create(
        "amended_shifts",
        sa.Column("id", sa.Integer(), primary_key=True),
        _key("amendment_id", "amendments"),
        _key("roster_id", "rosters", "SET NULL", null=True),
        _key("worker_id", "workers", null=True),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("date", sa.Date(), nullable=False),
        sa.Column("shift", sa.Text(), nullable=False),
        sa.Column("breaks", sa.ARRAY(sa.Integer()), nullable=False),
        _key("fills_id", "amended_shifts", "SET NULL", null=True),
        sa.Column("undone_at", sa.DateTime(timezone=True)),
        indexed=("amendment_id", "roster_id", "worker_id", "fills_id"),
    )
    op.create_index("ix_amended_shifts_team_id_date", "amended_shifts", ["team_id", "date"])
    _create(
        "promises",
        _key("roster_id", "rosters"),
        sa.Column("outlook", sa.JSON(), nullable=False),
        sa.PrimaryKeyConstraint("roster_id"),
    )
