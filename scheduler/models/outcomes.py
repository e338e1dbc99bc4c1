from django.conf import settings
from django.db import models

from scheduler.models.executives import Executive

MAX_NOTE_LENGTH = 500


class Outcome(models.Model):
    """What became of a visit. It names the customer by code, so it outlives replans and deletions.

    A row is never deleted, so that a mark which was taken back still outranks an older one that comes late.
    """

    class Kind(models.TextChoices):
        DONE = "done"
        MISSED = "missed"
        UNMARKED = "unmarked"  # only a note, or a mark that was taken back
        WITHDRAWN = "withdrawn"  # an unplanned visit that was taken back

    MARKED = (Kind.DONE, Kind.MISSED)
    NOT_MADE = (Kind.MISSED, Kind.WITHDRAWN)

    executive = models.ForeignKey(Executive, models.SET_NULL, null=True, related_name="outcomes")
    date = models.DateField()
    code = models.CharField(max_length=50)
    kind = models.CharField(max_length=10, choices=Kind)
    unplanned = models.BooleanField(default=False)
    note = models.CharField(max_length=MAX_NOTE_LENGTH, blank=True)
    marked_at = models.DateTimeField(null=True, help_text="When the mark was made, perhaps with no signal.")
    noted_at = models.DateTimeField(null=True, help_text="When the note was written.")
    recorded_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    recorded_at = models.DateTimeField(auto_now=True, db_index=True)

    class Meta:
        ordering = ["date", "pk"]
        indexes = [models.Index(fields=["code", "date"])]
        constraints = [
            models.UniqueConstraint(fields=["executive", "date", "code"], name="one_outcome_a_visit")
        ]

    def __str__(self) -> str:
        return f"{self.code} on {self.date}: {self.kind}"
