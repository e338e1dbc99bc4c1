"""The XML inside a zipped workbook, unpacked only within the limits."""

import re
from collections.abc import Iterator
from io import BytesIO
from xml.etree.ElementTree import Element, iterparse
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile

from . import limits


class Archive:
    def __init__(self, content: bytes) -> None:
        self._zip = ZipFile(BytesIO(content))
        self._parts = {_key(part.filename): part for part in self._zip.infolist()}
        self._bytes = self._tags = 0
        self._check_size(sum(part.file_size for part in self._parts.values()))

    def __contains__(self, name: str) -> bool:
        return _key(name) in self._parts

    def read(self, name: str) -> bytes:
        part = self._parts[_key(name)]
        if part.compress_type not in (ZIP_STORED, ZIP_DEFLATED):
            raise BadZipFile("Spreadsheets use no other compression.")
        self._bytes += part.file_size
        self._check_size(self._bytes)
        with self._zip.open(part) as stream:
            xml = stream.read(
                part.file_size
            )  # a part that understates its size is cut off, then fails its check
        self._tags += xml.count(b"<")
        limits.check_tag_count(self._tags)
        if b"<!DOCTYPE" in (xml.replace(b"\0", b"") if b"\0" in xml[:8] else xml):  # also in UTF-16
            raise BadZipFile("Spreadsheets declare no entities.")
        return xml

    def _check_size(self, size: int) -> None:
        if size > limits.MAX_UNPACKED_BYTES:
            raise limits.too_large(f"unpacks to more than {limits.MAX_UNPACKED_BYTES // 2**20} MB")


def elements(xml: bytes, *names: str) -> Iterator[tuple[str, Element]]:
    """Each finished element with one of the names, in any namespace. It is emptied after use."""
    wanted: dict[str, str | None] = {}
    for _, element in iterparse(BytesIO(xml)):
        if element.tag not in wanted:
            wanted[element.tag] = local_name(element.tag) if local_name(element.tag) in names else None
        if name := wanted[element.tag]:
            yield name, element
            element.clear()


def local_name(tag: str) -> str:
    return tag.rpartition("}")[2]


def check_rows_unparsed(xml: bytes, row_end: bytes, value: re.Pattern[bytes]) -> None:
    """Counts the filled rows by their bytes, which refuses a huge sheet long before parsing it would."""
    if xml.count(row_end) > limits.MAX_ROWS:
        limits.check_row_count(sum(1 for row in xml.split(row_end) if value.search(row)))


def _key(name: str) -> str:
    return name.replace("\\", "/").lstrip("/").lower()
