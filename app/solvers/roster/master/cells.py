"""Laying the needs out as the flat arrays that the sweeps work on."""

from collections.abc import Sequence

import numpy as np
from scipy import sparse

from app.solvers.compiled import Floats
from app.solvers.roster.master.admm import Cells
from app.solvers.roster.needs import Need


def cells_of(needs: Sequence[Need], people: int, duties: int, stiffness: Sequence[float]) -> Cells:
    """With nobody on duty yet. `duties` counts those of all days; `stiffness` is per need."""
    slots: list[np.ndarray] = [np.zeros((0, 6), int)]
    parts: dict[str, list[Floats]] = {name: [np.zeros(0)] for name in _FLAT}
    groups_from, skills_from, tasks, group = [0], [0], [], np.full((people, len(needs)), -1)
    for number, need in enumerate(needs):
        count, scenarios, _ = need.demand.shape
        own, task = np.nonzero(need.productivity)
        level = need.productivity[own, task]
        skilled = np.bincount(own, minlength=len(need.productivity))
        present = np.ones((1, people, scenarios)) if need.present is None else need.present
        standing = np.zeros((count, len(skilled))) if need.standing is None else need.standing
        share = 1 / skilled[own]
        labour = np.zeros((len(need.rates), count))
        np.add.at(labour, task, (standing[:, own] * share * level).T)
        weights = need.weights[:, None] / scenarios
        per_scenario = {
            "supply": standing,
            "share": np.tile(share, (count, 1)),
            "step": np.tile(need.steps, (count, 1)),
            "labour": labour.T,
            "multiplier": need.rates * weights * need.is_ceiling,
        }
        taken = {name: sum(map(len, found)) for name, found in parts.items()}
        draw = np.zeros(count, int) if need.present is None or need.draw is None else need.draw
        starts = [
            taken[name] + np.arange(count) * per_scenario[name].shape[1] * scenarios
            for name in ("step", "supply", "share")
        ]
        starts.append(taken["present"] + draw * people * scenarios)
        slots.append(np.column_stack([np.full((count, 2), [number, scenarios]), *starts]))
        for name, values in per_scenario.items():
            parts[name].append(np.repeat(values.ravel(), scenarios))
        parts["demand"].append(need.demand.transpose(0, 2, 1).ravel())
        parts["present"].append(present.ravel().astype(float))
        parts["rate"].append(rates_of(need))
        parts["level"].append(level)
        parts["stiffness"].append(stiffness[number] * weights.ravel())
        group[:, number] = np.where(need.group < 0, -1, need.group + groups_from[-1])
        groups_from.append(groups_from[-1] + len(skilled))
        skills_from += (skills_from[-1] + np.cumsum(skilled)).tolist()
        tasks += task.tolist()
    served = sparse.hstack([sparse.csr_array((duties, 0)), *(n.serves for n in needs)], "csr")
    flat = {name: np.concatenate(found) for name, found in parts.items()}
    return Cells(
        slots=np.ascontiguousarray(np.concatenate(slots)),
        served_from=served.indptr.astype(int),
        served=served.indices.astype(int),
        groups_from=np.array(groups_from),
        group=group,
        skills_from=np.array(skills_from),
        task=np.array(tasks, int),
        squared=np.array([need.squared for need in needs], bool),
        price=flat["multiplier"].copy(),
        **flat,
    )


def rates_of(need: Need) -> Floats:
    """By cell."""
    scenarios = need.demand.shape[1]
    return np.repeat(np.outer(need.weights / scenarios, need.rates).ravel(), scenarios)


_FLAT = (
    *("stiffness", "level", "present", "supply", "share"),
    *("demand", "rate", "step", "labour", "multiplier"),
)
