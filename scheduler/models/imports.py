from django.conf import settings
from django.db import models


class Upload(models.Model):
    """A file on its way in. It waits in the database because web servers share no disk."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="uploads")
    name = models.CharField(max_length=200)
    content = models.BinaryField()
    answers = models.JSONField(default=dict)
    imported = models.BooleanField(default=False)  # the row stays, so that a second click is told so
    created = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return self.name


class Layout(models.Model):
    """The answers that a user gave about a file, for their next one with these headings."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="layouts")
    # For each column: its number, its folded heading, and whether that may change.
    headings = models.JSONField()
    answers = models.JSONField()

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return ", ".join(heading for _, heading, _ in self.headings)
