"""What flexibility is worth: the paper's V_cross and V_pi for one team and its rules."""

import numpy as np

from app.problems.roster.result import Flexibility
from app.solvers.compiled import Ints2
from app.solvers.roster.budget import Budget
from app.solvers.roster.demand import Skills, demand_need, home_skills, skills_of
from app.solvers.roster.incumbent import Incumbent
from app.solvers.roster.instance import Instance
from app.solvers.roster.judgement import Judgement
from app.solvers.roster.sample import Sample

_MOST_FORESEEN = 20


def flexibility(
    instance: Instance, lines: Ints2, built_on: Sample, judged: Judgement, budget: Budget
) -> Flexibility | None:
    """Both rivals are the roster improved person by person, so both figures are estimates."""
    problem, duties = instance.problem, instance.duties
    if problem.replan:
        instance = Instance(problem.model_copy(update={"replan": None}), budget)

    def rival(skills: Skills, built_on: Sample, judged_on: Sample, budget: Budget) -> Judgement:
        needs = [*instance.needs, demand_need(problem, duties, built_on, skills)]
        found = Incumbent(instance, needs, lines, budget)
        found.descend(budget)
        roster = duties.on_duty(found.lines), duties.placed_breaks(found.lines)
        return Judgement(problem, judged_on, *roster, skills=skills)

    at_home = home_skills(problem, built_on.demand.sum(axis=(0, 1)))
    fixed = rival(at_home, built_on, judged.sample, budget.part(0.5))
    values, short = [], []
    for scenario in range(min(judged.scenarios, _MOST_FORESEEN)):
        before, known = budget.spent, judged.sample.only(scenario)
        foreseen = rival(skills_of(problem), known, known, budget)
        values.append(foreseen.value[0])
        short.append(foreseen.hours(foreseen.short)[0])
        if budget.left <= budget.spent - before:
            break
    if budget.stop.due:
        return None
    # Differences on the same scenarios are far steadier than the means of so few.
    count, value, ours = len(values), judged.value.mean(), judged.hours(judged.short)
    gain = max(0.0, float(np.mean(values - judged.value[:count])))
    return Flexibility(
        v_cross=value / fixed.value.mean() - 1 if fixed.value.any() else None,
        v_pi=gain / (value + gain) if value + gain else None,
        hours_short_fixed=fixed.hours(fixed.short).mean(),
        hours_short_foreseen=ours.mean()
        * (sum(short) / ours[:count].sum() if sum(short) and ours[:count].any() else 0),
        foreseen_scenarios=count,
    )
