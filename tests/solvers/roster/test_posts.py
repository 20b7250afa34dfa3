import numpy as np

from app.problems.kinds import parse_problem
from app.solvers.roster.posts import Posts
from tests.rosters import dated


def test_people_without_a_primary_task_are_held_where_the_demand_is():
    both = {"skills": {"Desk": 1, "Till": 1}}
    slower = {"skills": {"Desk": 0.5, "Till": 1}}
    document = dated(both | {"primary": "Desk"}, slower, both, both, both, both)
    problem = parse_problem(document | {"tasks": [{"name": "Desk"}, {"name": "Till"}]})
    posts = Posts.at_home(problem, np.array([2.0, 4.0]))
    tasks = posts.task[posts.of_person[:, 0]].tolist()
    assert (tasks[:2], tasks.count(0)) == ([0, 1], 2)
