"""Read a picture that stands inside a document, or say that it was not read."""

import hashlib

from ...model.base import Caution, Source
from ..document import Block, Paragraph


def read_picture(data: bytes, source: Source) -> tuple[list[Block], list[Caution]]:
    """Its words and tables, by OCR. A logo, a rule or a signature gives nothing; all else, a warning."""
    found = _blocks_or_cause(data)
    if isinstance(found, str):
        return [], [unread_picture(str(source), found, hashlib.sha256(data).hexdigest())]
    own = source.but(ocr=True)
    return [_at(block, own) for block in found], [picture_read(str(source))] if found else []


def unread_picture(place: str, cause: str, digest: str = "") -> Caution:
    """The same picture has the same digest in any file."""
    message = f"{place}: a picture may hold words or a table, and was not read, because {cause}."
    return Caution(code="unread_picture", message=f"{message} {label_of(digest)}" if digest else message)


def picture_read(place: str) -> Caution:
    message = f"{place}: a picture was read by OCR, which can misread a figure. Check the original."
    return Caution(code="ocr_picture", message=message)


def label_of(digest: str) -> str:
    """In letters alone, so that no reader takes a piece of it for a figure."""
    return f"(picture {digest[:12].translate(str.maketrans('0123456789', 'ghjkmnpqrs'))})"


def _blocks_or_cause(data: bytes) -> list[Block] | str:
    from .pdf.scans.ocr import OcrError, read_inset
    from .pdf.scans.picture_files import PicturePages, open_picture
    from .pdf.whole_file import blocks_of_page

    try:
        with open_picture(data) as image:
            pages = PicturePages(image)
            if len(pages) > 1:
                return "it has several pages"
            seen = pages.seen(0)
    except (OSError, ValueError, SyntaxError, EOFError):
        return "it is damaged, or in a format that circdiff does not read"
    try:
        content = read_inset(seen)
    except OcrError as error:
        return str(error)
    return blocks_of_page(content) if content else []


def _at(block: Block, source: Source) -> Block:
    """A place inside the picture is no place in the document."""
    if isinstance(block, Paragraph):
        block.source = source
        block.printed = tuple(line._replace(source=source) for line in block.printed)
        return block
    for row in block.rows:
        row.source, row.new_page = source, False
        row.printed = tuple(line._replace(source=source) for line in row.printed)
        for inner in (table for cell in row.cells for table in cell.tables):
            _at(inner, source)
    return block
