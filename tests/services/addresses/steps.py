from scheduler.services.addresses import lookup
from tests import factories


def customers_at(executive, *addresses):
    first = executive.customers.count()
    return [
        factories.customer(
            executive, f"{executive.name}{first + number}", name="Secret name", address=address
        )
        for number, address in enumerate(addresses)
    ]


def finish(user):
    """Do the workers' part here and now."""
    while (latest := lookup.latest(user)).is_active:
        lookup.work_on(latest.pk)
    return latest


def locate(user):
    lookup.start(user)
    return finish(user)


def stored(row):
    row = type(row).objects.get(pk=row.pk)
    return row.location, row.location_source
