"""Which stored customer a code means."""

from collections.abc import Iterable

from django.contrib.auth.models import User

from scheduler.exchange.customer_columns import FORMER_CODE
from scheduler.models import Customer, CustomerClass, Executive
from scheduler.models.twins import TWIN_MARK
from scheduler.notation.text import folded, quoted
from scheduler.services.access import managed
from scheduler.services.errors import Refused
from scheduler.services.imports.changes import Values


class Roster:
    """The user's customers, linked to one copy of each class and executive. `codes` narrows it to those."""

    def __init__(self, user: User, codes: Iterable[str] | None = None) -> None:
        self.classes = list(CustomerClass.objects.all())
        self.executives = list(managed(Executive, user))
        own, everyone = managed(Customer, user), Customer.objects.all()
        if codes is not None:
            keys = {folded(code) for code in codes}
            everyone = everyone.filter(code_key__in=keys) | everyone.filter(code_key__contains=TWIN_MARK)
            own = own.filter(pk__in=everyone.values("pk"))
        self.customers = list(own.order_by("code_key"))
        classes, executives = ({row.pk: row for row in rows} for rows in (self.classes, self.executives))
        for customer in self.customers:
            Customer.customer_class.field.set_cached_value(customer, classes[customer.customer_class_id])
            Customer.executive.field.set_cached_value(customer, executives.get(customer.executive_id or 0))
        self._by_code = {customer.code: customer for customer in self.customers}
        self._by_key = {
            customer.code_key.partition(TWIN_MARK)[0]: customer for customer in reversed(self.customers)
        }
        self.taken = set(self._by_key if user.is_superuser else everyone.values_list("code_key", flat=True))
        self._matched: set[int] = set()

    def find(self, code: str) -> Customer | None:
        """The exact spelling goes first, since older data may hold both É1 and é1."""
        return self._by_code.get(code) or self._by_key.get(folded(code))

    def match(self, values: Values) -> Customer | None:
        """The customer that a row is about, or None for a new one. Raises Refused."""
        code, former_code = values["code"], values.get(FORMER_CODE, "")
        customer, former = self.find(code), self.find(former_code) if former_code else None
        if customer is None and folded(code) in self.taken:
            raise Refused(
                f"The code {quoted(code)} belongs to a customer outside your team. "
                "Use another code, or ask an admin."
            )
        if customer and former and former is not customer:
            raise Refused(
                f"{quoted(former_code)} cannot become {quoted(code)}, since another customer has that code. "
                "Use another code."
            )
        if found := customer or former:
            if found.pk in self._matched:
                raise Refused(f"An earlier row is about {quoted(found.code)} too. Keep one of the two.")
            self._matched.add(found.pk)
        return found

    def is_matched(self, customer: Customer) -> bool:
        return customer.pk in self._matched
