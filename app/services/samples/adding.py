"""Storing the samples, each with a published roster and its first questions asked."""

from datetime import timedelta
from itertools import cycle, islice

from sqlalchemy.orm import Session

from app.db.base import Json, now
from app.db.models.accounts import User
from app.db.models.teams import Team
from app.services import runs
from app.services.access import Access
from app.services.demand.shifts import list_shifts
from app.services.question import questions
from app.services.questions.roster import usual_goal
from app.services.roster import drafts, usual_rules
from app.services.roster.documents import Frame
from app.services.samples import call_centre, hospital_unit, workshop
from app.services.samples.sample import PERIOD_WEEKS
from app.services.transfer import whole

_WEEKS_PUBLISHED = 2
_AS_A_NEW_TEAM = {"sharing": True, "roster_goal": "served", "week_start": 0}


def add(db: Session, user: User | None) -> list[Team]:
    """Without a user, they wait for the first account."""
    teams = []
    for module in (workshop, hospital_unit, call_centre):
        sample = module.sample(now().date())
        document: Json = {"format": "skillmix-team", "version": 1} | sample.document
        document["team"] = _AS_A_NEW_TEAM | {"period_weeks": PERIOD_WEEKS} | sample.document["team"]
        access = whole.create(db, user, whole.TeamDocument.model_validate(document))
        access.team.is_sample = True
        usual_rules.give(access)
        _publish(access, sample.rota)
        for kind in ("stress-test", "training"):
            runs.start(access, questions()[kind].options(kind=kind))
        teams.append(access.team)
    return teams


def _publish(access: Access, rota: dict[str, list[str | None]]) -> None:
    today, shifts = access.team.today, list_shifts(access)
    monday, days = today - timedelta(today.weekday()), 7 * _WEEKS_PUBLISHED
    names = [shift.name for shift in shifts]
    on_duty = {
        person: [
            day * len(shifts) + names.index(shift)
            for day, shift in enumerate(islice(cycle(line), days))
            if shift
        ]
        for person, line in rota.items()
    }
    frame = Frame.of_days(monday, days, shifts, usual_goal(access), 0, access.team.interval)
    roster = drafts.create(access, frame, on_duty)
    drafts.publish(access, roster.id, drafts.Publication(despite_broken_rules=True, version=None))
