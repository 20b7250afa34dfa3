"""The published shifts that are not over yet, and whether a request still fits them."""

from collections import Counter
from datetime import date, timedelta
from functools import cached_property

from app import words
from app.db.models.matrix import Worker
from app.db.models.members import Membership
from app.db.models.rosters import Leave
from app.db.models.staff import StaffRequest
from app.problems.roster.terms import DateRange
from app.services.access import Access
from app.services.amendments import open_shifts
from app.services.amendments.terms import OpenShift, shift_label
from app.services.demand import shifts
from app.services.roster import leave, published
from app.services.roster.published import Duty
from app.services.today.duty import Away, wall_clock

_DAY = timedelta(1)


class Rota:
    """Loads each part once, when it is needed. Its sentences give no reason for an absence."""

    def __init__(self, access: Access, breaks_of: Worker | None = None) -> None:
        self.access = access
        self._breaks_of = breaks_of.id if breaks_of else 0
        self.clock = wall_clock(access.team)

    @cached_property
    def duties(self) -> dict[tuple[date | None, str | None], Duty]:
        """By date and shift name, in order."""
        first = self.clock.date() - _DAY
        ahead = published.duties(self.access, first, date.max, breaks_of=self._breaks_of)
        return {(d.day, d.shift.name): d for d in ahead if d.shift.on(d.day).end > self.clock}

    @cached_property
    def open_shifts(self) -> list[OpenShift]:
        return [one for one in open_shifts.listing(self.access) if one.start > self.clock]

    @cached_property
    def unclaimed(self) -> Counter[tuple[date | None, str | None]]:
        """The places in open shifts that nobody has asked for yet."""
        places: Counter[tuple[date | None, str | None]] = Counter(
            (one.date, one.shift) for one in self.open_shifts
        )
        claims = self.access.rows(StaffRequest).filter_by(kind="open-shift", state="waiting")
        live = (row for row in self.access.db.scalars(claims) if not self.obstacle(row))
        return places - Counter((row.date, row.shift) for row in live)

    @cached_property
    def _away(self) -> Away:
        last = max(duty.day for duty in self.duties.values())
        return Away(self.access, self.clock.date() - _DAY, last)

    def leave_of(self, worker: Worker) -> list[DateRange]:
        query = self.access.rows(Leave).filter_by(worker_id=worker.id).order_by(Leave.first)
        coming = self.access.db.scalars(query.where(Leave.last >= self.clock.date()))
        return [leave.range_of(row) for row in coming]

    def reachable(self, asker: Worker) -> list[Worker]:
        """The colleagues who have an account, with which to answer an offer."""
        query = self.access.rows(Worker).join(Membership, Membership.worker_id == Worker.id)
        query = query.where(~Worker.archived, Worker.id != asker.id)
        return list(self.access.db.scalars(query.order_by(Worker.name)))

    def at_work(self, duty: Duty) -> set[int]:
        return set(duty.worker_ids) - self._away.during(duty.day, duty.shift)

    def has_begun(self, duty: Duty) -> bool:
        return duty.shift.on(duty.day).start <= self.clock

    def is_free(self, worker: Worker, duty: Duty, giving_up: Duty | None = None) -> bool:
        """Not away, and with no other shift that day or at that time. Rules are not asked."""
        period = duty.shift.on(duty.day)
        for other in self.duties.values():
            if abs(other.day - duty.day) <= _DAY and worker.id in other.worker_ids:
                then = other.shift.on(other.day)
                overlaps = then.start < period.end and period.start < then.end
                if other is not giving_up and (overlaps or other.day == duty.day):
                    return False
        return worker.id not in self._away.during(duty.day, duty.shift)

    def obstacle(self, row: StaffRequest, taker: Worker | None = None) -> str | None:
        """Why it cannot be granted as things stand. `taker` stands in for a swap's colleague."""
        taker = taker or row.colleague
        if gone := next((one for one in (row.worker, taker) if one and one.archived), None):
            return f"{gone.name} has left the team."
        if row.kind in ("swap", "open-shift"):
            return self._against_move(row, taker)
        if row.date and row.date < self.clock.date():
            return f"{words.day(row.date)} is past."
        if row.kind == "leave":
            start, end = spell_of(row).span
            had = (spell.span for spell in self.leave_of(row.worker))
            is_had = any(begins <= start and end <= ends for begins, ends in had)
            return f"{row.worker.name} has leave then already." if is_had else None
        if row.shift and row.shift not in {one.name for one in shifts.list_shifts(self.access)}:
            return f"The team has no shift named “{row.shift}”."
        return None

    def _against_move(self, row: StaffRequest, taker: Worker | None) -> str | None:
        given, back = (row.date, row.shift), (row.return_date, row.return_shift)
        for slot in filter(all, (given, back)):
            if slot not in self.duties or self.has_begun(self.duties[slot]):
                return f"{dated(*slot)} has begun, or is not in the published roster."
        duty, in_return = self.duties[given], self.duties.get(back)
        if row.kind == "open-shift":
            if given not in {(one.date, one.shift) for one in self.open_shifts}:
                return f"{dated(*given)} is not open."
            return self._against_taking(row.worker, duty, None)
        obstacle = self._against_giving(row.worker, duty, in_return)
        return obstacle or (self._against_giving(taker, in_return, duty) if taker else None)

    def _against_giving(self, worker: Worker, gives: Duty | None, takes: Duty | None) -> str | None:
        if gives and worker.id not in gives.worker_ids:
            return f"{worker.name} does not have {dated(gives.day, gives.shift.name)}."
        return self._against_taking(worker, takes, gives) if takes else None

    def _against_taking(self, worker: Worker, takes: Duty, gives: Duty | None) -> str | None:
        if self.is_free(worker, takes, gives):
            return None
        return f"{worker.name} is not free for {dated(takes.day, takes.shift.name)}."


def dated(day: date | None, shift: str | None) -> str:
    assert day
    assert shift
    return shift_label(shift, day)


def spell_of(row: StaffRequest) -> DateRange:
    return DateRange(first=row.date, last=row.last, start=row.start, end=row.end)
