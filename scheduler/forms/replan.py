from datetime import date
from typing import Any

from django import forms

from scheduler.engine.limits import MAX_PERIOD_DAYS
from scheduler.forms.decided import DecidedForm
from scheduler.forms.fields import DayField, offer
from scheduler.models import Customer, Executive, Plan
from scheduler.services.planning.replanning import ReplanRequest, decided_for, usual_start

AIMS = (
    ("fewest_moves", "Move as few visits as possible"),
    ("free", "Plan the remaining days afresh, for the best spacing"),
)


class ReplanForm(DecidedForm):
    start = DayField(label="Replan from", help_text="Earlier days stay as they happened.")
    frozen_days = forms.IntegerField(
        label="Working days to freeze",
        min_value=0,
        max_value=MAX_PERIOD_DAYS,
        help_text="From that date, these keep the visits already arranged.",
    )
    aim = forms.ChoiceField(choices=AIMS, widget=forms.RadioSelect)
    leave_start = DayField(label="First day of leave", required=False)
    leave_end = DayField(label="Last day of leave", required=False)
    emergency_customer = forms.ModelChoiceField(Customer.objects.none(), label="Customer", required=False)
    emergency_day = DayField(label="Day of the visit", required=False)

    def __init__(self, plan: Plan, executive: Executive, data: Any = None) -> None:
        initial = {"start": min(usual_start(plan), plan.period.end), "frozen_days": 0, "aim": "fewest_moves"}
        super().__init__(executive, decided_for(plan), data, initial)
        offer(self, "emergency_customer", executive.customers.filter(active=True))

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        if (
            data.get("leave_end")
            and not date.min < (data.get("leave_start") or date.min) <= data["leave_end"]
        ):
            self.add_error("leave_start", "Give a first day, on or before the last day.")
        if bool(data.get("emergency_customer")) != bool(data.get("emergency_day")):
            self.add_error("emergency_day", "An emergency visit needs both a customer and a day.")
        return data

    def request(self) -> ReplanRequest:
        data = self.cleaned_data
        first, customer = data["leave_start"], data["emergency_customer"]
        return ReplanRequest(
            start=data["start"],
            frozen_days=data["frozen_days"],
            fewest_moves=data["aim"] == "fewest_moves",
            leave=(first, data["leave_end"] or first) if first else None,
            emergency=(customer.code, data["emergency_day"]) if customer else None,
            limits=(data["min_per_day"], data["max_per_day"]),
            resets=self.keys_to_reset,
        )
