"""What flexibility is worth: the paper's V_cross and V_pi for one team and its rules."""

import numpy as np

from app.problems.roster.result import Flexibility
from app.problems.roster.setting import Setting
from app.solvers.roster.allocations import Allocations
from app.solvers.roster.effort import Effort
from app.solvers.roster.judge import hours_short
from app.solvers.roster.posts import Posts
from app.solvers.roster.sample import Sample
from app.solvers.roster.search import Search
from app.solvers.roster.team_rules import TeamRules

_MOST_FORESEEN = 20


def flexibility(
    rules: TeamRules, built_on: Sample, judged: Allocations, effort: Effort
) -> Flexibility | None:
    """Both rivals start from the roster and are improved by the search, so both are estimates."""
    problem, rows, worth = rules.setting.problem, judged.rows, judged.worth
    if problem.replan:
        rules = TeamRules(Setting(problem.model_copy(update={"replan": None})))
    primary = Posts.at_home(problem, built_on.demand.sum(axis=(0, 1)))
    search = Search(rules, Allocations(primary, worth, built_on, rows), problem.seed)
    search.descend(effort.part(0.5))
    fixed = Allocations(primary, worth, judged.sample, search.rows)

    values, short = [], []
    for scenario in range(min(judged.scenarios, _MOST_FORESEEN)):
        before = effort.spent
        foreseen = Allocations(judged.posts, worth, judged.sample.only(scenario), rows)
        Search(rules, foreseen, problem.seed).descend(effort)
        values.append(foreseen.value)
        short.append(hours_short(problem, foreseen)[0])
        if effort.left <= effort.spent - before:
            break
    if effort.stop.due:
        return None
    # Differences on the same scenarios are far steadier than the means of so few.
    count = len(values)
    gain = max(0.0, float(np.mean(values - judged.values.sum(axis=0)[:count])))
    ours = hours_short(problem, judged)
    return Flexibility(
        v_cross=judged.value / fixed.value - 1 if fixed.value else None,
        v_pi=gain / (judged.value + gain) if judged.value + gain else None,
        hours_short_fixed=hours_short(problem, fixed).mean(),
        hours_short_foreseen=ours.mean()
        * (sum(short) / ours[:count].sum() if sum(short) and ours[:count].any() else 0),
        foreseen_scenarios=count,
    )
