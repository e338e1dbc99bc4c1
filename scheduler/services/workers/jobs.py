"""The kinds of work that can wait in a queue. A queue holds a job's name and a row's id, and no code."""

import io
import json
import pickle
from collections.abc import Callable
from typing import Any

from django.utils.module_loading import import_string

Job = Callable[[int], None]

# A name outlives an upgrade in somebody's queue, so it never changes. The function may move.
JOBS = {
    "run": "scheduler.services.workers.execute.work_on",
    "proposal": "scheduler.services.regions.balancing.work_on",
    "addresses": "scheduler.services.addresses.lookup.work_on",
    "road_lines": "scheduler.services.driving.road_lines.work_on",
    "saving": "scheduler.services.driving.savings.look_for",
    "team_start": "scheduler.services.team.starting.start_next",
    "team_workbook": "scheduler.services.team.workbooks.make",
}
# Version 1.0 queued pickled functions, from these modules.
_PICKLED_JOBS = {"scheduler.services.attempts": "run", "scheduler.services.balancing": "proposal"}


def name_of(job: Job) -> str:
    path = f"{job.__module__}.{job.__name__}"
    for name, listed in JOBS.items():
        if listed == path:
            return name
    raise LookupError(f"{path} cannot be queued until it is listed in {__name__}.JOBS")


def write(name: str, row_id: int) -> bytes:
    return json.dumps([name, row_id]).encode()


def read(message: bytes) -> tuple[Job, int]:
    is_pickled = message.startswith(pickle.PROTO)
    name, row_id = _PickledMessage(io.BytesIO(message)).load() if is_pickled else json.loads(message)
    return import_string(JOBS[name]), row_id


class _PickledMessage(pickle.Unpickler):
    """Reads one of huey's own messages as the job's name and row, without importing what it names."""

    def find_class(self, module: str, name: str) -> Any:
        return _Arguments if (module, name) == ("huey.registry", "Message") else _PICKLED_JOBS[module]


class _Arguments:
    def __new__(cls, *fields: Any) -> Any:
        """The seventh field of a message holds its task's arguments."""
        return fields[6]
