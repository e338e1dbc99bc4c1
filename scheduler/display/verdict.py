"""What may honestly be said of a plan."""

from enum import Enum

from scheduler.engine import Status


class Verdict(Enum):
    """A short title, a tone and a sentence."""

    PROVEN = ("Best possible", "good", "Proven: no plan spaces these visits more evenly.")
    FEWEST_MOVES = ("Best possible", "good", "Proven: the fewest visits moved, then the most even spacing.")
    UNPROVEN = ("Good plan", "good", "It keeps every rule. It is not proven to be the best.")
    BEST_EFFORT = ("Best effort", "warn", "No plan was found that keeps every rule. This one bends some.")
    EDITED = ("Edited", "plain", "Changed by hand, and it keeps every rule. It is not proven to be the best.")
    BROKEN = ("Breaks rules", "warn", "Changed by hand, and it does not keep every rule.")
    EMPTY = ("By hand", "plain", "Pin the visits that you have promised, then choose Plan the rest.")

    def __init__(self, title: str, tone: str, sentence: str) -> None:
        self.title, self.tone, self.sentence = title, tone, sentence

    @classmethod
    def of(cls, status: Status | None, edited: bool = False, broken: int = 0) -> "Verdict":
        if status is None:
            return cls.EMPTY if broken else cls.EDITED
        if edited:
            return cls.BROKEN if broken else cls.EDITED
        return {Status.OPTIMAL: cls.PROVEN, Status.RELAXED: cls.BEST_EFFORT}.get(status, cls.UNPROVEN)
