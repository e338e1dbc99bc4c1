import uuid

import django.core.validators
import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("scheduler", "0004_rhythms_and_hours"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="GeocoderAnswer",
            fields=[
                (
                    "question",
                    models.CharField(
                        help_text="A digest of server and text.",
                        max_length=64,
                        primary_key=True,
                        serialize=False,
                    ),
                ),
                ("matches", models.JSONField()),
            ],
        ),
        migrations.CreateModel(
            name="GeocoderState",
            fields=[
                ("server", models.CharField(max_length=64, primary_key=True, serialize=False)),
                (
                    "dialect",
                    models.CharField(
                        blank=True, help_text="Empty until the server has answered.", max_length=20
                    ),
                ),
                (
                    "free_at",
                    models.DateTimeField(help_text="When the next request may go, by the database's clock."),
                ),
            ],
        ),
        migrations.CreateModel(
            name="AddressLookup",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("running", "Running"),
                            ("done", "Done"),
                            ("cancelled", "Cancelled"),
                            ("failed", "Failed"),
                        ],
                        default="running",
                        max_length=10,
                    ),
                ),
                ("total", models.PositiveIntegerField()),
                ("changed_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("is_queued", models.BooleanField(default=True, help_text="False while a worker has it.")),
                ("failures", models.PositiveSmallIntegerField(default=0, help_text="Of requests, in a row.")),
                ("trouble", models.TextField(blank=True)),
                (
                    "created_by",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Placing",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "latitude",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(-90),
                            django.core.validators.MaxValueValidator(90),
                        ],
                    ),
                ),
                (
                    "longitude",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(-180),
                            django.core.validators.MaxValueValidator(180),
                        ],
                    ),
                ),
                (
                    "location_source",
                    models.CharField(
                        blank=True,
                        choices=[("street", "Street"), ("postcode", "Postcode"), ("town", "Town")],
                        editable=False,
                        max_length=10,
                    ),
                ),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("to_ask", "To Ask"),
                            ("answered", "Answered"),
                            ("placed", "Placed"),
                            ("doubtful", "Doubtful"),
                            ("rejected", "Rejected"),
                            ("not_found", "Not Found"),
                        ],
                        db_index=True,
                        default="to_ask",
                        max_length=10,
                    ),
                ),
                ("address", models.TextField(help_text="As it was when it was looked up.")),
                ("matches", models.JSONField(default=list)),
                ("found", models.TextField(blank=True, help_text="The geocoder's name for the place.")),
                ("doubt", models.TextField(blank=True)),
                (
                    "base_of",
                    models.OneToOneField(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="placing",
                        to="scheduler.executive",
                    ),
                ),
                (
                    "customer",
                    models.OneToOneField(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="placing",
                        to="scheduler.customer",
                    ),
                ),
                (
                    "lookup",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="placings",
                        to="scheduler.addresslookup",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="RoadLine",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("network", models.CharField(max_length=64)),
                ("ends", models.CharField(max_length=60)),
                (
                    "polyline",
                    models.TextField(
                        blank=True, help_text="As the router encodes it. Empty if there is no way."
                    ),
                ),
            ],
            options={
                "constraints": [models.UniqueConstraint(fields=("network", "ends"), name="one_line_a_leg")],
            },
        ),
        migrations.CreateModel(
            name="RoadTable",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, primary_key=True, serialize=False)),
                (
                    "network",
                    models.CharField(
                        help_text="The map that it came from. Empty once forgotten.", max_length=64
                    ),
                ),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                (
                    "depth",
                    models.PositiveSmallIntegerField(default=0, help_text="How many tables lie beneath it."),
                ),
                (
                    "points",
                    models.JSONField(
                        help_text="Those that it adds: latitude, longitude and metres from a road."
                    ),
                ),
                ("packed", models.BinaryField()),
                (
                    "executive",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="road_tables",
                        to="scheduler.executive",
                    ),
                ),
                (
                    "extends",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="extensions",
                        to="scheduler.roadtable",
                    ),
                ),
            ],
        ),
    ]
