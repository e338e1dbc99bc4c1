"""Looking addresses up: what the geocoder has said, and where that puts each customer or base."""

from datetime import timedelta

from django.conf import settings
from django.db import models
from django.utils import timezone

from scheduler.models.customers import Customer
from scheduler.models.executives import Executive
from scheduler.models.fields import Located

# A job can be lost with its worker or its queue. After this long without news, it is sent again.
PATIENCE = timedelta(seconds=60)


class GeocoderState(models.Model):
    """Shared by all workers on all machines, since a server's limit is on all of them together."""

    server = models.CharField(max_length=64, primary_key=True)
    dialect = models.CharField(max_length=20, blank=True, help_text="Empty until the server has answered.")
    free_at = models.DateTimeField(help_text="When the next request may go, by the database's clock.")

    def __str__(self) -> str:
        return self.server


class GeocoderAnswer(models.Model):
    """Kept so that nothing is asked twice."""

    question = models.CharField(max_length=64, primary_key=True, help_text="A digest of server and text.")
    matches = models.JSONField()

    def __str__(self) -> str:
        return self.question


class AddressLookup(models.Model):
    """One press of "Locate customers"."""

    class State(models.TextChoices):
        RUNNING = "running"
        DONE = "done"
        CANCELLED = "cancelled"
        FAILED = "failed"

    created_by = models.OneToOneField(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    state = models.CharField(max_length=10, choices=State, default=State.RUNNING)
    total = models.PositiveIntegerField()
    changed_at = models.DateTimeField(default=timezone.now)
    is_queued = models.BooleanField(default=True, help_text="False while a worker has it.")
    failures = models.PositiveSmallIntegerField(default=0, help_text="Of requests, in a row.")
    trouble = models.TextField(blank=True)

    def __str__(self) -> str:
        return f"Lookup of {self.total} addresses"

    @property
    def is_active(self) -> bool:
        return self.state == self.State.RUNNING


class Placing(Located):
    """Where the geocoder puts the address of one customer, or of one executive's base."""

    class State(models.TextChoices):
        TO_ASK = "to_ask"
        ANSWERED = "answered"  # and waiting to be judged with the rest of its region
        PLACED = "placed"
        DOUBTFUL = "doubtful"
        REJECTED = "rejected"
        NOT_FOUND = "not_found"

    customer = models.OneToOneField(Customer, models.CASCADE, null=True, related_name="placing")
    base_of = models.OneToOneField(Executive, models.CASCADE, null=True, related_name="placing")
    lookup = models.ForeignKey(AddressLookup, models.SET_NULL, null=True, related_name="placings")
    state = models.CharField(max_length=10, choices=State, default=State.TO_ASK, db_index=True)
    address = models.TextField(help_text="As it was when it was looked up.")
    matches = models.JSONField(default=list)
    found = models.TextField(blank=True, help_text="The geocoder's name for the place.")
    doubt = models.TextField(blank=True)

    def __str__(self) -> str:
        return str(self.customer) if self.customer else f"Base of {self.subject}"

    @property
    def executive_id(self) -> int | None:
        return self.customer.executive_id if self.customer else self.base_of_id

    @property
    def subject(self) -> Customer | Executive:
        subject = self.customer or self.base_of
        assert subject
        return subject
