"""The day in intervals: shared time, breaks in shifts and rosters, and tasks that are queues."""

import sqlalchemy as sa
from alembic import op

revision = "0008"
down_revision = "0007"


def upgrade() -> None:
    op.add_column("teams", sa.Column("sharing", sa.Boolean()))
    for table in ("teams", "rosters"):
        op.add_column(table, sa.Column("interval", sa.Integer()))
    for name in ("service_target", "answer_seconds", "patience_seconds"):
        op.add_column("tasks", sa.Column(name, sa.Double()))
    for table, name, kind, stored_rows in (
        ("teams", "roster_goal", sa.Text(), "utility"),
        ("shifts", "breaks", sa.JSON(), "[]"),
        ("rosters", "shift_breaks", sa.JSON(), "{}"),
        ("roster_lines", "breaks", sa.JSON(), "{}"),
    ):
        op.add_column(table, sa.Column(name, kind, nullable=False, server_default=stored_rows))
        op.alter_column(table, name, server_default=None)
