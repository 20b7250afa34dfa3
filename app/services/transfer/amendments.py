"""Changes to published rosters in a whole team's export, which has the rosters as they stand."""

from pydantic import AwareDatetime, Field

from app import limits
from app.db.models.amendments import AmendedShift, Amendment, Kind, Promise, Reason
from app.db.models.rosters import Roster
from app.errors import Invalid
from app.problems.base import Count, Document, Name, require_known
from app.problems.dates import plausible
from app.problems.roster.result import Outlook
from app.services import workers
from app.services.access import Access
from app.services.amendments import record
from app.services.amendments.applying import MOST_AMENDMENTS
from app.services.amendments.terms import Slot
from app.services.roster import breaks, leave, published
from app.services.roster.leave import LeaveFields
from app.services.transfer.places import below
from app.services.transfer.roster import check_outlook, published_rosters


class ShiftData(Slot):
    roster: Count = Field(description="Its place in `roster.published`.")
    kind: Kind
    worker: Name | None = None
    breaks: list[Count] = []
    fills: Count | None = Field(default=None, description="Counted through all changes' shifts.")
    undone_at: AwareDatetime | None = None


class AmendmentData(Document):
    reason: Reason
    made_at: AwareDatetime
    undone_at: AwareDatetime | None = None
    leave: LeaveFields | None = None
    shifts: list[ShiftData] = Field(default=[], max_length=5 * limits.WORKERS)


class PromiseData(Document):
    roster: Count
    outlook: Outlook


class AmendmentsData(Document):
    made: list[AmendmentData] = Field(default=[], max_length=MOST_AMENDMENTS)
    promised: list[PromiseData] = Field(default=[], description="Outlooks as they were published.")


def dump(access: Access) -> AmendmentsData:
    """Without the shifts of withdrawn rosters. A viewer is not told who was sick."""
    rosters = {roster.id: number for number, roster in enumerate(published_rosters(access))}
    made = list(access.db.scalars(record.query(access).order_by(Amendment.id)))
    kept = (row for one in made for row in one.shifts if row.roster_id)
    numbers: dict[int | None, int] = {row.id: number for number, row in enumerate(kept)}
    return AmendmentsData(
        made=[
            AmendmentData(
                reason="leave"
                if one.reason == "sick" and not access.may("planner")
                else one.reason,
                made_at=one.made_at,
                undone_at=one.undone_at,
                leave=leave.fields_of(one.leave) if one.leave else None,
                shifts=[
                    ShiftData(
                        roster=rosters[row.roster_id],
                        worker=row.worker.name if row.worker else None,
                        fills=numbers.get(row.fills_id),
                        **{name: getattr(row, name) for name in _COLUMNS},
                    )
                    for row in one.shifts
                    if row.roster_id
                ],
            )
            for one in made
        ],
        promised=[
            PromiseData(roster=rosters[row.roster_id], outlook=row.outlook)
            for row in access.db.scalars(access.rows(Promise).order_by(Promise.roster_id))
        ],
    )


_COLUMNS = set(ShiftData.model_fields) - {"roster", "worker", "fills"}


def load(access: Access, data: AmendmentsData) -> None:
    rosters, team_id = published_rosters(access), access.team.id
    ids = {worker.name: worker.id for worker in workers.listing(access, archived=None)}
    rows: list[AmendedShift] = []
    for index, one in enumerate(data.made):
        with below("made", index):
            for moment in (one.made_at, one.undone_at, *(s.undone_at for s in one.shifts)):
                plausible((moment or one.made_at).date())
            made = Amendment(team_id=team_id, **one.model_dump(exclude={"leave", "shifts"}))
            made.leave = leave.find(access, one.leave) if one.leave else None
            access.db.add(made)
        for number, shift in enumerate(one.shifts):
            with below("made", index, "shifts", number):
                row = AmendedShift(team_id=team_id, **shift.model_dump(include=_COLUMNS))
                row.roster_id, row.worker_id = _checked(shift, rosters, ids)
                if shift.fills is not None and shift.fills >= len(rows):
                    raise Invalid("Give the number of an earlier shift.", "fills")
                row.fills_id = None if shift.fills is None else rows[shift.fills].id
            made.shifts.append(row)
            rows.append(row)
            access.db.flush()
    for index, promise in enumerate(data.promised):
        with below("promised", index):
            roster = _roster(rosters, promise.roster)
            check_outlook(promise.outlook, roster.days, len(roster.shift_names), roster.interval)
        outlook = promise.outlook.model_dump(mode="json")
        access.db.merge(Promise(team_id=team_id, roster_id=roster.id, outlook=outlook))
    access.db.flush()


def _roster(rosters: list[Roster], number: int) -> Roster:
    if number >= len(rosters):
        raise Invalid("There is no such published roster.", "roster")
    return rosters[number]


def _checked(
    shift: ShiftData, rosters: list[Roster], ids: dict[str, int]
) -> tuple[int, int | None]:
    """The ids of its roster and its person."""
    roster = _roster(rosters, shift.roster)
    if not roster.first <= shift.date <= roster.last:
        raise Invalid(f"This roster runs from {roster.dates}.", "date")
    daily = {one.name: one.stated for one in published.shifts_of(roster)}
    require_known([shift.shift], daily, "shift", "shift")
    if shift.breaks:
        breaks.require_allowed(daily[shift.shift], shift.breaks, roster.interval, "breaks")
    if (shift.worker is None) != (shift.kind in ("open", "close")):
        raise Invalid("Name a person, unless the shift is only opened or closed.", "worker")
    require_known(filter(None, [shift.worker]), ids, "person", "worker")
    return roster.id, ids[shift.worker] if shift.worker else None
