"""A whole Word file: its body, and the headers and footers that its pages show."""

from collections.abc import Iterator

from .....model.base import Source
from .....model.errors import UnreadableError
from .....model.limits import MARKUP_SIZE, MEGABYTE
from ....document import Block, Document, Paragraph, Table
from .markup import Element, attribute, find, find_all, is_on, name_of
from .package import Package
from .shared_state import Place, ReadFile, Reading
from .styles import UNKNOWN_COLOUR
from .text_flow import Story
from .word_2003 import package_of

_WHITE = "FFFFFF"


def read_docx(data: bytes, file: str, read_file: ReadFile) -> Document:
    """Also a template, a file with macros (which are never run) and Strict Open XML."""
    return _read(Reading(Package.zipped(data), file, read_file))


def read_flat_docx(data: bytes, file: str, read_file: ReadFile) -> Document:
    """What Word saves as "Word XML Document"."""
    MARKUP_SIZE.check(len(data) / MEGABYTE)
    return _read(Reading(Package.flat(data), file, read_file))


def read_word_2003(data: bytes, file: str, read_file: ReadFile) -> Document:
    MARKUP_SIZE.check(len(data) / MEGABYTE)
    return _read(Reading(package_of(data), file, read_file))


def _read(reading: Reading) -> Document:
    root = reading.package.xml(reading.main)
    if (body := find(root, "w:body")) is None:
        raise UnreadableError(reading.file, "an Office file with no Word document in it. Save it as PDF")
    colour = attribute(find(root, "w:background"), "w:color")
    page = Place("", _WHITE if colour in ("", "auto") else colour)
    blocks = Story(reading, reading.main).read(body, page)
    heads, feet = (_margin(reading, body, kind) for kind in ("header", "footer"))
    # The circular's number may stand in the page header alone.
    above = [Paragraph(text, Source(file=reading.file, part="page header")) for text in heads]
    return Document(reading.file, [*above, *blocks], feet, reading.attachments, reading.warnings())


def _margin(reading: Reading, body: Element, kind: str) -> list[str]:
    keys = _shown_margins(reading, body, f"w:{kind}Reference")
    parts = dict.fromkeys(filter(None, (reading.package.target(reading.main, key) for key in keys)))
    place = Place(f"page {kind}", UNKNOWN_COLOUR)
    stories = (Story(reading, part, is_margin=True).read(reading.package.xml(part), place) for part in parts)
    return list(dict.fromkeys(line for blocks in stories for line in _lines(blocks)))


def _shown_margins(reading: Reading, body: Element, reference: str) -> Iterator[str]:
    """A file keeps headers for a first page and for even pages even when they are switched off."""
    has_even = is_on(reading.package.linked_xml(reading.main, "settings"), "w:evenAndOddHeaders")
    held: dict[str, str] = {}
    for section in find_all(body, ".//w:sectPr"):
        if (parent := section.getparent()) is not None and name_of(parent) != "w:sectPrChange":
            for one in find_all(section, reference):
                held[attribute(one, "w:type") or "default"] = attribute(one, "r:id")
            shown = {"first": is_on(section, "w:titlePg"), "default": True, "even": has_even}
            yield from (held[kind] for kind in shown if shown[kind] and kind in held)


def _lines(parts: list[Block] | list[str | Table]) -> Iterator[str]:
    for part in parts:
        if isinstance(part, Table):
            yield from (line for row in part.rows for cell in row.cells for line in _lines(cell.parts))
        else:
            yield part if isinstance(part, str) else part.text
