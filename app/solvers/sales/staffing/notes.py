"""What a staffing result says about itself, in plain words."""

from collections.abc import Sequence

from app.problems.sales.staffing import StaffingProblem, Target

CUT_SHORT = "Time ran out before the search ended, so a better team may exist."


def on_targets(problem: StaffingProblem, targets: Sequence[Target]) -> list[str]:
    """A sentence for each queue, or for demand served, that misses its target."""
    notes = []
    for task in dict.fromkeys(target.task for target in targets if not target.is_met):
        missed = [target for target in targets if target.task == task and not target.is_met]
        worst = min(missed, key=lambda target: target.reached)
        aim = f"of {task} is answered in time" if task else "of demand is served"
        more = f", and misses it {len(missed):,} times in all" if len(missed) > 1 else ""
        notes.append(
            f"No team was found with which {100 * worst.target:.4g}% {aim}. This one reaches "
            f"{int(1000 * worst.reached) / 10:g}% in {_when(problem, worst)}{more}."
        )
    others = [task.name for task in problem.tasks if not task.queue and task.name in problem.demand]
    if problem.goal == "service" and problem.min_served is None and others:
        notes.append(
            f"Nobody is staffed for tasks that are not queues ({', '.join(others)}). "
            "Give a least share served to include them."
        )
    return notes


def why_not(problem: StaffingProblem, proven: bool) -> str:
    if not proven:
        return "No team within the limits was found in time. Loosen the limits on head counts."
    fewest = sum(group.min_people for group in problem.groups)
    if problem.max_people is not None and fewest > problem.max_people:
        return (
            f"The groups need at least {fewest:,} people in all, "
            f"but the team may have at most {problem.max_people:,}."
        )
    limits = [group.max_people for group in problem.groups if group.max_people is not None]
    if len(limits) == len(problem.groups) and sum(limits) < problem.min_people:
        return (
            f"The team needs at least {problem.min_people:,} people, "
            f"but the groups allow only {sum(limits):,}."
        )
    return (
        "The least number of people cannot all be given shifts without passing a group's limit "
        "on people on duty at once. Lower the first or raise the second."
    )


def _when(problem: StaffingProblem, target: Target) -> str:
    names = problem.period_names or [f"period {period}" for period in range(problem.periods)]
    return " to ".join(dict.fromkeys([names[target.first], names[target.end - 1]]))
