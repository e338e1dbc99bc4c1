"""The bytes of a problem file, however an editor saved them."""

import json
import re
from collections import Counter
from typing import Any

from scheduler.engine.errors import ProblemError
from scheduler.engine.formats.problem_json import problem_from_json
from scheduler.engine.formats.values import Json
from scheduler.engine.limits import MAX_CUSTOMERS, MAX_FILE_BYTES, MAX_MATRIX_FILE_BYTES
from scheduler.engine.matrix import require_matrix_size
from scheduler.engine.problem import Problem

# Counting brackets refuses a flood of records long before parsing it would end.
MAX_BRACKETS = 8 * MAX_CUSTOMERS
FIRST_MATRIX_ROW = re.compile(r'"(?:km|minutes)"\s*:\s*\[\s*\[([^]]*)')


def read_problem(raw: bytes) -> Problem:
    has_matrix = _has_matrix(raw)
    if len(raw) > (most := MAX_MATRIX_FILE_BYTES if has_matrix else MAX_FILE_BYTES):
        advice = f"Split it into regions of at most {MAX_CUSTOMERS:,} customers."
        if has_matrix:
            advice = "Round the matrix to one decimal, and write it without indentation."
        raise ProblemError(f"The file is over {most // 2**20} MB. {advice}")
    return problem_from_json(_parse(_decode(raw)))


def _has_matrix(raw: bytes) -> bool:
    """Its first row tells its size, so one that is too large is refused without being parsed."""
    encoding = json.detect_encoding(raw)
    text = raw[:MAX_FILE_BYTES].decode(encoding, errors="ignore")
    if row := FIRST_MATRIX_ROW.search(text):
        require_matrix_size(row[1].count(",") + 1)
    return row is not None


def _decode(raw: bytes) -> str:
    try:
        return raw.decode(json.detect_encoding(raw))
    except UnicodeDecodeError as error:
        line = raw.count(b"\n", 0, error.start) + 1
        raise ProblemError(f"Line {line}: the text is not UTF-8. Save the file as UTF-8.") from None


def _parse(text: str) -> Any:
    if not text.strip():
        raise ProblemError("The file is empty. Put a problem in it, as one JSON object.")
    if text.count("{") + text.count("[") > MAX_BRACKETS:
        raise ProblemError(f"customers: the file has too many records. Use at most {MAX_CUSTOMERS:,}.")
    try:
        return _load(text)
    except json.JSONDecodeError as error:
        place = f"Line {error.lineno}, column {error.colno}"
        advice = "Correct it there: JSON has no comments, and no comma before a closing bracket"
        raise ProblemError(f"{place}: this is not valid JSON ({error.msg}). {advice}.") from None
    except RecursionError:
        raise ProblemError("The brackets are nested too deeply. A problem needs only 6 levels.") from None


def _load(text: str) -> Any:
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except (json.JSONDecodeError, ProblemError):
        raise
    except ValueError:
        # Python refuses very long integers; as floats they reach the check that names their field.
        return json.loads(text, object_pairs_hook=_without_repeats, parse_int=float)


def _without_repeats(pairs: list[tuple[str, Any]]) -> Json:
    record = dict(pairs)
    if len(record) < len(pairs):
        [(key, _)] = Counter(key for key, _ in pairs).most_common(1)
        raise ProblemError(f"{json.dumps(key[:40])}: this key is repeated in one object. Keep only one.")
    return record
