import numpy as np
import pytest
from scipy.optimize import minimize

from tests.allocation.test_solver import random_day, two_desks
from tests.forging import forged, verdict_on
from tests.given import solved


def best_worth(day, workers):
    """By a general solver, over each person's shares and each task's work served."""
    tasks = [task["name"] for task in day["tasks"]]
    skills = np.array([[w["skills"].get(t, 0) for t in tasks] for w in workers]).reshape(-1, 3)
    need = np.array([day["demand"][task] for task in tasks])
    rates = np.array([t["revenue" if day["goal"] == "revenue" else "weight"] for t in day["tasks"]])

    def worth(x):
        return rates @ (x[:3] * (2 * need - x[:3] if day["goal"] == "utility" else 1))

    def room(x):
        shares = x[3:].reshape(-1, 3)
        return np.append(1 - shares.sum(axis=1), (shares * skills).sum(axis=0) - x[:3])

    found = minimize(
        lambda x: -worth(x) / 100,
        np.zeros(3 + skills.size),
        bounds=[(0, most) for most in [*need, *np.ones(skills.size)]],
        constraints={"type": "ineq", "fun": room},
        options={"ftol": 1e-12, "maxiter": 500},
    )
    return worth(found.x)


@pytest.mark.parametrize("goal", ["utility", "revenue", "served"])
def test_shared_time_and_the_best_call_in_match_a_general_solver(goal):
    for seed in range(5):
        day = random_day(seed, "fifths", on_duty=4, off_duty=2) | {"goal": goal, "sharing": True}
        result, best = solved(day), best_worth(day, day["workers"])
        assert (result.status, result.objective) == ("optimal", pytest.approx(best, abs=1e-3)), seed
        gain = max(best_worth(day, [*day["workers"], extra]) for extra in day["off_duty"]) - best
        assert max((call.gain for call in result.call_in), default=0) == pytest.approx(
            gain, abs=2e-3
        )


def test_only_as_much_time_leaves_the_primary_task_as_is_needed():
    day = two_desks(sharing=True, demand={"Phone": 1, "Mail": 0.4})
    result = solved(day)
    assert result.shares == {"Ann": {"Phone": 1}, "Bo": pytest.approx({"Phone": 0.5, "Mail": 0.5})}
    assert (result.short, result.moved) == (0, ["Bo"])
    assert solved(day | {"pins": {"Bo": "Phone"}}).shares["Bo"] == {"Phone": 1}


def test_the_goal_served_counts_weights_and_not_revenues():
    tasks = [{"name": "Phone", "revenue": 9}, {"name": "Mail", "weight": 3}]
    result = solved(two_desks(goal="served", tasks=tasks, demand={"Phone": 2, "Mail": 2}))
    assert (set(result.assignments.values()), result.objective) == ({"Mail"}, pytest.approx(4.2))


@pytest.mark.parametrize(
    ("place", "value", "cause"),
    [("shares.Bo.Mail", 0.9, "do not add up"), ("assignments.Ann", "Mail", "most of their time")],
)
def test_forged_shares_are_refused(place, value, cause):
    day = two_desks(sharing=True, demand={"Phone": 1, "Mail": 0.4})
    result = forged(solved(day).model_dump(mode="json"), place, value)
    assert cause in verdict_on(day, result).cause
