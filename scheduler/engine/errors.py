"""How bad input is refused."""


class ProblemError(ValueError):
    """Bad input. The message names the field and the fix."""


def require_range(field: str, value: float, least: float, most: float) -> None:
    if not least <= value <= most:
        raise ProblemError(f"{field}: {str(value)[:30]} is out of range. Use {least:,} to {most:,}.")


def require_count(field: str, count: int, most: int) -> None:
    if count > most:
        raise ProblemError(f"{field}: {count:,} is too many. Use at most {most:,}.")
