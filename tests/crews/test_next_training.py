"""Next training goes by crews, and by the prices of the plan."""

import pytest

from tests.crews.shop import CREWS, LIGHT, trained

ASKED = {"goal": "served", "time_limit": 1, "absence_rate": 0}


def give_demand(team, shifts, **people):
    for task, need in people.items():
        demand = {"type": "normal", "mean": need, "sd": need / 3}
        cells = {"tasks": [task], "weekdays": [0, 1, 2, 3, 4], "shifts": shifts}
        team.send("post", "demand/fill", **cells, demand=demand)


@pytest.mark.parametrize("shifts", [["Day"], ["A", "B"]], ids=["one shift", "a shift each"])
def test_it_trains_the_crew_that_lacks_the_task(shop, shifts):
    if len(shifts) > 1:
        shop.work_shifts(*shifts)
    give_demand(shop, shifts, Laser=1 / len(shifts), Press=2 / len(shifts))
    run = shop.ask("next-training", **ASKED)
    ((name, task),) = trained(run)
    assert (name in CREWS["B"], task) == (True, "Laser")
    result = run["result"]
    assert result["sales"]["value"] + result["lost_sales"] == pytest.approx(3 * 40, rel=0.02)
    assert result["lost_sales"] == pytest.approx(20, rel=0.15), "half of the laser's 40 hours"
    first = result["ranking"][0]
    assert (first["worker"], first["gain"]) == (name, result["chosen"]["gain"])


def test_a_training_has_one_price_and_the_tabs_say_why_they_differ(shop):
    give_demand(shop, ["Day"], Laser=1, Press=2)
    shop.send("patch", f"tasks/{shop.tasks['Laser']}", training_cost=3500)
    shop.set_skill("Eli", "Laser", level=3, expires_on="2001-01-01")
    shop.set_skill("Fay", "Laser", level=1)
    for share, renewal in ((0.25, 875), (0.1, 350)):
        shop.send("patch", "cover/aim", renewal_share=share)
        plan, ranked = shop.ask("training", **LIGHT), shop.ask("next-training", **ASKED)
        costs = {row["worker"]: row["cost"] for row in ranked["result"]["ranking"]}
        assert costs == pytest.approx({"Eli": renewal, "Fay": 7000 / 3, "Gus": 3500, "Hal": 3500})
        steps = {step["worker"]: step["cost"] for step in plan["result"]["steps"]}
        assert steps == {"Eli": costs["Eli"], "Fay": costs["Fay"]}

    (pick,) = ranked["result"]["train"]
    pinned = shop.ask("training", **LIGHT, pinned=[pick])
    assert shop.get(f"runs/{pinned['id']}/difference") == {"why": None}
    shop.ask("training", **LIGHT, ruled_out=[pick])
    for path in ("training", "training/next"):
        assert f"picks {pick['worker']} in Laser, which the cheapest plan" in shop.page(path)


def test_a_task_is_not_offered_before_its_prerequisites(shop):
    give_demand(shop, ["Day"], Laser=1, Press=2)
    shop.set_skill("Hal", "Press", level=0)
    shop.send("patch", f"learning/{shop.tasks['Laser']}", prerequisites=["Press"])
    ranking = shop.ask("next-training", **ASKED)["result"]["ranking"]
    assert {row["worker"] for row in ranking if row["task"] == "Laser"} == {"Eli", "Fay", "Gus"}
