"""Storing the samples, each with a published roster and its first questions asked."""

from datetime import timedelta

from sqlalchemy.orm import Session

from app.db.base import Json, now
from app.db.models.accounts import User
from app.db.models.teams import Team
from app.services import runs, workers
from app.services.access import Access
from app.services.demand.shifts import list_shifts
from app.services.question import questions
from app.services.questions.roster import usual_goal
from app.services.roster import drafts, usual_rules
from app.services.roster.documents import Frame
from app.services.samples import call_centre, hospital_unit, workshop
from app.services.transfer import whole

_WEEKS_PUBLISHED = 2
_AS_A_NEW_TEAM = {"sharing": True, "roster_goal": "served"}


def add(db: Session, user: User | None) -> list[Team]:
    """Without a user, they wait for the first account."""
    teams = []
    for module in (workshop, hospital_unit, call_centre):
        sample = module.sample(now().date())
        document: Json = {"format": "skillmix-team", "version": 1} | sample.document
        document["team"] = _AS_A_NEW_TEAM | sample.document["team"]
        access = whole.create(db, user, whole.TeamDocument.model_validate(document))
        access.team.is_sample = True
        usual_rules.give(access)
        _publish(access, sample.rota)
        for kind in ("stress-test", "training"):
            runs.start(access, questions()[kind].options(kind=kind))
        teams.append(access.team)
    return teams


def _publish(access: Access, rota: dict[str, tuple[int, int]]) -> None:
    today, shifts = access.team.today, list_shifts(access)
    days_off = {
        person.name: 7 - round(person.contract_hours / shifts[0].hours)
        for person in workers.listing(access)
        if person.contract_hours
    }
    on_duty = {
        name: [
            day * len(shifts) + shift
            for day in range(7 * _WEEKS_PUBLISHED)
            if (day - first_off) % 7 >= days_off.get(name, 2)
        ]
        for name, (shift, first_off) in rota.items()
    }
    monday, days = today - timedelta(today.weekday()), 7 * _WEEKS_PUBLISHED
    frame = Frame.of_days(monday, days, shifts, usual_goal(access), 0, access.team.interval)
    roster = drafts.create(access, frame, on_duty)
    drafts.publish(access, roster.id, drafts.Publication(despite_broken_rules=True, version=None))
