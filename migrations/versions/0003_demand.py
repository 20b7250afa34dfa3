"""Shifts and demand."""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    op.create_table(
        "shifts",
        sa.Column("team_id", sa.Integer(), nullable=False),
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("start", sa.Time(), nullable=False),
        sa.Column("end", sa.Time(), nullable=False),
        sa.ForeignKeyConstraint(
            ["team_id"], ["teams.id"], name=op.f("fk_shifts_team_id"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_shifts")),
        sa.UniqueConstraint(
            "team_id",
            "name",
            deferrable=True,
            initially="DEFERRED",
            name=op.f("uq_shifts_team_id_name"),
        ),
    )
    op.create_index(op.f("ix_shifts_team_id"), "shifts", ["team_id"], unique=False)
    op.create_table(
        "demand_history",
        sa.Column("team_id", sa.Integer(), nullable=False),
        sa.Column("task_id", sa.Integer(), nullable=False),
        sa.Column("day", sa.Date(), nullable=False),
        sa.Column("minutes", sa.ARRAY(sa.SmallInteger()), nullable=False),
        sa.Column("amounts", sa.ARRAY(sa.Double()), nullable=False),
        sa.ForeignKeyConstraint(
            ["task_id"], ["tasks.id"], name=op.f("fk_demand_history_task_id"), ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["team_id"], ["teams.id"], name=op.f("fk_demand_history_team_id"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("task_id", "day", name=op.f("pk_demand_history")),
    )
    op.create_index(op.f("ix_demand_history_team_id"), "demand_history", ["team_id"], unique=False)
    op.create_table(
        "demand_overrides",
        sa.Column("team_id", sa.Integer(), nullable=False),
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("date", sa.Date(), nullable=False),
        sa.Column("task_id", sa.Integer(), nullable=True),
        sa.Column("shift_id", sa.Integer(), nullable=True),
        sa.Column("unit", sa.Text(), nullable=False),
        sa.Column("amount", sa.Double(), nullable=False),
        sa.Column("note", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(
            ["shift_id"],
            ["shifts.id"],
            name=op.f("fk_demand_overrides_shift_id"),
            ondelete="CASCADE",
        ),
        sa.ForeignKeyConstraint(
            ["task_id"], ["tasks.id"], name=op.f("fk_demand_overrides_task_id"), ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["team_id"], ["teams.id"], name=op.f("fk_demand_overrides_team_id"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_demand_overrides")),
        sa.UniqueConstraint(
            "team_id",
            "date",
            "task_id",
            "shift_id",
            name=op.f("uq_demand_overrides_team_id_date_task_id_shift_id"),
            postgresql_nulls_not_distinct=True,
        ),
    )
    op.create_index(
        op.f("ix_demand_overrides_shift_id"), "demand_overrides", ["shift_id"], unique=False
    )
    op.create_index(
        op.f("ix_demand_overrides_task_id"), "demand_overrides", ["task_id"], unique=False
    )
    op.create_index(
        op.f("ix_demand_overrides_team_id"), "demand_overrides", ["team_id"], unique=False
    )
    op.create_table(
        "demand_sources",
        sa.Column("team_id", sa.Integer(), nullable=False),
        sa.Column("task_id", sa.Integer(), nullable=False),
        sa.Column("source", sa.Text(), nullable=False),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.ForeignKeyConstraint(
            ["task_id"], ["tasks.id"], name=op.f("fk_demand_sources_task_id"), ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["team_id"], ["teams.id"], name=op.f("fk_demand_sources_team_id"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("task_id", name=op.f("pk_demand_sources")),
    )
    op.create_index(op.f("ix_demand_sources_team_id"), "demand_sources", ["team_id"], unique=False)
    op.create_table(
        "typed_demand",
        sa.Column("team_id", sa.Integer(), nullable=False),
        sa.Column("task_id", sa.Integer(), nullable=False),
        sa.Column("shift_id", sa.Integer(), nullable=False),
        sa.Column("weekday", sa.Integer(), nullable=False),
        sa.Column("type", sa.Text(), nullable=False),
        sa.Column("mean", sa.Double(), nullable=False),
        sa.Column("sd", sa.Double(), nullable=True),
        sa.CheckConstraint("weekday BETWEEN 0 AND 6", name=op.f("ck_typed_demand_weekday")),
        sa.ForeignKeyConstraint(
            ["shift_id"], ["shifts.id"], name=op.f("fk_typed_demand_shift_id"), ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["task_id"], ["tasks.id"], name=op.f("fk_typed_demand_task_id"), ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["team_id"], ["teams.id"], name=op.f("fk_typed_demand_team_id"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("task_id", "shift_id", "weekday", name=op.f("pk_typed_demand")),
    )
    op.create_index(op.f("ix_typed_demand_shift_id"), "typed_demand", ["shift_id"], unique=False)
    op.create_index(op.f("ix_typed_demand_team_id"), "typed_demand", ["team_id"], unique=False)
