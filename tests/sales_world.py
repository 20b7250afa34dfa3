"""Demand and money for the tiny team."""

from app.problems.demand import Poisson
from app.services.demand import typed
from app.services.sales import pay

REVENUE = {"Cutting": 50, "Sewing": 40, "Packing": 45}


def with_demand(team, shifts=("Day",)):
    """From Monday to Friday."""
    with team.access() as access:
        for task, mean in {"Cutting": 2, "Sewing": 1, "Packing": 1}.items():
            demand = Poisson(type="poisson", mean=mean)
            fill = typed.Fill(tasks=[task], weekdays=[*range(5)], shifts=[*shifts], demand=demand)
            typed.fill(access, fill)
    return team


def with_money(team):
    with team.access() as access:
        pay.change(access, pay.PayChange(wage=15, premium=0.05))
        costs = dict.fromkeys(REVENUE, 600)
        pay.change_tasks(access, pay.TaskMoney(revenue=REVENUE, training_cost=costs))
    return team
