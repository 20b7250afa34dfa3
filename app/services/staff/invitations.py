"""Inviting all of a team's people as staff, in one go."""

import re
from dataclasses import dataclass

from pydantic import Field, ValidationError

from app import limits
from app.db.models.matrix import Worker
from app.errors import Invalid
from app.problems.base import Document
from app.services import members, workers
from app.services.access import Access
from app.services.members import MemberFields

_ADDRESS = re.compile(r"""[^\s,;<>"]+@[^\s,;<>"]+""")


class StaffList(Document):
    people: str = Field(
        max_length=500 * limits.WORKERS,
        description="A line for each: their name and e-mail address, in either order. A line "
        "without an address is skipped.",
    )


@dataclass(frozen=True)
class Invited:
    worker: str
    email: str
    link: str | None
    """None for an account that they had already."""


def without_account(access: Access) -> list[Worker]:
    tied = {member.worker_id for member in members.listing(access)}
    return [worker for worker in workers.listing(access) if worker.id not in tied]


def invite(access: Access, fields: StaffList) -> list[Invited]:
    """All or, if a line is wrong, none. A line that says what holds already is skipped."""
    access.begin_change("owner")
    names = {_plain(worker.name): worker.name for worker in workers.listing(access)}
    present = {(m.worker.name, m.user.email) for m in members.listing(access) if m.worker}
    invited, faults = [], []
    for number, line in enumerate(fields.people.splitlines(), 1):
        try:
            if (pair := _read(line, names)) and pair not in present:
                member = MemberFields(worker=pair[0], email=pair[1], role="staff")
                invited.append(Invited(*pair, members.add(access, member)[1]))
                present.add(pair)
        except (Invalid, ValidationError) as error:
            fault = (error if isinstance(error, Invalid) else Invalid.of(error)).faults[0]
            faults.append(f"Line {number}: {fault.message}")
    if faults:
        raise Invalid(" ".join(faults[:10]), "people")
    if not invited:
        raise Invalid("Add an e-mail address after at least one new name.", "people")
    return invited


def renew(access: Access, member_id: int) -> Invited:
    member, path = members.renew_link(access, member_id)
    return Invited(member.worker.name if member.worker else "", member.user.email, path)


def renew_unused(access: Access) -> list[Invited]:
    """New links for all the team's own accounts that have never been used."""
    access.begin_change("owner")
    return [
        renew(access, member.id)
        for member in members.listing(access)
        if member.worker and not member.worker.archived and member.is_invited
    ]


def _read(line: str, names: dict[str, str]) -> tuple[str, str] | None:
    """A row pasted from a spreadsheet, or “Ana Ray <ana@example.org>”."""
    addresses = _ADDRESS.findall(line) if len(line) <= 1000 else None
    if addresses == []:
        return None
    if addresses is None or len(addresses) > 1:
        raise Invalid("Put each person on a line of their own.")
    name = " ".join(line.replace(addresses[0], " ").split()).strip(' ,;<>"')
    if _plain(name) not in names:
        raise Invalid(f"There is no person named “{name}”." if name else "The name is missing.")
    return names[_plain(name)], addresses[0].lower()


def _plain(name: str) -> str:
    return " ".join(name.casefold().split()).strip(' ,;<>"')
