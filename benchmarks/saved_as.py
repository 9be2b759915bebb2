"""One circular's text, saved in each format that circdiff reads."""

import csv
import io
import zipfile
from collections.abc import Callable, Iterator
from email.message import EmailMessage
from functools import partial
from html import escape
from itertools import groupby
from typing import Any

import docx
import openpyxl
import pypdfium2
from generated import typeset

Row = tuple[list[str], list[list[str]]]


def blocks(text: str) -> Iterator[str | list[Row]]:
    """Paragraphs, and tables: each row's cells, with the rows of the table in its last cell."""
    for block in text.strip().split("\n\n"):
        if "\t" not in block:
            yield block
            continue
        rows: list[Row] = []
        for is_nested, lines in groupby((line.split("\t") for line in block.split("\n")), lambda c: not c[0]):
            if is_nested:
                rows[-1][1].extend(cells[1:] for cells in lines)
            else:
                rows += [(cells, []) for cells in lines]
        yield rows


def web_page(text: str) -> bytes:
    def table(rows: list[Row]) -> str:
        return f"<table>{''.join(row(*one) for one in rows)}</table>" if rows else ""

    def row(cells: list[str], nested: list[list[str]]) -> str:
        inner = table([(one, []) for one in nested])
        return f"<tr><td>{'</td><td>'.join(map(escape, cells))}{inner}</td></tr>\n"

    body = (f"<p>{escape(one)}</p>\n" if isinstance(one, str) else table(one) for one in blocks(text))
    return f"<!doctype html><meta charset=utf-8>{''.join(body)}".encode()


def word(text: str) -> bytes:
    def add(parent: Any, rows: list[Row]) -> None:
        table = parent.add_table(0, max(len(cells) for cells, _ in rows))
        for texts, nested in rows:
            cells = table.add_row().cells
            for cell, words in zip(cells, texts, strict=False):
                cell.text = words
            if nested:
                add(cells[-1], [(one, []) for one in nested])

    document = docx.Document()
    for block in blocks(text):
        document.add_paragraph(block) if isinstance(block, str) else add(document, block)
    return saved(document)


def book_of(rows: list[list[Any]]) -> openpyxl.Workbook:
    """Text stays text, even where it begins as a formula does."""
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append([cell or None for cell in row])
    for cell in (cell for row in book.active for cell in row if isinstance(cell.value, str)):
        cell.data_type = "s"
    return book


def workbook(text: str) -> bytes:
    return saved(book_of([line.split("\t") for line in text.split("\n")]))


def delimited(rows: list[list[str]], delimiter: str = ",") -> str:
    csv.writer(out := io.StringIO(), delimiter=delimiter).writerows(rows)
    return out.getvalue()


def comma_separated(text: str) -> bytes:
    rows = [line.split("\t") for line in text.split("\n")]
    width = max(map(len, rows))
    return delimited([row + [""] * (width - len(row)) for row in rows]).encode("utf-8-sig")


def scanned(pdf: bytes, degrees: float = 0.0, quality: int = 90) -> bytes:
    """Its pages at 200 dpi, turned, as JPEG."""
    pages = (page.render(scale=200 / 72, grayscale=True).to_pil() for page in pypdfium2.PdfDocument(pdf))
    first, *rest = [page.rotate(degrees, resample=3, fillcolor=255, expand=degrees >= 90) for page in pages]
    first.save(out := io.BytesIO(), "PDF", resolution=200, save_all=True, append_images=rest, quality=quality)
    return out.getvalue()


def letter_and_annexure(text: str) -> bytes:
    letter, title, annexure = text.partition("Contract Specifications")
    return zipped({"letter.pdf": typeset(letter), "annexure.docx": word(title + annexure)})


def mail(text: str) -> bytes:
    message = EmailMessage()
    message["Subject"] = "New circular"
    message.set_content("It is attached.")
    message.add_attachment(typeset(text), "application", "pdf", filename="circular.pdf")
    return message.as_bytes()


def zipped(members: dict[str, bytes | str]) -> bytes:
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return out.getvalue()


def saved(document: Any) -> bytes:
    out = io.BytesIO()
    document.save(out)
    return out.getvalue()


FORMATS: dict[str, Callable[[str], bytes]] = {
    "text": str.encode,
    "PDF": partial(typeset, split_rows=True),
    "PDF without rules": partial(typeset, ruled=False, split_rows=True),
    "DOCX": word,
    "HTML": web_page,
    "XLSX": workbook,
    "CSV": comma_separated,
    "ZIP": letter_and_annexure,
    "EML": mail,
}
