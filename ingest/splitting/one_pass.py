"""Go once through a file and all that it holds, and give each circular's blocks with its header."""

from collections.abc import Iterator

from ...model.vocabulary import Vocabulary
from ..document import Document
from .at_headers import parts_of
from .attachments import with_attachments
from .long_texts import as_long_text
from .parts import CutFile, LongText, Part


def split(document: Document, vocabulary: Vocabulary) -> tuple[list[Part], list[LongText]]:
    """Its circulars in order, and the long texts that stand under no header."""
    file = _cut(document, vocabulary, is_attached=False)
    parts = with_attachments(file, vocabulary)
    texts = {one.sections[0].source.file: one for one in _long_texts(file)}
    for part in parts:
        if part.has_letter:
            part.long_text = texts.pop(part.opening.source.file, None)
    return parts, list(texts.values())


def _cut(document: Document, vocabulary: Vocabulary, *, is_attached: bool) -> CutFile:
    file = as_long_text(document, vocabulary, is_attached=is_attached)
    file = file or CutFile(document, parts_of(document, vocabulary))
    file.quoted = [parts_of(one, vocabulary) for one in document.quoted]
    file.attached = [_cut(one, vocabulary, is_attached=True) for one in document.attachments]
    return file


def _long_texts(file: CutFile) -> Iterator[LongText]:
    if file.long_text:
        yield file.long_text
    for one in file.attached:
        yield from _long_texts(one)
