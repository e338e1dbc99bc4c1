"""The workbook's look, as named styles, and the one way to add a sheet or a cell."""

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache, partial
from io import BytesIO
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import Cell
from openpyxl.styles import Alignment, Border, Font, NamedStyle, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.properties import PageSetupProperties

from scheduler.display.cells import Look
from scheduler.exchange.safe_cells import safe_cell, safe_sheet_title

ACCENT, INK, MUTED, BAND, LINE, BAD = "0F766E", "1C2530", "566270", "ECEEF1", "D0D5DB", "B42318"
CLASS_INKS = ("1D4ED8", "0B6B4F", "7E22CE", "9A4A06", "B0175C", "3F4C5E")
CLASS_FILLS = ("DBE7FE", "D3F1E3", "EEE1FC", "FDE8CC", "FCE0EE", "DFE5EC")
A4 = 9
CellMaker = Callable[[Any, str], Cell]


def new_workbook() -> Workbook:
    workbook = Workbook(write_only=True)
    for style in (*_text_styles(), *_grid_styles()):
        workbook.add_named_style(style)
    return workbook


def to_bytes(workbook: Workbook) -> bytes:
    buffer = BytesIO()
    workbook.save(buffer)
    return buffer.getvalue()


def new_sheet(workbook: Workbook, title: str, widths: Sequence[float]) -> Any:
    """A sheet that prints on landscape A4, one page wide."""
    sheet = workbook.create_sheet(safe_sheet_title(title, workbook.sheetnames))
    for number, width in enumerate(widths, start=1):
        sheet.column_dimensions[get_column_letter(number)].width = width
    sheet.sheet_view.showGridLines = False
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    setup, margins = sheet.page_setup, sheet.page_margins
    setup.orientation, setup.paperSize, setup.fitToWidth, setup.fitToHeight = "landscape", A4, 1, 0
    margins.left = margins.right = margins.top = 0.4
    margins.bottom, margins.footer = 0.6, 0.3
    sheet.oddFooter.right.text = "Page &P of &N"
    return sheet


def styled(sheet: Any, value: Any, style: str) -> Cell:
    cell = safe_cell(sheet, value)
    quoted = cell.has_style and cell.quotePrefix
    cell.style = style
    if quoted:
        cell.quotePrefix = True
    return cell


def cell_maker(sheet: Any) -> CellMaker:
    """`styled` for one sheet. Styling is slow, and a write-only sheet takes the same cell many times."""
    return lru_cache(maxsize=None, typed=True)(partial(styled, sheet))


def cell_style(look: Look, colour: int = 0, pinned: bool = False) -> str:
    name = f"{look} {colour}" if look in (Look.VISIT, Look.UNEVEN) else str(look)
    return f"{name} pinned" if pinned else name


def _style(
    name: str,
    *,
    fill: str | PatternFill | None = None,
    align: str = "center",
    edge: Side | None = None,
    number_format: str = "General",
    **font: Any,
) -> NamedStyle:
    edge = edge or Side("thin", LINE)
    return NamedStyle(
        name,
        font=Font(**{"name": "Calibri", "size": 10, "color": INK, **font}),
        fill=PatternFill("solid", fill) if isinstance(fill, str) else fill,
        border=Border(edge, edge, edge, edge),
        alignment=Alignment(horizontal=align, vertical="center"),
        number_format=number_format,
    )


def _text_styles() -> Iterator[NamedStyle]:
    header: dict[str, Any] = {"fill": ACCENT, "color": "FFFFFF", "bold": True}
    yield _style("sheet title", align="left", edge=Side(), size=14, bold=True)
    yield _style("section", align="left", edge=Side(), size=11, bold=True)
    yield _style("remark", align="left", edge=Side(), color=MUTED)
    yield _style("header", **header)
    yield _style("header left", align="left", **header)
    yield _style("header day", number_format="d", **header)
    yield _style("text", align="left")
    yield _style("number")
    yield _style("decimal", number_format="0.0")
    yield _style("day", align="left", number_format="ddd d mmm yyyy")
    yield _style("sum", fill=BAND, bold=True)
    yield _style("sum left", fill=BAND, align="left", bold=True)
    yield _style("sum km", fill=BAND, number_format="0", size=8)


def _grid_styles() -> Iterator[NamedStyle]:
    yield _style(Look.FREE)
    yield _style(Look.OFF, fill=BAND, color=MUTED, size=9)
    yield _style(Look.CLOSED, fill=PatternFill("lightUp", "C98A1B", "FFFFFF"))
    yield _style(Look.FORBIDDEN, fill=PatternFill("lightTrellis", BAD, "FFFFFF"))
    for pinned in (False, True):
        edge = Side("medium", INK) if pinned else None
        yield _style(cell_style(Look.BROKEN, pinned=pinned), fill=BAD, color="FFFFFF", bold=True, edge=edge)
        for colour, (ink, fill) in enumerate(zip(CLASS_INKS, CLASS_FILLS, strict=True)):
            for look, underline in ((Look.VISIT, None), (Look.UNEVEN, "single")):
                name = cell_style(look, colour, pinned)
                yield _style(name, fill=fill, color=ink, bold=True, underline=underline, edge=edge)
