"""The kind of place that a team is."""

import sqlalchemy as sa
from alembic import op

revision = "0016"
down_revision = "0015"


def upgrade() -> None:
    op.add_column(
        "teams", sa.Column("workplace", sa.Text(), nullable=False, server_default="other")
    )
    op.alter_column("teams", "workplace", server_default=None)
