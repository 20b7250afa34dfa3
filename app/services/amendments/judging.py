"""What a change to the published rosters does to cover, and which work rules it breaks."""

import datetime as dt
from collections.abc import Collection, Iterable, Sequence

from app import words
from app.checks.roster import Review
from app.db.models.rosters import Roster
from app.problems.roster.result import OpenPost, RuleNote
from app.problems.roster.terms import MOST_WEEKS
from app.services.access import Access
from app.services.amendments import steps as single
from app.services.amendments.steps import Step
from app.services.amendments.terms import (
    NOTICEABLE_HOURS,
    Effect,
    PostLeftOpen,
    Proposal,
    shift_label,
)
from app.services.amendments.view import View
from app.services.roster import published
from app.services.roster.leave import LeaveFields

_REACH = dt.timedelta(weeks=MOST_WEEKS)
"""Rules look back, so a change is also held against the rosters that follow within this time."""


class Judge:
    """Reads each roster once, so it is out of date as soon as anything is changed."""

    def __init__(self, access: Access) -> None:
        self.access = access
        self._views: dict[int, View] = {}

    def view(self, roster: Roster) -> View:
        if roster.id not in self._views:
            self._views[roster.id] = View.of(self.access, roster)
        return self._views[roster.id]

    def steps(self, proposal: Proposal) -> list[Step]:
        steps: list[Step] = []
        for step in single.of(self.access, proposal):
            steps.append(self.view(step.roster).after(steps).with_breaks(step))
        return steps

    def effect(self, proposal: Proposal) -> Effect:
        """Changes nothing. Conflict if the shifts are not as the proposal has them."""
        return self.weigh(self.steps(proposal), proposal.leave, sick=proposal.reason == "sick")

    def weigh(
        self, steps: Sequence[Step], spell: LeaveFields | None = None, *, sick: bool = False
    ) -> Effect:
        """Nobody breaks a rule of their own by being sick."""
        names = {step.worker.name for step in steps if not (sick and step.for_leave)}
        found = self.own_rules(steps, names, spell)
        before = after = 0.0
        opened, filled, shifts = [], [], {(step.day, step.shift) for step in steps}
        for view in self._touched(steps):
            then = view.after(steps, spell)
            before += view.hours_short(shifts).sum()
            after += then.hours_short(shifts).sum()
            had, has = view.team_rules(shifts), then.team_rules(shifts)
            worse = has.worse_than(had)
            found.broken += worse.broken
            found.unmet += worse.unmet
            opened += _dated(view, worse.open_posts)
            filled += _dated(view, had.worse_than(has).open_posts)
        return Effect(
            off=[step.turn for step in steps if not step.on],
            on=[step.turn for step in steps if step.on],
            hours_short_before=before,
            hours_short_after=after,
            more_hours_short=after - before,
            open_posts=opened,
            filled_posts=filled,
            broken=found.broken,
            unmet=found.unmet,
            sentence=_sentence(before, after, opened, filled) if steps else "No shift changes.",
        )

    def own_rules(
        self, steps: Sequence[Step], names: Collection[str], spell: LeaveFields | None = None
    ) -> Review:
        """What these people would newly break or miss. Nobody's rules depend on another's."""
        found = Review()
        for view in self._touched(steps) if names else ():
            worse = view.after(steps, spell).own_rules(names).worse_than(view.own_rules(names))
            found.broken += _untold(worse.broken, found.broken)
            found.unmet += _untold(worse.unmet, found.unmet)
        return found

    def _touched(self, steps: Sequence[Step]) -> list[View]:
        """In order of time."""
        if not steps:
            return []
        days = [step.day for step in steps]
        rosters = published.in_force(self.access, min(days), max(days) + _REACH)
        return [
            self.view(roster) for roster in dict.fromkeys(map(rosters.__getitem__, sorted(rosters)))
        ]


def _untold(notes: Iterable[RuleNote], told: Iterable[RuleNote]) -> list[RuleNote]:
    """A rule that is broken across the boundary of two rosters is found in both."""
    known = {(note.worker, note.rule) for note in told}
    return [note for note in notes if (note.worker, note.rule) not in known]


def _dated(view: View, posts: Iterable[OpenPost]) -> list[PostLeftOpen]:
    horizon = view.problem.horizon
    return [
        PostLeftOpen(
            date=horizon.date_of(post.period // horizon.shifts),
            shift=view.roster.shift_names[post.period % horizon.shifts],
            task=post.task,
            people=post.people,
        )
        for post in posts
    ]


def _sentence(
    before: float, after: float, opened: list[PostLeftOpen], filled: list[PostLeftOpen]
) -> str:
    told = []
    if abs(after - before) >= NOTICEABLE_HOURS:
        way = "rises" if after > before else "falls"
        told.append(
            f"The expected shortage {way} from {words.number(before)} to {words.hours(after)}."
        )
    for posts, verb in ((opened, "leaves open"), (filled, "fills")):
        if posts:
            named = (f"{post.task} ({shift_label(post.shift, post.date)})" for post in posts)
            told.append(
                f"It {verb} the {'posts' if posts[1:] else 'post'} of {words.listed(named, 3)}."
            )
    return " ".join(told) or "Cover stays as it is."
