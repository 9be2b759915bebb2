"""XML Spreadsheet 2003, which many web sites send under the name .xls."""

import re
from datetime import datetime

from .....model.limits import CELLS
from ....document import Document
from ...characters import raised
from .date_formats import serial_of
from .markup import Element, attribute, every, first, is_set, name_of, parsed, words_of
from .visible_cells import Look, Place, Sheet, document_of

_NAMED_FORMATS = {
    "General Number": "General", "General Date": "d-m-yyyy h:mm", "Long Date": "d-m-yyyy",
    "Medium Date": "d-m-yyyy", "Short Date": "d-m-yyyy", "Long Time": "h:mm:ss AM/PM",
    "Medium Time": "h:mm AM/PM", "Short Time": "h:mm", "Currency": "#,##0.00", "Euro Currency": "€#,##0.00",
    "Fixed": "0.00", "Standard": "#,##0.00", "Percent": "0.00%", "Scientific": "0.00E+00",
    "Yes/No": '"Yes";"Yes";"No"', "True/False": '"True";"True";"False"', "On/Off": '"On";"On";"Off"',
}  # fmt: skip


def read_xml_spreadsheet(text: str, file: str) -> Document:
    root = parsed(re.sub(r"^\s*<\?xml\s[^>]*>", "", text).encode("utf-8", "replace"))
    looks: dict[str, Look] = {}
    for style in every(root, "Styles/Style"):
        parent = looks.get(attribute(style, "Parent", "Default"), Look())
        code = attribute(first(style, "NumberFormat"), "Format", parent.code)
        font = first(style, "Font")
        is_struck = parent.is_struck if font is None else is_set(font, "StrikeThrough")
        looks[attribute(style, "ID")] = Look(_NAMED_FORMATS.get(code, code), is_struck)
    return document_of(file, (_sheet(one, looks, file) for one in every(root, "Worksheet")))


def _sheet(element: Element, looks: dict[str, Look], file: str) -> Sheet:
    options = first(element, "WorksheetOptions")
    sheet = Sheet(file, attribute(element, "Name"), "Hidden" in words_of(first(options, "Visible")))
    sheet.heads += [attribute(one, "Data") for one in every(options, "PageSetup/Header")]
    sheet.feet += [attribute(one, "Data") for one in every(options, "PageSetup/Footer")]
    styles: dict[int, str] = {}
    for column, numbers in _numbered(every(element, "Table/Column"), "Span"):
        sheet.hidden_columns.update(numbers if _is_hidden(column, "Width") else ())
        styles |= dict.fromkeys(numbers, attribute(column, "StyleID"))
    usual = attribute(first(element, "Table"), "StyleID", "Default")
    for row, numbers in _numbered(every(element, "Table/Row"), "Span"):
        sheet.hidden_rows.update(numbers if _is_hidden(row, "Height") else ())
        for cell, columns in _numbered(every(row, "Cell"), "MergeAcross"):
            place, down = (numbers[0], columns[0]), _count(cell, "MergeDown")
            if down or len(columns) > 1:
                sheet.merge(place, (place[0] + down, columns[-1]))
            style = attribute(cell, "StyleID") or attribute(row, "StyleID") or styles.get(place[1]) or usual
            _read_cell(sheet, place, cell, looks.get(style, Look()))
    if any(
        "line-through" in attribute(one, "Style") for one in every(element, "ConditionalFormatting//Format")
    ):
        sheet.unread("a rule that may strike out cells")
    return sheet


def _count(element: Element, name: str) -> int:
    return max(0, int(attribute(element, name) or 0))


def _numbered(elements: list[Element], span: str) -> list[tuple[Element, range]]:
    found, last, covered = list[tuple[Element, range]](), 0, 0
    for element in elements:
        start = _count(element, "Index") or last + 1
        last = start + _count(element, span)
        CELLS.check((covered := covered + last - start) / 2)
        found.append((element, range(start, last + 1)))
    return found


def _is_hidden(element: Element, size: str) -> bool:
    return is_set(element, "Hidden") or float(attribute(element, size) or 1) == 0


def _read_cell(sheet: Sheet, place: Place, cell: Element, look: Look) -> None:
    sheet.comment(place, words_of(first(cell, "Comment")))
    data = first(cell, "Data")
    kind, text = attribute(data, "Type"), "" if data is None else _unstruck(data)
    if kind == "Error":
        sheet.put_unread(place, f"the error {text}")
    elif not text.strip():
        if attribute(cell, "Formula") and kind != "String":
            sheet.put_unread(place, "a formula with no stored value")
        elif words_of(data).strip():
            sheet.struck_rows.add(place[0])
    elif kind == "Boolean":
        sheet.put(place, "TRUE" if text == "1" else "FALSE", look)
    else:
        is_bare_date = kind == "DateTime" and look.code == "General"
        sheet.put(place, _value(kind, text), look._replace(code="d-m-yyyy") if is_bare_date else look)


def _value(kind: str, text: str) -> str | float:
    try:
        if kind == "DateTime":
            return serial_of(datetime.fromisoformat(text.strip()))
        return float(text) if kind == "Number" else text
    except ValueError:
        return text


def _unstruck(element: Element) -> str:
    inner = "".join(("" if name_of(one) == "S" else _unstruck(one)) + (one.tail or "") for one in element)
    text = (element.text or "") + inner
    return raised(text) if name_of(element) == "Sup" else text
