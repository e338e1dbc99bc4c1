"""Tables of text from workbooks, CSV files and pasted rows, however they were saved."""

from .findings import Fault, OpenQuestion, Question, UnreadableFile
from .layout import ALL_SHEETS, ALL_SHEETS_NAMED, Answers, read_table
from .table import Table
from .vocabulary import Field, Vocabulary

__all__ = [
    "ALL_SHEETS",
    "ALL_SHEETS_NAMED",
    "Answers",
    "Fault",
    "Field",
    "OpenQuestion",
    "Question",
    "Table",
    "UnreadableFile",
    "Vocabulary",
    "read_table",
]
