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
    _create(
        "demand_events",
        sa.Column("id", sa.Integer(), primary_key=True),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("date", sa.Date(), nullable=False),
        sa.Column("days", sa.Integer(), nullable=False),
        sa.Column("repeat", sa.Text(), nullable=False),
    )
    _create(
        "odd_spells",
        sa.Column("id", sa.Integer(), primary_key=True),
        sa.Column("first", sa.Date(), nullable=False),
        sa.Column("last", sa.Date(), nullable=False),
        _owner("task", index=True),
        sa.Column("note", sa.Text(), nullable=False),
    )
    for name in ("country", "region"):
        op.add_column("teams", sa.Column(name, sa.Text()))
    op.add_column("work_rules", sa.Column("fair_holidays", sa.Boolean()))


def _owner(kind: str, **options: Any) -> sa.Column[int]:
    key = sa.ForeignKey(f"{kind}s.id", ondelete="CASCADE")
    return sa.Column(f"{kind}_id", sa.Integer(), key, **options)


def _create(table: str, *columns: sa.Column[Any]) -> None:
    op.create_table(table, _owner("team", nullable=False, index=True), *columns)
