"""Cut one file into its circulars."""

import re
from collections.abc import Iterator, Sequence
from itertools import dropwhile

from ...model.quick_search import has_a_digit
from ...model.vocabulary import Vocabulary
from ..broken_tables import join_across_pages
from ..document import Block, Document, Envelope, Paragraph, Table, text_of
from ..header.assembly import Header, PlacedHeader, read_header
from ..header.circular_numbers import number_at
from ..header.issue_dates import IssueDate, date_at
from ..header.layout_tables import unframed
from ..header.letter_opening import opening_at
from ..header.line_entries import Entry, is_dated, labelled_entries, unlabelled
from ..header.restored_lines import lines_of, with_labels_beside_values
from ..header.unlabelled_lines import speaks_of_terms
from ..month_first_dates import proof_of_month_first
from .parts import Part
from .signs_of_a_notice import is_a_notice, states_a_change

_PAGE_NUMBER = re.compile(
    r"page\s*\d+(?:\s*(?:of|/)\s*\d+)?|\d+\s*(?:of\s*\d+|\|\s*p\s?a\s?g\s?e)|-\s?\d+\s?-", re.I
)
_CLOSING_REFERENCE = re.compile(
    r"\(?\s*(?:ref(?:erence)?\b[.:]?|as per|issued vide)\s*(?:\w+\s+)?circular\b\W*(?:no\b\W*)?", re.I
)
_LETTERHEAD_LINES, _SIGNATURE_LINES, _LONGEST_NUMBER_LINE = 8, 4, 400


def parts_of(document: Document, vocabulary: Vocabulary) -> list[Part]:
    """Its letters, each with its annexures; or, where it has no letter, its sheets."""
    parts = _cut(document, vocabulary)
    if document.envelope and parts and parts[0].has_letter and not parts[0].header.number:
        _complete(parts[0], document.envelope)
    return parts


def _complete(part: Part, envelope: Envelope) -> None:
    """A mail's text seldom repeats its date, subject and sender."""
    sent = date_at(envelope.date, 0)
    part.header.date = part.header.date or (sent.day_first if sent else None)
    part.header.subject = part.header.subject or envelope.subject or None
    part.letterhead += filter(None, [envelope.sender])


def _cut(document: Document, vocabulary: Vocabulary) -> list[Part]:
    blocks = [block for block in unframed(document.blocks, vocabulary) if not _is_page_number(block)]
    blocks = with_labels_beside_values(blocks, vocabulary)
    headers, repeats = _headers_in(blocks, vocabulary)
    is_a_letter = any(one.numbers or one.marks & {"subject", "sender"} for one in headers)
    if not is_a_letter and _has_a_numbered_sheet(blocks):
        return list(_sheets(blocks, document.furniture))
    if not headers:
        return _without_a_header(blocks, document.furniture, vocabulary)
    before = blocks[: headers[0].start]
    has_sheets = any(isinstance(block, Table) for block in before)
    parts = list(_sheets(before, document.furniture)) if has_sheets else []
    for placed, end in zip(headers, [*(one.start for one in headers[1:]), len(blocks)], strict=True):
        body = [*placed.kept, *(blocks[at] for at in range(placed.end, end) if at not in repeats)]
        if not parts:
            body = [one for one in before if speaks_of_terms(text_of([one]), vocabulary)] + body
        month_first = proof_of_month_first(text_of(blocks[placed.start : end]))
        placed.date = placed.date or _date_at_the_foot(body, vocabulary)
        header = placed.header(month_first=bool(month_first))
        letterhead = [*placed.letterhead, *document.furniture]
        part = Part(
            header, blocks[placed.anchor], join_across_pages(body), letterhead, month_first=month_first
        )
        part.whole = [*blocks[placed.start : placed.end], *part.blocks[len(placed.kept) :]]
        parts.append(part)
    return parts


def _headers_in(blocks: Sequence[Block], vocabulary: Vocabulary) -> tuple[list[PlacedHeader], set[int]]:
    """Where circulars begin, and the blocks where one only repeats its number at the top of a page."""
    headers = _first_header(blocks, vocabulary)
    repeats: set[int] = set()
    for at, block in enumerate(blocks):
        current = headers[-1] if headers else None
        if (current and at < current.end) or not (numbers := _numbers_in(block, vocabulary)):
            continue
        start = _top_of_header(blocks, at, current.end if current else 0, vocabulary)
        found = read_header(opening_at(blocks, start, vocabulary), vocabulary)
        if current and numbers[0] in current.numbers and (not found or found.subject != current.subject):
            below = _entries_in(blocks[at + 1], vocabulary) if at + 1 < len(blocks) else ()
            repeats |= {at, at + 1} if [one.kind for one in below] == ["date"] else {at}
        elif found and found.numbers:
            headers = _with(found, headers, blocks, vocabulary)
    return headers, repeats


def _first_header(blocks: Sequence[Block], vocabulary: Vocabulary) -> list[PlacedHeader]:
    """At the top; or, if it has a date and a subject, below a sentence or two such as a disclaimer."""
    start = 0
    while start < min(len(blocks), _LETTERHEAD_LINES):
        opening = opening_at(blocks, start, vocabulary)
        found = read_header(opening, vocabulary)
        is_clear = found and (
            not start or (found.date and found.subject and len(found.marks - {"words"}) > 1)
        )
        if found and is_clear and is_a_notice(found, blocks[found.end :], vocabulary):
            return [found]
        if not opening or opening[-1].kind == "table":
            break
        start = opening[-1].block + 1
    return []


def _with(
    found: PlacedHeader, headers: list[PlacedHeader], blocks: Sequence[Block], vocabulary: Vocabulary
) -> list[PlacedHeader]:
    """A whole header begins a circular. A cover with no number or date gives way to the header below it."""
    if not headers:
        return [found] if is_a_notice(found, blocks[found.end :], vocabulary) else []
    current = headers[-1]
    is_close = found.start - current.end < _LETTERHEAD_LINES
    if found.date and ((not current.numbers and found.subject) or (is_close and not current.date)):
        return [*headers[:-1], found]
    return [*headers, found] if found.date and found.subject else headers


def _entries_in(block: Block, vocabulary: Vocabulary) -> Sequence[Entry]:
    if not isinstance(block, Paragraph) or not block.text.strip():
        return []
    text = " ".join(block.text.split())
    entries = labelled_entries(text, vocabulary) if len(text) < _LONGEST_NUMBER_LINE else ()
    if entries or not block.lines or not labelled_entries(" ".join(block.lines[0].split()), vocabulary):
        return entries
    return labelled_entries(lines_of(block, vocabulary)[0], vocabulary)


def _numbers_in(block: Block, vocabulary: Vocabulary) -> list[str]:
    """Inside a letter, a number followed by "dated" is only cited."""
    if not (isinstance(block, Paragraph) and has_a_digit(block.text)):
        return []
    entries = _entries_in(block, vocabulary)
    numbers = [one for one in entries if one.kind == "number" or (one.kind == "reference" and one.rank)]
    return [] if any(map(is_dated, entries)) else [one.value for one in numbers]


def _top_of_header(blocks: Sequence[Block], at: int, floor: int, vocabulary: Vocabulary) -> int:
    top = at
    while top > max(floor, at - _LETTERHEAD_LINES) and isinstance(above := blocks[top - 1], Paragraph):
        entry = (_entries_in(above, vocabulary) or [unlabelled(above.text, vocabulary)])[0]
        has_words = re.search(r"[A-Za-z]", above.text) or entry.kind == "date"
        if entry.kind in ("sentence", "words", "kept") or not has_words:
            break
        top -= 1
    return top


def _date_at_the_foot(body: Sequence[Block], vocabulary: Vocabulary) -> IssueDate | None:
    """Some issuers date a notice below their signature."""
    entries = [one for block in body[-_SIGNATURE_LINES:] for one in _entries_in(block, vocabulary)[:1]]
    return next((one.date for one in reversed(entries) if one.date), None)


def _without_a_header(blocks: list[Block], furniture: list[str], vocabulary: Vocabulary) -> list[Part]:
    if states_a_change(blocks, vocabulary) and not any(isinstance(block, Table) for block in blocks):
        return [
            Part(Header(), blocks[0], blocks, furniture, month_first=proof_of_month_first(text_of(blocks)))
        ]
    return list(_sheets(blocks, furniture))


def _has_a_numbered_sheet(blocks: Sequence[Block]) -> bool:
    from_first_table = dropwhile(lambda block: isinstance(block, Paragraph), blocks)
    return any(isinstance(one, Paragraph) and _closing_reference(one.text) for one in from_first_table)


def _sheets(blocks: Sequence[Block], furniture: list[str]) -> Iterator[Part]:
    """Specification sheets with no header. A line that refers to a circular ends one, and names it."""
    sheet: list[Block] = []
    for block in blocks:
        header = _closing_reference(block.text) if isinstance(block, Paragraph) else None
        if header and any(isinstance(one, Table) for one in sheet):
            yield Part(header, sheet[0], join_across_pages(sheet), furniture, has_letter=False)
            sheet = []
        else:
            sheet.append(block)
    if sheet:
        yield Part(Header(), sheet[0], join_across_pages(sheet), furniture, has_letter=False)


def _closing_reference(text: str) -> Header | None:
    lead = _CLOSING_REFERENCE.match(text)
    if not lead or not (cited := number_at(text, lead.end())):
        return None
    rest = re.sub(r"(?i)^\W*(?:dated?\b)?\W*", "", " ".join(text[cited.end :].split()))
    date = date_at(rest, 0)
    if re.search(r"\w", rest[date.end :] if date else rest):
        return None
    return Header(cited.number, date.day_first if date else None)


def _is_page_number(block: Block) -> bool:
    return isinstance(block, Paragraph) and bool(_PAGE_NUMBER.fullmatch(block.text))
