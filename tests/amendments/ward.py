"""A made-up ward with a roster that is published by hand."""

from datetime import date, timedelta

from app.db.models.rosters import Roster
from app.services.amendments import applying
from app.services.amendments.judging import Judge
from app.services.amendments.terms import Proposal
from app.services.roster import drafts, published, rulebook
from tests.rosters import MONDAY, SHIFTS, by_hand, give_demand
from tests.world import Team

LEVELS = {
    "Ana": {"Care": 3, "Charge": 3},
    "Ben": {"Care": 3},
    "Cho": {"Care": 3},
    "Dev": {"Care": 3, "Charge": 3},
    "Eli": {"Care": 2},
}
WEEK = {"Ana": "EEE....", "Ben": "LLL...N", "Cho": "NN....."}


def day(number):
    return str(date.fromisoformat(MONDAY) + timedelta(number))


def turn(worker, number, shift, **more):
    return {"worker": worker, "date": day(number), "shift": shift, **more}


class Ward(Team):
    """Each shift needs one person for Care, for certain. Everyone needs 11 hours of rest."""

    def __init__(self, owner, shifts=SHIFTS, **fields):
        super().__init__(owner, "Ward", absence_rate=0, **fields)
        self.fill(LEVELS)
        self.tasks, tasks = {"Care": self.tasks["Care"]}, self.tasks
        give_demand(self, shifts, demand=1).tasks = tasks
        self.rules()

    def call(self, method, path, status=None, **body):
        answer = self.owner.api.request(method, f"{self.url}/{path}", json=body or None)
        assert answer.status_code == status if status else answer.is_success, answer.text
        return answer.json() if answer.content else None

    def rules(self, *typed, **plain):
        self.call("PUT", "work-rules", **{"rest_hours": 11} | plain)
        with self.access() as access:
            for rule in rulebook.listing(access):
                rulebook.delete(access, rule.row.id)
        for rule in typed:
            self.call("POST", "rules", **rule)

    def publish(self, start=0, **rows):
        roster = by_hand(self, day(start), **rows)
        with self.access() as access:
            access.get(Roster, roster).interval = access.team.interval
            choice = drafts.Publication(despite_broken_rules=True, version=None)
            return drafts.publish(access, roster, choice).id

    def effect(self, **proposal):
        with self.access() as access:
            return Judge(access).effect(Proposal(**proposal))

    def apply(self, **proposal):
        with self.access() as access:
            return applying.apply(access, Proposal(**proposal)).id

    def undo(self, amendment):
        with self.access() as access:
            return applying.undo(access, amendment)

    def rows(self, days=7):
        """By name, as `publish` takes them; only those who work."""
        names, rows = {key: name for name, key in self.workers.items()}, {}
        with self.access() as access:
            first = date.fromisoformat(MONDAY)
            for duty in published.duties(access, first, first + timedelta(days - 1)):
                for key in duty.worker_ids:
                    row = rows.setdefault(names[key], ["."] * days)
                    row[(duty.day - first).days] = duty.shift.name[0]
        return {name: "".join(row) for name, row in rows.items()}
