"""Tours, work rules, leave, requests and published rosters in a whole team's export."""

from itertools import groupby
from typing import Self, cast

from pydantic import AwareDatetime, Field, model_validator

from app import limits
from app.db.models.rosters import Roster
from app.errors import Invalid
from app.problems.base import Document, require_known, require_unique
from app.problems.dates import Day, plausible
from app.problems.demand import check_series
from app.problems.roster.calendar import Interval
from app.problems.roster.constraints import Days
from app.problems.roster.document import Goal
from app.problems.roster.result import OnDuty, Outlook, PlacedBreak
from app.services import workers
from app.services.access import Access
from app.services.demand.shifts import MOST_SHIFTS, ShiftFields, require_placeable
from app.services.roster import (
    balances,
    breaks,
    drafts,
    groups,
    leave,
    published,
    requests,
    rulebook,
    rules,
    sheet,
    tours,
)
from app.services.roster.balances import Corrections, Hours
from app.services.roster.documents import Frame
from app.services.roster.groups import MOST_GROUPS, GroupFields
from app.services.roster.leave import MOST_SPELLS, LeaveFields
from app.services.roster.requests import MOST_REQUESTS, RequestFields
from app.services.roster.rule_fields import RuleFields
from app.services.roster.rules import OwnRules, TeamRules
from app.services.roster.tours import TourFields
from app.services.transfer.places import below


class PublishedRoster(Document):
    start: Day
    weeks: int = Field(ge=1, le=limits.ROSTER_DAYS // 7 + 1)
    days: Days | None = Field(default=None, description="Default: whole weeks.")
    shifts: list[ShiftFields] = Field(min_length=1, max_length=MOST_SHIFTS)
    goal: Goal = "utility"
    seed: int = Field(default=0, ge=0, lt=2**31)
    edition: int = Field(default=1, ge=1, le=10**6)
    published_at: AwareDatetime
    on_duty: OnDuty
    interval: Interval | None = None
    breaks: list[PlacedBreak] = []
    outlook: Outlook | None = None
    beyond_contract: dict[str, list[Hours]] = Field(
        default={}, description="By person and day: hours worked less hours due."
    )

    @property
    def length(self) -> int:
        return self.days or min(7 * self.weeks, limits.ROSTER_DAYS)

    @model_validator(mode="after")
    def _fits(self) -> Self:
        plausible(self.published_at.date())
        require_unique(self.shifts, "shifts")
        periods = self.length * len(self.shifts)
        require_known(self.beyond_contract, self.on_duty, "person", "beyond_contract")
        for name, hours in self.beyond_contract.items():
            if len(hours) != self.length:
                raise Invalid(f"Give {self.length} figures, one a day.", "beyond_contract", name)
        for name, own in self.on_duty.items():
            days = {period // len(self.shifts) for period in own if 0 <= period < periods}
            if len(days) != len(own):
                raise Invalid(f"Give periods below {periods}, one a day at most.", "on_duty", name)
        self._check_breaks()
        if self.outlook:
            check_outlook(self.outlook, self.length, len(self.shifts), self.interval)
        return self

    def _check_breaks(self) -> None:
        for index, fields in enumerate(self.shifts):
            require_placeable(fields.shift, self.interval, "shifts", index)
        daily = [fields.shift.stated for fields in self.shifts]
        for (name, period), starts in breaks.starts_of(self.breaks).items():
            if period not in self.on_duty.get(name, ()):
                raise Invalid(f"“{name}” does not work period {period}.", "breaks")
            breaks.require_allowed(daily[period % len(daily)], starts, self.interval, "breaks")


def check_outlook(outlook: Outlook, days: int, shifts: int, interval: int | None) -> None:
    each = 1440 // interval if interval else shifts
    tasks, count = outlook.demand.keys(), days * each
    for name in ("demand", "short", "people"):
        check_series(getattr(outlook, name), tasks, count, "outlook", name)
    for name in ("in_time_by_day", "in_time_by_interval", "abandoned_by_interval"):
        series = {task: getattr(service, name) for task, service in outlook.service.items()}
        length = days if name == "in_time_by_day" else count
        check_series(series, tasks, length, "outlook", "service", noun=name.split("_")[-1])
    if len(outlook.occupancy) != count * bool(outlook.service):
        raise Invalid("Give a value for each interval of a queue.", "outlook", "occupancy")


class RosterData(Document):
    tours: list[TourFields] = []
    rules: TeamRules | None = None
    own_rules: dict[str, OwnRules] = Field(default={}, description="By person.")
    leave: list[LeaveFields] = Field(default=[], max_length=MOST_SPELLS)
    requests: list[RequestFields] = Field(default=[], max_length=MOST_REQUESTS)
    published: list[PublishedRoster] = Field(default=[], max_length=2_000)
    groups: list[GroupFields] = Field(default=[], max_length=MOST_GROUPS)
    typed_rules: list[RuleFields] | None = Field(
        default=None, max_length=rulebook.MOST_RULES, description="Null keeps the team's."
    )
    balances: list[Corrections] = Field(default=[], max_length=100_000)


def published_rosters(access: Access) -> list[Roster]:
    rosters = access.rows(Roster).where(Roster.published_at.is_not(None))
    return list(access.db.scalars(rosters.order_by(Roster.published_at, Roster.id)))


def dump(access: Access) -> RosterData:
    names = {worker.id: worker.name for worker in workers.listing(access, archived=None)}
    team, unversioned = rules.of_team(access), {"version": None}
    return RosterData(
        tours=list(map(tours.fields_of, tours.listing(access))),
        rules=team.model_copy(update=unversioned) if team.version else None,
        own_rules={
            names[worker_id]: own.model_copy(update=unversioned)
            for worker_id, own in sorted(rules.of_people(access).items())
        },
        leave=list(map(leave.fields_of, leave.listing(access))),
        requests=list(map(requests.fields_of, requests.listing(access))),
        groups=list(map(groups.fields_of, groups.listing(access))),
        typed_rules=[rule.fields for rule in rulebook.listing(access)],
        balances=[
            Corrections(date=day, hours={row.worker.name: row.hours for row in rows})
            for day, rows in groupby(balances.corrections(access), lambda row: row.date)
        ],
        published=[
            PublishedRoster(
                start=roster.first,
                weeks=roster.weeks,
                days=roster.days,
                shifts=[ShiftFields(**vars(shift)) for shift in published.shifts_of(roster)],
                goal=roster.goal,
                seed=roster.seed,
                edition=roster.edition,
                published_at=roster.published_at,
                on_duty=(on_duty := sheet.worked(access, roster)),
                interval=cast(Interval | None, roster.interval),
                breaks=breaks.stored(access, roster, on_duty),
                outlook=roster.outlook,
                beyond_contract={
                    names[line.worker_id]: line.beyond_contract
                    for line in sheet.lines(access, roster)
                    if line.beyond_contract
                },
            )
            for roster in published_rosters(access)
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
    _load_rules(access, data)
    for index, frozen in enumerate(data.published):
        require_known(frozen.on_duty, ids, "person", "published", index, "on_duty")
        shifts = [fields.shift for fields in frozen.shifts]
        frame = Frame.of_days(
            frozen.start, frozen.length, shifts, frozen.goal, frozen.seed, frozen.interval
        )
        roster = drafts.create(access, frame, frozen.on_duty, frozen.breaks)
        roster.published_at, roster.edition = frozen.published_at, frozen.edition
        roster.outlook = frozen.outlook.model_dump(mode="json") if frozen.outlook else None
        beyond = {ids[name]: hours for name, hours in frozen.beyond_contract.items()}
        for line in sheet.lines(access, roster):
            line.beyond_contract = beyond.get(line.worker_id)
    access.db.flush()


def _load_rules(access: Access, data: RosterData) -> None:
    for index, group in enumerate(data.groups):
        with below("groups", index):
            groups.create(access, group)
    if data.typed_rules is not None:
        for present in rulebook.listing(access):
            rulebook.delete(access, present.row.id)
    for index, rule in enumerate(data.typed_rules or ()):
        with below("typed_rules", index):
            rulebook.add(access, rule)
    for index, corrections in enumerate(data.balances):
        with below("balances", index):
            balances.correct(access, corrections)
