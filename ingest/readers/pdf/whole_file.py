"""A PDF's pages, one at a time, and the document that they make."""

from collections.abc import Iterator, Sequence
from itertools import groupby, takewhile

from ....model.base import Caution, Source
from ....model.errors import CircdiffError, UnreadableError
from ....model.limits import LimitError
from ...document import Block, Document
from ..containers.members import Allowance, ReadMember, unread_attachment
from ..embedded_pictures import picture_read, unread_picture
from ..layout import gutter_tables
from ..layout.printed_lines import Line
from ..layout.running_headers import EdgeLine, Edges, find_furniture
from .geometry import PageContent, Remark
from .layout.tables_and_lines import Page, PlacedTable, lay_out, placed_at, whole
from .pdfium import library
from .scans.picture_files import PicturePages
from .text_or_ocr import PdfPages, pages_of

# As shares of a page's height: where furniture may stand, and where a bare figure is a page number.
_EDGE, _FOOT = 0.16, 0.1


def read_pdf(data: bytes, file: str, read: ReadMember, allowance: Allowance, *, is_picture: bool) -> Document:
    with pages_of(data, file, is_picture=is_picture) as pages:
        document = read_pages(pages, file)
    # PDFium is free again by now, as an attached PDF needs it.
    attached = list(pages.attached) if isinstance(pages, PdfPages) else []
    allowance.take([len(content) for _, content in attached])
    for name, content in attached:
        try:
            document.attachments.append(read(content, f"{file}/{name}"))
        except UnreadableError as error:
            document.warnings.append(unread_attachment(error))
    return document


def read_pages(opened: PdfPages | PicturePages, file: str) -> Document:
    pages: list[Page] = []
    unread: dict[str, list[int]] = {}
    remarks: dict[Remark, list[int]] = {}
    for number in range(1, len(opened) + 1):
        try:
            content = opened.read(number - 1)
            pages.append(lay_out(content, file, number))
            for remark in dict.fromkeys(content.remarks):
                remarks.setdefault(remark, []).append(number)
        except LimitError:
            raise
        except CircdiffError as error:
            unread.setdefault(str(error), []).append(number)
        except library.PdfiumError:
            unread.setdefault("it is corrupt", []).append(number)
    if not any(page.items for page in pages) and not (isinstance(opened, PdfPages) and any(opened.attached)):
        raise UnreadableError(file, next(iter(unread), "there is no text in it"))
    warnings = [
        Caution(code="unread_page", message=f"{file}, {_pages(numbers)}: not read, because {cause}.")
        for cause, numbers in unread.items()
    ]
    warnings += _about_pictures(pages, file)
    warnings += [
        Caution(code=code, message=f"{file}, {_pages(numbers)}: {what}.")
        for (code, what), numbers in remarks.items()
    ]
    if scanned := [page.number for page in pages if page.ocr]:
        message = f"{file}, {_pages(scanned)}: read by OCR, which can misread a figure. Check the original."
        warnings.append(Caution(code="ocr", message=message))
    furniture = _remove_furniture(pages)
    return Document(file, list(_blocks(pages, file)), furniture, warnings=warnings)


def _about_pictures(pages: Sequence[Page], file: str) -> Iterator[Caution]:
    by_cause: dict[str | None, list[int]] = {}
    for page in pages:
        for cause in dict.fromkeys(inset.cause for inset in page.insets):
            by_cause.setdefault(cause, []).append(page.number)
    for cause, numbers in by_cause.items():
        place = f"{file}, {_pages(numbers)}"
        yield unread_picture(place, cause) if cause else picture_read(place)


def blocks_of_page(content: PageContent) -> list[Block]:
    return list(_blocks([lay_out(content, "", 1)], ""))


def _remove_furniture(pages: Sequence[Page]) -> list[str]:
    found = find_furniture([_edges(page) for page in pages])
    for page, lines in zip(pages, found, strict=True):
        page.items = [item for at, item in enumerate(page.items) if all(at != line.place for line in lines)]
    return list(dict.fromkeys(line.text for lines in found for line in lines))


def _edges(page: Page) -> Edges:
    lines = [
        EdgeLine(at, item.text, not _EDGE <= item.top / page.height <= 1 - _FOOT)
        if isinstance(item, Line) and not _EDGE < item.top / page.height < 1 - _EDGE
        else None
        for at, item in enumerate(page.items)
    ]
    head, foot = ([line for line in takewhile(bool, side) if line] for side in (lines, lines[::-1]))
    return head, foot


def _pages(numbers: Sequence[int]) -> str:
    is_run = len(numbers) > 2 and numbers[-1] - numbers[0] + 1 == len(numbers)
    listed = f"{numbers[0]}–{numbers[-1]}" if is_run else ", ".join(map(str, numbers))
    return f"page{'s' * (len(numbers) > 1)} {listed}"


def _blocks(pages: Sequence[Page], file: str) -> Iterator[Block]:
    """Lines run on from page to page, and so do paragraphs and tables without rules."""
    by_number = {page.number: page for page in pages}

    def locate(line: Line) -> Source:
        box = whole((line.left, line.top, line.right, line.bottom))
        page = by_number[line.page or 0]
        source = Source(file=file, page=line.page, box=box, ocr=page.ocr)
        return placed_at(source, box, page.insets) if page.insets else source

    for first in (page.items[0] for page in pages if page.items):
        if isinstance(first, PlacedTable):
            first.table.rows[0].new_page = True
        else:
            first.gap = False
    for _, group in groupby((item for page in pages for item in page.items), key=type):
        items = list(group)
        yield from (item.table for item in items if isinstance(item, PlacedTable))
        yield from gutter_tables.blocks_of([item for item in items if isinstance(item, Line)], locate)
