"""Sentences that only say when a circular's terms start, which a report does not call deadlines."""

import re
from collections.abc import Iterator, Sequence

from ..model.circular import Circular, Obligation, Passage
from ..model.vocabulary import Vocabulary

_ITS_TERMS = (
    "terms?|circular|notice|provisions?|changes?|measures?|revisions?|modifications?|amendments?|"
    "specifications?|values?|rates?|limits?|levy|margins?|parameters?"
)
_STARTS = re.compile(
    rf"(?:the|this|these) (?:[\w-]+ ){{0,3}}(?:{_ITS_TERMS}) (?:\w+ ){{0,5}}"
    r"(?:appl(?:y|ies|icable)|effect(?:ive)?|force)\b|effective(?: date| as of| from)?:",
    re.I,
)
_ASKS = re.compile(r"\b(?:must|should|ensure|advised|required|requested|by|before|till|until)\b", re.I)
_NARROWS = re.compile(r"\b(?:only|except|unless|if)\b", re.I)
_REVISES = re.compile(
    r"(?:\w+ (?:are|is) (?:hereby )?(?:advised|informed|notified) that )?(?P<what>.+?) "
    r"(?:is|are|stands?|ha(?:s|ve) been|(?:will|shall) be) "
    r"(?:revised|changed|modified|amended|raised|increased|enhanced|reduced|decreased|lowered|cut)"
    r"(?P<how> (?:from|to) .+?)?,? (?:with effect from|effective(?: from)?|w\.e\.f\.?|from) [\w ,./-]{6,28}",
    re.I,
)
_OF_A_TIME_LIMIT = re.compile(r"\b(?:shall|date|deadline|due|time\w*|within|submi\w+|report\w*)\b", re.I)
# In words. A longer sentence says more than a day.
_LONGEST_BARE = 18


def only_starts_its_terms(duty: Obligation, circular: Circular) -> bool:
    """True for "These terms apply from 9 July", unless no terms were read, and the day is all we know."""
    days = {one.effective_date for one in circular.amendments}
    days |= {circular.effective_date} if circular.specs else set()
    is_their_day = duty.due is not None and duty.due in days and not duty.entered
    return is_their_day and bool(_STARTS.match(duty.text)) and not _ASKS.search(duty.text)


def only_dates_a_revision(duty: Obligation, circular: Circular, vocabulary: Vocabulary) -> bool:
    """True for "The fee is revised from 9 July", which asks nothing, where the report shows it anyway."""
    said = _REVISES.fullmatch(duty.text)
    if not said or duty.entered or duty.due is None:
        return False
    words = f"{said['what']}{said['how'] or ''}"
    if _ASKS.search(words) or _OF_A_TIME_LIMIT.search(words):
        return False
    quoted = [*(one.text for one in circular.passages), *(one.passage or "" for one in circular.proposals)]
    if any(duty.text in text for text in quoted):
        return True
    is_their_day = bool(circular.specs) and duty.due == circular.effective_date
    return is_their_day and _words_of_its_specs(circular, vocabulary) >= set(vocabulary.label_words(words))


def _words_of_its_specs(circular: Circular, vocabulary: Vocabulary) -> set[str]:
    names = [f"{one.symbol} {one.name} {one.instrument} contract" for one in circular.specs]
    names += [
        f"{field.label} {vocabulary.name_of(key)}"
        for one in circular.specs
        for key, field in one.fields.items()
    ]
    return set(vocabulary.label_words(" ".join(names)))


def passages_among(starts: Sequence[Obligation], circular: Circular) -> Iterator[Passage]:
    """Those that may also say whom the terms are for, and are shown nowhere else."""
    duties = [one for one in circular.obligations if one not in starts]
    shown = [one.text for one in (*circular.passages, *duties)]
    for one in starts:
        says_more = len(one.text.split()) > _LONGEST_BARE or _NARROWS.search(one.text)
        if says_more and not any(one.text in text for text in shown):
            yield Passage(text=one.text, source=one.source)
