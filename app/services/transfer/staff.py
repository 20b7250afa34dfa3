"""What staff have asked for and would like to learn, in a whole team's export."""

from typing import Self

from pydantic import AwareDatetime, Field, model_validator

from app.db.models.staff import Kind, LearningWish, StaffRequest, State
from app.errors import Invalid
from app.problems.base import Document, Name, require_known
from app.problems.dates import ClockTime, Day, Weekday
from app.problems.roster.terms import DateRange
from app.services import tasks, workers
from app.services.access import Access
from app.services.roster.requests import RequestFields
from app.services.staff import learning


class RequestData(Document):
    worker: Name
    kind: Kind
    state: State
    date: Day | None = None
    last: Day | None = None
    start: ClockTime | None = None
    end: ClockTime | None = None
    weekday: Weekday | None = None
    shift: Name | None = None
    return_date: Day | None = None
    return_shift: Name | None = None
    to_anyone: bool = Field(default=False, strict=True)
    colleague: Name | None = None
    note: str | None = Field(default=None, max_length=5_000, pattern=r"^[^\x00]*$")
    answer: str | None = Field(default=None, max_length=5_000, pattern=r"^[^\x00]*$")
    asked_at: AwareDatetime
    closed_at: AwareDatetime | None = None

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        if self.kind in ("wish-off", "wish-work"):
            RequestFields(**self.model_dump(include=set(RequestFields.model_fields)))
        elif self.kind == "leave":
            DateRange(first=self.date, last=self.last, start=self.start, end=self.end)
        elif not (self.date and self.shift) or bool(self.return_date) != bool(self.return_shift):
            raise Invalid("Give each shift with its date.", "shift")
        if self.kind != "swap" and (self.colleague or self.to_anyone or self.state == "offered"):
            raise Invalid("Only a swap is offered to colleagues.", "kind")
        if self.kind == "swap" and self.state == "waiting" and not self.colleague:
            raise Invalid("Name the colleague who has agreed.", "colleague")
        return self


class StaffData(Document):
    would_learn: dict[Name, list[Name]] = {}
    requests: list[RequestData] = []


_COLUMNS = set(RequestData.model_fields) - {"worker", "colleague"}


def dump(access: Access) -> StaffData:
    return StaffData(
        would_learn=learning.by_name(access),
        requests=[
            RequestData(
                worker=row.worker.name,
                colleague=row.colleague.name if row.colleague else None,
                state=row.standing,
                **{name: getattr(row, name) for name in _COLUMNS - {"state"}},
            )
            for row in access.db.scalars(access.rows(StaffRequest).order_by(StaffRequest.id))
        ],
    )


def load(access: Access, data: StaffData) -> None:
    known, team_id = tasks.by_name(access), access.team.id
    people = {worker.name: worker for worker in workers.listing(access, archived=None)}
    require_known(data.would_learn, people, "person", "would_learn")
    for name, wished in data.would_learn.items():
        for task in {tasks.find(known, one, "would_learn", name) for one in wished}:
            access.db.add(LearningWish(team_id=team_id, worker=people[name], task=task))
    for index, one in enumerate(data.requests):
        require_known(
            filter(None, (one.worker, one.colleague)), people, "person", "requests", index
        )
        who = {"worker": people[one.worker], "colleague": people.get(one.colleague or "")}
        access.db.add(StaffRequest(team_id=team_id, **who, **one.model_dump(include=_COLUMNS)))
