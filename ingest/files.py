"""Read circulars and vocabularies from files."""

import os
import tomllib
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TypeVar

from ..model.circular import Circular
from ..model.errors import CircdiffError, UnreadableError
from ..model.garbage_collection import without_full_collections
from ..model.limits import FILE_SIZE, MEGABYTE, naming
from ..model.vocabulary import Additions, Vocabulary, vocabulary_with
from .toml_faults import fault_in

FilePath = str | os.PathLike[str]
Result = TypeVar("Result")
Outcome = list[Circular] | UnreadableError


def parse(path: FilePath, *, vocabulary: Additions | None = None) -> list[Circular]:
    """The circulars in a file, in order: at least one.

    `vocabulary` is what a vocabulary file holds, as `tomllib` reads it.
    Raises CircdiffError, naming the file and the cause, if it cannot be read or holds no circular.
    """
    return parse_bytes(read_bytes(path), name_of(path), vocabulary_with(vocabulary))


def parse_bytes(data: bytes, name: str, vocabulary: Vocabulary, sized_only: bool = False) -> list[Circular]:
    from .circulars import read_circulars
    from .readers import read_document
    from .spec.labels import is_spelt_out

    with naming(name), without_full_collections():
        is_a_label = partial(is_spelt_out, vocabulary=vocabulary)
        return read_circulars(read_document(data, name, is_a_label, sized_only=sized_only), vocabulary)


def parse_if_sized(data: bytes, name: str, vocabulary: Vocabulary) -> list[Circular] | None:
    """None if the file, or one inside it, cannot be sized beforehand, and so is for a worker to read."""
    from .readers.unsized_files import UnsizedError

    try:
        return parse_bytes(data, name, vocabulary, sized_only=True)
    except UnsizedError:
        return None


def attempt(read: Callable[..., Result], data: bytes, name: str, *more: object) -> Result | UnreadableError:
    """What was read, or why not, so that whatever one file does, the others are still read."""
    try:
        return read(data, name, *more)
    except UnreadableError as error:
        return error
    except Exception as error:
        if os.environ.get("CIRCDIFF_DEBUG"):
            raise
        return UnreadableError(name, f"circdiff failed on it: {error!r}")


def name_of(path: FilePath) -> str:
    """The file's name as sources give it. Bytes that are no text become replacement characters."""
    return os.fsencode(Path(path).name).decode("utf-8", "replace")


def read_bytes(path: FilePath) -> bytes:
    try:
        with Path(path).open("rb") as file, naming(os.fspath(path)):
            # A pipe or a device has no size to ask for.
            FILE_SIZE.check((size := os.fstat(file.fileno()).st_size) / MEGABYTE)
            if len(data := file.read(size + 1)) > size:
                data += file.read(FILE_SIZE.most * MEGABYTE - size)
            FILE_SIZE.check(len(data) / MEGABYTE)
            return data
    except OSError as error:
        cause = (
            "it is a folder, not a file" if Path(path).is_dir() else (error.strerror or str(error)).lower()
        )
        raise UnreadableError(os.fspath(path), cause) from error


def read_toml(path: FilePath, *, shows_a_faulty_line: bool = False) -> dict[str, object]:
    try:
        text = read_bytes(path).decode("utf-8-sig")
    except UnicodeDecodeError as error:
        raise UnreadableError(os.fspath(path), f"not valid TOML: {error}. Save it as UTF-8.") from error
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        fault = fault_in(text, error, shows_the_line=shows_a_faulty_line)
        raise UnreadableError(os.fspath(path), fault) from error


def load_vocabulary(path: FilePath | None) -> Vocabulary:
    """The built-in vocabulary, with the additions in a TOML file."""
    additions = None if path is None else read_toml(path, shows_a_faulty_line=True)
    try:
        return vocabulary_with(additions)
    except CircdiffError as error:
        raise UnreadableError(str(path), str(error)) from error
