"""The layouts of imported files, and the codes of imported rosters."""

import sqlalchemy as sa
from alembic import op

revision = "0012"
down_revision = "0011"


def upgrade() -> None:
    op.create_table(
        "import_layouts",
        _reference("team_id", "teams"),
        sa.Column("id", sa.Integer(), primary_key=True),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("headings", sa.JSON(), nullable=False),
        sa.Column("choices", sa.JSON(), nullable=False),
    )
    op.create_table(
        "roster_codes",
        _reference("team_id", "teams"),
        sa.Column("id", sa.Integer(), primary_key=True),
        sa.Column("code", sa.Text(), nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        _reference("shift_id", "shifts", nullable=True),
        sa.UniqueConstraint("team_id", "code"),
    )


def _reference(name: str, table: str, *, nullable: bool = False) -> sa.Column[int]:
    key = sa.ForeignKey(f"{table}.id", ondelete="CASCADE")
    return sa.Column(name, sa.Integer(), key, nullable=nullable, index=True)
