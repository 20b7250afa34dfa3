"""Members who are one of the team's people, and what they ask for."""

from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0014"
down_revision = "0013"


def _reference(name: str, table: str, on_delete: str = "CASCADE", **options: Any) -> sa.Column[int]:
    reference = sa.ForeignKey(f"{table}.id", ondelete=on_delete)
    return sa.Column(name, sa.Integer(), reference, **options)


def upgrade() -> None:
    op.add_column("users", _reference("home_team_id", "teams", index=True))
    op.add_column("memberships", _reference("worker_id", "workers", "SET NULL"))
    op.create_unique_constraint(op.f("uq_memberships_worker_id"), "memberships", ["worker_id"])
    op.create_table(
        "staff_requests",
        _reference("team_id", "teams", nullable=False, index=True),
        sa.Column("id", sa.Integer(), primary_key=True),
        _reference("worker_id", "workers", nullable=False, index=True),
        _reference("colleague_id", "workers", index=True),
        _reference("amendment_id", "amendments", "SET NULL", index=True),
        *(sa.Column(name, sa.Text(), nullable=False) for name in ("kind", "state")),
        *(sa.Column(name, sa.Date()) for name in ("date", "last", "return_date")),
        *(sa.Column(name, sa.Time()) for name in ("start", "end")),
        *(sa.Column(name, sa.Text()) for name in ("shift", "return_shift", "note", "answer")),
        sa.Column("weekday", sa.Integer()),
        sa.Column("to_anyone", sa.Boolean(), nullable=False),
        sa.Column("asked_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("closed_at", sa.DateTime(timezone=True)),
        sa.Column("version", sa.Integer(), nullable=False),
    )
    op.create_index("ix_staff_requests_team_id_state", "staff_requests", ["team_id", "state"])
    op.create_table(
        "learning_wishes",
        _reference("team_id", "teams", nullable=False, index=True),
        _reference("worker_id", "workers", primary_key=True),
        _reference("task_id", "tasks", primary_key=True, index=True),
    )
