from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from scheduler.engine import Rule, check
from scheduler.engine.spacing.costs import Costs, Patterns
from scheduler.engine.spacing.model import Model
from scheduler.engine.spacing.pricing import cheapest_patterns
from tests.engine.cases import random_replan


def keeps_own_rules(model, group, pattern, may_break):
    code = model.members(group)[0]
    customer = model.problem.customer(code)
    # A pin on a day off has no column in the model: the diagnosis stops such a problem first.
    customer = replace(customer, pinned=customer.pinned.difference(model.problem.days_off))
    alone = replace(model.problem, customers=(customer,))
    visits = {day: [code] for day in (*alone.fixed_dates(customer), *model.dates(pattern))}
    broken = {rule for rule, subject in check(alone, visits).broken if subject == code}
    return model.fewest_visits[group] <= pattern.sum() <= model.visits[group] and broken <= may_break


@pytest.mark.parametrize("is_bent", [False, True])
@pytest.mark.parametrize("seed", range(20))
def test_the_shortest_path_is_the_cheapest_of_all_patterns(seed, is_bent):
    model, rng, may_break = Model.of(random_replan(seed)), np.random.default_rng(seed), {Rule.VISIT_COUNT}
    if is_bent:
        model = replace(model.with_short_gaps(), fewest_visits=0 * model.visits)
        may_break.add(Rule.MIN_GAP)
    nothing = Costs.nothing(model)
    day, count = rng.normal(0, 3, model.open.shape), rng.normal(0, 3, nothing.count.shape)
    costs = Costs(day, count, rng.uniform(0, 3, model.groups), shortfall=2)
    found, totals = cheapest_patterns(model, np.arange(model.groups), costs)

    every_pattern = np.array(list(product([False, True], repeat=model.days)), dtype=bool)
    for group in range(model.groups):
        sound = every_pattern[[keeps_own_rules(model, group, each, may_break) for each in every_pattern]]
        prices = Patterns(model, np.full(len(sound), group), sound).price(costs)
        assert totals[group] == pytest.approx(prices.min(initial=np.inf))
        assert found[group].tolist() == (
            sound[prices.argmin()].tolist() if len(sound) else [False] * model.days
        )
