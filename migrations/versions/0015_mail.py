"""The outbox, and the warnings of lapsing certificates that have been given."""

import sqlalchemy as sa
from alembic import op

revision = "0015"
down_revision = "0014"


def _belongs_to(name: str, table: str, **options: bool) -> sa.Column:
    key = sa.ForeignKey(f"{table}.id", ondelete="CASCADE")
    return sa.Column(name, sa.Integer(), key, **{"index": True} | options)


def upgrade() -> None:
    op.create_table(
        "mails",
        sa.Column("id", sa.Integer(), primary_key=True),
        _belongs_to("user_id", "users", nullable=False),
        _belongs_to("team_id", "teams"),
        _belongs_to("member_id", "memberships"),
        _belongs_to("worker_id", "workers"),
        sa.Column("subject", sa.Text(), nullable=False),
        sa.Column("body", sa.Text(), nullable=False),
        sa.Column("path", sa.Text()),
        sa.Column("created_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("due_at", sa.DateTime(timezone=True), nullable=False, index=True),
    )
    op.create_table(
        "lapse_warnings",
        _belongs_to("team_id", "teams", nullable=False),
        _belongs_to("worker_id", "workers", primary_key=True, index=False),
        _belongs_to("task_id", "tasks", primary_key=True),
        sa.Column("expires_on", sa.Date(), primary_key=True),
        sa.Column("is_last", sa.Boolean(), primary_key=True),
    )
