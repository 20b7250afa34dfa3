"""What a team's next file is read with: the choices for its layout, and the roster's codes."""

from collections.abc import Iterator, Mapping
from typing import Any

from app import words
from app.db.models.demand import TeamShift
from app.db.models.imports import ImportLayout, RosterCode
from app.services import history
from app.services.access import Access
from app.sheets.choices import Kind
from app.sheets.known_layouts import KnownLayout

MOST_LAYOUTS = 100
MOST_CODES = 1_000
"""Beyond either, the oldest is forgotten."""


def layout_rows(access: Access) -> list[ImportLayout]:
    """The latest first."""
    return list(access.db.scalars(access.rows(ImportLayout).order_by(ImportLayout.id.desc())))


def layouts(access: Access, kind: Kind) -> list[KnownLayout]:
    rows = layout_rows(access)
    return [KnownLayout(row.headings, row.choices) for row in rows if row.kind == kind]


def remember_layout(access: Access, kind: Kind, layout: KnownLayout) -> None:
    """In place of those that it fits. One without choices only makes the team forget them."""
    rows = layout_rows(access)
    alike = [row for row in rows if row.kind == kind and layout.fits(row.headings)]
    before, after = dict(_spelt(alike[0].choices if alike else {})), dict(_spelt(layout.choices))
    others = [row for row in rows if row not in alike]
    for row in alike + others[MOST_LAYOUTS - bool(after) :]:
        access.db.delete(row)
    if after:
        access.db.add(ImportLayout(team_id=access.team.id, kind=kind, **vars(layout)))
    if before != after:
        pairs = {name: (before.get(name), after.get(name)) for name in before | after}
        history.record(
            access,
            "deleted" if not after else "changed" if before else "added",
            ImportLayout.noun,
            f"{kind.capitalize()}: {words.listed(layout.headings, 4)}".removesuffix(": "),
            fields={name: pair for name, pair in pairs.items() if pair[0] != pair[1]},
        )


def _spelt(choices: Mapping[str, Any]) -> Iterator[tuple[str, object]]:
    for name, value in choices.items():
        if isinstance(value, dict):
            yield from ((f"{name[:-1]} “{key}”", own) for key, own in value.items())
        else:
            yield name, value


def codes(access: Access) -> dict[str, RosterCode]:
    """The oldest first."""
    rows = access.db.scalars(access.rows(RosterCode).order_by(RosterCode.id))
    return {row.code: row for row in rows}


def remember_codes(access: Access, meanings: Mapping[str, TeamShift | str]) -> None:
    """Each code with its shift, or with `leave` or `off`."""
    known, changes = codes(access), {}
    for code, meaning in meanings.items():
        before = known[code].meaning if code in known else None
        row = known.pop(code, None) or RosterCode(team_id=access.team.id, code=code)
        row.kind, row.shift = (meaning, None) if isinstance(meaning, str) else ("shift", meaning)
        access.db.add(row)
        if row.meaning != before:
            changes[f"code “{code}”"] = before, row.meaning
    for row in list(known.values())[: max(len(known) + len(meanings) - MOST_CODES, 0)]:
        access.db.delete(row)
    if changes:
        history.record(access, "changed", "roster codes", fields=changes)
