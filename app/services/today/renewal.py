"""Working Today out again once the published roster has changed."""

import datetime as dt
from collections.abc import Collection
from contextlib import suppress

from sqlalchemy.dialects.postgresql import distinct_on

from app.db.models.runs import Run
from app.errors import Refusal
from app.forecast.periods import Shift
from app.services import runs
from app.services.access import Access
from app.services.today.duty import wall_clock
from app.services.today.options import DayPlanOptions, OtherHours
from app.services.today.whole_day import now_within, whole_day


def renew(
    access: Access,
    shifts: Collection[tuple[dt.date, Shift]],
    moved: Collection[tuple[dt.date, str]],
    hours: Collection[OtherHours] = (),
) -> None:
    """Ask again what was asked about these shifts, unless they are over.

    What was said of the people who `moved` on a day no longer holds, but for these `hours`.
    """
    clock = wall_clock(access.team)
    coming = {(str(day), shift.name) for day, shift in shifts if shift.on(day).end > clock}
    date, shift = Run.options["date"].as_string(), Run.options["shift"].as_string()
    query = access.rows(Run).where(
        Run.kind.in_(("allocation", "day-plan")),
        date.in_({day for day, _ in coming}),
        ~Run.options["everyone"].as_boolean(),
    )
    for run in access.db.scalars(
        query.ext(distinct_on(date, shift)).order_by(date, shift, Run.id.desc())
    ).all():
        options = runs.options_of(run)
        gone = {name for day, name in moved if day == options.date}
        options.pins = {name: task for name, task in options.pins.items() if name not in gone}
        options.absent = [name for name in options.absent if name not in gone]
        if isinstance(options, DayPlanOptions):
            options.hours = [*(own for own in options.hours if own.worker not in gone), *hours]
            now = now_within(whole_day(access, options), clock)
            options.replan_from = now or options.replan_from
        elif (str(options.date), options.shift) in coming:
            options.called_in = [name for name in options.called_in if name not in gone]
        else:
            continue
        with suppress(Refusal):  # the page then says that its answer is out of date
            runs.start(access, options)
