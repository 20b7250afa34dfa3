"""Hours worked beyond the contract, or short of it, carried from roster to roster.

Publishing freezes each day's difference. A balance sums those of the rosters in force, so it stays
right when one is replaced or withdrawn, or when a contract changes later.
"""

import datetime as dt
from collections import defaultdict
from typing import Annotated

from pydantic import Field

from app import limits
from app.db.models.roster_rules import BalanceCorrection
from app.db.models.rosters import RosterLine
from app.errors import Invalid
from app.problems.base import Document, Name, require_known
from app.problems.dates import Day
from app.services import workers
from app.services.access import Access
from app.services.roster import published

MOST_HOURS = 10_000
Hours = Annotated[float, Field(strict=True, ge=-MOST_HOURS, le=MOST_HOURS)]


class Corrections(Document):
    date: Day | None = Field(
        default=None, description="On its morning. Default: the day after the published rosters."
    )
    hours: dict[Name, Hours] = Field(
        default={},
        max_length=limits.WORKERS,
        description="By person: beyond the contract, or below 0 if short.",
    )


def next_day(access: Access) -> dt.date:
    """The first day that no published roster has reached; without any, today."""
    planned = published.in_force(access)
    return max(planned) + dt.timedelta(1) if planned else access.team.today


def corrections(access: Access) -> list[BalanceCorrection]:
    order = BalanceCorrection.date, BalanceCorrection.worker_id
    return list(access.db.scalars(access.rows(BalanceCorrection).order_by(*order)))


def on(access: Access, day: dt.date) -> defaultdict[int, float]:
    """By worker id, on the morning of the day."""
    latest = {row.worker_id: row for row in corrections(access) if row.date <= day}
    balance = defaultdict(float, {key: row.hours for key, row in latest.items()})
    days = defaultdict(list)
    for earlier, roster in published.in_force(access, last=day - dt.timedelta(1)).items():
        days[roster.id].append((earlier, (earlier - roster.first).days))
    query = access.rows(RosterLine).where(RosterLine.beyond_contract.is_not(None))
    for line in access.db.scalars(query.where(RosterLine.roster_id.in_(days))):
        assert line.beyond_contract
        since = latest[line.worker_id].date if line.worker_id in latest else dt.date.min
        counted = (number for earlier, number in days[line.roster_id] if earlier >= since)
        balance[line.worker_id] += sum(line.beyond_contract[number] for number in counted)
    for key, hours in balance.items():
        balance[key] = round(max(-MOST_HOURS, min(hours, MOST_HOURS)), 2) + 0
    return balance


def correct(access: Access, fields: Corrections) -> dt.date:
    """Returns the date from which the new balances count."""
    access.begin_change()
    if not fields.hours:
        raise Invalid("Enter a balance for at least one person.")
    day = fields.date or next_day(access)
    known = {worker.name: worker for worker in workers.listing(access, archived=None)}
    require_known(fields.hours, known, "person", "hours")
    present = {row.worker_id: row for row in corrections(access) if row.date == day}
    for name, hours in fields.hours.items():
        row = present.get(known[name].id)
        row = row or BalanceCorrection(team_id=access.team.id, worker=known[name], date=day)
        row.hours = hours
        access.db.add(row)
    access.db.flush()
    return day
