"""Tours, work rules, leave, requests and rosters."""

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"


def upgrade() -> None:
    op.create_table(
        "tours",
        sa.Column("team_id", sa.Integer(), nullable=False),
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("cost", sa.Double(), nullable=True),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.ForeignKeyConstraint(
            ["team_id"], ["teams.id"], name=op.f("fk_tours_team_id"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_tours")),
        sa.UniqueConstraint("team_id", "name", name=op.f("uq_tours_team_id_name")),
    )
    op.create_index(op.f("ix_tours_team_id"), "tours", ["team_id"], unique=False)
    op.create_table(
        "rosters",
        sa.Column("team_id", sa.Integer(), nullable=False),
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("first", sa.Date(), nullable=False),
        sa.Column("last", sa.Date(), nullable=False),
        sa.Column("shift_names", sa.ARRAY(sa.Text()), nullable=False),
        sa.Column("shift_starts", sa.ARRAY(sa.Time()), nullable=False),
        sa.Column("shift_ends", sa.ARRAY(sa.Time()), nullable=False),
        sa.Column("goal", sa.Text(), nullable=False),
        sa.Column("seed", sa.Integer(), nullable=False),
        sa.Column("run_id", sa.Integer(), nullable=True),
        sa.Column("published_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("edition", sa.Integer(), nullable=True),
        sa.Column("outlook", sa.JSON(none_as_null=True), nullable=True),
        sa.Column("outlook_key", sa.Text(), nullable=True),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.ForeignKeyConstraint(
            ["run_id"], ["runs.id"], name=op.f("fk_rosters_run_id"), ondelete="SET NULL"
        ),
        sa.ForeignKeyConstraint(
            ["team_id"], ["teams.id"], name=op.f("fk_rosters_team_id"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_rosters")),
    )
    op.create_index(op.f("ix_rosters_run_id"), "rosters", ["run_id"], unique=False)
    op.create_index(op.f("ix_rosters_team_id"), "rosters", ["team_id"], unique=False)
    op.create_index(op.f("ix_rosters_team_id_last"), "rosters", ["team_id", "last"], unique=False)
    op.create_table(
        "shift_minimums",
        sa.Column("team_id", sa.Integer(), nullable=False),
        sa.Column("task_id", sa.Integer(), nullable=False),
        sa.Column("shift_id", sa.Integer(), nullable=False),
        sa.Column("people", sa.Integer(), nullable=False),
        sa.ForeignKeyConstraint(
            ["shift_id"], ["shifts.id"], name=op.f("fk_shift_minimums_shift_id"), ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["task_id"], ["tasks.id"], name=op.f("fk_shift_minimums_task_id"), ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["team_id"], ["teams.id"], name=op.f("fk_shift_minimums_team_id"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("task_id", "shift_id", name=op.f("pk_shift_minimums")),
    )
    op.create_index(
        op.f("ix_shift_minimums_shift_id"), "shift_minimums", ["shift_id"], unique=False
    )
    op.create_index(op.f("ix_shift_minimums_team_id"), "shift_minimums", ["team_id"], unique=False)
    op.create_table(
        "tour_days",
        sa.Column("team_id", sa.Integer(), nullable=False),
        sa.Column("tour_id", sa.Integer(), nullable=False),
        sa.Column("weekday", sa.Integer(), nullable=False),
        sa.Column("shift_id", sa.Integer(), nullable=False),
        sa.ForeignKeyConstraint(
            ["shift_id"], ["shifts.id"], name=op.f("fk_tour_days_shift_id"), ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["team_id"], ["teams.id"], name=op.f("fk_tour_days_team_id"), ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["tour_id"], ["tours.id"], name=op.f("fk_tour_days_tour_id"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("tour_id", "weekday", "shift_id", name=op.f("pk_tour_days")),
    )
    op.create_index(op.f("ix_tour_days_shift_id"), "tour_days", ["shift_id"], unique=False)
    op.create_index(op.f("ix_tour_days_team_id"), "tour_days", ["team_id"], unique=False)
    op.create_table(
        "calendar_feeds",
        sa.Column("team_id", sa.Integer(), nullable=False),
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("secret_hash", sa.Text(), nullable=False),
        sa.Column("created_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("worker_id", sa.Integer(), nullable=False),
        sa.ForeignKeyConstraint(
            ["team_id"], ["teams.id"], name=op.f("fk_calendar_feeds_team_id"), ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["worker_id"],
            ["workers.id"],
            name=op.f("fk_calendar_feeds_worker_id"),
            ondelete="CASCADE",
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_calendar_feeds")),
        sa.UniqueConstraint("secret_hash", name=op.f("uq_calendar_feeds_secret_hash")),
    )
    op.create_index(op.f("ix_calendar_feeds_team_id"), "calendar_feeds", ["team_id"], unique=False)
    op.create_index(
        op.f("ix_calendar_feeds_worker_id"), "calendar_feeds", ["worker_id"], unique=False
    )
    op.create_table(
        "leave",
        sa.Column("team_id", sa.Integer(), nullable=False),
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("first", sa.Date(), nullable=False),
        sa.Column("last", sa.Date(), nullable=False),
        sa.Column("note", sa.Text(), nullable=False),
        sa.Column("worker_id", sa.Integer(), nullable=False),
        sa.ForeignKeyConstraint(
            ["team_id"], ["teams.id"], name=op.f("fk_leave_team_id"), ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["worker_id"], ["workers.id"], name=op.f("fk_leave_worker_id"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_leave")),
    )
    op.create_index(op.f("ix_leave_team_id"), "leave", ["team_id"], unique=False)
    op.create_index(op.f("ix_leave_worker_id"), "leave", ["worker_id"], unique=False)
    op.create_table(
        "own_tours",
        sa.Column("team_id", sa.Integer(), nullable=False),
        sa.Column("worker_id", sa.Integer(), nullable=False),
        sa.Column("tour_id", sa.Integer(), nullable=False),
        sa.Column("cost", sa.Double(), nullable=True),
        sa.ForeignKeyConstraint(
            ["team_id"], ["teams.id"], name=op.f("fk_own_tours_team_id"), ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["tour_id"], ["tours.id"], name=op.f("fk_own_tours_tour_id"), ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["worker_id"], ["workers.id"], name=op.f("fk_own_tours_worker_id"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("worker_id", "tour_id", name=op.f("pk_own_tours")),
    )
    op.create_index(op.f("ix_own_tours_team_id"), "own_tours", ["team_id"], unique=False)
    op.create_index(op.f("ix_own_tours_tour_id"), "own_tours", ["tour_id"], unique=False)
    op.create_table(
        "roster_lines",
        sa.Column("team_id", sa.Integer(), nullable=False),
        sa.Column("roster_id", sa.Integer(), nullable=False),
        sa.Column("worker_id", sa.Integer(), nullable=False),
        sa.Column("periods", sa.ARRAY(sa.Integer()), nullable=False),
        sa.ForeignKeyConstraint(
            ["roster_id"],
            ["rosters.id"],
            name=op.f("fk_roster_lines_roster_id"),
            ondelete="CASCADE",
        ),
        sa.ForeignKeyConstraint(
            ["team_id"], ["teams.id"], name=op.f("fk_roster_lines_team_id"), ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["worker_id"],
            ["workers.id"],
            name=op.f("fk_roster_lines_worker_id"),
            ondelete="CASCADE",
        ),
        sa.PrimaryKeyConstraint("roster_id", "worker_id", name=op.f("pk_roster_lines")),
    )
    op.create_index(op.f("ix_roster_lines_team_id"), "roster_lines", ["team_id"], unique=False)
    op.create_index(op.f("ix_roster_lines_worker_id"), "roster_lines", ["worker_id"], unique=False)
    op.create_table(
        "shift_requests",
        sa.Column("team_id", sa.Integer(), nullable=False),
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("date", sa.Date(), nullable=True),
        sa.Column("weekday", sa.Integer(), nullable=True),
        sa.Column("shift_id", sa.Integer(), nullable=True),
        sa.Column("worker_id", sa.Integer(), nullable=False),
        sa.ForeignKeyConstraint(
            ["shift_id"], ["shifts.id"], name=op.f("fk_shift_requests_shift_id"), ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["team_id"], ["teams.id"], name=op.f("fk_shift_requests_team_id"), ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["worker_id"],
            ["workers.id"],
            name=op.f("fk_shift_requests_worker_id"),
            ondelete="CASCADE",
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_shift_requests")),
    )
    op.create_index(
        op.f("ix_shift_requests_shift_id"), "shift_requests", ["shift_id"], unique=False
    )
    op.create_index(op.f("ix_shift_requests_team_id"), "shift_requests", ["team_id"], unique=False)
    op.create_index(
        op.f("ix_shift_requests_worker_id"), "shift_requests", ["worker_id"], unique=False
    )
    op.create_table(
        "work_rules",
        sa.Column("team_id", sa.Integer(), nullable=False),
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("worker_id", sa.Integer(), nullable=True),
        sa.Column("min_days", sa.Integer(), nullable=True),
        sa.Column("max_days", sa.Integer(), nullable=True),
        sa.Column("min_hours", sa.Double(), nullable=True),
        sa.Column("max_hours", sa.Double(), nullable=True),
        sa.Column("consecutive_days_off", sa.Integer(), nullable=True),
        sa.Column("longest_run", sa.Integer(), nullable=True),
        sa.Column("rest_hours", sa.Double(), nullable=True),
        sa.Column("fair_weekends", sa.Boolean(), nullable=True),
        sa.Column("fair_nights", sa.Boolean(), nullable=True),
        sa.Column("use_tours", sa.Boolean(), nullable=True),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.ForeignKeyConstraint(
            ["team_id"], ["teams.id"], name=op.f("fk_work_rules_team_id"), ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["worker_id"], ["workers.id"], name=op.f("fk_work_rules_worker_id"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_work_rules")),
        sa.UniqueConstraint(
            "team_id",
            "worker_id",
            name=op.f("uq_work_rules_team_id_worker_id"),
            postgresql_nulls_not_distinct=True,
        ),
    )
    op.create_index(op.f("ix_work_rules_team_id"), "work_rules", ["team_id"], unique=False)
    op.create_index(op.f("ix_work_rules_worker_id"), "work_rules", ["worker_id"], unique=False)
