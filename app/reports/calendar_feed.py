"""Shifts as an iCalendar feed (RFC 5545)."""

import datetime as dt
from collections.abc import Iterable
from dataclasses import dataclass
from zoneinfo import ZoneInfo

import icalendar

from app.reports.download import Download


@dataclass(frozen=True)
class Event:
    uid: str
    """The same in every fetch, so that a calendar updates the event and does not add it again."""
    title: str
    start: dt.datetime
    end: dt.datetime
    changed: dt.datetime
    description: str = ""
    sequence: int = 0
    """Rises with every change, or a calendar may keep the event as it was."""


def shift_times(
    day: dt.date, start: dt.time, end: dt.time, zone: str
) -> tuple[dt.datetime, dt.datetime]:
    """By the wall clock: a shift that ends at or before its start ends on the next day.

    The night on which the clocks change is an hour longer or shorter.
    """
    last_day = day + dt.timedelta(days=end <= start)
    clock = ZoneInfo(zone)
    return dt.datetime.combine(day, start, clock), dt.datetime.combine(last_day, end, clock)


def render(name: str, events: Iterable[Event]) -> Download:
    """Times must carry a zone. They are written in UTC, which no calendar can misread."""
    feed = icalendar.Calendar()
    feed.add("prodid", "-//Skillmix//Roster//EN")
    feed.add("version", "2.0")
    feed.add("x-wr-calname", name)
    feed.add("x-published-ttl", "PT1H")
    feed.add_component(_utc())  # a calendar without any component is invalid
    for event in events:
        start, end = event.start.astimezone(dt.UTC), event.end.astimezone(dt.UTC)
        entry = icalendar.Event()
        entry.add("uid", event.uid)
        entry.add("summary", event.title)
        entry.add("dtstart", start)
        if end > start:  # not so for a short shift inside the hour that spring skips
            entry.add("dtend", end)
        for stamp in ("dtstamp", "last-modified"):
            entry.add(stamp, event.changed.astimezone(dt.UTC))
        entry.add("sequence", event.sequence)
        if event.description:
            entry.add("description", event.description)
        feed.add_component(entry)
    return Download(feed.to_ical(), name, "ics")


def _utc() -> icalendar.Timezone:
    zone, rule = icalendar.Timezone(), icalendar.TimezoneStandard()
    zone.add("tzid", "UTC")
    rule.add("dtstart", dt.datetime(1970, 1, 1))
    for offset in ("tzoffsetfrom", "tzoffsetto"):
        rule.add(offset, dt.timedelta())
    zone.add_component(rule)
    return zone
