"""Files that a PDF carries: attached to it, pinned to a page, or gathered in a portfolio."""

import re
from collections.abc import Iterator
from ctypes import c_ulong, create_string_buffer

from ....model.limits import EXPANSION, MEGABYTE, MEMBERS
from .pdfium import Handle, api, string_of

# What programs attach for themselves: print settings, colour profiles, and records of origin.
_SETTINGS = re.compile(r"\.(?:joboptions|icc|icm|xmp|c2pa)$|^Content Credentials$", re.IGNORECASE)
_FOLDER = re.compile(r"^<\d+>")


class AttachedFiles:
    """Each name with its bytes. The same bytes count once, as a pinned file is often listed too."""

    def __init__(self, pdf: Handle) -> None:
        self._names: dict[bytes, str] = {}
        self._size = 0
        count = api.FPDFDoc_GetAttachmentCount(pdf)
        MEMBERS.check(count)
        for index in range(count):
            self._add(api.FPDFDoc_GetAttachment(pdf, index))

    def __iter__(self) -> Iterator[tuple[str, bytes]]:
        return ((name, data) for data, name in self._names.items())

    def add_pinned(self, page: Handle) -> None:
        for index in range(api.FPDFPage_GetAnnotCount(page)):
            note = api.FPDFPage_GetAnnot(page, index)
            if api.FPDFAnnot_GetSubtype(note) == api.FPDF_ANNOT_FILEATTACHMENT:
                self.add_from(note)
            api.FPDFPage_CloseAnnot(note)

    def add_from(self, note: Handle) -> None:
        self._add(api.FPDFAnnot_GetFileAttachment(note))

    def _add(self, attachment: Handle) -> None:
        name = _FOLDER.sub("", string_of(api.FPDFAttachment_GetName, attachment))
        if _SETTINGS.search(name):
            return
        size = c_ulong()
        api.FPDFAttachment_GetFile(attachment, None, 0, size)
        self._size += size.value
        EXPANSION.check(self._size / MEGABYTE)
        buffer = create_string_buffer(size.value)
        api.FPDFAttachment_GetFile(attachment, buffer, size.value, size)
        self._names.setdefault(buffer.raw, name or f"attachment {len(self._names) + 1}")
        MEMBERS.check(len(self._names))
