"""Links that open something without a login."""

from django.conf import settings
from django.db import models

from scheduler.models.executives import Executive


class Invitation(models.Model):
    """A one-time link with which an executive makes their login, or sets its password anew."""

    executive = models.OneToOneField(Executive, models.CASCADE, related_name="invitation")
    token_hash = models.CharField(max_length=64, unique=True)
    # The login whose password it sets. Empty if it makes a new one.
    login = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, null=True, related_name="+")
    created_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    expires_at = models.DateTimeField()

    def __str__(self) -> str:
        return f"Invitation for {self.executive}"


class FeedHolder(models.Model):
    """A user who may have seen an executive's calendar link. The link ends when they lose access."""

    executive = models.ForeignKey(Executive, models.CASCADE, related_name="feed_holders")
    # Not a foreign key, because the row must outlive a deleted account to end the link.
    user_id = models.BigIntegerField()

    def __str__(self) -> str:
        return f"User {self.user_id} holds the calendar link of {self.executive}"


class FeedCorrection(models.Model):
    """How often calendars were told of a change to a customer's details. They ignore an uncounted one."""

    executive = models.ForeignKey(Executive, models.CASCADE, related_name="+")
    code = models.CharField(max_length=50)
    details_hash = models.CharField(max_length=64)
    count = models.PositiveIntegerField()
    noticed_at = models.DateTimeField()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["executive", "code"], name="one_correction_a_customer")
        ]

    def __str__(self) -> str:
        return f"Correction {self.count} of {self.code}"
