"""Web pages and XML under the name .xls."""

import quopri

import pytest

from scheduler.exchange.tables import UnreadableFile, limits
from scheduler.exchange.tables.files import read_sheets
from scheduler.exchange.tables.sheet import BrokenCell
from tests.exchange.spreadsheets import SAMPLES, clean_rows, parts_of, spreadsheet_ml, web_archive

PAGE = "<table><tr><th>Code<th>Class<th>Name<tr><td>0042<td>A<td>{}</table>"


def cells(content):
    [sheet] = read_sheets(content.encode() if isinstance(content, str) else content, lambda text: False)
    return sheet.rows


@pytest.mark.parametrize(
    "content",
    [
        PAGE.format("Café &amp; Co").encode(),
        PAGE.format("Caf&eacute;&nbsp;& Co")
        .upper()
        .replace("CAF&EACUTE;&NBSP;& CO", "Caf&eacute; & Co")
        .encode(),
        PAGE.format("<b>Café</b>\n &amp;<br>Co<script>alert('<td>')</script>").encode("utf-16"),
        f"<meta charset=iso-8859-1>{PAGE.format('Café & Co')}".encode(),
        f"<meta charset=utf-8>{PAGE.format('Café & Co')}".encode("cp1252"),
        f"<meta charset=macintosh>{PAGE.format('Café & Co')}".encode("mac_roman"),
        PAGE.format("<table><tr><td>Café &amp;<tr><td>Co</table>").encode(),
        f"<html><table><tr><td>{PAGE.format('Café & Co')}</td></tr></table></html>".encode("utf-8-sig"),
        web_archive(quopri.encodestring(PAGE.format('<font face="x">Café & Co').encode("cp1252"))),
    ],
    ids=range(9),
)
def test_a_web_page_reads_the_same_however_it_was_written(content):
    assert [(row.code, row.name) for row in clean_rows(content)] == [("0042", "Café & Co")]


def test_a_tall_cell_keeps_the_later_ones_in_their_columns():
    page = "<table><tr><td rowspan=2>North<td colspan=2>a<td>b<tr><td>c<td>d<td>#N/A</table>"
    assert cells(page) == {1: {1: "North", 2: "a", 4: "b"}, 2: {1: "North", 2: "c", 3: "d", 4: "#N/A"}}
    assert isinstance(cells(page)[2][4], BrokenCell)


def test_spreadsheet_ml_keeps_places_formats_and_errors():
    content = spreadsheet_ml(
        '<Row ss:Index="3"><Cell ss:StyleID="code" ss:MergeDown="1"><Data ss:Type="Number">42</Data></Cell>'
        '<Cell ss:Index="4"><Data ss:Type="DateTime">2027-03-15T00:00:00.000</Data></Cell>'
        '<Cell><Data ss:Type="Error">#N/A</Data></Cell></Row>'
        '<Row><Cell ss:Index="2"><Data ss:Type="Number">R & D</Data><Comment><Data>No</Data></Comment></Cell>'
        '<Cell><Data ss:Type="Boolean">1</Data></Cell><Cell><Data><![CDATA[a & b]]></Data></Cell></Row>'
    )
    rows = cells(content)
    assert rows == {
        3: {1: "0042", 4: "2027-03-15", 5: "#N/A"},
        4: {1: "0042", 2: "R & D", 3: "TRUE", 4: "a & b"},
    }
    assert isinstance(rows[3][5], BrokenCell)


def test_a_flat_opendocument_file_reads_like_a_zipped_one():
    content = (SAMPLES / "dealers.ods").read_bytes()
    flat = parts_of(content)["content.xml"].replace(b"office:document-content", b"office:document")
    flat += b"<!-- application/vnd.oasis.opendocument.spreadsheet -->"
    assert [sheet.rows for sheet in read_sheets(flat, bool)] == [
        sheet.rows for sheet in read_sheets(content, bool)
    ]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_no_entity_is_expanded_and_no_other_file_is_loaded(tmp_path, encoding):
    (secret := tmp_path / "other.txt").write_text("another file")
    doctype = f'<!DOCTYPE a [<!ENTITY own "expanded"><!ENTITY other SYSTEM "{secret.as_uri()}">]>'
    with pytest.raises(UnreadableFile, match="never read"):
        cells(
            (doctype + spreadsheet_ml("<Row><Cell><Data>&own;&other;</Data></Cell></Row>")).encode(encoding)
        )
    page = f'{doctype}<table><tr><td>&own;&other;<iframe src="{secret.as_uri()}"></iframe></table>'
    assert cells(page.encode(encoding)) == {1: {1: "&own;&other;"}}


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: "<table>" + "<tr><td>1" * 101_000, "more than 100,000 rows"),
        (
            lambda: spreadsheet_ml("<Row><Cell><Data>1</Data></Cell></Row>" * 101_000),
            "more than 100,000 rows",
        ),
        (lambda: "<table><tr>" + "<td>1" * 1_000, "more than 200 columns"),
        (lambda: spreadsheet_ml('<Row><Cell ss:Index="99999999"/></Row>'), "more than 200 columns"),
        (lambda: "<table><tr><td>" * 100, "more than 50 deep"),
        (lambda: "<p>" + "<" * (limits.MAX_XML_TAGS + 1), "too many cells"),
        (lambda: "<table><tr><td>1</td></tr><!-- <tr><td>2</td></tr></table>", "middle of its table"),
        (lambda: "<html><p>Please log in</p></html>", "no table in it"),
        (lambda: '<?xml version="1.0"?><customers/>', "no table in it"),
    ],
)
def test_what_cannot_be_read_is_refused_with_the_cause(make, cause):
    with pytest.raises(UnreadableFile, match=cause):
        cells(make())
