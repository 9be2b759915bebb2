"""A file's circulars, made ready for the archive. This runs in the worker processes."""

from typing import NamedTuple

from ...compare.outlines.text_profiles import is_more_than_a_letter
from ...compare.same_circular import content_digest, figures_digest
from ...ingest.files import parse_bytes
from ...model.base import UNREAD_CODES, digest
from ...model.circular import Circular
from ...model.evidence import hash_of, traced_to
from ...model.vocabulary import Vocabulary
from .database import packed
from .timeline import UNNUMBERED

# Raise this whenever the same file would be read, keyed or reported differently. An archive that an older
# reader filled is then read again when it is next opened.
READER_VERSION = 3


class Reading(NamedTuple):
    """Of two readings under one key, that of the higher `rank` is applied."""

    key: str
    content: str
    figures: str
    is_ocr: bool
    rank: str
    body: bytes


def read_for_archive(data: bytes, name: str, vocabulary: Vocabulary) -> list[Reading]:
    original = hash_of(data)
    return [reading_of(traced_to(original, one), vocabulary) for one in parse_bytes(data, name, vocabulary)]


def reading_of(circular: Circular, vocabulary: Vocabulary) -> Reading:
    """The later date wins; then the whole over the partly read, print over OCR, and a letter over a sheet.

    Of two copies, the one with pages wins, since it makes the better evidence.
    """
    content = content_digest(circular, vocabulary)
    if circular.outline and (circular.specs or is_more_than_a_letter(circular, vocabulary)):
        # These go on after their letter's closing formula.
        content = digest([content, vocabulary.key(" ".join(one.text for one in circular.outline))])
    is_whole = not any(warning.code in UNREAD_CODES for warning in circular.warnings)
    merits = (is_whole, not circular.from_ocr, bool(circular.paragraphs), bool(circular.specs))
    rank = f"{circular.date or ''} {''.join(str(int(merit)) for merit in merits)} {content}"
    rank += " pages" if circular.source.page else ""
    key = circular.number or f"{UNNUMBERED}{(_words_digest(circular) or content)[:16]}"
    return Reading(key, content, figures_digest(circular), circular.from_ocr, rank, packed(circular))


def _words_digest(circular: Circular) -> str | None:
    """Of a letter's words alone, so that its key stays when more of it comes to be understood."""
    if circular.specs or not circular.paragraphs:
        return None
    words = "".join([circular.subject or "", *(one.text for one in circular.paragraphs)])
    return digest([circular.date, "".join(filter(str.isalnum, words)).casefold()])
