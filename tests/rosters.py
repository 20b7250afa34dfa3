"""Small roster documents, and a stored team with shifts and demand."""

from datetime import date

from app.checks.roster import review
from app.problems.kinds import parse_problem
from app.services.demand.shifts import list_shifts
from app.services.questions.roster import QUESTION, RosterOptions
from app.services.roster import drafts
from app.services.roster.documents import Frame

SHIFTS = [
    {"name": "Early", "start": "06:00", "end": "14:00"},
    {"name": "Late", "start": "14:00", "end": "22:00"},
    {"name": "Night", "start": "22:00", "end": "06:00"},
]
MONDAY = "2100-03-01"


def dated(*workers, weeks=1, start=MONDAY, shifts=SHIFTS, need=1, zone="UTC", **fields):
    """One task, Desk. Each worker is given as their own fields; the first is Ana."""
    periods = 7 * weeks * len(shifts)
    names = ["Ana", "Ben", "Cho", "Dev", "Eli", "Fay"]
    return {
        "kind": "roster",
        "tasks": [{"name": "Desk"}],
        "workers": [
            {"name": name, "skills": {"Desk": 1}} | own
            for name, own in zip(names, workers or [{}], strict=False)
        ],
        "periods": periods,
        "calendar": {"start": start, "shifts": shifts, "timezone": zone},
        "demand": {"Desk": [need] * periods},
    } | fields


def periods_of(row):
    """“EL.N” is Early, Late, a day off, Night."""
    letters = row.replace(" ", "")
    return [3 * day + "ELN".index(letter) for day, letter in enumerate(letters) if letter != "."]


def reviewed(document, *rows):
    problem = parse_problem(document)
    on_duty = {w.name: periods_of(row) for w, row in zip(problem.workers, rows, strict=True)}
    return review(problem, on_duty)


def broken(document, *rows):
    return [note.rule for note in reviewed(document, *rows).broken]


def give_demand(team, shifts=SHIFTS[:2], demand=0.5):
    api = team.owner.api
    assert api.put(f"{team.url}/shifts", json={"shifts": shifts}).is_success
    fill = {
        "tasks": list(team.tasks),
        "weekdays": list(range(7)),
        "shifts": [shift["name"] for shift in shifts],
        "demand": demand,
    }
    assert api.post(f"{team.url}/demand/fill", json=fill).is_success
    return team


def draft(team, **options):
    run = team.ask("roster", **{"start": MONDAY, "weeks": 1, "compare": False} | options)
    made = team.owner.api.post(f"{team.url}/rosters", json={"run": run["id"]})
    assert made.status_code == 201, (made.text, run["result"]["reason"])
    return made.json()


def publish(team, **options):
    made = team.owner.api.post(f"{team.url}/rosters/{draft(team, **options)['id']}/publication")
    assert made.status_code == 200, made.text
    return made.json()


def stated(team, **options):
    """The problem that a run with these options would be given."""
    chosen = RosterOptions(**{"kind": "roster", "start": MONDAY, "weeks": 1} | options)
    with team.access() as access:
        return QUESTION.problem(access, chosen)


def by_hand(team, start=MONDAY, **rows):
    """The id of a draft with these rows, by name, for a team that works SHIFTS."""
    days = max(map(len, rows.values()))
    with team.access() as access:
        frame = Frame.of_days(date.fromisoformat(start), days, list_shifts(access), "utility", 0)
        return drafts.create(access, frame, {n: periods_of(row) for n, row in rows.items()}).id
