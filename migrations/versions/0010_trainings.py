"""How tasks are learned, their prerequisites, and the record of trainings."""

import sqlalchemy as sa
from alembic import op

revision = "0010"
down_revision = "0009"


def _belongs(name: str, table: str, *, key: bool = False) -> sa.Column[int]:
    reference = sa.ForeignKey(f"{table}.id", ondelete="CASCADE")
    return sa.Column(name, sa.Integer(), reference, nullable=False, primary_key=key)


def _create(table: str, *parts: sa.schema.SchemaItem, indexed: tuple[str, ...] = ()) -> None:
    op.create_table(table, _belongs("team_id", "teams"), *parts)
    for column in ("team_id", *indexed):
        op.create_index(f"ix_{table}_{column}", table, [column])


def upgrade() -> None:
    _create(
        "learning",
        _belongs("task_id", "tasks", key=True),
        sa.Column("hours_to_learn", sa.Double()),
        sa.Column("months_valid", sa.Integer()),
        sa.Column("taught_by", sa.Text(), nullable=False),
        sa.Column("course_fee", sa.Double(), nullable=False),
        sa.Column("course_wait_weeks", sa.Integer(), nullable=False),
        sa.Column("version", sa.Integer(), nullable=False),
    )
    _create(
        "prerequisites",
        _belongs("task_id", "tasks", key=True),
        _belongs("earlier_id", "tasks", key=True),
        indexed=("earlier_id",),
    )
    days = ("planned_start", "planned_end", "started_on", "signed_on", "expires_on", "entered_on")
    _create(
        "training_records",
        sa.Column("id", sa.Integer(), primary_key=True),
        _belongs("worker_id", "workers"),
        _belongs("task_id", "tasks"),
        *(sa.Column(name, sa.Text()) for name in ("teacher", "signed_by", "note", "entered_by")),
        *(sa.Column(name, sa.Date()) for name in days),
        sa.Column("outside_course", sa.Boolean(), nullable=False),
        sa.Column("scheduled", sa.Boolean(), nullable=False),
        sa.Column("level", sa.Integer()),
        indexed=("worker_id", "task_id"),
    )
    op.create_index(
        "ix_training_records_worker_id_task_id",
        "training_records",
        ["worker_id", "task_id"],
        unique=True,
        postgresql_where=sa.text("signed_on IS NULL"),
    )
