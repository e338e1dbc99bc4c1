from django.db import models

from scheduler.models.plans import Plan


class Saving(models.Model):
    """The search for a plan that is like another, but gives up some evenness to drive less."""

    plan = models.ForeignKey(Plan, models.CASCADE, related_name="savings")
    km_weight = models.FloatField()
    queued_at = models.DateTimeField(null=True, help_text="Empty once the search has ended.")
    visits_json = models.JSONField(null=True, help_text="Empty unless a plan worth offering was found.")
    distance_km = models.FloatField(null=True)
    price = models.TextField(blank=True, help_text="What is given up, in words.")

    class Meta:
        ordering = ["km_weight"]
        constraints = [models.UniqueConstraint(fields=["plan", "km_weight"], name="one_saving_a_weight")]

    def __str__(self) -> str:
        return f"Less driving than {self.plan}"
