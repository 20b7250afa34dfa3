"""A roster's curves, as roster-day.js takes them."""

from collections.abc import Sequence

from app.db.base import Json
from app.problems.roster.curves import Curve, Curves, day_labels


def day_charts(curves: Curves) -> Json:
    """A view for all tasks and one for each, with every series cut into days."""

    def days(series: Sequence[float | None] | None, scale: int = 1) -> object:
        rounded = [None if value is None else round(scale * value, 1) for value in series or ()]
        return [day[curves.open_part] for day in curves.by_day(rounded)] or None

    def view(name: str, curve: Curve, target: float | None = None) -> Json:
        return {
            "name": name,
            "need": days(curve.need),
            "people": days(curve.people),
            "inTime": days(curve.in_time, 100),
            "abandoned": days(curve.abandoned, 100) if curves.abandoned else None,
            "target": target and round(100 * target, 1),
        }

    targets = {task: queue.target for task, queue in curves.queues.items()}
    common = next(iter(targets.values())) if len(set(targets.values())) == 1 else None
    own = [view(task, curve, targets.get(task)) for task, curve in curves.tasks.items()]
    return {
        "times": day_labels(curves.interval)[curves.open_part],
        "occupancy": days(curves.outlook.occupancy, 100),
        "views": [view("All tasks", curves.together, common), *(own if own[1:] else [])],
    }
