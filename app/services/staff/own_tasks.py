"""One person's part of Today's latest answers. The database picks it out, and no more leaves it."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from typing import Any

from sqlalchemy import func, select

from app.db.models.runs import Run
from app.problems.dates import WallClock
from app.services import runs
from app.services.access import Own
from app.services.roster.published import Duty
from app.services.today.again import DAY_KIND, KIND


@dataclass(frozen=True)
class Stretch:
    start: WallClock
    end: WallClock
    tasks: list[str]
    """The main one first."""


class OwnTasks:
    def __init__(self, own: Own, days: Collection[date]) -> None:
        day, shift, name = (
            Run.options["date"].as_string(),
            Run.options["shift"].as_string(),
            own.worker.name,
        )
        latest = select(func.max(Run.id)).where(
            Run.team_id == own.access.team.id,
            Run.kind.in_((KIND, DAY_KIND)),
            day.in_([one.isoformat() for one in days]),
            ~Run.options["everyone"].as_boolean(),
            runs.HAS_ANSWER,
        )
        parts = select(
            day.label("day"),
            shift.label("shift"),
            Run.result["assignments"][name].label("task"),
            Run.result["shares"][name].label("shares"),
            Run.result["timeline"][name].label("stints"),
            Run.problem["start"].label("start"),
            Run.problem["interval"].label("interval"),
        ).where(Run.id.in_(latest.group_by(day, shift)))
        self._answers = {(row.day, row.shift): row for row in own.access.db.execute(parts)}

    def during(self, duty: Duty) -> list[Stretch]:
        period, day = duty.shift.on(duty.day), duty.day.isoformat()
        if whole_day := self._answers.get((day, None)):
            return [
                Stretch(max(one.start, period.start), min(one.end, period.end), one.tasks)
                for one in _stretches(duty.day, whole_day)
                if one.tasks and one.start < period.end and period.start < one.end
            ]
        answer = self._answers.get((day, duty.shift.name))
        if answer is None or answer.task is None:
            return []
        return [Stretch(period.start, period.end, _ranked(answer.shares or {answer.task: 1}))]


def _stretches(day: date, answer: Any) -> Iterator[Stretch]:
    begins = datetime.combine(day, time.fromisoformat(answer.start))
    step = timedelta(minutes=answer.interval)
    for stint in answer.stints or ():
        start, end = (begins + stint[edge] * step for edge in ("first", "end"))
        yield Stretch(start, end, _ranked(stint["shares"]))


def _ranked(shares: dict[str, float]) -> list[str]:
    return sorted(shares, key=lambda task: -shares[task])
