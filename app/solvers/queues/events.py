"""The simulation's event loop.

A call goes to the free agent with the fewest skills, and among those to the one idle longest. A
freed agent takes the call that has waited longest in their queues. A call in hand is finished
before a break or the end of a shift. Hanging up is no event: an agent skips those who have gone.

Mispredicted branches are most of the cost. So agents are compared by keys, whole numbers whose last
bits are the agent's rank, and the next to finish is kept in a tournament tree, which needs none.
"""

import numpy as np

from app.solvers.compiled import Flags3, Floats2, Floats3, Ints, Ints3, compiled
from app.solvers.queues.calls import Calls

_RANK_BITS = 14
MOST_AGENTS = 1 << _RANK_BITS
_RANK = MOST_AGENTS - 1
_NONE = -1
_NEVER = 1 << 62
_LATEST_SECOND = 1e8
_DE_BRUIJN = 0x077CB531
_BIT_NUMBER = np.argsort([(_DE_BRUIJN << bit & 0xFFFFFFFF) >> 27 for bit in range(32)])


@compiled
def _time_key(seconds: float) -> int:
    return int(min(seconds, _LATEST_SECOND) * 1e6) << _RANK_BITS


@compiled
def _schedule(tree: Ints, rank: int, key: int) -> None:
    """Each node holds the least key below it; the root is node 1."""
    one = np.uint64(1)
    node = np.uint64((len(tree) >> 1) + rank)
    tree[node] = key
    while node > one:
        key = min(key, tree[node ^ one])
        node >>= one
        tree[node] = key


@compiled
def run(
    calls: Calls,
    productivity: Floats2,
    order: Ints,
    at_work: Flags3,
    begin: int,
    first: int,
    in_time: Ints3,
    answered: Ints3,
    busy: Floats3,
    staffed: Floats2,
) -> None:
    """Starts empty at interval `begin`, and fills the last four from interval `first` on.

    `order` lists the agents by rising number of skills; an agent's rank is their place in it.
    """
    replications, intervals, queues = calls.offered.shape
    arrival, queue_of, following = calls.arrival, calls.queue, calls.following
    agents, length, end = len(order), calls.interval_seconds, first + staffed.shape[1]
    words, leaves = (agents + 31) >> 5, 1
    while leaves < agents:
        leaves *= 2
    able, free = np.zeros((queues, words), np.int64), np.zeros(words, np.int64)
    skills, known = np.zeros(agents, np.int64), np.zeros((agents, queues), np.int64)
    slowness = np.empty((agents, queues))
    for rank in range(agents):
        for queue in range(queues):
            if productivity[order[rank], queue] > 0:
                able[queue, rank >> 5] |= 1 << (rank & 31)
                known[rank, skills[rank]] = queue
                skills[rank] += 1
                slowness[rank, queue] = 1 / productivity[order[rank], queue]
    tree, finish = np.zeros(2 * leaves, np.int64), np.empty(agents)
    turn, oldest = np.zeros(agents, np.int64), np.zeros(queues, np.int64)
    working, in_hand = np.zeros(agents, np.int64), np.zeros(agents, np.int64)

    for replication in range(replications):
        row, roster = replication * intervals, replication if len(at_work) > 1 else 0
        call, counted = calls.start[row + begin], calls.start[row + first]
        waiting, turns = 0, 0
        tree.fill(_NEVER)
        oldest.fill(_NEVER)
        in_hand.fill(_NONE)
        working.fill(0)
        free.fill(0)
        for interval in range(begin, intervals):
            if interval >= end and not waiting:
                break
            now, close = interval * length, (interval + 1) * length
            last, shown = calls.start[row + min(interval + 1, end)], first <= interval < end
            for rank in range(agents):
                works = at_work[roster, interval, order[rank]]
                if works and not working[rank] and in_hand[rank] == _NONE:
                    finish[rank] = now
                    _schedule(tree, rank, _time_key(now) | rank)
                elif not works:
                    free[rank >> 5] &= ~(1 << (rank & 31))
                working[rank] = works
                if works and shown:
                    staffed[replication, interval - first] += length
                    if in_hand[rank] != _NONE:
                        spent = min(finish[rank], close) - now
                        busy[replication, interval - first, in_hand[rank]] += spent

            while True:
                taken = _NEVER
                if tree[1] < _time_key(arrival[call] if call < last else close):
                    rank = tree[1] & _RANK
                    now = finish[rank]
                    for skill in range(skills[rank] if waiting and working[rank] else 0):
                        queue = known[rank, skill]
                        while oldest[queue] != _NEVER and calls.hangs_up[oldest[queue]] < now:
                            oldest[queue] = following[oldest[queue]]
                            if oldest[queue] >= call:
                                oldest[queue], waiting = _NEVER, waiting - 1
                        taken = min(taken, oldest[queue])
                    if taken == _NEVER:
                        in_hand[rank], turns = _NONE, turns + 1
                        turn[rank] = skills[rank] << 52 | turns << _RANK_BITS | rank
                        free[rank >> 5] |= working[rank] << (rank & 31)
                        _schedule(tree, rank, _NEVER)
                        continue
                    queue, was_last = queue_of[taken], following[taken] >= call
                    oldest[queue] = _NEVER if was_last else following[taken]
                    waiting -= was_last
                elif call < last:
                    now, queue, best = arrival[call], queue_of[call], _NEVER
                    call += 1
                    for word in range(words):
                        bits = free[word] & able[queue, word]
                        while bits:
                            lowest = bits & -bits
                            key = turn[word * 32 + _BIT_NUMBER[(lowest * _DE_BRUIJN >> 27) & 31]]
                            best = min(best, key)
                            bits = bits ^ lowest if key >> 52 == best >> 52 else 0
                    if best == _NEVER:
                        waiting += oldest[queue] == _NEVER
                        oldest[queue] = min(oldest[queue], call - 1)
                        continue
                    rank, taken = best & _RANK, call - 1
                    free[rank >> 5] ^= 1 << (rank & 31)
                else:
                    break

                done = now + calls.handling[taken] * slowness[rank, queue]
                in_hand[rank], finish[rank] = queue, done
                _schedule(tree, rank, _time_key(done) | rank)
                if shown:
                    busy[replication, interval - first, queue] += min(done, close) - now
                if taken >= counted:
                    came = min(interval, end - 1)
                    while taken < calls.start[row + came]:
                        came -= 1
                    answered[replication, came - first, queue] += 1
                    prompt = now - arrival[taken] <= calls.answer_seconds[queue]
                    in_time[replication, came - first, queue] += prompt
