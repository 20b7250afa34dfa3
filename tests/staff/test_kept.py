"""What staff enter is in the history and in a copy, and goes when a person is erased."""

import pytest
from sqlalchemy import select, update

from app.db.models.accounts import User
from app.db.session import all_tables
from tests.staff.ward import FRI, MON, SAT, WED, done


@pytest.fixture
def busy(ward):
    done(ward["Cho"].api.put(f"{ward.url}/me/would-learn", json={"tasks": ["Cutting"]}))
    done(ward.answer(ward.swap("Ana", WED, "Late", "Cho"), answer="Thanks, Cho"))
    ward.swap("Cho", FRI, "Early", "Dev")
    ward.ask("Ana", "swaps", date=MON, shift="Early")
    ward.ask("Dev", "leave", first=SAT, last=SAT, start="08:00", note="With Cho")
    ward.ask("Cho", "wishes", kind="wish-work", shift="Night")
    return ward


def test_a_copy_has_it_all_and_the_history_tells_it(busy):
    copy = f"/teams/{done(busy.api.post(f'{busy.url}/copies', json={'name': 'Copy'}))['id']}"
    here, there = (done(busy.api.get(f"{url}/export"))["staff"] for url in (busy.url, copy))
    assert here == there
    assert (len(here["requests"]), here["would_learn"]) == (5, {"Cho": ["Cutting"]})
    assert len(done(busy.api.get(f"{copy}/inbox"))["items"]) == 3
    lines = done(busy.api.get(f"{busy.url}/history"))["items"]
    told = {f"{line['action']} {line['subject']} {line['label']}" for line in lines}
    assert told >= {
        "agreed to the request of Ana: Give Late on Wed 3 Mar to Cho",
        "granted the request of Ana: Give Late on Wed 3 Mar to Cho",
        "added wish to learn Cho: Cutting",
    }


def test_erasing_leaves_neither_name_nor_address(busy, database):
    cho = busy["Cho"]
    with database.transaction() as db:  # as if the team had made the account
        db.execute(update(User).filter_by(id=cho.id).values(home_team_id=busy.team.id))
    done(busy.api.post(f"{busy.url}/workers/{busy.team.workers['Cho']}/erase"))
    with database.transaction() as db:
        stored = {t.name: repr(db.execute(select(t)).all()) for t in all_tables().sorted_tables}
    assert [name for name, rows in stored.items() if "Cho'" in rows or "Cho:" in rows] == []
    assert [name for name, rows in stored.items() if cho.email in rows] == []
    assert cho.api.get("/me").status_code == 401
    assert busy.latest("Dev")["note"].startswith("With Erased person")
