"""Tell a file's format from its bytes, never from its name, and hand it to that format's reader.

A reader is imported when a file needs it, since loading them all takes longer than reading a circular.
"""

import re
import zipfile
from functools import partial

from ...model.errors import CircdiffError, UnreadableError
from ...model.limits import DEPTH, FILE_SIZE, MARKUP_SIZE, MEGABYTE, TEXT_SIZE, naming
from ..document import Document
from .characters import decode
from .compound_files import is_compound, kind_of
from .containers.mail.bodies_and_files import Mail
from .containers.mail.signs_of_a_mail import is_email, is_winmail
from .containers.members import Allowance, ReadMember
from .containers.zip_archive import is_gzip, is_zip, is_zip_after_a_stub, opened, read_gzip, read_zip
from .office.sheets.delimited import csv_delimiter, read_csv
from .text.lost_tabs import IsLabel
from .text.plain import read_text
from .unsized_files import UnsizedError, can_be_sized

_PICTURES = (b"\x89PNG\r\n", b"\xff\xd8\xff", b"II*\0", b"MM\0*")
_UNSUPPORTED = {
    b"Rar!": "a RAR archive. Unpack it, or pack it as ZIP",
    b"7z\xbc\xaf": "a 7z archive. Unpack it, or pack it as ZIP",
}
_WEB_PAGE = re.compile(
    r"\s*(?:<\?xml[^>]*>\s*|<!--.*?-->\s*)*+<(?:!doctype\s+html|html|head|body|meta|title|style|link|script)\b",
    re.I | re.S,
)
_XML_SPREADSHEET = re.compile(
    r"\s*(?:<\?[^>]*>\s*|<!--.*?-->\s*)*+<(?:\w+:)?Workbook\b[^>]*office:spreadsheet", re.DOTALL
)
_MAY_BE_RTF_OR_XML = re.compile(rb"(?:\xef\xbb\xbf)?\s*+[{<]")
_OPEN_SPREADSHEET = b"application/vnd.oasis.opendocument.spreadsheet"
# A tab anywhere else parts the cells of a text that has HTML in it.
_INDENT = re.compile(r"^[ \t]+", re.MULTILINE)
_FRAGMENT = re.compile(r"\s*<(?:div|p|table|h[1-6]|section|article)\b[^\t]*>\s*", re.IGNORECASE)


def read_document(
    data: bytes, file: str, is_label: IsLabel | None = None, *, sized_only: bool = False
) -> Document:
    """Raises UnreadableError, with the cause, if the bytes cannot be read.

    `is_label` knows the heads of rows, which tell where cells end in text that has lost its tabs.
    With `sized_only`, raises UnsizedError at a file that cannot be sized beforehand.
    """
    with naming(file):
        FILE_SIZE.check(len(data) / MEGABYTE)
        return _read_member(data, file, Allowance(sized_only=sized_only), 0, is_label)


def mail_in(data: bytes, file: str, allowance: Allowance) -> Mail | None:
    """None if the bytes are no mail in any of its forms."""
    if is_winmail(data):
        from .containers.mail.winmail import winmail_of

        return winmail_of(data, allowance)
    if is_compound(data) and kind_of(data, file) == "msg":
        from .containers.mail.outlook import message_of

        return message_of(data, allowance)
    if is_email(data):
        from .containers.mail.mime import mail_of

        return mail_of(data, allowance)
    return None


def holds_a_zip(data: bytes) -> bool:
    """A file of another format may end in a ZIP that is only attached to it."""
    if is_zip(data):
        return True
    others = (is_compound, is_email, is_winmail, is_gzip, _unsupported)
    return not has_pages(data) and is_zip_after_a_stub(data) and not any(is_one(data) for is_one in others)


def is_picture(data: bytes) -> bool:
    return data.startswith(_PICTURES)


def has_pages(data: bytes) -> bool:
    return is_picture(data) or bool(re.search(rb"(?:^|[\r\n\xbf])\s*%PDF-\d", data[:1024]))


def is_web_page(text: str) -> bool:
    return bool(_WEB_PAGE.match(text) or _FRAGMENT.fullmatch(_INDENT.sub("", text)))


def _read_member(
    data: bytes, file: str, allowance: Allowance, depth: int, is_label: IsLabel | None
) -> Document:
    DEPTH.check(depth)
    if allowance.sized_only and not can_be_sized(data):
        raise UnsizedError(file)
    read_member = partial(_read_member, allowance=allowance, depth=depth + 1, is_label=is_label)
    try:
        return _read(data, file, allowance, read_member) or _read_characters(data, file, is_label)
    except (CircdiffError, MemoryError):
        raise
    except Exception as error:  # Each library has errors of its own for a damaged file, and none lists them.
        raise UnreadableError(file, f"the file is corrupt ({type(error).__name__}: {error})") from error


def _read(data: bytes, file: str, allowance: Allowance, read_member: ReadMember) -> Document | None:
    """None if the bytes are in no binary format."""
    if holds_a_zip(data):
        with opened(data, file) as archive:
            office = _office(archive, data, file, allowance, read_member)
            return office or read_zip(data, file, read_member, allowance)
    if is_gzip(data):
        return read_gzip(data, file, read_member, allowance)
    if mail := mail_in(data, file, allowance):
        from .containers.mail.whole_mail import read_mail

        return read_mail(mail, file, read_member)
    if is_compound(data):
        return _compound(data, file, read_member)
    if _MAY_BE_RTF_OR_XML.match(data):
        from .office.old_word import reader_of

        if read_words := reader_of(data):
            return read_words(data, file, read_member)
    if has_pages(data):
        from .pdf.whole_file import read_pdf

        return read_pdf(data, file, read_member, allowance, is_picture=is_picture(data))
    if cause := _unsupported(data):
        raise UnreadableError(file, cause)
    return None


def _unsupported(data: bytes) -> str | None:
    if data[257:263] in (b"ustar\0", b"ustar "):
        return "a tar archive. Unpack it, or pack it as ZIP"
    return next((cause for magic, cause in _UNSUPPORTED.items() if data.startswith(magic)), None)


def _compound(data: bytes, file: str, read_member: ReadMember) -> Document:
    kind = kind_of(data, file)
    if kind == "doc":
        from .office.old_word import read_doc

        return read_doc(data, file, read_member)
    from .office.binary_excel import read_xls

    return read_xls(data, file)


def _read_characters(data: bytes, file: str, is_label: IsLabel | None) -> Document:
    # Decoding is slow, so a large file is judged by its start.
    if len(data) > TEXT_SIZE.most * MEGABYTE and (start := decode(data[:100_000])) is not None:
        (MARKUP_SIZE if is_web_page(start) or _XML_SPREADSHEET.match(start) else TEXT_SIZE).check(
            len(data) / MEGABYTE
        )
    text = decode(data) if len(data) <= MARKUP_SIZE.most * MEGABYTE else None
    if text is None:
        raise UnreadableError(file, "binary data in no format that circdiff reads")
    if not text.strip():
        raise UnreadableError(file, "the file is empty")
    if is_web_page(text):
        from .text.html import read_html

        return read_html(data, file)
    if _XML_SPREADSHEET.match(text):
        from .office.sheets.xml_2003 import read_xml_spreadsheet

        return read_xml_spreadsheet(text, file)
    delimiter = csv_delimiter(text)
    return read_csv(text, file, delimiter) if delimiter else read_text(text, file, is_label)


def _office(
    archive: zipfile.ZipFile, data: bytes, file: str, allowance: Allowance, read_member: ReadMember
) -> Document | None:
    from .office import old_word
    from .office.word.whole_file import read_docx

    names = archive.namelist()
    if "mimetype" in names and archive.open("mimetype").read(len(_OPEN_SPREADSHEET)) == _OPEN_SPREADSHEET:
        from .office.sheets.ods import read_ods

        allowance.take([sum(member.file_size for member in archive.infolist())])
        return read_ods(data, file)
    if old_word.is_odt(archive):
        allowance.take([sum(member.file_size for member in archive.infolist())])
        return old_word.read_odt(data, file, read_member)
    if "mimetype" in names and "content.xml" in names:
        raise UnreadableError(file, "an OpenDocument file. Save it as DOCX, XLSX or PDF")
    if "[Content_Types].xml" not in names:
        return None
    allowance.take([sum(member.file_size for member in archive.infolist())])
    markup = (one for one in archive.infolist() if one.filename.endswith((".xml", ".rels")))
    MARKUP_SIZE.check(sum(one.file_size for one in markup) / MEGABYTE)
    if "xl/workbook.xml" in names:
        from .office.sheets.xlsx import read_xlsx

        return read_xlsx(data, file)
    if "xl/workbook.bin" in names:
        from .office.binary_excel import read_xlsb

        return read_xlsb(data, file)
    if not any(name.startswith("word/") for name in names):
        raise UnreadableError(file, "an Office file that is neither DOCX nor XLSX. Save it as PDF")
    return read_docx(data, file, read_member)
