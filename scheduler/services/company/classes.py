from scheduler.display.grid import class_colour
from scheduler.models import CustomerClass


def class_colours() -> dict[str, int]:
    names = CustomerClass.objects.values_list("name", flat=True)
    return {name: class_colour(position) for position, name in enumerate(names)}
