"""Asking for a proposal that balances the regions, working it out in a worker, and accepting it."""

import json
from dataclasses import replace
from datetime import date
from hashlib import sha256
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone

from scheduler.engine import Problem, problem_to_json
from scheduler.engine.budget import Budget
from scheduler.models import Customer, Proposal
from scheduler.models.proposals import SEARCH_TIME
from scheduler.services.errors import Refused
from scheduler.services.regions.workload import Load, team_of
from scheduler.services.workers import dispatch

State = Proposal.State
STALE = "Customers, calendars or limits have changed since this was worked out. Balance the regions again."


@transaction.atomic
def propose(user: User, month: date) -> Proposal:
    """A user has one proposal at a time. A worker that finds its own gone drops the work."""
    if team_of(user).count() < 2:
        raise Refused("Balancing moves customers between regions, so it needs two active executives.")
    Proposal.objects.filter(created_by=user).delete()
    proposal = Proposal.objects.create(created_by=user, month=month)
    dispatch.in_background(work_on, proposal.pk)
    return proposal


def work_on(proposal_id: int) -> None:
    if not _advance(proposal_id, State.QUEUED, State.RUNNING):
        return
    try:
        if proposal := Proposal.objects.filter(pk=proposal_id).first():
            _advance(proposal_id, State.RUNNING, State.READY, **_work_out(proposal))
    finally:
        _advance(proposal_id, State.RUNNING, State.FAILED)


def touched_loads(proposal: Proposal) -> dict[int, Load] | None:
    """The regions that the moves touch, by executive. None if one is no longer as it was solved."""
    executives = team_of(proposal.created_by).filter(pk__in=proposal.fingerprints)
    loads = {executive.pk: Load(executive, proposal.month) for executive in executives}
    now = {str(pk): _fingerprint(load.problem) for pk, load in loads.items() if load.problem}
    return loads if now == proposal.fingerprints else None


@transaction.atomic
def accept(proposal: Proposal) -> None:
    if not (proposal.moves and _advance(proposal.pk, State.READY, State.ACCEPTED)):
        raise Refused("This proposal has no moves left to accept.")
    # Two managers may accept proposals for the same regions at once.
    list(team_of(proposal.created_by).filter(pk__in=proposal.fingerprints).select_for_update(of=["self"]))
    if touched_loads(proposal) is None:
        raise Refused(f"Nothing was moved. {STALE}")
    for move in proposal.moves:
        Customer.objects.filter(executive=move["source"], code=move["code"]).update(executive=move["target"])


def _advance(proposal_id: int, before: State, after: State, **results: Any) -> bool:
    row = Proposal.objects.filter(pk=proposal_id, state=before)
    return bool(row.update(state=after, changed_at=timezone.now(), **results))


def _work_out(proposal: Proposal) -> dict[str, Any]:
    from scheduler.engine import travel
    from scheduler.engine.balancing import balance  # the web process has no use for the solver
    from scheduler.services.roads.for_runs import on_known_roads

    loads = [Load(executive, proposal.month) for executive in team_of(proposal.created_by)]
    problems = {load.executive.pk: load.problem for load in loads if load.problem}
    ids = list(problems)
    # Visits changed for one period belong to that region's plan, and would not follow the customer.
    staying = {code for load in loads for code in load.choices.customers}
    regions = [on_known_roads(load.executive, load.problem) for load in loads if load.problem]
    if any(problem.has_clock for problem in regions):
        travel.prepare()  # compiling, once after an install, must not use up the search's time
    found = balance(regions, Budget.of(SEARCH_TIME.total_seconds()), staying)
    touched = {ids[region] for move in found.moves for region in (move.source, move.target)}
    return {
        "moves": [
            {
                "code": move.customer.code,
                "source": ids[move.source],
                "target": ids[move.target],
                "km": move.km,
            }
            for move in found.moves
        ],
        "stuck": {ids[each.region]: each.why for each in found.stuck}
        | {load.executive.pk: load.refusal for load in loads if load.refusal},
        "fingerprints": {pk: _fingerprint(problems[pk]) for pk in touched},
        "is_fewest": found.is_fewest,
    }


def _fingerprint(problem: Problem) -> str:
    """Of all that decides whether a plan exists. A new name or a visit marked done does not change it."""
    customers = tuple(replace(each, name="", last_visit_ago=None) for each in problem.customers)
    problem = replace(problem, customers=customers, km_weight=0)
    if not problem.has_clock:  # and so driving takes no time from the visits
        customers = tuple(replace(each, location=None, area="") for each in customers)
        problem = replace(problem, customers=customers, base=None)
    essence = problem_to_json(problem)
    return sha256(json.dumps(essence, sort_keys=True).encode()).hexdigest()
