"""Reads what only calamine can: .xlsb, and an .xls that bends the format's rules.

It gives neither number formats nor error values, so it is the last resort. It also sets memory aside for
every cell up to the farthest, and ends its process when that fails, so it gets a process of its own.
"""

import json
import subprocess
import sys
from datetime import date
from pathlib import Path

from . import limits
from .numbers import number_text
from .sheet import DateCell, Merge, Sheet, SheetFiller

_PROGRAM = Path(__file__).with_name("calamine_process.py")
_SECONDS = 30


def read_with_calamine(content: bytes, kind_of_file: str) -> list[Sheet]:
    done = subprocess.run(
        # -P keeps this folder's `numbers` and `encodings` from hiding Python's own.
        [sys.executable, "-P", _PROGRAM, str(limits.MAX_CELLS), str(limits.MAX_CHARACTERS)],
        input=content,
        capture_output=True,
        timeout=_SECONDS,
        check=True,
    )
    note = (
        f"The file is {kind_of_file}, which is read without its formats: a number shown as 0042 is 42, "
        "and an error such as #N/A is empty. If that matters, save it as .xlsx."
    )
    filler, sheets = SheetFiller(), []
    for line in done.stdout.splitlines():
        match json.loads(line):
            case {"name": name, "hidden": hidden}:
                sheets.append(Sheet(name, hidden, notes=[note]))
                limits.check_sheet_count(len(sheets))
            case {"row": number, "cells": cells}:
                filler.add_row(sheets[-1], number, {column: _cell(value) for column, value in cells})
            case {"merges": merges}:
                filler.merge(sheets[-1], [Merge(*merge) for merge in merges])
    return sheets


def _cell(value: str | float | list[int]) -> str:
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, list):
        return DateCell(date(*value))
    return value if isinstance(value, str) else number_text(float(value))
