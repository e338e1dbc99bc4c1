"""Fill the tables that the compiled search works on."""

import numpy as np
from numpy.random import Generator

from scheduler.engine.spacing.model import Model, PlanArray
from scheduler.engine.travel import records
from scheduler.engine.travel.geography import Geography
from scheduler.engine.travel.hours import hours_tables
from scheduler.engine.travel.pattern_tables import PatternTables
from scheduler.engine.travel.priorities import Priorities, losses_by_group
from scheduler.engine.travel.records import FIRST_GOAL, NOBODY, Table, Territory, Tours

MOST_STOPS = 1_000_000  # days x the longest day that is allowed for


def territory_of(
    model: Model,
    plan: PlanArray,
    geography: Geography,
    tables: PatternTables,
    priorities: Priorities,
    rng: Generator,
) -> Territory:
    customers = _customers(model, geography, tables, priorities)
    customers["hours"], first_span, spans = hours_tables(model)
    return Territory(
        settings=_settings(model, geography, priorities),
        customers=customers,
        days=_days(model, plan, priorities),
        km_from=geography.km,
        km_to=np.ascontiguousarray(geography.km.T),
        minutes=np.ascontiguousarray(geography.minutes),
        points=geography.points,
        first_span=first_span,
        spans=spans,
        choices=tables.choices,
        slots=tables.slots,
        options=tables.options,
        neighbours=geography.neighbours(rng),
    )


def unrouted_tours(model: Model, plan: PlanArray, territory: Territory, tables: PatternTables) -> Tours:
    """The plan's patterns, with no visit made yet."""
    routes, patterns = np.zeros(model.days, records.ROUTE), np.zeros(len(plan), records.PATTERN)
    stops = np.zeros((model.days, territory.days["room"].max() + 2), records.STOP)
    stops["customer"] = NOBODY
    patterns["choice"], patterns["visits"] = tables.chosen_in(model, plan), plan.sum(1)
    visits, (rows, days) = (
        np.zeros(tables.most_visits.sum(), records.VISIT),
        tables.in_slot_order(model, plan),
    )
    nth = np.arange(len(rows)) - rows.searchsorted(rows)
    visits["day"][territory.customers["first_visit"][rows] + nth] = days
    score = np.zeros(territory.customers["goal"].max() + 1 - records.COST)
    return Tours(routes, stops, patterns, visits, score)


def _settings(model: Model, geography: Geography, priorities: Priorities) -> Table:
    problem, settings = model.problem, np.zeros(1, records.SETTINGS)
    settings["has_table"], settings["has_clock"] = geography.has_table, problem.has_clock
    settings["lunch_from"], settings["lunch_to"] = problem.lunch or (0, 0)
    settings["town_km"], settings["town_pace"] = problem.town_km, 60 / problem.speed_kmh
    settings["open_road_pace"] = 60 / (problem.open_road_kmh or problem.speed_kmh)
    settings["area_km"], settings["move_weight"] = geography.area_km, priorities.move_weight
    settings["minutes_within_area"] = problem.minutes_within_area
    settings["minutes_between_areas"] = problem.minutes_between_areas
    return settings


def _customers(model: Model, geography: Geography, tables: PatternTables, priorities: Priorities) -> Table:
    problem, groups = model.problem, model.group_of
    customers = np.zeros(len(groups), records.CUSTOMER)
    customers["place"], customers["area"] = geography.places, geography.areas
    customers["round_trip"] = geography.round_trips
    customers["minutes"] = [problem.visit_minutes(problem.customer(code)) for code in model.codes]
    customers["first_choice"], customers["end_choice"] = tables.first, tables.end
    customers["first_visit"] = tables.most_visits.cumsum() - tables.most_visits
    customers["min_gap"] = tables.min_gap
    customers["ideal_gap"] = np.where(model.on_interval, 0, model.ideal_gap.clip(1))[groups]
    customers["weight"], customers["traded_km"] = priorities.weights[groups], priorities.traded_km[groups]
    customers["goal"], customers["goal_weight"] = (
        FIRST_GOAL + priorities.goals[groups],
        priorities.goal_weights[groups],
    )
    customers["loss"] = losses_by_group(model)[groups]
    return customers


def _days(model: Model, plan: PlanArray, priorities: Priorities) -> Table:
    days = np.zeros(model.days, records.DAY)
    days["least"], days["most"], days["price"] = priorities.least, priorities.most, priorities.prices
    longest = min(len(plan), max(plan.sum(0).max() + priorities.overfill, MOST_STOPS // model.days))
    days["room"] = np.minimum(priorities.most + priorities.overfill, longest) * (model.most > 0)
    days["opens"], days["closes"] = np.transpose([model.problem.workday_on(day) for day in model.calendar])
    return days
