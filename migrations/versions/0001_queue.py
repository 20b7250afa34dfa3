"""The job queue: procrastinate's own schema, kept here so that its upgrades are ours to time."""

from pathlib import Path

from alembic import op

revision = "0001"
down_revision = None


def upgrade() -> None:
    schema = Path(__file__).parent.parent / "vendor" / "procrastinate-3.10.sql"
    op.get_bind().connection.cursor().execute(schema.read_text(encoding="utf-8"))
