"""Making the moves between crews that a plan offers."""

from collections import defaultdict

from app import words
from app.db.models.runs import Run
from app.errors import Conflict
from app.services import answers, matrix
from app.services.access import Access
from app.services.training import plans, wording


def in_words(plan: plans.Plan) -> str | None:
    problem, result, currency = plan.problem, plan.result, plan.team.currency
    if (offer := result.with_moves) is None:
        return None
    ways = defaultdict(list)
    for move in offer.moves:
        ways[f"from {move.from_crew} to {move.to_crew}"].append(move.worker)
    who = ", and ".join(f"{words.listed(names, 20)} {way}" for way, names in ways.items())
    cost = offer.cost - len(offer.moves) * (problem.move_cost or 0)
    then = "no training is needed"
    if offer.train:
        then = f"{words.counted(len(offer.train), 'training')} will do"
    if not result.has_answer or result.minimised == "shortfall":
        price = f", at a cost of {wording.cost(problem, cost, currency)}" * bool(offer.train)
        said = f"Move {who}: then {then} for full cover{price}."
    else:
        said = f"Move {who}: then {then}, in place of {len(result.train):,}."
        if wording.is_priced(problem):
            said += f" That saves {words.money((result.cost or 0) - cost, currency)}."
    after = problem.after(moves=offer.moves)
    sizes = [
        f"{crew.name} with {words.people(len(after.members(crew)))}"
        for crew in problem.crews
        if len(after.members(crew)) != len(problem.members(crew))
    ]
    return f"{said} It leaves {words.listed(sizes)}." if sizes else said


def make(access: Access, run_id: int) -> Run:
    """Move the people, and plan again. Work stays where it was: a crew whose share followed its
    hours keeps the share that it had."""
    access.begin_change()
    run = access.get(Run, run_id)
    plan = answers.solved(access.team, run) if run.kind == "training" else None
    if plan is None or plan.result.with_moves is None:
        raise Conflict("This run offers no move between crews.")
    team = matrix.load(access)
    people, crews = {w.name: w for w in team.workers}, {crew.name: crew for crew in team.crews}
    for move in plan.result.with_moves.moves:
        worker, left = people.get(move.worker), crews.get(move.from_crew)
        if not (worker and left and worker.crew_id == left.id and move.to_crew in crews):
            raise Conflict(f"{move.worker} or the crews have changed since. Make a new plan.")
        worker.crew = crews[move.to_crew]
    for stated in plan.problem.crews:
        if stated.name in crews and crews[stated.name].share is None:
            crews[stated.name].share = stated.share or None
    access.db.flush()
    return plans.again(access, run)
