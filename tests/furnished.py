"""The tiny team with one of everything, so that every address has something behind it."""

from tests.rosters import MONDAY, give_demand

FAR = "2100-06-01"


def furnish(team):
    """Returns a value for each path parameter."""
    api, web = team.owner.api, team.owner.web
    give_demand(team)

    def made(resource, **body):
        answer = api.post(f"{team.url}/{resource}", json=body)
        assert answer.is_success, answer.text
        return answer.json()

    made("demand/history", rows=[{"date": "2026-03-02", "task": "Cutting", "amount": 5}])
    roster_run = team.ask("roster", start=MONDAY, weeks=1, compare=False)
    upload = web.post(f"{team.url}/import/matrix", data={"cells": "Name,Cutting\nEli,3"})
    return {
        "team_id": team.id,
        "worker_id": team.workers["Dev"],
        "task_id": team.tasks["Cutting"],
        "product_id": team.products["Apron"],
        "kind": "matrix",
        "upload_id": upload.url.path.split("/")[-1],
        "roster_id": made("rosters", run=roster_run["id"])["id"],
        "other_run_id": team.ask("training")["id"],
        "run_id": team.ask("training")["id"],
        "leave_id": made("leave", worker="Ana", first=MONDAY, last=MONDAY)["id"],
        "request_id": made("shift-requests", worker="Ben", kind="unavailable", weekday=6)["id"],
        "tour_id": made("tours", name="Weekdays", days=["Early"] * 5 + [None] * 2)["id"],
        "override_id": made("demand/overrides", date=MONDAY, amount=50)["id"],
        "rule_id": made("rules", type="run", of="work", max=6)["id"],
        "worker_group_id": made("groups", name="Seniors", workers=["Ana"])["id"],
        "group_id": made("staffing/added-groups", name="Floaters", skills={"Sewing": 1})["id"],
        "training_id": made("trainings", worker="Ben", task="Cutting")["id"],
        "schedule_id": team.ask("training-schedule", time_limit=1)["id"],
        "event_id": made("demand/events", name="Pay day", date=MONDAY)["id"],
        "spell_id": made("demand/spells", first=MONDAY, last=MONDAY)["id"],
        "amendment_id": made("sick-calls", worker="Ben", first=FAR, last=FAR)["id"],
        "crew_id": made("crews", name="Early")["id"],  # last: an empty crew refuses questions
    }
