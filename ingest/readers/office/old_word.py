"""Word 97, RTF and OpenDocument text, which LibreOffice first saves as DOCX."""

import io
import re
import zipfile
from collections.abc import Callable

from ....model.base import Caution
from ....model.errors import UnreadableError
from ....model.limits import MARKUP_SIZE, MEGABYTE
from ...document import Document
from .libreoffice import converted
from .repairs_before_conversion import doc_with_stored_results, odf_as_shown, rtf_with_stored_results
from .word.shared_state import ReadFile
from .word.whole_file import read_docx, read_flat_docx, read_word_2003

Reader = Callable[[bytes, str, ReadFile], Document]

_RTF = re.compile(rb"(?:\xef\xbb\xbf)?\s{0,100}\{\\rtf")
_RTF_GROUPS = re.compile(rb"\\bin([0-9]{1,9}) ?|\\[\\{}]|[{}]")
_XML_ROOT = re.compile(rb"(?:\xef\xbb\xbf)?\s*(?:<\?[^>]*>\s*|<!--.*?-->\s*)*+<(?:\w+:)?(\w+)\s([^>]*)", re.S)
_MANIFEST = "META-INF/manifest.xml"
_OPEN_TEXT = b"application/vnd.oasis.opendocument.text"


def reader_of(data: bytes) -> Reader | None:
    """The reader for a word processor's file that is written as text: RTF, or one XML file."""
    if _RTF.match(data):
        return read_rtf
    root = _XML_ROOT.match(data[:20_000])
    match root.groups() if root else None:
        case (b"package", attributes) if b"/2006/xmlPackage" in attributes:
            return read_flat_docx
        case (b"wordDocument", _):
            return read_word_2003
        case (b"document", attributes) if _OPEN_TEXT in attributes:
            return _read_flat_odt
        case _:
            return None


def is_odt(archive: zipfile.ZipFile) -> bool:
    if not {"mimetype", "content.xml"} <= set(archive.namelist()):
        return False
    with archive.open("mimetype") as kind:
        return kind.read(len(_OPEN_TEXT)) == _OPEN_TEXT


def read_doc(data: bytes, file: str, read_file: ReadFile) -> Document:
    return read_docx(converted(doc_with_stored_results(data), file, "doc", "docx"), file, read_file)


def read_rtf(data: bytes, file: str, read_file: ReadFile) -> Document:
    MARKUP_SIZE.check(len(data) / MEGABYTE)
    data = rtf_with_stored_results(data[data.index(b"{") :])
    if not _is_closed(data):
        raise UnreadableError(file, "the RTF file is cut off")
    return read_docx(converted(data, file, "rtf", "docx", read_as="Rich Text Format"), file, read_file)


def read_odt(data: bytes, file: str, read_file: ReadFile) -> Document:
    has_hidden, mended = False, io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as archive, zipfile.ZipFile(mended, "w") as copy:
        members = archive.infolist()
        MARKUP_SIZE.check(sum(one.file_size for one in members if one.filename.endswith(".xml")) / MEGABYTE)
        if _MANIFEST in archive.namelist() and b"encryption-data" in archive.read(_MANIFEST):
            raise UnreadableError(file, "it is protected by a password. Open it, and save a copy without one")
        for name in dict.fromkeys(archive.namelist()):
            content = archive.read(name)
            if name in ("content.xml", "styles.xml"):
                content, hides = odf_as_shown(content)
                has_hidden |= hides
            copy.writestr(name, content)
    document = read_docx(converted(mended.getvalue(), file, "odt", "docx"), file, read_file)
    return _with_mention(document) if has_hidden else document


def _read_flat_odt(data: bytes, file: str, read_file: ReadFile) -> Document:
    MARKUP_SIZE.check(len(data) / MEGABYTE)
    data, has_hidden = odf_as_shown(data)
    saved = converted(data, file, "fodt", "docx", read_as="OpenDocument Text Flat XML")
    document = read_docx(saved, file, read_file)
    return _with_mention(document) if has_hidden else document


def _with_mention(document: Document) -> Document:
    message = f"In {document.file}, a hidden section or paragraph was left out."
    document.warnings.append(Caution(code="hidden_text", message=message))
    return document


def _is_closed(rtf: bytes) -> bool:
    """Whether the outermost brace closes. LibreOffice would read the first half of a file without a word."""
    depth = place = 0
    while mark := _RTF_GROUPS.search(rtf, place):
        place = mark.end() + int(mark[1] or 0)
        depth += (mark[0] == b"{") - (mark[0] == b"}")
        if not depth:
            return True
    return False
