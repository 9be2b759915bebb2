"""The sentence that only says when a circular's terms start, which a report does not call a deadline."""

import re
from collections.abc import Iterator, Sequence

from ..model.circular import Circular, Obligation, Passage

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
# In words. A longer sentence says more than a day.
_LONGEST_BARE = 18


def only_starts_its_terms(duty: Obligation, circular: Circular) -> bool:
    """True for "These terms apply from 9 July", unless no terms were read, and the day is all we know."""
    days = {one.effective_date for one in circular.amendments}
    days |= {circular.effective_date} if circular.specs else set()
    is_their_day = duty.due is not None and duty.due in days and not duty.entered
    return is_their_day and bool(_STARTS.match(duty.text)) and not _ASKS.search(duty.text)


def passages_among(starts: Sequence[Obligation], circular: Circular) -> Iterator[Passage]:
    """Those that may also say whom the terms are for, and are shown nowhere else."""
    duties = [one for one in circular.obligations if one not in starts]
    shown = [one.text for one in (*circular.passages, *duties)]
    for one in starts:
        says_more = len(one.text.split()) > _LONGEST_BARE or _NARROWS.search(one.text)
        if says_more and not any(one.text in text for text in shown):
            yield Passage(text=one.text, source=one.source)
