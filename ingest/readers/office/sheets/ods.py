"""OpenDocument spreadsheets, which store each cell's text as it is shown."""

import io
import re
import zipfile
from collections.abc import Iterator
from datetime import date
from itertools import product

from .....model.dates import spoken
from .....model.errors import UnreadableError
from .....model.limits import CELL_LENGTH, CELLS, SPAN
from ....document import Document
from ...characters import raised
from .markup import Element, attribute, every, first, name_of, words_of
from .package import Package
from .visible_cells import Look, Place, Sheet, document_of
from .xlsx_drawings import place_picture

_MANIFEST = "META-INF/manifest.xml"
_SPACES = {"s": " ", "tab": " ", "line-break": "\n"}
_LAST_ROW, _LAST_COLUMN = 1_048_576, 16_384
_ERROR = re.compile(r"#[A-Z/0]{3,6}[!?]?|Err:\d+")
_NUMERIC_DATE = re.compile(r"\d{1,4}([/.-])\d{1,2}\1\d{1,4}")


def read_ods(data: bytes, file: str) -> Document:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        package = Package(archive)
        if package.has(_MANIFEST) and every(package.xml(_MANIFEST), ".//encryption-data"):
            raise UnreadableError(file, "the workbook is password-protected. Save it without one")
        book = _Workbook(package, file)
        return document_of(file, map(book.sheet, every(book.root, "body/spreadsheet/table")))


def _repeated(
    parent: Element, names: tuple[str, ...], unit: str, most: int
) -> Iterator[tuple[Element, range]]:
    """Rows, columns or cells, through the groups that hold them, each with the numbers that it stands for."""

    def within(element: Element) -> Iterator[Element]:
        for child in element:
            if name_of(child) in names:
                yield child
            elif name_of(child).endswith(("-group", "-rows", "-columns")):
                yield from within(child)

    start = 1
    for element in within(parent):
        end = min(start + max(1, int(attribute(element, f"number-{unit}-repeated", "1"))), most + 1)
        yield element, range(start, end)
        start = end


class _Workbook:
    def __init__(self, package: Package, file: str) -> None:
        self._package, self._file = package, file
        self.root = package.xml("content.xml")
        shared = package.xml("styles.xml") if package.has("styles.xml") else None
        styles = [*every(shared, "styles/style"), *every(self.root, "automatic-styles/style")]
        self._styles = {attribute(style, "name"): style for style in styles}
        self._pages = {attribute(page, "name"): page for page in every(shared, "master-styles/master-page")}

    def sheet(self, table: Element) -> Sheet:
        style = attribute(table, "style-name")
        sheet = Sheet(self._file, attribute(table, "name"), self._property(style, "display") == "false")
        page = self._pages.get(attribute(self._styles.get(style), "master-page-name"))
        sheet.heads, sheet.feet = (self._margin(first(page, name)) for name in ("header", "footer"))
        styles: dict[int, str] = {}
        for column, numbers in _repeated(table, ("table-column",), "columns", _LAST_COLUMN):
            sheet.hidden_columns.update(numbers if self._is_hidden(column, "column-width") else ())
            styles |= dict.fromkeys(numbers, attribute(column, "default-cell-style-name"))
        for row, rows in _repeated(table, ("table-row",), "rows", _LAST_ROW):
            sheet.hidden_rows.update(rows if self._is_hidden(row, "row-height") else ())
            for cell, columns in _repeated(
                row, ("table-cell", "covered-table-cell"), "columns", _LAST_COLUMN
            ):
                if len(cell) or attribute(cell, "formula") or attribute(cell, "value-type"):
                    SPAN.check(len(columns))
                    CELLS.check(len(rows) * len(columns) + len(sheet.texts))
                    own = attribute(cell, "style-name") or attribute(row, "default-cell-style-name")
                    for place in product(rows, columns):
                        self._read_cell(sheet, place, cell, own or styles.get(place[1], ""))
        for shape in every(table, "shapes/*"):
            self._read_shape(sheet, shape, 0)
        for rule in every(table, "conditional-formats//condition"):
            if self._is_struck(attribute(rule, "apply-style-name").replace(" ", "_20_"), inherited=False):
                sheet.unread("a rule that may strike out cells")
        return sheet

    def _property(self, style: str, name: str) -> str:
        seen: set[str] = set()
        while style in self._styles and style not in seen:
            seen.add(style)
            if value := next(filter(None, (attribute(one, name) for one in self._styles[style])), ""):
                return value
            style = attribute(self._styles[style], "parent-style-name")
        return ""

    def _is_hidden(self, element: Element, size: str) -> bool:
        is_flat = re.fullmatch(r"0(?:\.0+)?[a-z]+", self._property(attribute(element, "style-name"), size))
        return bool(is_flat) or attribute(element, "visibility", "visible") != "visible"

    def _is_struck(self, style: str, *, inherited: bool) -> bool:
        lines = {self._property(style, f"text-line-through-{name}") for name in ("style", "type")} - {""}
        return "none" not in lines if lines else inherited

    def _margin(self, margin: Element | None) -> list[str]:
        fields = {
            "page-number": "&P",
            "page-count": "&N",
            "sheet-name": "",
            "date": "",
            "time": "",
            "title": "",
        }
        lines = [] if attribute(margin, "display") == "false" else every(margin, ".//p")
        return [self._text(line, False, _SPACES | fields) for line in lines]

    def _text(self, element: Element, is_struck: bool, marks: dict[str, str] = _SPACES) -> str:
        style = attribute(element, "style-name")
        is_struck = self._is_struck(style, inherited=is_struck)
        pieces = ["" if is_struck else element.text or ""]
        for child in element:
            name = name_of(child)
            pieces.append(marks[name] if name in marks else self._text(child, is_struck, marks))
            pieces.append("" if is_struck else child.tail or "")
        CELL_LENGTH.check(len(text := "".join(pieces)))
        return raised(text) if self._property(style, "text-position").startswith(("super", "33")) else text

    def _read_cell(self, sheet: Sheet, place: Place, cell: Element, style: str) -> None:
        across, down = (int(attribute(cell, f"number-{unit}-spanned", "1")) for unit in ("columns", "rows"))
        if across > 1 or down > 1:
            sheet.merge(place, (place[0] + down - 1, place[1] + across - 1))
        lines = [child for child in cell if name_of(child) in ("p", "h")]
        for child in cell:
            if name_of(child) == "annotation":
                sheet.comment(place, " ".join(map(words_of, every(child, "p"))))
            elif name_of(child) not in ("p", "h", "detective"):
                self._read_shape(sheet, child, place[0])
        text = "\n".join(self._text(line, self._is_struck(style, inherited=False)) for line in lines)
        stored, day = attribute(cell, "value"), attribute(cell, "date-value")[:10]
        if attribute(cell, "formula") and _ERROR.fullmatch(text):
            sheet.put_unread(place, f"the error {text}")
        elif not lines and attribute(cell, "formula") and not attribute(cell, "value-type"):
            sheet.put_unread(place, "a formula with no stored value")
        elif not lines and (stored or day):
            sheet.put_unread(place, "a value that is stored without the text that shows it")
        elif not text.strip() and any(words_of(line).strip() for line in lines):
            sheet.struck_rows.add(place[0])
        else:
            sheet.put(
                place, _NUMERIC_DATE.sub(spoken(date.fromisoformat(day)), text) if day else text, Look()
            )

    def _read_shape(self, sheet: Sheet, shape: Element, row: int) -> None:
        row = row or 1
        if name_of(shape) == "control" or every(shape, ".//object") or every(shape, ".//object-ole"):
            sheet.unread(f"a chart, control or embedded object at row {row}")
            return
        sheet.text_box(row, [self._text(line, False) for line in every(shape, ".//p")])
        for part in (attribute(picture, "href") for picture in every(shape, ".//image")):
            if self._package.has(part):
                place_picture(sheet, self._package.read(part), row)
            else:
                sheet.warn("unread_picture", f"the picture at row {row} was not read.")
