"""Members who are one of the team's people, and what they ask for."""

import sqlalchemy as sa
from alembic import op

revision = "0014"
down_revision = "0013"


def _reference(name: str, table: str, on_delete: str, **options: bool) -> sa.Column[int]:
    reference = sa.ForeignKey(f"{table}.id", ondelete=on_delete)
    return sa.Column(name, sa.Integer(), reference, **options)  # type: ignore[arg-type]


def upgrade() -> None:
    op.add_column("users", _reference("home_team_id", "teams", "CASCADE", index=True))
    op.add_column("memberships", _reference("worker_id", "workers", "SET NULL"))
    op.create_unique_constraint(op.f("uq_memberships_worker_id"), "memberships", ["worker_id"])
