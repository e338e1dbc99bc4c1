import logging
import re

_PRIVATE_LINK = re.compile(r"/(feeds|invitation|welcome)/[\w-]{20,}")


class LineFormatter(logging.Formatter):
    """Time, level, process and message, without the secret part of any private link."""

    def __init__(self) -> None:
        super().__init__("%(asctime)s %(levelname)s [%(process)d] %(message)s", "%Y-%m-%d %H:%M:%S")

    def format(self, record: logging.LogRecord) -> str:
        if 400 <= getattr(record, "status_code", 0) < 500:
            # A refused request is no fault of ours, so it gets one line.
            record = logging.makeLogRecord(vars(record) | {"exc_info": None, "exc_text": None})
        return _PRIVATE_LINK.sub(r"/\1/...", super().format(record))
