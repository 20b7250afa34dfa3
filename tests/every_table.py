"""The tiny team with a row in every table, and one of Cho's wherever a row can be a person's."""

from datetime import timedelta

from app.db.base import now
from app.jobs import postman
from tests.api.test_imports import imported
from tests.staff.ward import FRI, MON, SAT, SUN, WED, Ward, done
from tests.world import visitor

MAIL = {
    "public_url": "http://testserver",
    "smtp_host": "127.0.0.1",
    "mail_from": "rosters@example.org",
}
"""The settings that it needs. Mail is only queued."""


def fill_every_table(team, person, app):
    ward, cho, sewing = Ward(team, person).publish(), team.workers["Cho"], team.tasks["Sewing"]

    def send(method, path, **body):
        return done(ward.api.request(method, f"{ward.url}/{path}", json=body))

    team.ask("stress-test")
    done(ward["Cho"].api.put(f"{ward.url}/me/would-learn", json={"tasks": ["Sewing"]}))
    done(ward.answer(ward.swap("Ana", WED, "Late", "Cho"), answer="Thanks, Cho"))
    ward.ask("Ana", "leave", first=SAT, last=SAT, start="08:00", note="With Cho")
    ward.ask("Cho", "wishes", kind="wish-work", shift="Night")
    send("POST", "sick-calls", worker="Cho", first=FRI, last=FRI)
    send("POST", f"workers/{cho}/calendar-link")
    send("PATCH", f"workers/{cho}", cannot_learn=["Cutting"], contract_hours=30)
    lapses = str(now().date() + timedelta(5))
    send("PUT", f"skills/{cho}/{team.tasks['Packing']}", level=3, expires_on=lapses)
    postman.look_ahead(team.owner.database)

    send("POST", "tours", name="Weekdays", days=["Early"] * 5 + [None] * 2)
    least = [{"task": "Sewing", "shift": "Late", "people": 1}]
    send("PUT", "work-rules", minimums=least, fair_holidays=False)
    send("PUT", f"workers/{cho}/work-rules", tours=["Weekdays"])
    send("POST", "groups", name="Seniors", workers=["Ana", "Cho"])
    send("POST", "rules", type="run", of="work", max=6, worker="Cho")
    pattern = ["Early"] * 7 + [None] * 7
    send("POST", "rules", type="rotation", pattern=pattern, start=MON, people={"Cho": 2})
    send("POST", "hours-balances", date=MON, hours={"Cho": -4})
    send("POST", "shift-requests", worker="Cho", kind="unavailable", date=SUN)

    past = {"date": "2026-03-02", "task": "Sewing"}
    send("POST", "demand/history", rows=[past | {"amount": 5}])
    send("POST", "demand/timings", rows=[past | {"handled": 2, "handle_seconds": 600}])
    send("PUT", f"demand/tasks/{sewing}/source", source="history")
    send("POST", "demand/overrides", date=MON, amount=50)
    send("POST", "demand/events", name="Pay day", date=MON)
    send("POST", "demand/spells", first=MON, last=MON)

    send("PATCH", "staffing/pay", wage=16)
    send("POST", "staffing/added-groups", name="Floaters", skills={"Sewing": 1})
    send("PATCH", "cover/aim", min_holders=2)
    send("PATCH", f"learning/{sewing}", hours_to_learn=8, prerequisites=["Packing"])
    send("POST", "trainings", worker="Cho", task="Sewing")
    send("POST", "trainings", worker="Ana", task="Packing", teacher="Cho")
    send("POST", "crews", name="Upstairs")

    imported(team, "matrix", "Task,Ana,Cho¶Cutting,4,2", columns=["Cho=ignore"])
    days = "Name,2100-06-01,2100-06-02,2100-06-03¶Ana,E,E,With Cho¶Ben,E,E,E"
    draft = imported(team, "roster", days, codes=["E=Early", "With Cho=Early"])
    send("DELETE", f"rosters/{draft['roster_id']}")  # a draft is not exported
    team.owner.web.post(f"{team.url}/import/matrix", data={"cells": "Name,Cutting\nCho,3"})
    done(person("admin", is_admin=True).api.post("/users", json={"email": "new@example.org"}))
    visitor(app).post("/sign-in", data={"email": "new@example.org", "password": "not the one"})
    return ward
