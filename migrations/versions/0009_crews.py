"""Crews, the least number of holders, and what a team chooses to be ready for."""

import sqlalchemy as sa
from alembic import op

revision = "0009"
down_revision = "0008"


def _create(table: str, *parts: sa.schema.SchemaItem) -> None:
    team = sa.ForeignKey("teams.id", ondelete="CASCADE")
    op.create_table(
        table,
        sa.Column("team_id", sa.Integer(), team, nullable=False),
        sa.Column("id", sa.Integer(), primary_key=True),
        *parts,
        sa.Column("version", sa.Integer(), nullable=False),
    )
    op.create_index(f"ix_{table}_team_id", table, ["team_id"])


def upgrade() -> None:
    _create(
        "crews",
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("share", sa.Double()),
        sa.Column("absences", sa.Integer()),
        sa.UniqueConstraint("team_id", "name"),
    )
    _create(
        "cover_aims",
        sa.Column("ready_for", sa.Text()),
        sa.Column("history_share", sa.Double(), nullable=False),
        sa.Column("growth", sa.Double(), nullable=False),
        sa.Column("days_a_week", sa.Double()),
        sa.Column("min_holders", sa.Integer(), nullable=False),
        sa.Column("renewal_share", sa.Double(), nullable=False),
        sa.UniqueConstraint("team_id"),
    )
    crew = sa.ForeignKey("crews.id", ondelete="SET NULL")
    op.add_column("workers", sa.Column("crew_id", sa.Integer(), crew))
    op.create_index("ix_workers_crew_id", "workers", ["crew_id"])
    op.add_column("tasks", sa.Column("min_holders", sa.Integer()))
