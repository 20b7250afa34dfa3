"""What a page's route is handed: who is asking, their team, and the ways to answer."""

from collections.abc import AsyncIterator
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, Any
from urllib.parse import quote, unquote, urlencode

from fastapi import Depends, Request, Response
from fastapi.responses import HTMLResponse, RedirectResponse
from sqlalchemy.orm import Session

from app import words
from app.db.models.accounts import Credential, User
from app.db.models.runs import Run
from app.db.models.teams import Team
from app.http.dependencies import Db, Id, least_role, settings_of
from app.services import answers, contracts, credentials, editing, runs, workplaces
from app.services.access import (
    Access,
    Own,
    all_own,
    is_only_staff,
    open_own,
    open_team,
    refuse_staff,
)
from app.services.question import Solved, Summary, questions
from app.services.staff import inbox
from app.web import cookies, templating
from app.web.forms import Form

_A_YEAR = 365 * 86_400


@dataclass
class Page:
    """A page that anyone may open."""

    request: Request

    @cached_property
    def csrf_token(self) -> str:
        return cookies.read(self.request, cookies.CSRF) or credentials.new_secret()

    @property
    def notice(self) -> str:
        """What the action before this page said."""
        return unquote(cookies.read(self.request, cookies.NOTICE) or "")

    @property
    def is_htmx(self) -> bool:
        return "hx-request" in self.request.headers

    @property
    def sends_mail(self) -> bool:
        return bool(settings_of(self.request).smtp_host)

    @property
    def has_single_sign_on(self) -> bool:
        return settings_of(self.request).oidc_issuer is not None

    def url(self, path: str = "", **query: object) -> str:
        given = {name: value for name, value in query.items() if value not in (None, "")}
        return path + (f"?{urlencode(given, doseq=True)}" if given else "")

    def here(self, **query: object) -> str:
        """This address, with some of its query changed."""
        kept: dict[str, Any] = dict(self.request.query_params)
        return Page.url(self, self.request.url.path, **(kept | query))

    def render(
        self, template: str, *, block: str | None = None, status: int = 200, **context: Any
    ) -> Response:
        """A whole template, or one block of it. A refused Form in the context makes it a 422."""
        for form in context.values():
            if isinstance(form, Form) and form.errors:
                status = 422 if form.version is None else 409
        html = templating.render(self, template, block, context)
        response = HTMLResponse(html, status)
        if not cookies.read(self.request, cookies.CSRF):
            cookies.write(self.request, response, cookies.CSRF, self.csrf_token, _A_YEAR)
        if self.notice and not self.is_htmx:
            cookies.clear(self.request, response, cookies.NOTICE)
        return response

    def redirect(self, path: str = "", notice: str = "", **query: object) -> Response:
        target = self.url(path, **query)
        response: Response = RedirectResponse(target, 303)
        if self.is_htmx:
            response = Response(
                status_code=204, headers={"HX-Redirect": response.headers["location"]}
            )
        if notice:
            cookies.write(self.request, response, cookies.NOTICE, quote(notice[:300]), 60)
        return response


@dataclass
class UserPage(Page):
    db: Session
    session: Credential

    @property
    def user(self) -> User:
        return self.session.user

    @cached_property
    def is_only_staff(self) -> bool:
        return is_only_staff(self.db, self.user)

    @cached_property
    def own_teams(self) -> list[Own]:
        return all_own(self.db, self.user)


@dataclass
class TeamPage(UserPage):
    """Paths that do not start with a slash are below the team's."""

    access: Access

    @property
    def team(self) -> Team:
        return self.access.team

    @property
    def may_edit(self) -> bool:
        return self.access.may("planner")

    @property
    def workplace(self) -> workplaces.Workplace:
        return workplaces.of(self.team)

    @property
    def period(self) -> str | None:
        """What people's hours are counted over, such as “four weeks”, once that is known."""
        return contracts.period_name(weeks) if (weeks := self.team.period_weeks) else None

    @property
    def hours_span(self) -> str:
        return f"In {self.period or 'a month, or whatever span the hours under People are for'}."

    def shows(self, feature: workplaces.Feature) -> bool:
        return workplaces.shows(self.access, feature)

    @cached_property
    def inbox_count(self) -> int | None:
        return inbox.count(self.access) if self.may_edit else None

    def url(self, path: str = "", **query: object) -> str:
        if not path.startswith("/"):
            path = f"/teams/{self.team.id}/{path}".rstrip("/")
        return super().url(path, **query)

    def confirm_delete(
        self, row: Any, back: str, template: str = "confirm_delete.html"
    ) -> Response:
        """Say what would go with a row, and offer a POST to this same address."""
        dependants = editing.dependants(self.access, row)
        return self.render(template, name=row.label, dependants=dependants, back=self.url(back))

    def run_url(self, run: Run) -> str:
        return self.url(questions()[run.kind].page, run=run.id)

    def show_run(self, run: Run) -> Response:
        return self.redirect(self.run_url(run))

    def outcome(self, run: Run | None) -> "Outcome | None":
        """What `results.frame` needs to show a run in any state."""
        if run is None:
            return None
        found = answers.solved(self.team, run)
        summary = answers.summary(found) if found else None
        return Outcome(run, found, summary, runs.is_outdated(self.db, run))


@dataclass
class OwnPage(TeamPage):
    own: Own


@dataclass(frozen=True)
class Outcome:
    run: Run
    solved: Solved[Any, Any] | None
    summary: Summary | None
    outdated: bool

    @property
    def answer(self) -> Solved[Any, Any] | None:
        return self.solved if self.solved and self.solved.result.has_answer else None


async def _public(request: Request) -> Page:
    return Page(request)


def signed_in(request: Request, db: Db) -> UserPage:
    session = credentials.authenticate(db, "session", cookies.read(request, cookies.SESSION))
    return UserPage(request, db, session)


def _viewing_team(request: Request, db: Db, team_id: Id) -> TeamPage:
    page = signed_in(request, db)
    return TeamPage(request, db, page.session, open_team(db, page.user, team_id))


def _not_as_staff(request: Request, db: Db) -> UserPage:
    page = signed_in(request, db)
    refuse_staff(db, page.user)
    return page


def _as_person(request: Request, db: Db, team_id: Id) -> OwnPage:
    page = signed_in(request, db)
    own = open_own(db, page.user, team_id)
    return OwnPage(request, db, page.session, own.access, own)


async def _viewer(page: Annotated[TeamPage, Depends(_viewing_team)]) -> AsyncIterator[TeamPage]:
    with words.dates_as_in(page.team.country):  # async, as a thread's context ends with its call
        yield page


async def _person(page: Annotated[OwnPage, Depends(_as_person)]) -> AsyncIterator[OwnPage]:
    with words.dates_as_in(page.team.country):
        yield page


Public = Annotated[Page, Depends(_public)]
AnyAccount = Annotated[UserPage, Depends(signed_in)]
"""Staff too: for their own account."""
AsPerson = Annotated[OwnPage, Depends(_person, scope="function")]
"""Staff too: for what is their own in a team."""
SignedIn = Annotated[UserPage, Depends(_not_as_staff)]
AsViewer = Annotated[TeamPage, Depends(_viewer, scope="function")]
"""For a POST that changes nothing in the team."""


async def _in_team(page: AsViewer) -> TeamPage:
    page.access.require(least_role(page.request))
    return page


async def _as_planner(page: AsViewer) -> TeamPage:
    page.access.require("planner")
    return page


async def _as_owner(page: AsViewer) -> TeamPage:
    page.access.require("owner")
    return page


InTeam = Annotated[TeamPage, Depends(_in_team)]
AsPlanner = Annotated[TeamPage, Depends(_as_planner)]
"""For a GET that is of no use to a viewer."""
AsOwner = Annotated[TeamPage, Depends(_as_owner)]
