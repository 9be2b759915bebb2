"""The days that a letter declares to be holidays, in a list or in a sentence."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

from ...model.base import Caution, Source
from ...model.circular import Holiday, HolidayKind
from ...model.dates import MONTHS, WEEKDAYS, find_dates
from ..document import Block, Paragraph, Table
from .holiday_sentences import FOREIGN, holidays_in, kind_in, sessions_in, without_sessions
from .numbered_rows import with_rows_joined

_WEEKDAY = re.compile(r"\b(?:" + "|".join([*WEEKDAYS, *(one[:3] for one in WEEKDAYS)]) + r")\b", re.I)
_MONTH = re.compile(r"\b(?:" + "|".join([*MONTHS, *(one[:3] for one in MONTHS)]) + r")\b", re.I)
_OF_OTHER_DAYS = re.compile(
    r"expir|maturity|symbol|contract|pay.?(?:in|out)|settlement (?:date|no|day)|trad(?:e|ing) da|margin|"
    r"tender|circular|effective|due\b|mock",
    re.I,
)
_OLD_HEAD = re.compile(r"current|existing|earlier|old|present|original", re.I)
_NEW_HEAD = re.compile(r"revised|new|amended|changed", re.I)
_STATE = re.compile(r"\b(open|closed?)\b", re.I)
_VERB = re.compile(
    r"\b(?:shall|will|is|are|has|have|be|dated|notif\w+|declar\w+)\b|:$|^(?:dated?|place)\b", re.I
)
_SERIAL = re.compile(r"^\W*\d{1,2}\b[.)]?")
_MARKS = "*#^$@† "
# In characters.
_LONGEST_ROW = 140
_FEWEST_ROWS = 3


class _Line(NamedTuple):
    cells: list[str]
    source: Source


@dataclass(slots=True)
class _List:
    """`lead_in` is the last paragraph above it that speaks of holidays, or else the subject."""

    lead_in: str
    lines: list[_Line] = field(default_factory=list[_Line])


def read_holidays(
    blocks: Sequence[Block], subject: str | None, kind: HolidayKind
) -> tuple[list[Holiday], list[Caution]]:
    """`kind` is what the issuer means by a plain "holiday". A row that cannot be trusted is a warning."""
    subject = subject or ""
    paragraphs = [one for one in blocks if isinstance(one, Paragraph)]
    is_the_subject = "holiday" in subject.lower() and not FOREIGN.search(subject)
    if not is_the_subject and not any("holiday" in one.text.lower() for one in paragraphs):
        return [], []
    kind = kind_in(subject) or kind
    years = set(re.findall(r"\b20\d\d\b", subject))
    year = years.pop() if len(years) == 1 else ""
    found: list[Holiday] = []
    doubted: list[Source] = []
    for one in _lists(blocks, subject, year) if is_the_subject else ():
        kind = kind_in(one.lead_in) or kind
        for line, holiday in _read_list(one, kind, year):
            found.append(holiday) if holiday else doubted.append(line.source)
    said = holidays_in(paragraphs, subject if is_the_subject else None, kind_in(subject) or kind)
    listed = {(one.date, one.kind) for one in found}
    found += [one for one in said if (one.date, one.kind) not in listed]
    doubted += _rows_passed_over(paragraphs, found) if len(listed) >= _FEWEST_ROWS else []
    warnings = [
        Caution(code="unread_table", message=f"{source}: the day of this holiday could not be made out.")
        for source in dict.fromkeys(doubted)
    ]
    return _with_notes(list({(one.date, one.kind): one for one in found}.values()), paragraphs), warnings


def _rows_passed_over(paragraphs: Sequence[Paragraph], found: Sequence[Holiday]) -> Iterator[Source]:
    """A list with a day missing would pass a holiday off as a working day."""
    read = {one.date for one in found}
    years = {day.year for day in read}
    for one in paragraphs:
        lines = [text for text in one.lines or [one.text] if not _VERB.search(text) and _WEEKDAY.search(text)]
        if any(day not in read and day.year in years for text in lines for day in _days(text, "")):
            yield one.source


def _lists(blocks: Sequence[Block], subject: str, year: str) -> Iterator[_List]:
    """Tables, and runs of short lines that each hold a day. One that runs over a page is one list."""
    current = _List(subject)
    for block in _mended(blocks, year):
        lines = _lines_of(block, year)
        has_a_head = bool(lines) and not _days(" ".join(lines[0].cells), year)
        words = block.text if isinstance(block, Paragraph) and not lines else ""
        says_what_follows, is_a_lead_in = words.endswith((":", "-")), "holiday" in words.lower()
        ends_bare_lines = not lines and bool(current.lines) and len(current.lines[-1].cells) == 1
        if has_a_head or says_what_follows or is_a_lead_in or ends_bare_lines:
            yield current
            current = _List(words if says_what_follows or is_a_lead_in else current.lead_in)
        current.lines += lines
    yield current


def _mended(blocks: Sequence[Block], year: str) -> Sequence[Block]:
    """Rows that stand whole keep their own sources."""
    joined = list(with_rows_joined(blocks, _VERB))
    rows = [sum(len(_lines_of(one, year)) for one in each) for each in (joined, blocks)]
    return joined if rows[0] > rows[1] else blocks


def _lines_of(block: Block, year: str) -> list[_Line]:
    if isinstance(block, Table):
        return [_Line([cell.shown for cell in row.cells], row.source) for row in block.rows if row.filled]
    texts = [" ".join(text.split()) for text in block.lines or [block.text]]
    rows = [text for text in texts if len(text) < _LONGEST_ROW and len(_days(text, year)) == 1]
    is_a_list = rows and len(rows) >= len(texts) - 2 and not any(_VERB.search(text) for text in rows)
    is_named = all(_name([text]) for text in rows)
    return [_Line([text], block.source) for text in rows] if is_a_list and is_named else []


def _read_list(listed: _List, kind: HolidayKind, year: str) -> Iterator[tuple[_Line, Holiday | None]]:
    lines = listed.lines
    start = next((at for at, one in enumerate(lines) if _days(" ".join(one.cells), year)), None)
    # One line with a day in it may be no more than where and when the letter was signed.
    if start is None or (len(lines) == 1 and not _WEEKDAY.search(" ".join(lines[0].cells))):
        return
    width = len(lines[start].cells)
    heads = [" ".join(one.cells[at] for one in lines[:start] if at < len(one.cells)) for at in range(width)]
    head = " ".join(heads)
    is_of_holidays = "holiday" in f"{head} {listed.lead_in}".lower() or "session" in head.lower()
    is_of_holidays = is_of_holidays and not FOREIGN.search(listed.lead_in)
    if _OF_OTHER_DAYS.search(head) or not is_of_holidays:
        return
    if not head.strip() and _OF_OTHER_DAYS.search(listed.lead_in.lower().rpartition("holiday")[2]):
        return
    kind = kind_in(head) or kind
    for line in lines[start:]:
        if len(line.cells) == 1 < width or not re.search(r"\d", " ".join(line.cells)):
            kind = kind_in(" ".join(line.cells)) or kind
        else:
            yield from ((line, one) for one in _read_row(line, heads, kind, year))


def _read_row(line: _Line, heads: Sequence[str], kind: HolidayKind, year: str) -> Iterator[Holiday | None]:
    """None where the row has no one day, or its day is not the weekday that it names."""
    text = " ".join(line.cells)
    columns = list(zip(heads, line.cells, strict=False))
    old, new = (
        [day for head, cell in columns if wanted.search(head) for day in _days(cell, year)]
        for wanted in (_OLD_HEAD, _NEW_HEAD)
    )
    days = list(dict.fromkeys(day for cell in line.cells for day in _days(cell, year)))
    shared = Holiday(date=date.min, kind=kind, name=_name(line.cells), source=line.source)
    if len(old) == len(new) == 1:
        yield shared.but(date=new[0], instead_of=old[0])
    elif len(days) != 1 or old or not _is_that_weekday(days[0], _WEEKDAY.findall(text)):
        yield None
    else:
        opened, closed = _sessions(columns, text)
        yield shared.but(date=days[0], open=opened, closed=closed, is_cancelled=_is_open_all_day(columns))


def _days(text: str, year: str) -> list[date]:
    """A list for one year may leave the year out of its rows."""
    found = [when for when in find_dates(text) if when.is_day]
    if not found and year and (month := _MONTH.search(text)):
        after = re.match(r"\s*\d\d?(?:st|nd|rd|th)?\b", text[month.end() :])
        end = month.end() + (after.end() if after else 0)
        found = [when for when in find_dates(f"{text[:end]} {year}") if when.is_day]
    return [date.fromisoformat(when.iso) for when in found]


def _is_that_weekday(day: date, named: Sequence[str]) -> bool:
    return not named or any(WEEKDAYS[day.weekday()].startswith(one.lower()) for one in named)


def _is_open_all_day(columns: Sequence[tuple[str, str]]) -> bool:
    states = [cell.strip(_MARKS).lower() for _, cell in columns if _STATE.fullmatch(cell.strip(_MARKS))]
    return len(states) > 1 and set(states) == {"open"}


def _sessions(columns: Sequence[tuple[str, str]], text: str) -> tuple[list[str], list[str]]:
    """Those that are open, and those that are closed."""
    states = [
        (re.sub(r"\(.*|\d.*", "", head).strip(_MARKS).lower(), cell.lower())
        for head, cell in columns
        if head and (_STATE.fullmatch(cell.strip(_MARKS)) or ("session" in head.lower() and cell))
    ]
    if not states and len(words := _STATE.findall(text)) == 2 and not any(sessions_in(text)):
        # A row that has lost its columns gives the sessions in the order of the day.
        states = list(zip(("first session", "second session"), map(str.lower, words), strict=True))
    if not states:
        return sessions_in(text)
    closed = [name for name, state in states if re.search(r"clos|holiday|^\W*$", state)]
    return [name for name, _ in states if name not in closed], closed


def _name(cells: Sequence[str]) -> str:
    """The first words that are no serial number, day, weekday or session."""
    for cell in cells:
        text = without_sessions(cell)
        for when in reversed(find_dates(text)):
            text = f"{text[: when.start]} {text[when.end :]}"
        text = re.sub(rf"\d\d?\w*[ -]{_MONTH.pattern}|{_MONTH.pattern} \d\d?\w*", "", text, flags=re.I)
        text = _WEEKDAY.sub(lambda day: day[0] if _names_a_feast(day) else "", _STATE.sub("", text))
        text = " ".join(_SERIAL.sub("", text).replace("()", "").split()).strip(" ,:;|–—-•")
        if re.search(r"[^\W\d]{3}", text):
            return text
    return ""


def _names_a_feast(weekday: re.Match[str]) -> bool:
    return weekday.string[: weekday.start()].lower().endswith(("good ", "easter ", "whit "))


def _with_notes(holidays: Sequence[Holiday], paragraphs: Sequence[Paragraph]) -> list[Holiday]:
    """A note on sessions is for the days that it names or marks, or else for all."""
    notes = [one.text for one in paragraphs if any(sessions_in(one.text)) and _VERB.search(one.text)]
    found: list[Holiday] = []
    for holiday in holidays:
        mark = holiday.name[len(holiday.name.rstrip(_MARKS)) :].strip()
        own = [note for note in notes if _is_for(note, holiday.date, mark)]
        is_open_to_notes = holiday.kind == "trading" and not (holiday.open or holiday.closed)
        opened, closed = sessions_in(own[0]) if own and is_open_to_notes else (holiday.open, holiday.closed)
        found.append(holiday.but(name=holiday.name.strip(_MARKS), open=opened, closed=closed))
    return found


def _is_for(note: str, day: date, mark: str) -> bool:
    if days := _days(note, ""):
        return day in days
    own = note[: len(note) - len(note.lstrip(_MARKS))].strip()
    return not own or own == mark
