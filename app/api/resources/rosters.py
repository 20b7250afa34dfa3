"""/teams/{team_id}/rosters. A roster is planned by a run of the kind `roster`."""

from datetime import date, datetime
from typing import Annotated, Self

from fastapi import APIRouter, Response
from pydantic import Field, model_validator

from app.api.common import Listing, Out, TeamAccess, listing
from app.db.models.rosters import Roster
from app.errors import Invalid
from app.http.dependencies import LARGEST_ID, Id, Paging
from app.http.downloads import REPORT_RESPONSES, ReportFormat, send_report
from app.problems.base import Document, Name
from app.problems.dates import Day
from app.problems.roster.result import Outlook, PlacedBreak, RuleNote, Tally
from app.services import answers
from app.services.access import Access
from app.services.demand.shifts import ShiftFields
from app.services.questions.roster import sheet_of
from app.services.roster import alternatives, drafts, published, sheet
from app.services.roster.alternatives import Explanation
from app.services.roster.drafts import CellChange, Publication
from app.services.roster.findings import ShortShift

router = APIRouter(prefix="/teams/{team_id}", tags=["rosters"])
_Reference = Annotated[int, Field(strict=True, ge=1, le=LARGEST_ID)]


class DraftSource(Document):
    run: _Reference | None = Field(default=None, description="The id of a finished roster run.")
    roster: _Reference | None = Field(default=None, description="Or that of a roster to copy.")

    @model_validator(mode="after")
    def _is_one(self) -> Self:
        if (self.run is None) == (self.roster is None):
            raise Invalid("Give either a run or a roster.", "run")
        return self


class RosterBrief(Out):
    id: int
    state: published.Standing
    first: date
    last: date
    edition: int | None
    published_at: datetime | None
    run_id: int | None
    version: int


class RosterOut(RosterBrief):
    shifts: list[ShiftFields]
    on_duty: dict[str, list[int]] = Field(description="Period = day × number of shifts + shift.")
    interval: int | None = Field(default=None, exclude_if=lambda minutes: minutes is None)
    breaks: list[PlacedBreak] = Field(default=[], exclude_if=lambda breaks: not breaks)
    missed_targets: list[str] = Field(default=[], exclude_if=lambda notes: not notes)
    outlook: Outlook
    broken: list[RuleNote] = Field(description="By the rules and the leave as they are now.")
    unmet: list[RuleNote]
    tallies: dict[str, Tally]
    short_shifts: list[ShortShift]
    sentence: str
    good: bool = Field(description="False if it is short, breaks a rule or ignores something.")


class CellOut(Out):
    version: int
    broken: list[RuleNote] = Field(description="Of this person, and the team's rules.")
    unmet: list[RuleNote]
    hours_short: float
    more_hours_short: float
    breaks: list[PlacedBreak] = Field(
        default=[], exclude_if=lambda breaks: not breaks, description="All of this person's."
    )


def _brief(roster: Roster, state: published.Standing) -> RosterBrief:
    stored = {name: getattr(roster, name) for name in RosterBrief.model_fields if name != "state"}
    return RosterBrief(**stored, state=state)


def _whole(access: Access, roster: Roster) -> RosterOut:
    shown = sheet.of_roster(access, roster)
    summary = shown.summary
    return RosterOut(
        **_brief(roster, published.standing(access, [roster])[roster.id]).model_dump(),
        shifts=[ShiftFields(**vars(shift)) for shift in published.shifts_of(roster)],
        on_duty=shown.on_duty,
        interval=roster.interval,
        breaks=shown.breaks,
        missed_targets=shown.missed_targets,
        outlook=shown.outlook,
        broken=shown.review.broken,
        unmet=shown.review.unmet,
        tallies=shown.tallies,
        short_shifts=shown.short_shifts,
        sentence=summary.sentence,
        good=summary.good,
    )


@router.get("/rosters")
def list_rosters(access: TeamAccess, window: Paging) -> Listing[RosterBrief]:
    paged = drafts.listing(access, window)
    states = published.standing(access, paged.items)
    return listing(paged, lambda roster: _brief(roster, states[roster.id]))


@router.post("/rosters", status_code=201)
def create_draft_roster(access: TeamAccess, source: DraftSource) -> RosterOut:
    if source.run is not None:
        return _whole(access, drafts.from_run(access, source.run))
    assert source.roster is not None
    return _whole(access, drafts.copy(access, source.roster))


@router.get("/rosters/{roster_id}")
def read_roster(access: TeamAccess, roster_id: Id) -> RosterOut:
    return _whole(access, access.get(Roster, roster_id))


@router.put("/rosters/{roster_id}/cells")
def change_roster_cell(access: TeamAccess, roster_id: Id, change: CellChange) -> CellOut:
    edited = drafts.change_cell(access, roster_id, change)
    return CellOut(
        version=edited.roster.version,
        broken=edited.sheet.review.broken,
        unmet=edited.sheet.review.unmet,
        hours_short=edited.sheet.outlook.hours_short,
        more_hours_short=edited.more_hours_short,
        breaks=[pause for pause in edited.sheet.breaks if pause.worker == change.worker],
    )


@router.post("/rosters/{roster_id}/publication")
def publish_roster(
    access: TeamAccess, roster_id: Id, choice: Publication | None = None
) -> RosterOut:
    return _whole(access, drafts.publish(access, roster_id, choice or Publication(version=None)))


@router.get("/rosters/{roster_id}/report", response_class=Response, responses=REPORT_RESPONSES)
def download_roster_report(access: TeamAccess, roster_id: Id, wanted: ReportFormat) -> Response:
    return send_report(sheet.report(access, roster_id), wanted)


@router.delete("/rosters/{roster_id}", status_code=204)
def delete_roster(access: TeamAccess, roster_id: Id) -> None:
    drafts.delete(access, roster_id)


@router.get("/rosters/{roster_id}/why")
def explain_roster_cell(access: TeamAccess, roster_id: Id, worker: Name, date: Day) -> Explanation:
    """Why the person is not on another shift, or off, that day."""
    shown = sheet.of_roster(access, access.get(Roster, roster_id))
    return alternatives.explain(shown, worker, date)


@router.get("/runs/{run_id}/why")
def explain_proposed_cell(access: TeamAccess, run_id: Id, worker: Name, date: Day) -> Explanation:
    """The same, for the roster that a run proposes."""
    return alternatives.explain(sheet_of(answers.answered(access, run_id, "roster")), worker, date)
