"""A letter's obligations, from its sentences, lists and tables."""

import re
from collections.abc import Iterator, Sequence
from datetime import date
from functools import cache, partial

from ....model.circular import Holiday, Obligation
from ...document import Table
from ..spans.sentences import Sentence
from .cues import pattern, shows, wording_of
from .due_days import MAY_SET_A_DAY, Setting, due_days, moves_dates
from .timetables import read_timetables

_BULLET = re.compile(r"\(?(?:[a-z]|[ivx]+|\d+(?:\.\d+)+)[.)]|\(?\d+\)|\d+(?:\.\d+)+ |[^\w\s“\"(]")
_OWN_NUMBER = re.compile(
    r"\(?(?:\d\d?(?:\.\d\d?)*|[ivx]+|[IVX]+|[a-zA-Z])[.)](?:\s+|(?=[A-Z][a-z]))"
    r"|\d\d?(?:\.\d\d?)+ (?=[A-Z][a-z])|[•▪●–-] |[*#†]+ ?(?=[A-Z])"
)
_INTRODUCES = re.compile(r"(?:[:–-]|\b(?:as follows|as under|below|following \w+)\.?)$")
_VERB = r"\b(?:shall|must|should|will|may|is|are|has|have|was|were)\b"
_LONGEST_ITEM, _SHORTEST_LEAD_IN = 25, 10


def read_obligations(
    sentences: Sequence[Sentence], tables: Sequence[Table], issued: date | None, effective: date | None
) -> list[Obligation]:
    """One for each day that a sentence, item or row sets. None is due before the letter was issued."""
    setting = Setting(issued, effective, cache(partial(moves_dates, sentences)))
    found = [*_in_prose(sentences, setting), *read_timetables(tables, sentences, setting)]
    return list({(one.text, one.due): one for one in found}.values())


def without_its_number(text: str) -> str:
    """Less the mark of its paragraph, item or footnote."""
    mark = _OWN_NUMBER.match(text)
    return text[mark.end() :] if mark else text


def without_holidays(obligations: Sequence[Obligation], holidays: Sequence[Holiday]) -> list[Obligation]:
    """Less those that only tell of a holiday, or of a session on one."""
    days = {day for one in holidays for day in (one.date, one.instead_of) if day}
    places = [one.source for one in holidays]
    return [
        one
        for one in obligations
        if one.due not in days
        or shows("asks_of_the_reader", one.text.lower())
        or not (one.source in places or shows("holiday", one.text.lower()))
    ]


def _in_prose(sentences: Sequence[Sentence], setting: Setting) -> Iterator[Obligation]:
    for at, (sentence, lead_in) in enumerate(_with_lead_ins(sentences)):
        if not MAY_SET_A_DAY.search(sentence.text):
            continue
        lead = wording_of(lead_in).text if lead_in else ""
        for due in [] if shows("example", lead) else due_days(sentence, setting, lead):
            told = [lead_in, sentence] if lead_in else _with_its_first_item(sentences[at : at + 2])
            text = without_its_number(" ".join(one.text for one in told))
            yield Obligation(text=text, due=due, source=sentence.source)


def _with_lead_ins(sentences: Sequence[Sentence]) -> Iterator[tuple[Sentence, Sentence | None]]:
    """Each sentence and, if it is an item that has no verb of its own, what introduces its list."""
    lead_in: Sentence | None = None
    for sentence in sentences:
        is_item = _BULLET.match(sentence.text)
        is_bare = bool(lead_in) and not pattern(_VERB).search(_main_clause(sentence.text))
        is_bare = is_bare and bool(is_item or sentence.text.count(" ") < _LONGEST_ITEM)
        yield sentence, lead_in if is_bare else None
        if _introduces_a_list(sentence.text) and not is_bare:
            lead_in = sentence
        elif not (is_item or is_bare):
            lead_in = None


def _introduces_a_list(text: str) -> bool:
    is_a_heading = text.count(" ") < _SHORTEST_LEAD_IN and not re.search(r"\d\d|\.$", text)
    last_two_words = text.rfind(" ", 0, text.rfind(" ")) + 1
    return bool(_INTRODUCES.search(text, last_two_words)) or (
        is_a_heading and shows("timetable", text.lower())
    )


def _main_clause(text: str) -> str:
    return re.sub(r"\b(?:which|who|that|as)\b.*|\bmay,? \d|\d\w* may\b", "", text.lower())


def _with_its_first_item(sentences: Sequence[Sentence]) -> Sequence[Sentence]:
    """Alone, "With effect from 1 July:" tells the reader nothing."""
    text = sentences[0].text
    is_bare = text.endswith(":") and text.count(" ") < _SHORTEST_LEAD_IN
    return sentences if is_bare else sentences[:1]
