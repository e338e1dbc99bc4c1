from scheduler.models.addresses import AddressLookup, GeocoderAnswer, GeocoderState, Placing
from scheduler.models.calendars import Holiday, HolidayCalendar, OfferedHoliday
from scheduler.models.customers import Customer, CustomerClass
from scheduler.models.executives import Executive, Leave, TeamMeeting
from scheduler.models.history import CodeChange, PlannedVisit
from scheduler.models.imports import Layout, Upload
from scheduler.models.installation import Installation
from scheduler.models.links import FeedCorrection, FeedHolder, Invitation
from scheduler.models.outcomes import Outcome
from scheduler.models.periods import Period, Snapshot
from scheduler.models.plans import Plan, PlanChange
from scheduler.models.proposals import Proposal
from scheduler.models.roads import RoadLine, RoadTable
from scheduler.models.runs import Batch, Run
from scheduler.models.savings import Saving
from scheduler.models.team_jobs import TeamWorkbook, WaitingStart
from scheduler.models.tokens import ApiToken
from scheduler.models.workers import Worker

__all__ = [
    "AddressLookup",
    "ApiToken",
    "Batch",
    "CodeChange",
    "Customer",
    "CustomerClass",
    "Executive",
    "FeedCorrection",
    "FeedHolder",
    "GeocoderAnswer",
    "GeocoderState",
    "Holiday",
    "HolidayCalendar",
    "Installation",
    "Invitation",
    "Layout",
    "Leave",
    "OfferedHoliday",
    "Outcome",
    "Period",
    "Placing",
    "Plan",
    "PlanChange",
    "PlannedVisit",
    "Proposal",
    "RoadLine",
    "RoadTable",
    "Run",
    "Saving",
    "Snapshot",
    "TeamMeeting",
    "TeamWorkbook",
    "Upload",
    "WaitingStart",
    "Worker",
]
