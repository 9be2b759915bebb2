"""Tell a master circular or a rule book from a letter with annexures, and find its cover letter."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import takewhile

from ...model.vocabulary import Vocabulary
from ..document import Block, Document, Paragraph, Table, text_of
from ..outline.paragraphs import is_a_title
from ..outline.sections import Outline, outline_of
from ..spec.boundaries import find_sections
from .at_headers import parts_of
from .parts import CutFile, LongText

_COMPILATION = re.compile(
    r"\b(?:master (?:circular|direction)|consolidated circular|compendium|rule ?book|handbook)", re.IGNORECASE
)
_RULE_BOOK = re.compile(r"\b(?:regulations|rules|bye[- ]?laws|rule ?book|master circular)\b", re.IGNORECASE)
_KIND_OF_TEXT = re.compile(rf"{_RULE_BOOK.pattern}|\b(?:specifications?|policy|manual|procedures?)\b", re.I)
_ABOUT_ONE = re.compile(
    r"\b(?:amend|modif|clarif|revisi|corrigend|addend|change|extension|relax|review)\w*\s+(?:to|of|in|on)\b",
    re.I,
)
_FEWEST_WORDS, _FEWEST_CLAUSES, _FEWEST_OF_A_SHORT_TEXT = 1500, 30, 5
_FEWEST_OF_A_BOOK = 150
# In blocks.
_LONGEST_COVER, _HEADER, _SIGNATURE, _TITLE = 60, 20, 5, 6
_TERMS = frozenset({"symbol", "trading_unit", "tick_size"})


def as_long_text(document: Document, vocabulary: Vocabulary, *, is_attached: bool) -> CutFile | None:
    """One that its title calls a compilation, or that is no letter with annexures and states no contract.

    An attached file with no header is its letter's annexure, however long.
    """
    blocks = document.blocks
    if len(text_of(blocks).split(maxsplit=_FEWEST_WORDS)) < _FEWEST_WORDS:
        return None
    outline = outline_of(blocks, document.furniture)
    if _numbered(outline) < _FEWEST_CLAUSES:
        return None
    opening = blocks[: min([_LONGEST_COVER, *outline.contents])]
    end = _end_of_letter(opening, vocabulary)
    cover = opening[: end or _HEADER]
    # Cutting joins tables in place, and the whole text may yet have to be cut.
    copies = [replace(one, rows=list(one.rows)) if isinstance(one, Table) else one for one in cover]
    parts = parts_of(replace(document, blocks=copies), vocabulary)
    headers = (one.header for one in parts if one.has_letter)
    header = next((one for one in headers if one.number or one.date), None)
    title = (header and header.subject) or _title(cover or blocks)
    names = " ".join(filter(None, [title, _title(cover)])) if not _ABOUT_ONE.search(title or "") else ""
    is_a_letter = bool(header or end)
    if _RULE_BOOK.search(names):
        is_a_letter = bool(header and end and not outline.contents)
    elif outline.contents:
        is_a_letter = bool(end)
    if is_attached and not header:
        return None
    is_a_book = _COMPILATION.search(names) or _is_a_book(outline, [names, *document.furniture], is_a_letter)
    if not is_a_book and (is_a_letter or _states_a_contract(blocks, outline, vocabulary)):
        return None
    if not header:
        return CutFile(replace(document, blocks=[]), [], LongText(outline.sections, title))
    return CutFile(replace(document, blocks=cover), parts, LongText(outline.sections, title, bool(end)))


def titled_text(document: Document) -> LongText | None:
    """A short text with no header, such as a policy, if it has a title and is made of clauses."""
    outline = outline_of(document.blocks, document.furniture)
    title = _title(document.blocks) or next(
        (one.chapter for one in outline.sections[:1] if one.heading and (one.number or "").istitle()), None
    )
    return (
        LongText(outline.sections, title) if title and _numbered(outline) >= _FEWEST_OF_A_SHORT_TEXT else None
    )


def _is_a_book(outline: Outline, names: Sequence[str], is_a_letter: bool) -> bool:
    """True for a text of so many clauses that a signature or a table of terms in it makes it no notice.

    Its title or its running header must name it. Under a letter it must have a contents page too.
    """
    is_named = any(_RULE_BOOK.search(one) or _COMPILATION.search(one) for one in names)
    return is_named and _numbered(outline) >= _FEWEST_OF_A_BOOK and bool(outline.contents or not is_a_letter)


def _numbered(outline: Outline) -> int:
    return sum(any(map(str.isalnum, one.number or "")) for one in outline.sections)


def _end_of_letter(blocks: Sequence[Block], vocabulary: Vocabulary) -> int | None:
    """The place after its signature."""
    closing = vocabulary.pattern("closings")
    for at, block in enumerate(blocks):
        if isinstance(block, Paragraph) and len(block.text) < 200 and closing.search(block.text):
            below = blocks[at + 1 : at + 1 + _SIGNATURE]
            return at + 1 + len(list(takewhile(lambda one: len(text_of([one])) < 100, below)))
    return None


def _title(blocks: Sequence[Block]) -> str | None:
    """The first line that says what kind of text it is, or else the first."""
    lines = [" ".join(line.split()) for line in text_of(blocks[:_TITLE]).splitlines()[:_TITLE]]
    titles = list(
        takewhile(lambda line: is_a_title(line) and not re.match(r"\d+\.|Chapter|CHAPTER", line), lines)
    )
    named = [line for line in titles if _KIND_OF_TEXT.search(line)]
    return next(iter(named or titles), None)


def _states_a_contract(blocks: Sequence[Block], outline: Outline, vocabulary: Vocabulary) -> bool:
    body = [block for at, block in enumerate(blocks) if at not in outline.contents]
    return any(one.fields & _TERMS for one in find_sections(body, vocabulary)[1])
