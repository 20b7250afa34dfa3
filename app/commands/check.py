"""`skillmix check`"""

from pathlib import Path
from typing import Annotated

import typer

from app.commands.files import read_document


def check(
    problem: Annotated[Path, typer.Argument(help="A problem document; - for standard input.")],
    result: Annotated[Path, typer.Argument(help="Its result; - for standard input.")],
) -> None:
    """Recompute a result's claims from the two files, without a solver or a database."""
    from app import checks
    from app.errors import Invalid
    from app.problems.kinds import parse_problem, parse_result

    role = "problem"
    try:
        question = parse_problem(read_document(problem))
        role = "result"
        answer = parse_result(read_document(result))
    except Invalid as error:
        raise Invalid(f"In the {role}: {error}") from error
    verdict = checks.check(question, answer)
    if not verdict.holds:
        typer.echo(f"The result does not hold. {verdict.cause}".encode())
        raise typer.Exit(1)
    lines = ["The result holds." if verdict.checked else "There is nothing that can be checked."]
    for heading, entries in (("Checked:", verdict.checked), ("Not checked:", verdict.unchecked)):
        lines += [heading, *(f"- {entry}" for entry in entries)] if entries else []
    typer.echo("\n".join(lines).encode())
