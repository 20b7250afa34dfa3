"""Who has had more than their part of the public holidays, by the published rosters."""

from collections import defaultdict
from datetime import date, timedelta

from app.db.models.rosters import RosterLine
from app.services.access import Access
from app.services.demand import team_calendar
from app.services.roster import published

_YEAR = 365


def balances(access: Access, before: date) -> dict[int, float]:
    """By worker id: the holidays worked in the year before, less their part of them.

    A holiday's shifts fall to the people of its roster in proportion to their shifts in it, so
    that neither a newcomer nor a part-timer owes any.
    """
    first = before - timedelta(_YEAR)
    rosters = published.in_force(access, first, before - timedelta(1))
    days = rosters.keys() & team_calendar.holidays(access.team, first, _YEAR)
    query = access.rows(RosterLine).where(RosterLine.roster_id.in_({rosters[d].id for d in days}))
    lines = defaultdict(list)
    for line in access.db.scalars(query):
        lines[line.roster_id].append(line)
    balance: dict[int, float] = defaultdict(float)
    for day in sorted(days):
        roster = rosters[day]
        own, number, shifts = lines[roster.id], (day - roster.first).days, len(roster.shift_names)
        worked = [any(period // shifts == number for period in line.periods) for line in own]
        per_shift = sum(worked) / max(1, sum(len(line.periods) for line in own))
        for line, did in zip(own, worked, strict=True):
            balance[line.worker_id] += did - per_shift * len(line.periods)
    return {worker_id: round(days, 3) for worker_id, days in balance.items()}
