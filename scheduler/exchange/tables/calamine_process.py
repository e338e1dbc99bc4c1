"""The program that `calamine.py` runs: a workbook in, and a line of JSON out for each sheet and row."""

import json
import sys
from contextlib import suppress
from datetime import date, time
from io import BytesIO

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

MEMORY_BYTES = 2**30


def main(cells_left: int, characters_left: int) -> None:
    workbook = CalamineWorkbook.from_filelike(BytesIO(sys.stdin.buffer.read()))
    for about in workbook.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = workbook.get_sheet_by_name(about.name)
        print(json.dumps({"name": about.name, "hidden": about.visible != SheetVisibleEnum.Visible}))
        for number, row in enumerate(sheet.to_python(skip_empty_area=False), 1):
            if cells := [(column, value) for column, value in enumerate(row, 1) if value != ""]:
                print(json.dumps({"row": number, "cells": cells}, default=_as_json))
                cells_left -= len(cells)
                characters_left -= sum(len(value) for _, value in cells if isinstance(value, str))
                if min(cells_left, characters_left) < 0:
                    return  # the caller has enough to name the limit
        ranges = sheet.merged_cell_ranges or []
        merges = [(left + 1, top + 1, right + 1, bottom + 1) for (top, left), (bottom, right) in ranges]
        print(json.dumps({"merges": merges}))


def _as_json(value: object) -> object:
    if isinstance(value, date):
        return value.year, value.month, value.day
    return f"{value:%H:%M}" if isinstance(value, time) else str(value)


def _limit_memory() -> None:
    with suppress(ImportError, ValueError, OSError):  # Windows has no such limit, and macOS may refuse it
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY_BYTES, MEMORY_BYTES))


if __name__ == "__main__":
    _limit_memory()
    main(*map(int, sys.argv[1:]))
