"""Mend, before LibreOffice sees a file, what it would get wrong in saving it as DOCX.

It works fields out afresh, so a date would become the day on which it ran. It also shows hidden sections.
"""

import io
import re
import struct
from typing import Any

import olefile
from lxml import etree

from .word.markup import parsed

_CHANGING = ("DATE", "TIME", "FILENAME", "REF", "SAVEDATE", "PRINTDATE", "USERNAME")
_RTF_FIELD = re.compile(
    rb"(\\fldinst(?:\\[a-z]+-?[0-9]*|[\s{}]){0,200}+)(?:%b)\b" % "|".join(_CHANGING).encode(), re.IGNORECASE
)
# Where the file's head points to the fields of the text, headers, footnotes, endnotes and text boxes.
_DOC_FIELD_LISTS = (0x11A, 0x122, 0x12A, 0x21A, 0x262, 0x272)
_DOC_CHANGING = frozenset([0x1F, 0x20, 0x1D, 0x03, 0x16, 0x17, 0x3C])  # The same kinds, in the same order.
_DOC_FIELD_START, _DOC_QUOTATION = 0x13, 0x23
_TEXT = "{urn:oasis:names:tc:opendocument:xmlns:text:1.0}"
_ODF_FIELDS = (
    "date", "time", "file-name", "modification-date", "print-date", "author-name", "bookmark-ref",
    "reference-ref", "sequence-ref", "variable-get", "expression", "user-field-get",
)  # fmt: skip


def rtf_with_stored_results(data: bytes) -> bytes:
    """A field of a kind that LibreOffice does not know keeps its stored result."""
    return _RTF_FIELD.sub(rb"\1STORED", data)


def doc_with_stored_results(data: bytes) -> bytes:
    """Such fields become quotations. Word 97 keeps each field's kind as a number, apart from the text."""
    mended = io.BytesIO(data)
    storage: Any = olefile.OleFileIO(mended, write_mode=True)  # pyright: ignore
    head: bytes = storage.openstream("WordDocument").read(max(_DOC_FIELD_LISTS) + 8)
    name = "1Table" if head[11] & 0x02 else "0Table"
    if not storage.exists(name):  # Word 95 has none.
        return data
    table = bytearray(storage.openstream(name).read())
    for start, size in (struct.unpack_from("<II", head, place) for place in _DOC_FIELD_LISTS):
        # A list holds four bytes for each mark's place and one more place, then two bytes for each mark.
        for mark in range(start + 4 * ((size - 4) // 6 + 1), min(start + size, len(table)) - 1, 2):
            if table[mark] & 0x1F == _DOC_FIELD_START and table[mark + 1] in _DOC_CHANGING:
                table[mark + 1] = _DOC_QUOTATION
    storage.write_stream(name, bytes(table))
    return mended.getvalue()


def odf_as_shown(xml: bytes) -> tuple[bytes, bool]:
    """OpenDocument's XML with fields as plain text and no hidden sections; and whether any was hidden."""
    root = parsed(xml, is_whole_file=True)
    etree.strip_tags(root, *(_TEXT + name for name in _ODF_FIELDS))
    hidden = [one for one in root.iter(f"{_TEXT}section") if one.get(f"{_TEXT}display") == "none"]
    for one in root.iter(f"{_TEXT}section", f"{_TEXT}hidden-paragraph"):
        if one.get(f"{_TEXT}is-hidden") == "true":
            is_section = one.tag == f"{_TEXT}section"
            hidden += [one] if is_section else list(one.iterancestors(f"{_TEXT}p", f"{_TEXT}h"))[:1]
    for one in hidden:
        if (parent := one.getparent()) is not None:
            parent.remove(one)
    return etree.tostring(root, xml_declaration=True, encoding="utf-8"), bool(hidden)
