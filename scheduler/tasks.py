"""What a worker does all day: take the next job from huey's queues."""

import logging
from threading import Event

from django.db import connection

from scheduler.models import Run
from scheduler.services.workers import leases
from scheduler.services.workers.execute import DATABASE_AWAY, reconnect, this_worker
from scheduler.services.workers.queues import lanes_up_to

log = logging.getLogger(__name__)

IDLE_SECONDS = 0.1
TROUBLE_SECONDS = 1


def work_until(leaving: Event, longest: Run.Length = Run.Length.LONG) -> None:
    in_trouble = False
    while not leaving.is_set():
        try:
            if in_trouble:
                # A claim may have gone through just as the connection broke.
                leases.hand_back(leases.held_by(this_worker.name))
                in_trouble = False
            if not _do_next(longest):
                leaving.wait(IDLE_SECONDS)
        except Exception as error:
            if not in_trouble:
                is_odd = not isinstance(error, DATABASE_AWAY)
                log.error("Worker %s will try again after: %s", this_worker.name, error, exc_info=is_odd)
            in_trouble = True
            reconnect()
            leaving.wait(TROUBLE_SECONDS)
    connection.close()


def _do_next(longest: Run.Length) -> bool:
    """Longer jobs come first, since fewer workers take them."""
    return any(lane.do_next() for lane in reversed(lanes_up_to(longest)))
