"""Tours, work rules, leave, requests and published rosters in a whole team's export."""

from typing import Self

from pydantic import AwareDatetime, Field, model_validator

from app.db.models.rosters import Roster
from app.errors import Invalid
from app.forecast.periods import Shift
from app.problems.base import Document, require_known, require_unique
from app.problems.dates import Day, plausible
from app.problems.demand import check_series
from app.problems.roster.document import Goal
from app.problems.roster.result import OnDuty, Outlook
from app.problems.roster.terms import MOST_WEEKS
from app.services import workers
from app.services.access import Access
from app.services.demand.shifts import MOST_SHIFTS, ShiftFields
from app.services.roster import drafts, leave, published, requests, rules, sheet, tours
from app.services.roster.documents import Frame
from app.services.roster.leave import MOST_SPELLS, LeaveFields
from app.services.roster.requests import MOST_REQUESTS, RequestFields
from app.services.roster.rules import OwnRules, TeamRules
from app.services.roster.tours import TourFields


class PublishedRoster(Document):
    start: Day
    weeks: int = Field(ge=1, le=MOST_WEEKS)
    shifts: list[ShiftFields] = Field(min_length=1, max_length=MOST_SHIFTS)
    goal: Goal = "utility"
    seed: int = Field(default=0, ge=0, lt=2**31)
    edition: int = Field(default=1, ge=1, le=10**6)
    published_at: AwareDatetime
    on_duty: OnDuty
    outlook: Outlook | None = None

    @model_validator(mode="after")
    def _fits(self) -> Self:
        plausible(self.published_at.date())
        require_unique(self.shifts, "shifts")
        periods = 7 * self.weeks * len(self.shifts)
        for name, own in self.on_duty.items():
            days = {period // len(self.shifts) for period in own if 0 <= period < periods}
            if len(days) != len(own):
                raise Invalid(f"Give periods below {periods}, one a day at most.", "on_duty", name)
        if self.outlook:
            tasks = self.outlook.demand.keys()
            check_series(self.outlook.demand, tasks, periods, "outlook", "demand")
            check_series(self.outlook.short, tasks, periods, "outlook", "short")
        return self


class RosterData(Document):
    tours: list[TourFields] = []
    rules: TeamRules | None = None
    own_rules: dict[str, OwnRules] = Field(default={}, description="By person.")
    leave: list[LeaveFields] = Field(default=[], max_length=MOST_SPELLS)
    requests: list[RequestFields] = Field(default=[], max_length=MOST_REQUESTS)
    published: list[PublishedRoster] = Field(default=[], max_length=2_000)


def dump(access: Access) -> RosterData:
    names = {worker.id: worker.name for worker in workers.listing(access, archived=None)}
    team, unversioned = rules.of_team(access), {"version": None}
    rosters = access.rows(Roster).where(Roster.published_at.is_not(None))
    return RosterData(
        tours=list(map(tours.fields_of, tours.listing(access))),
        rules=team.model_copy(update=unversioned) if team.version else None,
        own_rules={
            names[worker_id]: own.model_copy(update=unversioned)
            for worker_id, own in sorted(rules.of_people(access).items())
        },
        leave=list(map(leave.fields_of, leave.listing(access))),
        requests=list(map(requests.fields_of, requests.listing(access))),
        published=[
            PublishedRoster(
                start=roster.first,
                weeks=roster.weeks,
                shifts=[ShiftFields(**vars(shift)) for shift in published.shifts_of(roster)],
                goal=roster.goal,
                seed=roster.seed,
                edition=roster.edition,
                published_at=roster.published_at,
                on_duty=sheet.worked(access, roster),
                outlook=roster.outlook,
            )
            for roster in access.db.scalars(rosters.order_by(Roster.published_at, Roster.id))
        ],
    )


def load(access: Access, data: RosterData) -> None:
    ids = {worker.name: worker.id for worker in workers.listing(access, archived=None)}
    for tour in data.tours:
        tours.create(access, tour)
    if data.rules:
        rules.save_team(access, data.rules.model_copy(update={"version": None}))
    require_known(data.own_rules, ids, "person", "own_rules")
    for name, own in data.own_rules.items():
        rules.save_person(access, ids[name], own.model_copy(update={"version": None}))
    for spell in data.leave:
        leave.add(access, spell)
    for request in data.requests:
        requests.add(access, request)
    for index, frozen in enumerate(data.published):
        require_known(frozen.on_duty, ids, "person", "published", index, "on_duty")
        shifts = [Shift(shift.name, shift.start, shift.end) for shift in frozen.shifts]
        frame = Frame(frozen.start, frozen.weeks, shifts, frozen.goal, frozen.seed)
        roster = drafts.create(access, frame, frozen.on_duty)
        roster.published_at, roster.edition = frozen.published_at, frozen.edition
        roster.outlook = frozen.outlook.model_dump(mode="json") if frozen.outlook else None
    access.db.flush()
