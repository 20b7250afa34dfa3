import numpy as np

from app.problems.kinds import parse_problem
from app.solvers.roster.demand import home_skills
from tests.rosters import dated


def test_people_without_a_primary_task_are_held_where_the_demand_is():
    both = {"skills": {"Desk": 1, "Till": 1}}
    slower = {"skills": {"Desk": 0.5, "Till": 1}}
    document = dated(both | {"primary": "Desk"}, slower, both, both, both, both)
    problem = parse_problem(document | {"tasks": [{"name": "Desk"}, {"name": "Till"}]})
    tasks = [task for (task,) in home_skills(problem, np.array([2.0, 4.0]))]
    assert (tasks[:2], tasks.count(0)) == ([0, 1], 2)
