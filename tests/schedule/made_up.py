"""Tiny seeded schedules, and their best answers by trying everything."""

import random
from functools import cache
from itertools import combinations, product

TASKS = ["Saw", "Laser", "Press"]


def tiny(seed):
    rng, weeks = random.Random(seed), 5
    crews = ["Early", "Late"] if seed % 3 == 0 else [None]
    workers = []
    for number in range(6 if seed % 3 == 0 else 4):
        skills = rng.sample(TASKS, rng.randint(1, 2))
        workers.append(
            {
                "name": f"W{number}",
                "crew": crews[number % len(crews)],
                "hours": rng.choice([20, 30, 40]),
                "skills": dict.fromkeys(skills, 1),
                "teaches": [task for task in TASKS if rng.random() < 0.8],
                "lapses": {task: rng.randint(1, 4) for task in skills if rng.random() < 0.15},
                "away": [week for week in range(weeks) if rng.random() < 0.12],
                "spare_hours": rng.choice([None, None, 4]),
            }
        )
    pairs = [
        (w["name"], task)
        for w in workers
        for task in TASKS
        if task not in w["skills"] or task in w["lapses"]
    ]
    return {
        "kind": "training-schedule",
        "tasks": [{"name": task} for task in TASKS],
        "workers": workers,
        "crews": [{"name": crew, "share": 0.5} for crew in crews if crew],
        "mixes": [{task: rng.randint(0, 55) for task in TASKS} for _ in range(2)],
        "absences": rng.choice([0, 1, 1]),
        "min_holders": {"Saw": rng.choice([0, 0, 2])},
        "posts": [{"Saw": 1, "Press": 1}] * (seed % 5 == 0),
        "prerequisites": {"Laser": ["Saw"]} if rng.random() < 0.4 else {},
        "trainings": [
            {"worker": w, "task": t, "hours": rng.choice([3, 8, 12]), "begun": rng.random() < 0.1}
            for w, t in rng.sample(pairs, min(len(pairs), 4))
        ],
        "start": "2027-03-01",
        "weeks": weeks,
        "crew_spare_hours": rng.choice([None, None, 16]),
        "teachers": rng.choice(["crew", "crew", "team"]),
        "courses": {rng.choice(TASKS): {"fee": 100, "first_week": rng.randint(0, 2)}},
        "use_courses": rng.choice(["if-needed", "if-sooner"]),
        "valid_weeks": {"Press": rng.choice([2, 50])},
        "renewal_weeks": 2,
    }


def subsets(items):
    return [some for size in range(len(items) + 1) for some in combinations(items, size)]


def brute_force(d):
    """The least (left out, late or paused, courses to avoid, objective), by the docs."""
    people, weeks = {w["name"]: w for w in d["workers"]}, range(d["weeks"])

    def spare(name):
        return people[name]["spare_hours"] or 8

    def ways(t):
        learner, task = people[t["worker"]], t["task"]
        teachers = [
            name
            for name, w in people.items()
            if name != t["worker"] and task in w["teaches"]
            if d["teachers"] == "team" or w["crew"] == learner["crew"]
        ]
        for teacher in teachers + [None] * (task in d["courses"]):
            both = [name for name in (t["worker"], teacher) if name]
            alike = sum(people[name]["crew"] == learner["crew"] for name in both)
            pace = min(*map(spare, both), (d["crew_spare_hours"] or 99) / alike)
            first = 0 if teacher or t["begun"] else d["courses"][task]["first_week"]
            free = [w for w in weeks[first:] if not any(w in people[n]["away"] for n in both)]
            for index in range(len(free)):
                left, hours = t["hours"], {}
                for week in free[index:]:
                    if left:
                        hours[week] = min(pace, left)
                        left -= hours[week]
                end, lapse = max(hours), learner["lapses"].get(task)
                if not left and (t["begun"] or lapse is None or end >= lapse - d["renewal_weeks"]):
                    late = (lapse is not None and end >= lapse) or (t["begun"] and index > 0)
                    yield t, teacher, both, hours, late

    def worst(held, members, mix, weight):
        return max(
            sum(mix.get(task, 0) for task in tasks)
            - sum(
                weight(n) for n in members if n not in away and any((n, t) in held for t in tasks)
            )
            for tasks in subsets(TASKS)
            for away in combinations(members, d["absences"])
        )

    @cache
    def cost(held):
        hours, posts, missing = 0, 0, 0
        for crew in d["crews"] or [{"name": None, "share": 1}]:
            members = [name for name, w in people.items() if w["crew"] == crew["name"]]
            for mix in d["mixes"]:
                own = {task: amount * crew["share"] for task, amount in mix.items()}
                hours = max(hours, worst(held, members, own, lambda name: people[name]["hours"]))
            posts = max([posts, *(worst(held, members, each, lambda _: 1) for each in d["posts"])])
            missing += max(d["min_holders"]["Saw"] - sum((n, "Saw") in held for n in members), 0)
        return hours + (posts + missing) * max(w["hours"] for w in people.values())

    def fits(chosen):
        used = {}
        for _, _, both, hours, _ in chosen:
            for name, (week, amount) in product(both, hours.items()):
                for key, most in (
                    (name, spare(name)),
                    (people[name]["crew"], d["crew_spare_hours"]),
                ):
                    used[key, week] = used.get((key, week), 0) + amount
                    if used[key, week] > (most or 999):
                        return False
        return True

    def schedules(trainings, chosen):
        if not trainings:
            yield chosen
            return
        yield from schedules(trainings[1:], chosen)
        for way in ways(trainings[0]):
            if fits([*chosen, way]):
                yield from schedules(trainings[1:], [*chosen, way])

    kept = [
        {(n, t) for n, w in people.items() for t in w["skills"] if week < w["lapses"].get(t, 99)}
        for week in weeks
    ]

    def value(chosen):
        held = [set(skills) for skills in kept]
        for t, _, _, hours, _ in chosen:
            for week in weeks[max(hours) + 1 :][: d["valid_weeks"].get(t["task"], 99)]:
                held[week].add((t["worker"], t["task"]))
        for t, teacher, _, hours, _ in chosen:
            is_new = not t["begun"] and t["task"] not in people[t["worker"]]["skills"]
            first = d["prerequisites"].get(t["task"], []) * is_new
            if any((t["worker"], task) not in held[min(hours)] for task in first):
                return (99,)
            if teacher and any((teacher, t["task"]) not in held[week] for week in hours):
                return (99,)
        courses = sum(way[1] is None for way in chosen) * (d["use_courses"] == "if-needed")
        late, left_out = sum(way[4] for way in chosen), len(d["trainings"]) - len(chosen)
        return left_out, late, courses, sum(cost(frozenset(skills)) for skills in held)

    return min(map(value, schedules(d["trainings"], [])))
