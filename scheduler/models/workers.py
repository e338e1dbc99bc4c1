from django.db import models

from scheduler.models import team_jobs, tokens  # noqa: F401


class Worker(models.Model):
    """A process that solves runs. It keeps its claims for as long as `seen_at` is renewed."""

    name = models.CharField(max_length=100, primary_key=True)
    pid = models.PositiveBigIntegerField(null=True)
    seen_at = models.DateTimeField(help_text="By the database's clock, since machines' clocks differ.")

    def __str__(self) -> str:
        return self.name
