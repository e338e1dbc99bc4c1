import django.core.validators
from django.db import migrations, models
from django.db.backends.base.schema import BaseDatabaseSchemaEditor
from django.db.migrations.state import StateApps

import scheduler.models.fields
from scheduler.notation.text import folded, searchable


def fill_keys(apps: StateApps, schema_editor: BaseDatabaseSchemaEditor) -> None:
    """Of twins such as É1 and é1, all but the first get their id after the key."""
    for model, column in (("CustomerClass", "name"), ("Customer", "code")):
        table = apps.get_model("scheduler", model).objects.using(schema_editor.connection.alias)
        seen = set()
        for row in list(table.order_by("pk")):
            key = folded(getattr(row, column))
            values = {f"{column}_key": f"{key}\n{row.pk}" if key in seen else key}
            if model == "Customer":
                values["search_text"] = searchable(f"{row.code} {row.name} {row.address}")
            table.filter(pk=row.pk).update(**values)
            seen.add(key)


class Migration(migrations.Migration):
    dependencies = [
        ("scheduler", "0003_holiday_categories"),
    ]

    operations = [
        migrations.RemoveConstraint(
            model_name="customer",
            name="unique_customer_code",
        ),
        migrations.RemoveConstraint(
            model_name="customerclass",
            name="unique_class_name",
        ),
        migrations.AddField(
            model_name="customer",
            name="area",
            field=models.CharField(blank=True, max_length=100),
        ),
        migrations.AddField(
            model_name="customer",
            name="code_key",
            field=scheduler.models.fields.DerivedField(default="", editable=False),
        ),
        migrations.AddField(
            model_name="customer",
            name="every_days",
            field=models.PositiveIntegerField(
                blank=True,
                null=True,
                validators=[
                    django.core.validators.MinValueValidator(1),
                    django.core.validators.MaxValueValidator(1096),
                ],
            ),
        ),
        migrations.AddField(
            model_name="customer",
            name="extra",
            field=models.JSONField(blank=True, default=list),
        ),
        migrations.AddField(
            model_name="customer",
            name="hours",
            field=scheduler.models.fields.HoursField(blank=True),
        ),
        migrations.AddField(
            model_name="customer",
            name="last_visit",
            field=models.DateField(blank=True, null=True),
        ),
        migrations.AddField(
            model_name="customer",
            name="leeway",
            field=models.PositiveIntegerField(
                blank=True,
                null=True,
                validators=[
                    django.core.validators.MinValueValidator(0),
                    django.core.validators.MaxValueValidator(365),
                ],
            ),
        ),
        migrations.AddField(
            model_name="customer",
            name="location_source",
            field=models.CharField(
                blank=True,
                choices=[("street", "Street"), ("postcode", "Postcode"), ("town", "Town")],
                editable=False,
                max_length=10,
            ),
        ),
        migrations.AddField(
            model_name="customer",
            name="max_shift",
            field=models.PositiveIntegerField(
                blank=True,
                null=True,
                validators=[
                    django.core.validators.MinValueValidator(0),
                    django.core.validators.MaxValueValidator(365),
                ],
                verbose_name="give or take",
            ),
        ),
        migrations.AddField(
            model_name="customer",
            name="minutes",
            field=models.PositiveIntegerField(
                blank=True,
                null=True,
                validators=[
                    django.core.validators.MinValueValidator(0),
                    django.core.validators.MaxValueValidator(720),
                ],
                verbose_name="visit length",
            ),
        ),
        migrations.AddField(
            model_name="customer",
            name="phone",
            field=models.CharField(blank=True, max_length=100),
        ),
        migrations.AddField(
            model_name="customer",
            name="search_text",
            field=scheduler.models.fields.DerivedField(default="", editable=False),
        ),
        migrations.AddField(
            model_name="customer",
            name="standing_days",
            field=scheduler.models.fields.StandingDaysField(blank=True),
        ),
        migrations.AddField(
            model_name="customer",
            name="standing_picked",
            field=models.BooleanField(default=False, editable=False),
        ),
        migrations.AddField(
            model_name="customer",
            name="times",
            field=models.PositiveSmallIntegerField(
                default=1,
                validators=[
                    django.core.validators.MinValueValidator(1),
                    django.core.validators.MaxValueValidator(7),
                ],
            ),
        ),
        migrations.AddField(
            model_name="customerclass",
            name="every_days",
            field=models.PositiveIntegerField(
                blank=True,
                null=True,
                validators=[
                    django.core.validators.MinValueValidator(1),
                    django.core.validators.MaxValueValidator(1096),
                ],
            ),
        ),
        migrations.AddField(
            model_name="customerclass",
            name="leeway",
            field=models.PositiveIntegerField(
                blank=True,
                null=True,
                validators=[
                    django.core.validators.MinValueValidator(0),
                    django.core.validators.MaxValueValidator(365),
                ],
            ),
        ),
        migrations.AddField(
            model_name="customerclass",
            name="max_shift",
            field=models.PositiveIntegerField(
                blank=True,
                null=True,
                validators=[
                    django.core.validators.MinValueValidator(0),
                    django.core.validators.MaxValueValidator(365),
                ],
                verbose_name="give or take",
            ),
        ),
        migrations.AddField(
            model_name="customerclass",
            name="minutes",
            field=models.PositiveIntegerField(
                blank=True,
                null=True,
                validators=[
                    django.core.validators.MinValueValidator(0),
                    django.core.validators.MaxValueValidator(720),
                ],
                verbose_name="visit length",
            ),
        ),
        migrations.AddField(
            model_name="customerclass",
            name="name_key",
            field=scheduler.models.fields.DerivedField(default="", editable=False),
        ),
        migrations.AddField(
            model_name="customerclass",
            name="skips_holidays",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="customerclass",
            name="times",
            field=models.PositiveSmallIntegerField(
                default=1,
                validators=[
                    django.core.validators.MinValueValidator(1),
                    django.core.validators.MaxValueValidator(7),
                ],
            ),
        ),
        migrations.AddField(
            model_name="executive",
            name="base_address",
            field=models.CharField(blank=True, max_length=500),
        ),
        migrations.AddField(
            model_name="executive",
            name="half_day_workday",
            field=scheduler.models.fields.TimeSpanField(
                blank=True,
                help_text="For the calendar's half days, such as 9:00-13:00.",
                verbose_name="workday on half days",
            ),
        ),
        migrations.AddField(
            model_name="executive",
            name="km_weight",
            field=models.FloatField(
                blank=True,
                editable=False,
                null=True,
                validators=[
                    django.core.validators.MinValueValidator(0),
                    django.core.validators.MaxValueValidator(1000000),
                ],
            ),
        ),
        migrations.AddField(
            model_name="executive",
            name="location_source",
            field=models.CharField(
                blank=True,
                choices=[("street", "Street"), ("postcode", "Postcode"), ("town", "Town")],
                editable=False,
                max_length=10,
            ),
        ),
        migrations.AddField(
            model_name="executive",
            name="lunch",
            field=scheduler.models.fields.LunchField(blank=True, help_text="For example: 13:00-14:00"),
        ),
        migrations.AddField(
            model_name="executive",
            name="pace",
            field=models.FloatField(
                default=1,
                help_text="Driving times are multiplied by this: 1.3 in heavy traffic, "
                "or 0.8 on a two-wheeler.",
                validators=[
                    django.core.validators.MinValueValidator(0.3),
                    django.core.validators.MaxValueValidator(5),
                ],
            ),
        ),
        migrations.AddField(
            model_name="executive",
            name="workday",
            field=scheduler.models.fields.TimeSpanField(
                blank=True,
                help_text="From leaving the base to being back, such as 9:00-18:00. It turns times on.",
            ),
        ),
        migrations.AlterField(
            model_name="customer",
            name="closed_dates",
            field=scheduler.models.fields.DateRangesField(blank=True),
        ),
        migrations.AlterField(
            model_name="customer",
            name="closed_weekdays",
            field=scheduler.models.fields.WeekdayRulesField(blank=True),
        ),
        migrations.AlterField(
            model_name="customer",
            name="visits",
            field=models.PositiveIntegerField(
                blank=True,
                null=True,
                validators=[
                    django.core.validators.MinValueValidator(0),
                    django.core.validators.MaxValueValidator(31),
                ],
                verbose_name="visits a month",
            ),
        ),
        migrations.AlterField(
            model_name="customerclass",
            name="visits",
            field=models.PositiveIntegerField(
                blank=True,
                null=True,
                validators=[
                    django.core.validators.MinValueValidator(0),
                    django.core.validators.MaxValueValidator(31),
                ],
                verbose_name="visits a month",
            ),
        ),
        migrations.RunPython(fill_keys, migrations.RunPython.noop),
        migrations.AddConstraint(
            model_name="customer",
            constraint=models.UniqueConstraint(fields=("code_key",), name="unique_customer_code_key"),
        ),
        migrations.AddConstraint(
            model_name="customerclass",
            constraint=models.UniqueConstraint(fields=("name_key",), name="unique_class_name_key"),
        ),
    ]
