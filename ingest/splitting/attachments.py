"""Give each file of a ZIP or an e-mail to its letter."""

import re

from ...model.base import Caution
from ...model.vocabulary import Vocabulary
from ..document import Document, text_of
from .covering_notes import is_a_covering_note, is_small_talk, what_notes_add
from .parts import CutFile, Part

_FIRST_BLOCKS = 6
_LONGEST_TITLE = 80


def with_attachments(file: CutFile, vocabulary: Vocabulary) -> list[Part]:
    """The circulars of a file and its attachments. A file with no header annexes the letter before it.

    A publication that is only enclosed, such as a gazette, is named in a warning and lends no words.
    """
    document = file.document
    attached = [(one.document, with_attachments(one, vocabulary)) for one in file.attached]
    enclosed = [one for one, parts in attached if _is_a_publication(one, parts, vocabulary)]
    others = [part for one, parts in attached if all(one is not it for it in enclosed) for part in parts]
    thread = [file.parts, *file.quoted]
    if not any(part.has_letter for parts in (*thread, others) for part in parts):
        enclosed, others = [], [part for _, parts in attached for part in parts]
    kept, notes = _without_notes(thread, others, bool(document.envelope), vocabulary)
    merged = _with_annexures(kept, vocabulary) if document.attachments or document.quoted else kept
    # A file that gave no part has no other way to say what was not read in it.
    lost = [warning for one, parts in attached if not parts for warning in _warnings_in(one)]
    added = what_notes_add(notes, merged, vocabulary)
    for part in merged:
        part.warnings += [*document.warnings, *lost, *added, *map(_not_read, enclosed)]
    return merged


def _without_notes(
    thread: list[list[Part]], attached: list[Part], is_mail: bool, vocabulary: Vocabulary
) -> tuple[list[Part], list[Part]]:
    """The parts that count, and the notes that pass them on. Attached files follow the latest letter."""
    numbered = [part for parts in thread for part in parts if part.header.number]
    kept: list[list[Part]] = []
    notes: list[Part] = []
    for at in reversed(range(len(thread))):
        covered = [*attached, *(part for parts in kept for part in parts), *(numbered if at else ())]
        kept.insert(0, [])
        for part in thread[at]:
            is_note = ((is_mail or at) and is_small_talk(part)) or is_a_covering_note(
                part, covered, vocabulary
            )
            (notes if is_note else kept[0]).append(part)
    return [*kept[0], *attached, *(part for parts in kept[1:] for part in parts)], notes


def _warnings_in(document: Document) -> list[Caution]:
    return [*document.warnings, *(warning for one in document.attachments for warning in _warnings_in(one))]


def _with_annexures(parts: list[Part], vocabulary: Vocabulary) -> list[Part]:
    has_number = any(part.has_letter and part.header.number for part in parts)
    letters = [
        part
        for part in parts
        if part.has_letter and (part.header.number or not has_number or _stands_alone(part, vocabulary))
    ]
    merged: list[Part] = []
    for part in parts:
        same = [
            one for one in letters if part.header.number in (one.header.number, *one.header.other_numbers)
        ]
        earlier = [one for one in merged if one.has_letter]
        if any(part is one for one in letters) or not letters or (part.header.number and not same):
            merged.append(part)
        else:
            letter = (same or earlier[-1:] or letters)[0]
            letter.blocks += part.whole or part.blocks
            letter.warnings += part.warnings
    return merged


def _stands_alone(part: Part, vocabulary: Vocabulary) -> bool:
    """Beside a numbered letter, a file with no number is an annexure unless it has a date and a subject."""
    names = f"{part.opening.source.file.rpartition('/')[2]} {text_of([part.opening])}".replace("_", " ")
    return bool(part.header.date and part.header.subject) and not vocabulary.pattern("annexures").search(
        names
    )


def _is_a_publication(document: Document, parts: list[Part], vocabulary: Vocabulary) -> bool:
    """By its title, or by its being in another script. A known issuer's circular is never one."""
    numbers = [part.header.number for part in parts if part.header.number]
    if any(vocabulary.issuer_of(number) for number in numbers):
        return False
    lines = text_of(document.blocks[:_FIRST_BLOCKS]).splitlines()[:_FIRST_BLOCKS]
    titles = [line for line in lines if len(line) < _LONGEST_TITLE and not line.endswith(".")]
    letters = re.findall(r"[^\W\d_]", text_of(document.blocks[:40]))
    is_foreign = not numbers and sum(not letter.isascii() for letter in letters) > len(letters) / 2
    return is_foreign or any(vocabulary.pattern("publications").match(line) for line in titles)


def _not_read(document: Document) -> Caution:
    message = f"{document.file} is a document of its own, so it was not read as part of the letter."
    return Caution(code="unread_attachment", message=message)
