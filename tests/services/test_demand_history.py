from datetime import date, time

import pytest

from app import limits
from app.errors import Invalid
from app.forecast.periods import shift_periods
from app.services import tasks
from app.services.demand import overrides, planning, recorded, shifts, typed
from app.services.demand.recorded import HistoryChanges, history_rows, store_history
from app.services.transfer import demand as transfer
from tests.forecast.made_up import day, rows
from tests.world import Team

MONDAY, TUESDAY = day(0), day(1)


def test_importing_again_updates_and_a_dry_run_stores_nothing(team):
    first = [(MONDAY, None, "Sewing", 5), (TUESDAY, None, "Sewing", 6), (day(2), None, "Sewing", 7)]
    again = [
        (MONDAY, None, "Sewing", 2),
        (MONDAY, None, "Sewing", 3),
        (TUESDAY, time(9, 30), "Sewing", 6),
        (day(2), None, "Sewing", 8),
    ]
    with team.access() as access:
        assert store_history(access, first) == HistoryChanges(added=3)
        assert store_history(access, again, dry_run=True) == HistoryChanges(1, 1, 1, 1)
        assert list(history_rows(access)) == first
        assert store_history(access, again) == HistoryChanges(1, 1, 1, 1)
        assert list(history_rows(access)) == [first[0], *again[2:]]
        assert store_history(access, []) == HistoryChanges()


@pytest.mark.parametrize(
    ("row", "complaint"),
    [
        ((MONDAY, None, "Ironing", 1), "no task named"),
        ((MONDAY, None, "Sewing", float("nan")), "enter a volume"),
        ((date(1, 1, 1), None, "Sewing", 1), "Enter a date"),
    ],
)
def test_a_bad_row_is_refused(team, row, complaint):
    with team.access() as access, pytest.raises(Invalid, match=complaint):
        store_history(access, [row])


def test_a_team_keeps_a_limited_history(team, monkeypatch):
    monkeypatch.setattr(limits, "DEMAND_ROWS", 10)
    with team.access() as access:
        store_history(access, rows([1] * 8, "Sewing"))
        with pytest.raises(Invalid, match="can keep 10 rows"):
            store_history(access, rows([1] * 3, "Cutting"))
        assert recorded.forget(access, recorded.Forgetting(last=day(4))) == 5
        assert store_history(access, rows([1] * 3, "Cutting")).added == 3


def test_history_counts_once_it_has_a_handling_time_and_until_demand_is_typed(team):
    sewing = team.tasks["Sewing"]
    with team.access() as access:
        periods = shift_periods(shifts.list_shifts(access), day(28), 1)
        store_history(access, rows([80] * 28, "Sewing"))
        waiting = planning.outlook(access, periods)
        assert waiting.is_empty
        assert "handling time" in waiting.notes[0]

        tasks.change(access, sewing, tasks.TaskChange(handling_minutes=9))
        assert planning.outlook(access, periods).means["Sewing"] == pytest.approx([1.5])

        typed.fill(access, typed.Fill(tasks=["Sewing"], weekdays=[0], shifts=["Day"], demand=4))
        assert planning.outlook(access, periods).means["Sewing"] == [4]

        typed.choose_source(access, sewing, typed.SourceChoice(source="history"))
        overrides.save(access, overrides.OverrideFields(date=day(28), amount=0))
        assert planning.outlook(access, periods).is_empty
        assert planning.typical_week(access, periods).means["Sewing"] == pytest.approx([1.5])


@pytest.mark.parametrize("country", [None, "GB"])
def test_says_when_history_is_old_or_falls_outside_the_shifts(team, country):
    with team.access() as access:
        access.team.country = country
        store_history(
            access, [r for hour in range(8, 12) for r in rows([5] * 28, "Sewing", time(hour))]
        )
        tasks.change(access, team.tasks["Sewing"], tasks.TaskChange(handling_minutes=9))
        notes = planning.outlook(
            access, shift_periods(shifts.list_shifts(access), day(200), 1)
        ).notes
    assert any(note.startswith("25% of the recorded work") for note in notes)
    assert any("nothing after Sun 2 Feb 2025" in note for note in notes)


def test_demand_is_exported_and_imported_unchanged(team, owner):
    data = transfer.DemandData.model_validate(
        {
            "shifts": [{"name": "Night", "start": "22:00", "end": "06:00"}],
            "typed": {
                "Sewing": [
                    {"weekday": 1, "shift": "Night", "demand": {"type": "poisson", "mean": 2}}
                ]
            },
            "sources": {"Sewing": "history"},
            "overrides": [{"date": MONDAY, "shift": "Night", "amount": 50, "note": "Fair"}],
            "history": [{"date": MONDAY, "time": "23:00", "task": "Sewing", "amount": 4}],
        }
    )
    with Team(owner, "Copy").fill({"Ana": {"Sewing": 3}}).access() as access:
        transfer.load(access, data)
        assert transfer.dump(access).model_dump_json() == data.model_dump_json()
