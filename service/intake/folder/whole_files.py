"""Find the files in a folder, and read one only when it is whole."""

import errno
import os
import stat
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from ....ingest.files import name_of
from ....model.limits import FILE_SIZE, MEGABYTE, LimitError
from ...archive.store import Arrival

# What browsers, editors and copying tools call a file that they are still writing.
_UNFINISHED = (
    ".part",
    ".partial",
    ".crdownload",
    ".download",
    ".opdownload",
    ".filepart",
    ".tmp",
    ".temp",
    ".swp",
    "~",
)
_CLUTTER = ("thumbs.db", "desktop.ini")


class NotNowError(Exception):
    """The file cannot be read at the moment. It is no fault of its content."""


def files_in(
    folder: Path,
    skip: Sequence[Path],
    on_error: Callable[[OSError], None],
    on_link: Callable[[Path], None] = lambda _: None,
) -> Iterator[Path]:
    """Every file below the folder, less hidden and unfinished ones and those in the folders to skip.

    Links are followed last and no folder is entered twice, so a file goes by its own path if it has one.
    """
    tops, entered = [folder], set[Path]()
    for top in tops:
        for parent, folders, names in os.walk(top, onerror=on_error):
            here, real = Path(parent), Path(os.path.realpath(parent))
            if real in entered:
                folders.clear()
                continue
            entered.add(real)
            folders[:] = sorted(one for one in folders if not _is_passed_over(one) and real / one not in skip)
            present = set(names)
            # Firefox puts an empty file in place while it fills the .part beside it.
            files = sorted(one for one in names if not _is_passed_over(one) and f"{one}.part" not in present)
            for path in (here / name for name in (*files, *folders)):
                is_link = os.path.islink(path)  # noqa: PTH114 - Path.is_symlink raises where access is denied
                is_file = path.name in present
                if is_link and not _may_follow(path, folder, skip, on_error, on_link):
                    continue
                if is_file:
                    yield path
                elif is_link:
                    tops.append(path)


def _may_follow(
    link: Path,
    folder: Path,
    skip: Sequence[Path],
    on_error: Callable[[OSError], None],
    on_link: Callable[[Path], None],
) -> bool:
    target = Path(os.path.realpath(link))
    if any(target.is_relative_to(own) for own in skip):
        return False
    if target in Path(os.path.realpath(folder)).parents:
        on_error(OSError(errno.ELOOP, f"it is a link to {target}, which holds the folder itself", str(link)))
        return False
    on_link(link)
    if not identity_of(link):
        on_error(OSError(errno.ENOENT, f"it is a link to {target}, which cannot be reached", str(link)))
        return False
    return True


def identity_of(path: Path) -> tuple[int, int] | None:
    """Differs when the name comes to stand for another file or folder. None if it stands for none."""
    try:
        found = path.stat()
    except OSError:
        return None
    return found.st_dev, found.st_ino


def stamp_of(path: Path) -> str | None:
    """Differs whenever the file has been written to. None if it is gone, or is no plain file."""
    try:
        found = path.stat()
    except OSError:
        return None
    return f"{found.st_size} {found.st_mtime_ns} {found.st_ctime_ns}" if stat.S_ISREG(found.st_mode) else None


def path_key(path: Path) -> str:
    """The path as text that the database can hold, whatever bytes its name has."""
    return os.fsencode(path).decode("utf-8", "backslashreplace")


def pick_up(path: Path) -> Arrival:
    """Raises NotNowError if the file is busy, or changes while it is read."""
    stamp = stamp_of(path)
    try:
        FILE_SIZE.check(path.stat().st_size / MEGABYTE)
        data = path.read_bytes() if stamp else None
    except LimitError as error:
        raise NotNowError(str(error)) from error
    except OSError as error:
        raise NotNowError((error.strerror or str(error)).lower()) from error
    if data is None or stamp_of(path) != stamp:
        raise NotNowError("it changed while it was being read" if stamp else "it is no plain file")
    return Arrival(name_of(path), data, path_key(path), stamp)


def _is_passed_over(name: str) -> bool:
    return name.startswith((".", "~$")) or name.lower().endswith(_UNFINISHED) or name.lower() in _CLUTTER
