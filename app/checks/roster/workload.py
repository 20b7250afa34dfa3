"""One person's work over the whole roster: their contract, and their fair shares."""

from collections.abc import Iterator
from functools import cache

from app import words
from app.checks.roster.people import Miss, Person, Team
from app.problems.roster import stakes


def due_hours(person: Person) -> float | None:
    """Their contract's hours for the days of this roster, less leave and closed holidays."""
    return None if person.worker.contract_hours is None else round(sum(due_by_day(person)), 9) + 0


def due_by_day(person: Person) -> list[float]:
    """Below 0 on a day of leave that is worth more than the day's share of the week."""
    team, weekly = person.team, person.worker.contract_hours or 0
    weekdays, week_start = _open_weekdays(team), team.horizon.calendar.week_start or 0
    share, whole_day = weekly / len(weekdays), max(weekly / 5, weekly / len(weekdays))

    def counts(day: int) -> bool:
        return day % 7 in weekdays and day not in team.closed_holidays

    def week_of(day: int) -> range:
        first = day - (team.horizon.date_of(day).weekday() - week_start) % 7
        return range(first, first + 7)

    @cache
    def claimed(day: int) -> float:
        if not person.is_away_all_day(day):
            return min(whole_day, sum(person.leave_hours(day)))
        if len(weekdays) <= 5 or all(map(person.is_away_all_day, week_of(day))):
            return whole_day
        first = last = day
        while person.is_away_all_day(first - 1):
            first -= 1
        while person.is_away_all_day(last + 1):
            last += 1
        # Outside its whole weeks, a spell counts five days and then skips the rest of seven.
        odd = [
            other
            for other in {*week_of(first), *week_of(last)}
            if first <= other <= last and other % 7 in weekdays
            if not all(map(person.is_away_all_day, week_of(other)))
        ]
        return whole_day * sum(n % len(weekdays) < 5 for n in range(len(odd))) / len(odd)

    due = [0.0] * team.horizon.days
    for day in filter(counts, range(len(due))):
        if credit := claimed(day):
            week = list(filter(counts, week_of(day)))
            credit = min(credit, share * len(week) * credit / sum(map(claimed, week)))
        due[day] = share - credit
    return due


def _open_weekdays(team: Team) -> set[int]:
    """Numbered from the roster's first day. One that is not in the roster counts as open."""
    days, closed = team.horizon.days, team.closed_days - team.closed_holidays
    needed = {day % 7 for day in range(days) if day not in closed}
    return needed.union(range(days, 7)) if needed else set(range(7))


def contract_hours(person: Person) -> Iterator[Miss]:
    team, worker, due = person.team, person.worker, due_hours(person)
    if due is None:
        return
    target, slack = round(60 * max(0, due - worker.balance_hours)), max(team.paid_minutes) // 2
    overtime = round(60 * worker.overtime_hours * team.horizon.days / 7)
    promised = sum(team.duties[period].paid_minutes for period in person.promised)
    most = max(target + slack + overtime, promised)
    worked = sum(duty.paid_minutes for duty in person.duties)
    text = f"works {_hours(worked)}, where their contract asks for {_hours(target)}"
    if worked > most:
        text = f"{text} and allows {_hours(most)}"
        yield Miss("contract_hours", text, person.periods, by=worked - most, about="")
    elif worked > target + slack:
        cost = (worked - target - slack) / 60 * stakes.OVERTIME * team.unit
        yield Miss("contract_hours", text, person.periods, cost, about="over")
    elif worked < target - slack:
        cost = (target - slack - worked) / 60 * stakes.UNDER_CONTRACT * team.unit
        yield Miss("contract_hours", text, person.periods, cost, about="under")
    if team.problem.goal == "service" and worked < target:
        yield Miss("contract_hours", "", cost=(target - worked) / 60 * stakes.UNUSED_HOUR)


def _hours(minutes: int) -> str:
    return words.counted(minutes / 60, "hour", places=2)


def weekends_worked(person: Person) -> list[list[int]]:
    """The days of each weekend on which they work at all."""
    days = {duty.day for duty in person.duties}
    return [weekend for weekend in person.team.horizon.weekends if days.intersection(weekend)]


def holidays_worked(person: Person) -> list[int]:
    holidays = person.team.horizon.calendar.holidays
    return [duty.day for duty in person.duties if duty.start.date() in holidays]


def closed_shifts(person: Person) -> Iterator[Miss]:
    team = person.team
    closed = person.periods.intersection(team.problem.closed).difference(person.worker.pinned)
    for period in sorted(person.periods):
        cost = stakes.CLOSED_HOUR * max(team.paid_minutes) / 60 if period in closed else 0
        if team.duties[period].day in team.closed_holidays:
            text = f"works {team.label(period)}, a holiday without work"
            yield Miss("closed_holiday", text, [period], (cost + stakes.CLOSED_HOLIDAY) * team.unit)
        elif cost:
            text = f"works {team.label(period)}, outside the hours in which that day has work"
            yield Miss("closed", text, [period], cost * team.unit)


def fair_shares(person: Person) -> Iterator[Miss]:
    for burden, shares in person.team.fair_shares.items():
        share = shares.get(person.worker.name)
        if share is None:
            continue
        if burden == "night":
            noun, had = "night shift", [[duty.day] for duty in person.duties if duty.night]
        elif burden == "holiday":
            noun, had = "holiday", [[day] for day in holidays_worked(person)]
        else:
            noun, had = "weekend", weekends_worked(person)
        beyond = max(share.least - len(had), len(had) - share.most)
        penalty = sum(each * max(0, beyond - free) for free, each in stakes.FAIR_SHARE_STEPS)
        if penalty:
            joined = "or" if share.most == share.least + 1 else "to"
            fair = (
                share.most if share.least == share.most else f"{share.least} {joined} {share.most}"
            )
            text = (
                f"works {words.counted(len(had), noun)}, "
                f"and would have {fair} if they were shared evenly"
            )
            periods = person.periods_on({day for days in had for day in days})
            yield Miss(f"fair_{burden}s", text, periods, penalty * person.team.unit, about="")
