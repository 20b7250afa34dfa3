"""The tiny team with a published week, and its people as staff."""

from functools import cache

from app.services import members
from app.services.roster import drafts
from tests.rosters import SHIFTS, by_hand, give_demand

ROWS = {"Ana": "E.L....", "Ben": "E..N...", "Cho": "....E..", "Dev": ".L....."}
MON, TUE, WED, THU, FRI, SAT, SUN = (f"2100-03-0{day}" for day in range(1, 8))


def as_staff(team, name, account, role="staff"):
    with team.access() as access:
        members.add(access, members.MemberFields(email=account.email, role=role, worker=name))
    return account


def done(answer):
    assert answer.is_success, answer.text
    return answer.json() if answer.content else None


class Ward:
    """`ward["Ana"]` is her account, made when it is first needed."""

    def __init__(self, team, person):
        self.team, self.url, self.api = team, team.url, team.owner.api
        self._account = cache(lambda name: as_staff(team, name, person("staff")))

    def __getitem__(self, name):
        return self._account(name)

    def publish(self, **rows):
        give_demand(self.team, SHIFTS)
        roster_id = by_hand(self.team, **ROWS | rows)
        with self.team.access() as access:
            drafts.publish(access, roster_id, drafts.Publication(despite_broken_rules=True))
        return self

    def post(self, name, path, **body):
        return self[name].api.post(f"{self.url}/me/{path}", json=body)

    def ask(self, name, path, **body):
        return done(self.post(name, path, **body))["id"]

    def get(self, name, path=""):
        return done(self[name].api.get(f"{self.url}/me{path}"))

    def swap(self, giver, date, shift, taker, **more):
        """Offered to anyone, and agreed to."""
        key = self.ask(giver, "swaps", date=date, shift=shift, **more)
        return self.ask(taker, f"requests/{key}/accept")

    def inbox(self):
        return done(self.api.get(f"{self.url}/inbox"))["items"]

    def answer(self, key, verdict="grant", **body):
        return self.api.post(f"{self.url}/inbox/{key}/{verdict}", json=body)

    def shifts(self, name):
        return [(one["date"], one["shift"]) for one in done(self[name].api.get("/me/shifts"))]

    def latest(self, name):
        return self.get(name, "/requests")["items"][0]
