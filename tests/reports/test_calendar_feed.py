import datetime as dt

import icalendar
import pytest

from app.reports import calendar_feed


@pytest.mark.parametrize(
    ("day", "starts_utc", "hours"),
    [(dt.date(2026, 1, 10), 21, 8), (dt.date(2026, 3, 28), 21, 7), (dt.date(2026, 10, 24), 20, 9)],
)
def test_night_shift_follows_the_wall_clock(day, starts_utc, hours):
    start, end = calendar_feed.shift_times(day, dt.time(22), dt.time(6), "Europe/Berlin")
    title = "Night; a,b\nEND:VEVENT"
    feed = calendar_feed.render("Zoë", [calendar_feed.Event("1", title, start, end, start)])
    (event,) = icalendar.Calendar.from_ical(feed.content).walk("VEVENT")
    assert event.start == dt.datetime.combine(day, dt.time(starts_utc), dt.UTC)
    assert event.end - event.start == dt.timedelta(hours=hours)
    assert event["summary"] == title


def test_a_feed_without_shifts_still_has_a_component():
    feed = icalendar.Calendar.from_ical(calendar_feed.render("Zoë", []).content)
    assert [component.name for component in feed.subcomponents] == ["VTIMEZONE"]
