"""What a manager and an executive do, each in one call, on a day that the story sets."""

from datetime import date

from scheduler.models import Customer, Plan
from scheduler.services.company.customers import save_customer
from scheduler.services.company.working_days import month_of
from scheduler.services.field import outcomes
from scheduler.services.planning.opening import plan_as_usual
from scheduler.services.planning.replanning import ReplanRequest, replan
from scheduler.services.planning.start import SearchSettings
from scheduler.services.plans import editing, versions
from tests import factories, fieldwork
from tests.factories import MARCH

APRIL = date(2027, 4, 1)
SEARCH = SearchSettings(time_limit=5)


def fresh(plan):
    return Plan.objects.get(pk=plan.pk)


def dates_of(plan, code):
    return sorted(day for day, codes in fresh(plan).visits.items() if code in codes)


class Office:
    def __init__(self, manager, monkeypatch):
        self.manager, self._monkeypatch = manager, monkeypatch

    def on(self, day):
        fieldwork.set_today(self._monkeypatch, day)
        return self

    def run(self, executive, month=MARCH, span=None, **decided):
        executive.refresh_from_db()
        span = span or month_of(month)
        return factories.finish(plan_as_usual(self.manager, executive, *span, search=SEARCH, **decided))

    def plan(self, executive, month=MARCH, **options):
        return self.run(executive, month, **options).plans.get()

    def rerun(self, plan, start, **request):
        return factories.finish(replan(self.manager, fresh(plan), ReplanRequest(start, **request), SEARCH))

    def replan(self, plan, start, **request):
        return self.rerun(plan, start, **request).plans.get()

    def publish(self, plan, **confirmed):
        return versions.publish(self.manager, fresh(plan), **confirmed)

    def edit(self, plan, action, code, day, to=None):
        draft = versions.revise(self.manager, plan) if fresh(plan).is_published else fresh(plan)
        editing.edit(self.manager, draft, draft.revision, editing.Edit(action, code, day, to))
        return fresh(draft)

    def mark(self, executive, day, code, kind):
        outcomes.record(self.manager, executive, day, code, kind)

    def change(self, known_as, **columns):
        customer = Customer.objects.get(code=known_as)
        for name, value in columns.items():
            setattr(customer, name, value)
        save_customer(customer)
