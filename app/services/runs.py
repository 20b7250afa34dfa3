"""Starting, finding and stopping runs."""

from typing import Any

from pydantic import ValidationError
from sqlalchemy import ColumnElement, and_, exists, func, or_, select
from sqlalchemy.orm import Session

from app.config import load_settings
from app.db import queue
from app.db.base import now
from app.db.models.accounts import User
from app.db.models.members import SEES_TEAM, Membership
from app.db.models.runs import ACTIVE, Run
from app.db.models.teams import Change
from app.errors import Conflict, Invalid, NotFound, TooMany
from app.problems.base import Problem
from app.problems.kinds import KINDS
from app.services.access import Access, open_team
from app.services.paging import Paged, Window, page_of
from app.services.question import Options, questions

HAS_ANSWER = Run.result["status"].as_string().in_(("optimal", "feasible"))


def submit(db: Session, user: User, problem: Problem) -> Run:
    """Queue a document that belongs to no team."""
    return _queue(db, Run(user_id=user.id), problem)


def start(access: Access, options: Options) -> Run:
    """Turn the team into a problem document, and queue it."""
    access.begin_change()
    question = questions()[options.kind]
    try:
        problem = question.problem(access, options)
    except ValidationError as error:
        raise Invalid.of(error) from error
    problem.time_limit = options.time_limit
    newest = select(func.max(Change.id)).filter_by(team_id=access.team.id)
    run = Run(
        team_id=access.team.id,
        user_id=access.user.id if access.user else None,
        options=options.model_dump(mode="json"),
        topics=[*question.topics, *options.topics],
        last_change_id=access.db.scalar(newest) or 0,
    )
    return _queue(access.db, run, problem)


def _queue(db: Session, run: Run, problem: Problem) -> Run:
    settings = load_settings()
    if problem.time_limit > settings.max_time_limit:
        raise Invalid(f"Allow at most {settings.max_time_limit:g} seconds.", "time_limit")
    if run.user_id is not None:
        db.execute(select(User.id).filter_by(id=run.user_id).with_for_update(key_share=True))
        if (mine := _active(db, Run.user_id == run.user_id)) >= settings.active_runs_per_user:
            raise TooMany(
                f"You have {mine} runs waiting or running. Let some finish, or stop them."
            )
    whose = Run.team_id == run.team_id if run.team_id else _own(run.user_id)
    quick = KINDS[problem.kind].quick
    turn = queue.next_turn(db, whose, quick=quick)
    run.kind = problem.kind
    run.problem = problem.model_dump(mode="json", exclude_none=True)
    db.add(run)
    db.flush()
    run.job_id = queue.enqueue(db, run.id, quick=quick, priority=turn)
    return run


def _active(db: Session, whose: ColumnElement[bool]) -> int:
    return db.scalar(select(func.count()).where(Run.state.in_(ACTIVE), whose)) or 0


def _own(user_id: int | None) -> ColumnElement[bool]:
    return and_(Run.team_id.is_(None), Run.user_id == user_id)


def _visible_to(user: User) -> ColumnElement[bool]:
    own = Membership.team_id == Run.team_id, Membership.user_id == user.id
    member = exists().where(*own, SEES_TEAM)
    return or_(_own(user.id), member)


def find(db: Session, user: User, run_id: int) -> Run:
    run = db.scalar(select(Run).where(Run.id == run_id, _visible_to(user)))
    if run is None:
        raise NotFound("There is no such run.")
    return run


def visible(db: Session, user: User, window: Window) -> Paged[Run]:
    return page_of(db, select(Run).where(_visible_to(user)).order_by(Run.id.desc()), window)


def listing(access: Access, window: Window, kind: str | None = None) -> Paged[Run]:
    query = access.rows(Run).order_by(Run.id.desc())
    return page_of(access.db, query.filter_by(kind=kind) if kind else query, window)


def latest(access: Access, kind: str, *, answered: bool = False) -> Run | None:
    query = access.rows(Run).filter_by(kind=kind).order_by(Run.id.desc()).limit(1)
    if answered:
        query = query.where(HAS_ANSWER)
    return access.db.scalar(query)


def shown(access: Access, kind: str, run_id: int | None) -> Run | None:
    """The run that a question's page shows: the one asked for, or else the latest."""
    if run_id is None:
        return latest(access, kind)
    run = access.get(Run, run_id)
    if run.kind != kind:
        raise NotFound("That run answers another question.")
    return run


def options_of(run: Run) -> Any:
    """What was chosen for a team's run, as its question's options."""
    return questions()[run.kind].options.model_validate(run.options)


def is_outdated(db: Session, run: Run) -> bool:
    """Has anything that the problem was written from changed since?"""
    newer = Change.team_id == run.team_id, Change.id > run.last_change_id
    return bool(db.scalar(select(exists().where(*newer, Change.topic.in_(run.topics)))))


def stop(db: Session, user: User, run_id: int) -> Run:
    """A waiting run is cancelled at once. A running one ends with its best answer so far."""
    run = _for_change(db, user, run_id)
    if run.state == "queued":
        run.state, run.finished_at = "cancelled", now()
    run.stop_requested |= run.state == "running"
    return run


def delete(db: Session, user: User, run_id: int) -> None:
    run = _for_change(db, user, run_id)
    if run.is_active:
        raise Conflict("Stop this run before you delete it.")
    db.delete(run)


def _for_change(db: Session, user: User, run_id: int) -> Run:
    run = find(db, user, run_id)
    if run.team_id is not None:
        open_team(db, user, run.team_id).require("planner")
    db.refresh(run, with_for_update=True)
    return run
