"""What a person sees, and all that they must not."""

import html
import re

from tests.rosters import SHIFTS, by_hand
from tests.staff.routes import LEAST
from tests.staff.ward import FRI, MON, SAT, SUN, THU, TUE, WED, as_staff, done
from tests.world import Team

SECRETS = ["hush", "77.77", "2177-01", "2100-04-05", "Jan 2177", "5 Apr"]


def test_shifts_come_with_breaks_tasks_and_colleagues(unrostered, monkeypatch):
    ward, pause = unrostered, {"minutes": 30, "earliest": 180, "latest": 180}
    monkeypatch.setitem(SHIFTS[0], "breaks", [pause])
    ward.publish()
    placed = {"date": MON, "shift": "Early"}
    for task in ("Cutting", "Sewing"):
        ward.team.ask("allocation", **placed, pins={"Ana": task})
    ward.team.ask("allocation", **placed, pins={"Ana": "Cutting"}, everyone=True)  # a what-if
    ward.team.ask("day-plan", date=WED, pins={"Ana": "Cutting"})
    monday, wednesday = ward.get("Ana")["shifts"]
    assert monday["breaks"] == [{"start": f"{MON}T09:00:00", "end": f"{MON}T09:30:00"}]
    assert (monday["colleagues"], monday["tasks"][0]["tasks"]) == (["Ben"], ["Sewing"])
    late = {"start": f"{WED}T14:00:00", "end": f"{WED}T22:00:00"}
    assert wednesday["tasks"] == [late | {"tasks": ["Cutting"]}]
    assert len(done(ward["Ana"].api.get("/me/shifts", params={"first": TUE}))) == 1


def test_a_wish_to_learn_reaches_training(unrostered):
    ward = unrostered
    ward["Ben"].web.post(f"{ward.url}/me/skills", data={"tasks": ["Cutting", "Packing"]})
    ward["Ben"].web.post(f"{ward.url}/me/skills", data={"tasks": ["Cutting"]})
    own = ward.get("Ben", "/skills")
    assert (own["could_learn"], own["would_learn"]) == (["Cutting", "Packing"], ["Cutting"])
    run = done(ward.api.post(f"{ward.url}/runs", json={"kind": "training"}))
    people = done(ward.api.get(f"/runs/{run['id']}/problem"))["workers"]
    assert [one.get("would_learn", []) for one in people] == [[], ["Cutting"], [], []]


def plant(ward):
    """Returns values for path parameters."""
    team, api, url = ward.team, ward.api, ward.url
    ben = team.workers["Ben"]
    done(api.patch(url, json={"currency": "hush", "workload": 77.77}))
    done(api.post(f"{url}/products", json={"name": "hush", "hours": {"Sewing": 1}, "max_share": 1}))
    done(api.patch(f"{url}/staffing/pay", json={"wage": 77.77}))
    level = {"level": 2, "expires_on": "2177-01-01"}
    done(api.put(f"{url}/skills/{ben}/{team.tasks['Cutting']}", json=level))
    done(
        api.post(
            f"{url}/trainings",
            json={"worker": "Ben", "task": "Packing", "planned_end": "2177-01-01"},
        )
    )
    for name in ("Ana", "Ben"):
        done(
            api.post(
                f"{url}/leave", json={"worker": name, "first": SAT, "last": SUN, "note": "hush"}
            )
        )
    done(ward.answer(ward.ask("Ben", "leave", first=THU, last=THU, note="hush"), answer="hush"))
    ward["Dev"]
    hidden = ward.ask("Cho", "swaps", date=FRI, shift="Early", colleague="Dev", note="hush")
    ward.ask("Dev", "swaps", date=TUE, shift="Late", note="in plain sight")
    by_hand(team, start="2100-04-05", Ana="E......")
    run = team.ask("stress-test")["id"]
    ids = {"run_id": run, "other_run_id": run, "staff_request_id": hidden}
    return ids | {"team_id": team.id, "secret": "unknown"}


def crawl(account, addresses, follow):
    """The text of each of these, and of the links on them that `follow` accepts."""
    addresses, texts = list(addresses), {}
    for address in addresses:
        is_api = address.startswith("/api/")
        answer = (account.api if is_api else account.web).get(f"http://testserver{address}")
        assert answer.status_code < 500, address
        texts[address] = re.sub(
            r'<svg.*?</svg>|(asked|closed|created|used|expires)_at":"[^"]*', "", answer.text
        )
        links = dict.fromkeys(
            map(html.unescape, re.findall(r'<a [^>]*href="(/[^"]*)"', answer.text))
        )
        addresses += [link for link in links if link not in addresses and follow(link)]
    return texts


def leaks(texts):
    return [(at, secret) for at, text in texts.items() for secret in SECRETS if secret in text]


def test_nothing_that_staff_can_reach_holds_a_secret(ward, person):
    """The table of routes shows the rest to be refused."""
    values = plant(ward)
    reads = {path: least for (method, path), least in LEAST.items() if method == "GET"}
    opened = [p for p, least in reads.items() if least in ("staff", "person")]
    texts = crawl(ward["Ana"], (p.format(**values) for p in opened), lambda _: True)
    assert leaks(texts) == []
    assert "in plain sight" in texts[f"{ward.url}/me"]
    assert any("/me/swaps?" in address for address in texts)

    # One who runs a team of their own gets past the checks that stand outside any team.
    ward.team.fill({"Eli": {}})
    both = as_staff(ward.team, "Eli", person())
    own, run = Team(both, "Their own"), values["run_id"]
    outside = [
        p for p, least in reads.items() if "team_id" not in p and least not in ("anyone", "admin")
    ]
    compare = [f"{own.url}/runs/compare{query}" for query in ("", f"?left={run}")]
    texts = crawl(both, [*(p.format(**values) for p in outside), *compare], lambda _: False)
    assert leaks(texts) == []
    assert "Tiny team" not in texts[compare[0]] + texts["/api/v1/teams"]
    assert done(both.api.get("/runs"))["items"] == []

    exposed = crawl(
        ward.team.owner, [f"/api/v1{ward.url}/{p}" for p in ("export", "rosters")], bool
    )
    assert {secret for _, secret in leaks(exposed)} >= set(SECRETS[:4])
