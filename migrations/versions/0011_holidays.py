"""What a forecast learns besides amounts: holidays, events, odd spells, handling times, waits."""

from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0011"
down_revision = "0010"


def upgrade() -> None:
    totals = "handled", "handle_seconds", "offered", "abandoned", "wait_seconds"
    _create(
        "demand_timings",
        _owner("task", primary_key=True),
        sa.Column("day", sa.Date(), primary_key=True),
        *(sa.Column(name, sa.Double(), nullable=False) for name in totals),
    )


def _owner(kind: str, **options: Any) -> sa.Column[int]:
    key = sa.ForeignKey(f"{kind}s.id", ondelete="CASCADE")
    return sa.Column(f"{kind}_id", sa.Integer(), key, **options)


def _create(table: str, *columns: sa.Column[Any]) -> None:
    op.create_table(table, _owner("team", nullable=False, index=True), *columns)
