from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from scheduler.engine.customer_report import report_on
from scheduler.engine.spacing.costs import Costs
from scheduler.engine.spacing.model import Model
from scheduler.engine.spacing.pricing import cheapest_patterns
from tests.engine.cases import customer, day, days, weekly


@pytest.mark.parametrize("seed", range(15))
def test_the_pattern_found_is_the_cheapest_under_any_first_due_date(seed):
    rng = np.random.default_rng(seed)
    rules = {"every_days": 3 + seed, "leeway": seed % 3, "max_shift": [None, 3][seed % 2]}
    problem = weekly(customer("a", closed=days(*rng.integers(9, size=2).tolist()), **rules), length=9)
    model, day_costs, rate = Model.of(problem), rng.normal(0, 3, (1, 9)), rng.uniform(0, 2, 1)
    _, [total] = cheapest_patterns(
        model, np.array([0]), replace(Costs.nothing(model), day=day_costs, deviation=rate)
    )

    def cost(pattern):
        report = report_on(problem, problem.customers[0], [day(n) for n in range(9) if pattern[n]])
        return (
            np.inf
            if report.missing or report.surplus
            else day_costs[0] @ pattern + rate[0] * report.deviation
        )

    assert total == pytest.approx(min(cost(each) for each in product([0, 1], repeat=9) if sum(each) <= 3))
