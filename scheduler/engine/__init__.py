"""The visit planner: a problem goes in, a result comes out. It knows nothing of Django or of files."""

from scheduler.engine.checker import Report, check
from scheduler.engine.customer_report import CustomerReport, OwedVisit
from scheduler.engine.edits import allowed_days, with_stop
from scheduler.engine.errors import ProblemError
from scheduler.engine.fix import Fix
from scheduler.engine.formats.problem_file import read_problem
from scheduler.engine.formats.problem_json import (
    problem_from_json,
    problem_to_json,
    visits_from_json,
    visits_to_json,
)
from scheduler.engine.formats.result_json import fix_from_json, fix_to_json, result_from_json, result_to_json
from scheduler.engine.inputs import Hours, Interval
from scheduler.engine.matrix import Matrix
from scheduler.engine.problem import (
    Customer,
    DayOff,
    Location,
    Mode,
    Problem,
    Replan,
    Rhythm,
    VisitClass,
    Visits,
)
from scheduler.engine.result import Alternative, Method, Progress, Reason, ReasonKind, Result, Rule, Status
from scheduler.engine.solver import solve, suggest_fixes
from scheduler.engine.times import Span, time_text
from scheduler.engine.timetable import TimedStop, Timetable
from scheduler.engine.workload import Capacity, capacity

__all__ = [
    "Alternative",
    "Capacity",
    "Customer",
    "CustomerReport",
    "DayOff",
    "Fix",
    "Hours",
    "Interval",
    "Location",
    "Matrix",
    "Method",
    "Mode",
    "OwedVisit",
    "Problem",
    "ProblemError",
    "Progress",
    "Reason",
    "ReasonKind",
    "Replan",
    "Report",
    "Result",
    "Rhythm",
    "Rule",
    "Span",
    "Status",
    "TimedStop",
    "Timetable",
    "VisitClass",
    "Visits",
    "allowed_days",
    "capacity",
    "check",
    "fix_from_json",
    "fix_to_json",
    "problem_from_json",
    "problem_to_json",
    "read_problem",
    "result_from_json",
    "result_to_json",
    "solve",
    "suggest_fixes",
    "time_text",
    "visits_from_json",
    "visits_to_json",
    "with_stop",
]
