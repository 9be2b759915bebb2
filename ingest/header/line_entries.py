"""Cut one line of a header into what it gives: numbers, a date, a subject and the rest."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import Literal, NamedTuple

from ...model.quick_search import has_a_digit
from ...model.vocabulary import Vocabulary
from .issue_dates import IssueDate, date_at
from .labels import Label, LabelKind, label_at
from .own_numbers import is_full, own_number_at, worded_number_at
from .unlabelled_lines import is_addressee, is_letterhead, is_sentence, is_title, speaks_of_terms

Kind = LabelKind | Literal["letterhead", "title", "words", "sentence", "table"]
NUMBERS: tuple[Kind, ...] = ("number", "reference")

# Between entries stand marks, and perhaps the next label in another script.
_BETWEEN = re.compile(r"[ .,;|*_–-]*(?:[\u0900-\u0dff\u3000-\u9fff][^!-.0-~]{,20}(?=[A-Z]))?")
_WORD_START = re.compile(r"[A-Z](?<=[ \d][A-Z])")
_TOWN = r"[A-Z][A-Za-z]+(?: [A-Z][a-z]+| [A-Z]{3,})?(?:/[A-Z][a-z]+)?"
_PLACE = re.compile(rf"{_TOWN}, ?(?i:(?:dated?|dtd?)\b[ .:,]*)?(?i:(?:on )?the |this )?")
# As in "Dated at Pune this 9th day of July".
_BEFORE_A_DAY = re.compile(rf"(?:, ?)?(?:at {_TOWN},? |{_TOWN}, (?=the ))?(?i:(?:on )?the |this |on )")
_OWNER = re.compile(r"[A-Z][\w&]*[ /]")
_CALL = re.compile(r"(?:Dear|All|To all) [\w /]{3,40}, ")
_CITING = re.compile(
    r"\b(?:to|our|vide|of|with|per|see|read|in|the|and|refer|under|by)\W*$|\($", re.IGNORECASE
)
_LONGEST_LINE = 400


class Entry(NamedTuple):
    """`text` is as it is printed, and `value` is without its label.

    `rank` is higher for a number that is more surely the one that the circular is cited by.
    """

    kind: Kind
    text: str
    value: str = ""
    date: IssueDate | None = None
    rank: int = 0


@lru_cache(maxsize=256)
def entries_of(line: str, vocabulary: Vocabulary) -> Sequence[Entry]:
    """Together they hold every word of the line."""
    for read in (labelled_entries, _in_brackets, _between_bars, _run_on):
        if entries := read(line, vocabulary):
            return entries
    return [unlabelled(line, vocabulary)]


@lru_cache(maxsize=256)
def labelled_entries(line: str, vocabulary: Vocabulary) -> Sequence[Entry]:
    """Nothing, unless the line is a header's from end to end. A sentence that cites a number is not."""
    entries: list[Entry] = []
    at = _skip(line, 0)
    while at < min(len(line), _LONGEST_LINE) and (
        entry := _entry_at(line, at, vocabulary, follows=bool(entries))
    ):
        entries.append(entry)
        at = _skip(line, at + len(entry.text))
    if at == len(line):
        return entries
    if entries and "|" in line[at - 2 : at] and len(line[at:].split()) < 4:
        return [*entries, Entry("aside", line[at:])]
    kinds = {entry.kind for entry in entries}
    if {"number", "date"} <= kinds and line[at].isupper() and not any(map(is_dated, entries)):
        if call := _CALL.match(line, at):
            subject = line[call.end() :]
            return [*entries, Entry("addressee", call[0]), Entry("subject", subject, subject)]
        return [*entries, unlabelled(line[at:], vocabulary)]
    return []


def unlabelled(line: str, vocabulary: Vocabulary) -> Entry:
    if not re.search(r"[A-Za-z]{2}", line) or is_letterhead(line, vocabulary):
        return Entry("letterhead", line, line)
    if vocabulary.is_only("page_controls", line):
        return Entry("aside", line)
    if is_addressee(line, vocabulary):
        return Entry("addressee", line, line)
    if is_sentence(line, vocabulary):
        return Entry("sentence", line, line)
    return Entry("title" if is_title(line, vocabulary) else "words", line, line)


def is_dated(entry: Entry) -> bool:
    """True for the "dated 2 May 2031" that follows a cited number."""
    return entry.kind == "date" and bool(re.match(r"(?:dated|dt|of)\b(?![ .]*:)", entry.text))


def _skip(line: str, at: int) -> int:
    return between.end() if (between := _BETWEEN.match(line, at)) else at


def _entry_at(line: str, at: int, vocabulary: Vocabulary, *, follows: bool) -> Entry | None:
    label = label_at(line, at, vocabulary)
    if label and (entry := _labelled(line, at, label, vocabulary, follows=follows)):
        return entry
    place = _PLACE.match(line, at)
    if date := date_at(line, at) or (place and date_at(line, place.end())):
        return Entry("date", line[at : date.end], date=date)
    return _owned_number(line, at, vocabulary) or _bare_number(line, at, vocabulary, follows=follows)


def _labelled(line: str, at: int, label: Label, vocabulary: Vocabulary, *, follows: bool) -> Entry | None:
    if label.kind in ("number", "reference"):
        return _number(line, at, label, vocabulary) or _cited(line, at, label)
    if label.kind == "date":
        lead = _BEFORE_A_DAY.match(line, label.end)
        date = date_at(line, lead.end() if lead else label.end)
        return Entry("date", line[at : date.end], date=date) if date else None
    rest = line[label.end :]
    if label.kind == "subject":
        is_word = len(label.text) > len("Title") and not rest[:1].islower() and rest[:3].upper() != "TO "
        is_short = label.text.casefold() == "sub" and re.match(r"\. |[–-][A-Z]", line[at + 3 :])
        if not (label.has_colon or is_word or is_short):
            return None
        return Entry("subject", line[at:], rest.lstrip("–- "))
    is_plain = label.kind == "aside" and not rest[:1].islower() and rest[:1] != "-"
    if not (label.has_colon or not rest or is_plain):
        return None
    end = _next_label(line, label.end, vocabulary, has_no_colons=is_plain and not label.has_colon)
    # "Segment Wise Limits" is a subject.
    is_alone = rest and not (label.has_colon or follows or end < len(line))
    if is_alone and (len(rest.split()) > 2 or speaks_of_terms(rest, vocabulary)):
        return None
    return Entry(label.kind, line[at:end], line[label.end : end].strip())


def _number(line: str, at: int, label: Label, vocabulary: Vocabulary) -> Entry | None:
    again = label_at(line, label.end, vocabulary)
    doubled = again and again.kind in ("number", "reference") and line[again.end - 1] in " .:#"
    start = again.end if again and doubled else label.end
    if line[start : start + 1] in ("-", "–"):
        start = at if label.text.isupper() and label.text.isalpha() else start + 1
    if not (found := own_number_at(line, start, vocabulary)):
        return None
    download = "download" in label.text.replace(" ", "").casefold()
    rank = 4 * download + 2 * (label.kind == "number") + _rank_of_form(found.number, vocabulary)
    kind = "reference" if label.kind == "reference" else "number"
    return Entry(kind, line[at : found.end], found.number, rank=rank)


def _cited(line: str, at: int, label: Label) -> Entry | None:
    """A line such as "Ref: our letter of last week" belongs to the letter."""
    return Entry("kept", line[at:]) if label.kind == "reference" and label.has_colon else None


def _owned_number(line: str, at: int, vocabulary: Vocabulary) -> Entry | None:
    """A label that says whose number it is, as in "EXMX Circular No.". It ranks below one that does not."""
    end = at
    for _ in range(4):
        if not (owner := _OWNER.match(line, end)):
            return None
        end = owner.end()
        if worded := worded_number_at(line, end):
            return Entry("number", line[at : worded.end], worded.number, rank=-1)
        label = label_at(line, end, vocabulary)
        if (
            label
            and label.kind in ("number", "reference")
            and (entry := _number(line, end, label, vocabulary))
        ):
            is_bare = entry.value.isdigit() and not re.search(r"(?i)n ?o|number|[#:]", entry.text)
            if is_bare or _CITING.search(line[at:end]):
                return None
            return entry._replace(text=line[at:end] + entry.text, rank=-1)
    return None


def _bare_number(line: str, at: int, vocabulary: Vocabulary, *, follows: bool) -> Entry | None:
    found = own_number_at(line[: at + _LONGEST_LINE], at, vocabulary)
    rank = _rank_of_form(found.number, vocabulary) if found else 0
    if not found or not (rank or worded_number_at(line, at) or (follows and "/" in found.number)):
        return None
    return Entry("number", line[at : found.end], found.number, rank=rank)


def _rank_of_form(number: str, vocabulary: Vocabulary) -> int:
    return 3 if vocabulary.issuer_of(number) else int(is_full(number) and ":" not in number)


def _next_label(line: str, at: int, vocabulary: Vocabulary, *, has_no_colons: bool = False) -> int:
    """Where a value of free words ends. With no colons it is short, as in "Category Risk Segment Metals"."""
    for word in _WORD_START.finditer(line, at + 1, at + _LONGEST_LINE):
        label = label_at(line, word.start(), vocabulary)
        if not label:
            continue
        has_a_form = label.kind in (*NUMBERS, "date", "subject")
        is_near = has_no_colons and label.kind == "aside" and len(line[at : word.start()].split()) <= 2
        is_marked = label.has_colon or (is_near and line[label.end : label.end + 1].isupper())
        if _labelled(line, word.start(), label, vocabulary, follows=True) if has_a_form else is_marked:
            return word.start()
    return len(line)


def _in_brackets(line: str, vocabulary: Vocabulary) -> Sequence[Entry]:
    return labelled_entries(line[1:-1], vocabulary) if line[:1] + line[-1:] == "()" else []


def _between_bars(line: str, vocabulary: Vocabulary) -> list[Entry]:
    """A web page's byline, with a date or a number among other things."""
    pieces = re.split(r" [|•·] ", line) if len(line) < _LONGEST_LINE else []
    found = [labelled_entries(piece, vocabulary) for piece in pieces] if len(pieces) > 1 else []
    if not any(entry.kind in ("date", "number") for one in found for entry in one):
        return []
    rest = [
        [Entry("words" if speaks_of_terms(one, vocabulary) else "letterhead", one, one)] for one in pieces
    ]
    return [entry for labelled, other in zip(found, rest, strict=True) for entry in labelled or other]


def _run_on(line: str, vocabulary: Vocabulary) -> list[Entry]:
    """Mends a letterhead and a number that stand in one line, as in text copied from a viewer."""
    for word in _WORD_START.finditer(line, 1, _LONGEST_LINE) if has_a_digit(line) else ():
        label = label_at(line, word.start(), vocabulary)
        if not label or label.kind not in ("number", "date", "aside"):
            continue
        before = line[: word.start()].strip()
        if _CITING.search(before) or (
            is_sentence(f"{before}.", vocabulary) and not is_letterhead(before, vocabulary)
        ):
            continue
        entries = labelled_entries(line[word.start() :], vocabulary)
        kinds = {entry.kind for entry in entries if not is_dated(entry)}
        is_named = is_letterhead(before, vocabulary) or is_title(before, vocabulary)
        if {"number", "date"} <= kinds or (
            is_named and kinds & {"number", "date"} and not any(map(is_dated, entries))
        ):
            return [Entry("letterhead", before, before), *entries]
    return []
