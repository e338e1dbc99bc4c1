"""The workbook's look, as named styles."""

from collections.abc import Iterator
from typing import Any

from openpyxl.styles import Alignment, Border, Font, NamedStyle, PatternFill, Side

from scheduler.display.cells import Look

ACCENT, INK, MUTED, BAND, LINE, BAD = "0F766E", "1C2530", "566270", "ECEEF1", "D0D5DB", "B42318"
CLASS_INKS = ("1D4ED8", "0B6B4F", "7E22CE", "9A4A06", "B0175C", "3F4C5E")
CLASS_FILLS = ("DBE7FE", "D3F1E3", "EEE1FC", "FDE8CC", "FCE0EE", "DFE5EC")


def named_styles() -> Iterator[NamedStyle]:
    yield from _text_styles()
    yield from _grid_styles()


def opening_a_group(style: str) -> str:
    """The same style under a heavy line."""
    return f"{style} first"


def cell_style(look: Look, colour: int = 0, pinned: bool = False) -> str:
    name = f"{look} {colour}" if look in (Look.VISIT, Look.UNEVEN) else str(look)
    return f"{name} pinned" if pinned else name


def _style(
    name: str,
    *,
    fill: str | PatternFill | None = None,
    align: str = "center",
    edge: Side | None = None,
    top: Side | None = None,
    number_format: str = "General",
    **font: Any,
) -> NamedStyle:
    edge = edge or Side("thin", LINE)
    return NamedStyle(
        name,
        font=Font(**{"name": "Calibri", "size": 10, "color": INK, **font}),
        fill=PatternFill("solid", fill) if isinstance(fill, str) else fill,
        border=Border(edge, edge, top or edge, edge),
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
    plain: dict[str, dict[str, Any]] = {
        "text": {"align": "left"},
        "number": {},
        "decimal": {"number_format": "0.0"},
        "time": {"number_format": "hh:mm"},
    }
    for name, look in plain.items():
        yield _style(name, **look)
        yield _style(opening_a_group(name), top=Side("medium", INK), **look)
    day: dict[str, Any] = {"align": "left", "number_format": "ddd d mmm yyyy"}
    yield _style("day", **day)
    yield _style("same day", color=MUTED, size=9, **day)
    yield _style(opening_a_group("same day"), top=Side("medium", INK), fill=BAND, bold=True, **day)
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
