"""Footnotes, and the clauses that carry their marks."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ...model.base import Source
from ..broken_tables import runs_on
from ..document import Paragraph
from .labels import MARK

_ITEM = re.compile(r"\(?(?:[A-Za-z]|\d{1,2}|[ivx]+)[.)]\s")


@dataclass(slots=True)
class Footnote:
    """`mark` is empty for a note that belongs to no one clause."""

    mark: str
    text: str
    source: Source


def read_footnotes(paragraphs: Sequence[Paragraph]) -> list[Footnote]:
    """A paragraph with no mark is part of the note before it if it is a list item or runs on from it."""
    notes: list[Footnote] = []
    for paragraph in paragraphs:
        text, source = paragraph.text, paragraph.source
        if mark := MARK.match(text):
            notes.append(Footnote(mark[0], text[mark.end() :].lstrip(" :-"), source))
        elif notes and _ITEM.match(text):
            notes.append(Footnote(notes[-1].mark, text, source))
        elif notes and runs_on(notes[-1].text, text):
            notes[-1] = Footnote(notes[-1].mark, f"{notes[-1].text} {text}", notes[-1].source.through(source))
        else:
            notes.append(Footnote("", text, source))
    return notes


def carriers(mark: str, label_marks: Mapping[str, Sequence[str]], texts: Mapping[str, str]) -> list[str]:
    """The fields whose labels carry the mark; failing that, those whose text does."""
    in_labels = [key for key, marks in label_marks.items() if mark in marks]
    return in_labels or [key for key, text in texts.items() if mark in _marks_in(text)]


def _marks_in(text: str) -> list[str]:
    """A star before a figure multiplies."""
    return [match[0] for match in MARK.finditer(text) if not re.match(r"\s*\d", text[match.end() :])]
