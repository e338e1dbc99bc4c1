class NotationError(ValueError):
    """Text that cannot be read. The message names the value and the fix."""


class AmbiguousDate(NotationError):
    """A date such as 03/04/2027, where nothing says whether the day or the month comes first."""


class AmbiguousLanguage(NotationError):
    """A weekday such as "Di", which is Tuesday in German and Sunday in French."""
