"""Which files cannot be held to the limits before they are opened, and so need caps on time and memory."""

import re

from ...model.errors import CircdiffError
from .compound_files import is_compound
from .containers.mail.signs_of_a_mail import is_winmail

_HIDES_ITS_STREAMS = re.compile(rb"/(?:Encrypt|LZWDecode|RunLengthDecode)\b")
# OpenDocument can repeat a row without end in a few bytes, and a binary workbook has no markup to measure.
_PACKAGE_PARTS = (b"mimetypeapplication/vnd.oasis", b"META-INF/manifest.xml", b"xl/workbook.bin")


class UnsizedError(CircdiffError):
    """A file, or one inside it, is to be read only under caps."""


def can_be_sized(data: bytes) -> bool:
    if is_compound(data) or is_winmail(data) or data[:100].lstrip().startswith(b"{\\rtf"):
        return False
    if data.startswith(b"PK"):
        return not any(name in data for name in _PACKAGE_PARTS)
    if b"%PDF-" in data[:1024]:
        return not _HIDES_ITS_STREAMS.search(data)
    return b"<office:document" not in data[:1024]
