import ciw
import numpy as np
import pytest
from scipy import stats

from app.errors import Invalid
from app.problems.base import Queue
from app.solvers.queues import agents_needed, draw_calls, erlang, simulate, simulate_afresh


def queue(patience=None, handle=180):
    return Queue(handle_seconds=handle, answer_seconds=20, target=0.8, patience_seconds=patience)


def test_erlang_c_gives_the_textbook_figures():
    assert erlang([0, 10, 11, 14], 10, queue())[0] == pytest.approx(
        [0, 0, 0.3896, 0.8884], abs=1e-4
    )
    assert agents_needed([0, 10], queue()).tolist() == [0, 14]


def test_erlang_a_is_poisson_where_patience_equals_handling():
    agents, present = np.array([0, 3, 10, 25]), np.arange(200)
    waiting = np.maximum(present - agents[:, None], 0) @ stats.poisson(10).pmf(present)
    assert erlang(agents, 10, queue(180))[1] == pytest.approx(waiting / 10, abs=1e-8)


def test_erlang_a_stays_finite_and_tends_to_erlang_c():
    agents, load = np.meshgrid([0, 0.5, 5, 500, 5000], [0, 1e-4, 4, 480, 1e5])
    for patience in (1, 180, 86_400):
        assert np.isfinite(erlang(agents, load, queue(patience))).all()
    patient = erlang(14, 10, queue(86_400))[0]
    assert patient == pytest.approx(erlang(14, 10, queue())[0], abs=0.002)


@pytest.mark.parametrize(("agents", "patience"), [(13, None), (10, 60), (8, 400), (40, 100)])
def test_one_queue_agrees_with_erlang(agents, patience):
    load, one = 10 if agents < 40 else 38, queue(patience)
    calls = draw_calls([one], np.full((100, 1), load), 60, 20, 0)
    found = simulate(calls, np.ones((agents, 1)), np.ones((100, agents)), 2, 99, warm_up=2)
    in_time, abandoned = erlang(agents, load, one)
    assert found.service_level()[0] == pytest.approx(in_time, abs=4 * found.standard_error()[0])
    assert found.margin() < 0.015
    assert found.abandoned.sum() / found.offered.sum() == pytest.approx(abandoned, abs=0.005)
    occupancy = load * (1 - abandoned) / agents
    assert found.busy.sum() / found.staffed.sum() == pytest.approx(occupancy, abs=0.01)


def test_the_same_calls_fare_as_in_ciw():
    """Two queues, three agents who know both, callers who hang up: every call must agree."""
    calls = draw_calls([queue(100), queue(250, 300)], np.full((24, 2), 1.6), 60, 1, 0)
    found = simulate(calls, np.ones((3, 2)), np.ones((24, 3)), 0, 23)

    class Replayed(ciw.dists.Distribution):
        def __init__(self, values):
            self.values = values

        def sample(self, t=None, ind=None):
            return float(self.values[ind.id_number - 1])

    network = ciw.create_network(
        arrival_distributions=[ciw.dists.Sequential([*np.diff(calls.arrival, prepend=0), 1e9])],
        service_distributions=[Replayed(calls.handling)],
        reneging_time_distributions=[Replayed(calls.hangs_up - calls.arrival)],
        number_of_servers=[3],
    )
    theirs = ciw.Simulation(network)
    theirs.simulate_until_max_time(30 * 3600)
    in_time, abandoned = np.zeros((2, 24, 2), int)
    for record in theirs.get_all_records():
        cell = int(record.arrival_date // 3600), calls.queue[record.id_number - 1]
        abandoned[cell] += record.record_type == "renege"
        in_time[cell] += record.record_type == "service" and record.waiting_time <= 20
    assert min(in_time.sum(), abandoned.sum()) > 200
    assert (found.in_time[0] == in_time[:23]).all()
    assert (found.abandoned[0] == abandoned[:23]).all()


def plainly(calls, productivity, at_work, length):
    """The rules as written, one moment at a time. Gives each call's wait."""
    skills = (productivity > 0).sum(axis=1)
    order = np.argsort(skills, kind="stable")
    until, since, waits, waiting = np.zeros(len(skills)), np.zeros(len(skills)), {}, []
    moments = {*calls.arrival, *(length * np.arange(len(at_work)))}
    arriving = {time: call for call, time in enumerate(calls.arrival)}
    while moments and (now := min(moments)) < length * len(at_work):
        moments.remove(now)
        interval = int(now // length)
        for rank, agent in enumerate(order):
            starts = now == interval * length and not (interval and at_work[interval - 1, agent])
            if starts or until[agent] == now:
                since[agent] = now + starts * rank * 1e-7
        free = [agent for agent in order if at_work[interval, agent] and until[agent] <= now]
        waiting = [call for call in waiting if calls.hangs_up[call] >= now]
        waiting += [arriving[now]] if now in arriving else []
        for agent in sorted(free, key=lambda agent: (skills[agent], since[agent])):
            if own := [call for call in waiting if productivity[agent, calls.queue[call]]]:
                call = own[0]
                waiting.remove(call)
                waits[call] = now - calls.arrival[call]
                until[agent] = now + calls.handling[call] / productivity[agent, calls.queue[call]]
                moments.add(until[agent])
    return waits


@pytest.mark.parametrize("seed", range(6))
def test_skills_breaks_and_productivity_follow_the_rules(seed):
    rng, agents = np.random.default_rng(seed), 6 + 9 * seed
    productivity = rng.choice([0, 0, 0.6, 1], (agents, 3))
    at_work = rng.random((8, agents)) < 0.7
    load = rng.random((8, 3)) * agents / 4
    calls = draw_calls([queue(90), queue(None, 300), queue(200)], load, 15, 1, seed)
    found = simulate(calls, productivity, at_work)
    in_time, answered = np.zeros((2, 8, 3), int)
    for call, wait in plainly(calls, productivity, at_work, 900).items():
        cell = int(calls.arrival[call] // 900), calls.queue[call]
        answered[cell] += 1
        in_time[cell] += wait <= 20
    assert (found.in_time[0] == in_time).all()
    assert (found.abandoned[0] == (calls.offered[0] - answered) * [1, 0, 1]).all()
    assert (found.busy.sum(axis=2) <= found.staffed + 1e-6).all()
    assert (simulate(calls, productivity, at_work, 3, 5, 3).in_time == found.in_time[:, 3:5]).all()


def test_each_replication_has_its_own_load_and_attendance():
    load, at_work = np.zeros((3, 4, 1)), np.ones((3, 4, 30), bool)
    load[1:], at_work[2] = 5, False
    found = simulate_afresh([queue(60)], load, 30, np.ones((30, 1)), at_work, 3, [0])
    offered = found.offered.sum(axis=(1, 2))
    assert offered[0] == 0 < offered[1:].min()
    assert found.in_time.sum(axis=(1, 2)).tolist() == [0, offered[1], 0]
    assert found.abandoned.sum(axis=(1, 2)).tolist() == [0, 0, offered[2]]


def test_too_many_calls_are_refused():
    with pytest.raises(Invalid, match="too many to simulate"):
        draw_calls([queue()], [[1e9]], 60, 1, 0)
