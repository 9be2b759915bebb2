"""A ZIP file with a list of the SHA-256 sums of all that it holds."""

import re
import zipfile
from datetime import datetime
from pathlib import PurePosixPath

from ...model.evidence import hash_of

_LONGEST_STEM = 60
# A browser that follows a link to one of these runs nothing that it holds.
_HARMLESS = {
    ".pdf", ".png", ".jpg", ".jpeg", ".gif", ".tif", ".tiff", ".txt", ".csv", ".xlsx", ".xls", ".docx",
    ".doc", ".odt", ".ods", ".rtf", ".zip", ".msg",
}  # fmt: skip


class SummedZip:
    def __init__(self, file: zipfile.ZipFile, at: datetime) -> None:
        self._file, self._at = file, at.astimezone().timetuple()[:6]
        self._sums: dict[str, str] = {}

    def add(self, path: str, data: bytes) -> str:
        """A path that it holds already is not written again."""
        if path not in self._sums:
            self._sums[path] = hash_of(data)
            entry = zipfile.ZipInfo(path, self._at)
            entry.external_attr = 0o100644 << 16
            self._file.writestr(entry, data, zipfile.ZIP_DEFLATED)
        return path

    def add_the_sums(self) -> None:
        self.add(
            "SHA256SUMS", "".join(f"{one}  {path}\n" for path, one in sorted(self._sums.items())).encode()
        )


def plain_name(words: str) -> str:
    """Fit for every file system, for a link and for `sha256sum`."""
    return re.sub(r"[^A-Za-z0-9]+", "-", words)[:_LONGEST_STEM].strip("-")


def enclosed_name(name: str, sha256: str) -> str:
    """Unique to the content. What a browser might run, such as a web page, gets the ending .bin."""
    path = PurePosixPath(name)
    ending = path.suffix.lower()
    stem, ending = (path.stem, ending) if ending in _HARMLESS else (name, ".bin")
    return "-".join(filter(None, [plain_name(stem), sha256[:12]])) + ending
