"""What a reader can have to say about a file."""

from collections.abc import Mapping
from dataclasses import dataclass


class UnreadableFile(ValueError):
    """Nothing can be read from the file. The message gives the cause and the fix."""


@dataclass(frozen=True)
class Question:
    """Something that the file leaves open and that is never guessed."""

    topic: str  # "encoding", "sheet", "dates", or a key of `Answers.replies`
    text: str
    options: Mapping[str, str]  # each answer, and how it is shown
    suggested: str = ""  # the answer that the preview has ticked already
    answer: str = ""  # once it is settled


class OpenQuestion(UnreadableFile):
    """A question that has to be answered before any of the file can be read."""

    def __init__(self, question: Question) -> None:
        super().__init__(question.text)
        self.question = question


@dataclass(frozen=True)
class Fault:
    """Something wrong with a cell, a row (no column) or the columns as a whole (no row)."""

    message: str
    row: int | None = None
    column: int | None = None

    def place(self) -> tuple[int, int]:
        return self.row or 0, self.column or 0
