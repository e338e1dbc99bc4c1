"""What accepting a proposal would do."""

from dataclasses import dataclass, replace
from functools import cached_property

from scheduler.engine import Capacity, capacity
from scheduler.models import Customer, CustomerClass, Executive, Proposal
from scheduler.services.company.classes import class_colours
from scheduler.services.regions.balancing import touched_loads
from scheduler.services.regions.workload import Load, team_of


@dataclass(frozen=True)
class Transfer:
    customer: Customer
    class_name: str
    colour: int
    source: Executive
    target: Executive
    km: float | None


@dataclass(frozen=True)
class ProposalPreview:
    proposal: Proposal
    loads: dict[int, Load]

    @classmethod
    def of(cls, proposal: Proposal) -> "ProposalPreview | None":
        """None when the proposal is stale."""
        loads = touched_loads(proposal)
        return None if loads is None else cls(proposal, loads)

    @cached_property
    def transfers(self) -> list[Transfer]:
        customers = {each.code: each for load in self.loads.values() for each in load.region.customers}
        names, colours = dict(CustomerClass.objects.values_list("pk", "name")), class_colours()
        transfers = []
        for move in self.proposal.moves:
            customer = customers[move["code"]]
            name = names[customer.customer_class_id]
            source, target = (self.loads[move[end]].executive for end in ("source", "target"))
            transfers.append(Transfer(customer, name, colours[name], source, target, move["km"]))
        return transfers

    @cached_property
    def stuck(self) -> list[tuple[Executive, str]]:
        reasons = self.proposal.stuck
        return [
            (each, reasons[str(each.pk)]) for each in team_of(self.proposal.created_by).filter(pk__in=reasons)
        ]

    def totals_after(self, executive_id: int) -> Capacity:
        problems = {pk: load.problem for pk, load in self.loads.items() if load.problem}
        targets = {move["code"]: move["target"] for move in self.proposal.moves}
        customers = tuple(
            customer
            for source, problem in problems.items()
            for customer in problem.customers
            if targets.get(customer.code, source) == executive_id
        )
        return capacity(replace(problems[executive_id], customers=customers))
