"""The wage, and groups that a team does not have yet."""

import sqlalchemy as sa
from alembic import op

revision = "0005"
down_revision = "0004"


def upgrade() -> None:
    op.create_table(
        "added_groups",
        sa.Column("team_id", sa.Integer(), nullable=False),
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("wage", sa.Double(), nullable=True),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.ForeignKeyConstraint(
            ["team_id"], ["teams.id"], name=op.f("fk_added_groups_team_id"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_added_groups")),
        sa.UniqueConstraint("team_id", "name", name=op.f("uq_added_groups_team_id_name")),
    )
    op.create_index(op.f("ix_added_groups_team_id"), "added_groups", ["team_id"], unique=False)
    op.create_table(
        "pay",
        sa.Column("team_id", sa.Integer(), nullable=False),
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("wage", sa.Double(), nullable=True),
        sa.Column("premium", sa.Double(), nullable=False),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.ForeignKeyConstraint(
            ["team_id"], ["teams.id"], name=op.f("fk_pay_team_id"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_pay")),
        sa.UniqueConstraint("team_id", name=op.f("uq_pay_team_id")),
    )
    op.create_index(op.f("ix_pay_team_id"), "pay", ["team_id"], unique=False)
    op.create_table(
        "group_skills",
        sa.Column("team_id", sa.Integer(), nullable=False),
        sa.Column("group_id", sa.Integer(), nullable=False),
        sa.Column("task_id", sa.Integer(), nullable=False),
        sa.Column("productivity", sa.Double(), nullable=False),
        sa.ForeignKeyConstraint(
            ["group_id"],
            ["added_groups.id"],
            name=op.f("fk_group_skills_group_id"),
            ondelete="CASCADE",
        ),
        sa.ForeignKeyConstraint(
            ["task_id"], ["tasks.id"], name=op.f("fk_group_skills_task_id"), ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["team_id"], ["teams.id"], name=op.f("fk_group_skills_team_id"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("group_id", "task_id", name=op.f("pk_group_skills")),
    )
    op.create_index(op.f("ix_group_skills_task_id"), "group_skills", ["task_id"], unique=False)
    op.create_index(op.f("ix_group_skills_team_id"), "group_skills", ["team_id"], unique=False)
