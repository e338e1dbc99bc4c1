import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models
from django.db.backends.base.schema import BaseDatabaseSchemaEditor
from django.db.migrations.state import StateApps


def note_who_may_have_seen_each_link(apps: StateApps, schema_editor: BaseDatabaseSchemaEditor) -> None:
    """Version 1.0 showed an executive's calendar link to their managers and to every admin."""
    alias = schema_editor.connection.alias
    users = apps.get_model(settings.AUTH_USER_MODEL).objects.using(alias)
    holders = apps.get_model("scheduler", "FeedHolder").objects.using(alias)
    admins = set(users.filter(is_superuser=True).values_list("pk", flat=True))
    for executive in apps.get_model("scheduler", "Executive").objects.using(alias).exclude(feed_token=""):
        managers = set(executive.managers.values_list("pk", flat=True))
        for user_id in (admins | managers) - {executive.user_id}:
            holders.create(executive=executive, user_id=user_id)


class Migration(migrations.Migration):
    dependencies = [
        ("scheduler", "0006_team_jobs_and_tokens"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="FeedHolder",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("user_id", models.BigIntegerField()),
                (
                    "executive",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="feed_holders",
                        to="scheduler.executive",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Invitation",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("token_hash", models.CharField(max_length=64, unique=True)),
                ("expires_at", models.DateTimeField()),
                (
                    "created_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "executive",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="invitation",
                        to="scheduler.executive",
                    ),
                ),
                (
                    "login",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="FeedCorrection",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("code", models.CharField(max_length=50)),
                ("details_hash", models.CharField(max_length=64)),
                ("count", models.PositiveIntegerField()),
                ("noticed_at", models.DateTimeField()),
                (
                    "executive",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="scheduler.executive",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("executive", "code"), name="one_correction_a_customer")
                ],
            },
        ),
        migrations.RunPython(note_who_may_have_seen_each_link, migrations.RunPython.noop),
    ]
