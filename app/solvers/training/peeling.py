"""A compiled search for short sets of tasks, one mix at a time. It proves nothing.

As in the search for a densest subgraph, it starts from all tasks with work, and keeps taking away
the one that frees most hours for the work that it brings. Noise makes each pass differ.
"""

import numpy as np

from app.solvers.compiled import Flags2, Floats, Floats2, compiled


@compiled
def peel(
    skills: Flags2, hours: Floats, absences: int, work: Floats2, noise: Floats2, bar: float
) -> Flags2:
    """Per row of work, the shortest set met in a pass per row of noise. Empty if not over the bar.

    People come longest-working first.
    """
    people, tasks = skills.shape
    holders = [np.flatnonzero(skills[:, task]) for task in range(tasks)]
    found = np.zeros(work.shape, dtype=np.bool_)
    most_lost = hours[:absences].sum()
    for mix in range(len(work)):
        # Per person, how many tasks of the set they know, and the sum of those tasks' numbers.
        all_known, all_numbers = np.zeros(people, np.int64), np.zeros(people, np.int64)
        for busy in np.flatnonzero(work[mix]):
            for person in holders[busy]:
                all_known[person] += 1
                all_numbers[person] += busy
        all_freed, worst = np.zeros(tasks), bar
        for person in np.flatnonzero(all_known == 1):
            all_freed[all_numbers[person]] += hours[person]
        all_lack = work[mix].sum() - hours[all_known > 0].sum()
        for factors in noise:
            known, numbers, freed = all_known.copy(), all_numbers.copy(), all_freed.copy()
            inside, lack = work[mix] > 0, all_lack
            for _ in range(inside.sum()):
                if lack + most_lost > worst:
                    shortfall, away = lack, 0
                    for rank in range(people):
                        if away == absences:
                            break
                        if known[rank]:
                            shortfall, away = shortfall + hours[rank], away + 1
                    if shortfall > worst:
                        worst, found[mix] = shortfall, inside
                task, best = 0, -1.0
                for other in range(tasks):
                    score = (freed[other] + hours[0] / 4) * factors[other] / work[mix, other]
                    if inside[other] and score > best:
                        task, best = other, score
                inside[task], lack = False, lack + freed[task] - work[mix, task]
                for person in holders[task]:
                    known[person] -= 1
                    numbers[person] -= task
                    if known[person] == 1:
                        freed[numbers[person]] += hours[person]
    return found
