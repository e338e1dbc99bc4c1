"""What the router has said. NumPy is imported only once a plan has roads."""

from functools import cached_property, lru_cache
from typing import TYPE_CHECKING
from uuid import UUID, uuid4

from django.db import models

from scheduler.engine import Problem
from scheduler.models.executives import Executive
from scheduler.models.road_notes import RoadNotes

if TYPE_CHECKING:
    from scheduler.models.road_legs import RoadLegs

TABLES_IN_MEMORY = 8


class RoadTable(models.Model):
    """The legs between a region's points. It never changes: new points make a table that extends it."""

    # Never used twice, not even after a restore, so a process may remember a table by it.
    id = models.UUIDField(primary_key=True, default=uuid4)
    executive = models.ForeignKey(Executive, models.SET_NULL, null=True, related_name="road_tables")
    network = models.CharField(max_length=64, help_text="The map that it came from. Empty once forgotten.")
    created_at = models.DateTimeField(auto_now_add=True)
    extends = models.ForeignKey("self", models.PROTECT, null=True, related_name="extensions")
    depth = models.PositiveSmallIntegerField(default=0, help_text="How many tables lie beneath it.")
    points = models.JSONField(help_text="Those that it adds: latitude, longitude and metres from a road.")
    packed = models.BinaryField()

    def __str__(self) -> str:
        return f"Road table of {self.created_at:%d %b %Y}"


@lru_cache(TABLES_IN_MEMORY)
def road_legs(table_id: UUID) -> "RoadLegs":
    from scheduler.models.road_legs import RoadLegs

    tables = [RoadTable.objects.get(pk=table_id)]
    while beneath := tables[-1].extends:
        tables.append(beneath)
    legs = RoadLegs.none()
    for table in reversed(tables):
        points = [(latitude, longitude) for latitude, longitude, _ in table.points]
        legs = legs.with_packed(points, [metres for *_, metres in table.points], bytes(table.packed))
    return legs


class RoadLine(models.Model):
    """The way from one point to another, for the map."""

    network = models.CharField(max_length=64)
    ends = models.CharField(max_length=60)
    polyline = models.TextField(blank=True, help_text="As the router encodes it. Empty if there is no way.")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["network", "ends"], name="one_line_a_leg")]

    def __str__(self) -> str:
        return self.ends


class OnRoads(models.Model):
    """A snapshot's roads. A worker sets them before the snapshot has any plan."""

    road_table = models.ForeignKey(RoadTable, models.PROTECT, null=True, related_name="snapshots")
    pace = models.FloatField(default=1, help_text="The executive's, which the table's times leave out.")
    road_trouble = models.TextField(blank=True, help_text="What went wrong with the router.")

    class Meta:
        abstract = True

    @cached_property
    def stated_problem(self) -> Problem:
        """As the company's rows gave it, without roads."""
        raise NotImplementedError

    @cached_property
    def road_notes(self) -> RoadNotes:
        if self.road_table_id is None or (base := self.stated_problem.base) is None:
            return RoadNotes(trouble=self.road_trouble)
        legs = road_legs(self.road_table_id)
        placed = [(each, each.location) for each in self.stated_problem.customers if each.location]
        estimated = [(each, why) for each, point in placed if (why := legs.unmeasured(point, base))]
        return RoadNotes(
            len(estimated) < len(placed),
            self.road_trouble,
            legs.unmeasured(base, base),
            estimated,
            frozenset(each.code for each, _ in (placed if legs.unmeasured(base, base) else estimated)),
        )

    def problem_on_roads(self) -> Problem:
        problem = self.stated_problem
        if self.road_table_id is None or not self.road_notes.uses_roads:
            return problem
        from scheduler.models.road_matrix import on_roads

        return on_roads(problem, road_legs(self.road_table_id), self.pace)
