"""Excel workbooks and templates, with or without macros.

The parts are read directly: openpyxl drops shapes, and takes a formula with no value for an empty cell.
"""

import io
import re
import zipfile
from datetime import datetime

from openpyxl.utils import coordinate_to_tuple

from ....document import Document
from .date_formats import serial_of
from .markup import Element, attribute, every, first, is_set, name_of, words_of
from .package import Package
from .visible_cells import Look, Place, Sheet, document_of
from .xlsx_drawings import read_linked_parts
from .xlsx_styles import Styles, runs_of

_LAST_COLUMN = 16_384
_LAST_ROW = 1_048_576
# In points and in characters. Nothing can be made out in less.
_LOWEST_ROW, _NARROWEST_COLUMN = 2, 0.3


def read_xlsx(data: bytes, file: str) -> Document:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        book = _Workbook(Package(archive), file)
        return document_of(file, map(book.sheet, every(book.root, "sheets/sheet")))


def _place(reference: str) -> Place:
    return coordinate_to_tuple(reference.replace("$", ""))


class _Workbook:
    def __init__(self, package: Package, file: str) -> None:
        self._package, self._file = package, file
        self.root = package.xml("xl/workbook.xml")
        self._links = package.links("xl/workbook.xml")
        parts = {link.kind: link.target for link in self._links.values()}
        styles, strings = (package.xml(parts[k]) if k in parts else None for k in ("styles", "sharedStrings"))
        self._styles, self._strings = Styles(styles), every(strings, "si")
        # A program that cannot calculate stores 0 for each formula, and asks for this.
        self._awaits_calculation = is_set(first(self.root, "calcPr"), "fullCalcOnLoad")

    def sheet(self, entry: Element) -> Sheet:
        sheet = Sheet(self._file, attribute(entry, "name"), attribute(entry, "state", "visible") != "visible")
        sheet.from_1904 = is_set(first(self.root, "workbookPr"), "date1904")
        if sheet.is_hidden:
            return sheet
        part = self._links[attribute(entry, "id")].target
        root = self._package.xml(part)
        for merged in every(root, "mergeCells/mergeCell"):
            corners = attribute(merged, "ref").split(":")
            sheet.merge(_place(corners[0]), _place(corners[-1]))
        _hide_columns(sheet, root)
        self._read_rows(sheet, root)
        for code in every(root, "headerFooter/*"):
            (sheet.heads if name_of(code).endswith("Header") else sheet.feet).append(words_of(code))
        for rules in every(root, ".//conditionalFormatting"):
            if any(self._styles.alters_text(rule) for rule in every(rules, "cfRule")):
                where = attribute(rules, "sqref") or words_of(first(rules, "sqref"))
                sheet.unread(f"a rule that may strike out, hide or reword cells {where}")
        read_linked_parts(sheet, self._package, part, root)
        return sheet

    def _read_rows(self, sheet: Sheet, root: Element) -> None:
        # A table's style, a rule or a picture may put a colour behind white letters.
        backdrops = ("tableParts/*", "conditionalFormatting", "picture")
        is_plain = not any(every(root, path) for path in backdrops)
        number = 0
        for row in every(root, "sheetData/row"):
            number, column = min(int(row.get("r") or number + 1), _LAST_ROW), 0
            if is_set(row, "hidden") or float(row.get("ht") or _LOWEST_ROW) < _LOWEST_ROW:
                sheet.hidden_rows.add(number)
            for cell in row:
                column = _place(reference)[1] if (reference := cell.get("r")) else column + 1
                if len(cell):
                    look = self._styles.look(int(cell.get("s") or 0))
                    self._read_cell(
                        sheet, (number, column), cell, look if is_plain else look._replace(is_invisible=False)
                    )

    def _read_cell(self, sheet: Sheet, place: Place, cell: Element, look: Look) -> None:
        parts = {name_of(part): part for part in cell}
        kind, stored = cell.get("t", "n"), parts["v"].text or "" if "v" in parts else ""
        is_empty_text = kind == "str" and "v" in parts
        is_awaited = stored == "0" and self._awaits_calculation
        if "is" in parts or (kind == "s" and stored):
            text, is_struck = runs_of(parts["is"] if "is" in parts else self._strings[int(stored)], look)
            sheet.put(place, _unescaped(text), look._replace(is_struck=is_struck))
        elif "f" in parts and (is_awaited or not (stored or is_empty_text)):
            sheet.put_unread(place, "a formula with no stored value")
        elif kind == "e":
            sheet.put_unread(place, "a picture" if cell.get("vm") else f"the error {stored}")
        elif kind == "b":
            sheet.put(place, "TRUE" if stored == "1" else "FALSE", look)
        elif kind == "d" and stored:
            moment = datetime.fromisoformat(stored if "-" in stored else f"1899-12-31T{stored}")
            sheet.put(place, serial_of(moment) - 1462 * (sheet.from_1904 and "-" in stored), look)
        elif stored:
            sheet.put(place, float(stored) if kind == "n" else _unescaped(stored), look)


def _hide_columns(sheet: Sheet, root: Element) -> None:
    for columns in every(root, "cols/col")[:_LAST_COLUMN]:
        if is_set(columns, "hidden") or float(columns.get("width") or 1) < _NARROWEST_COLUMN:
            left, right = (min(int(columns.get(end) or 0), _LAST_COLUMN) for end in ("min", "max"))
            sheet.hidden_columns.update(range(left, right + 1))


def _unescaped(text: str) -> str:
    return re.sub(r"_x(00[0-9A-Fa-f]{2})_", lambda code: chr(int(code[1], 16)), text)
