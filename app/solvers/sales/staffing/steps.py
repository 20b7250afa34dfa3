"""Whom to move, train or hire to get from the present team to another."""

from collections import Counter
from collections.abc import Mapping, Sequence

from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

from app.problems.sales.staffing import StaffGroup, StaffMove


def steps_to(groups: Sequence[StaffGroup], people: Mapping[str, int]) -> list[StaffMove]:
    """As few hires as can be, then as little training. A move needs a skill in common."""
    spare = +Counter({i: group.present - people[group.name] for i, group in enumerate(groups)})
    short = +Counter({i: people[group.name] - group.present for i, group in enumerate(groups)})
    flow, pairs = SimpleMinCostFlow(), []
    for source in spare:
        for target in short:
            has, needs = groups[source].skills, groups[target].skills
            if has.keys() & needs.keys() or not has:
                learn = [task for task, rate in needs.items() if has.get(task, 0) < rate]
                unused = len(has.keys() - needs.keys())
                arc = flow.add_arc_with_capacity_and_unit_cost(
                    source, target, spare[source], 1000 * len(learn) + unused
                )
                pairs.append((arc, source, target, learn))
    for group in (*spare, *short):
        flow.set_node_supply(group, spare[group] - short[group])
    flow.solve_max_flow_with_min_cost()
    steps = []
    for arc, source, target, learn in pairs:
        if count := flow.flow(arc):
            spare[source] -= count
            short[target] -= count
            steps.append(
                StaffMove(
                    action="train" if learn else "move",
                    count=count,
                    from_group=groups[source].name,
                    to_group=groups[target].name,
                    learn=learn,
                    further=[task for task in learn if task in groups[source].skills],
                )
            )
    steps.sort(key=lambda step: step.action != "train")
    hires = [
        StaffMove(action="hire", count=n, to_group=groups[i].name) for i, n in (+short).items()
    ]
    left = [
        StaffMove(action="spare", count=n, from_group=groups[i].name) for i, n in (+spare).items()
    ]
    return hires + steps + left
