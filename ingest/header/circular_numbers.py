"""Circulars' numbers: a circular's own, and those that it cites."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from ...model.dates import find_dates
from ...model.quick_search import in_small_letters
from ...model.vocabulary import Vocabulary

_JOINT = r"\s?/+\s?|\s&\s(?=[A-Z]/)|\s?[-–]\s?(?=\w+/)|(?<=/\d)\s(?=\d\d?/)|[&-]"
_NUMBER = re.compile(rf"[A-Z0-9](?<![\w/&-].)[\w().]*(?:(?:{_JOINT})[\w(][\w().]*)*")
_PAPER = re.compile("circulars?|notices?|directive|advisory")
_CITING = re.compile(
    rf"(?:(\w+)\s+)?\b(?:{_PAPER.pattern})\s*"
    r"(?:(?:download\s+)?(?:ref(?:erence)?\b\.?\s*)?(?:nos?\b\.?|number)?\s*[:,]?\s*)$",
    re.IGNORECASE,
)
_GLUED_DATED = re.compile(r"(?<=\d)dated$")
_LEAD_IN = 50


class Cited(NamedTuple):
    start: int
    end: int
    number: str


def number_at(text: str, position: int = 0) -> Cited | None:
    """The circular's number that begins just here, without its spaces."""
    match = _NUMBER.match(text, position)
    return None if not match or _is_a_date(match) else _as_cited(match)


def _is_a_date(match: re.Match[str]) -> bool:
    dates = find_dates(match.string[match.start() : match.end() + 16])
    return bool(dates) and dates[0].start == 0


def _as_cited(match: re.Match[str]) -> Cited | None:
    position = match.start()
    written = _GLUED_DATED.sub("", match[0]).rstrip(".")
    while written.endswith(")") and written.count(")") > written.count("("):
        written = written[:-1].rstrip(".")
    if not any(map(str.isdigit, written)):
        return None
    return Cited(position, position + len(written), "".join(written.split()).replace("–", "-"))


def find_citations(text: str, own: str | None, vocabulary: Vocabulary) -> Iterator[Cited]:
    """Numbers in a known format or after the word "circular". A bare one is completed from `own`."""
    for match in _NUMBER.finditer(text):
        if match[0].isalpha() or not (cited := _as_cited(match)):
            continue
        same_issuer = own and "/" in cited.number and cited.number.split("/")[0] == own.split("/")[0]
        if same_issuer or vocabulary.issuer_of(cited.number):
            meant = cited
        elif (citing := _citing(text, cited.start)) and (
            len(cited.number) > 1 or re.search(r"\bno\b", citing[0], re.IGNORECASE)
        ):
            named = (citing[1] or "").upper()
            foreign = named in vocabulary.issuers and named != vocabulary.issuer_of(own or "")
            meant = cited if foreign else cited._replace(number=_completed(cited, text, own))
        else:
            continue
        if not _is_a_date(match):
            yield meant


def _citing(text: str, at: int) -> re.Match[str] | None:
    """The "circular no." just before this place."""
    start = max(0, at - _LEAD_IN)
    return _PAPER.search(in_small_letters(text[start:at])) and _CITING.search(text, start, at)


def _completed(cited: Cited, text: str, own: str | None) -> str:
    bare = re.fullmatch(r"(\d+)(?:/(\d{4}))?", cited.number)
    form = re.fullmatch(r"(.*?[A-Za-z][/-])\d+(/(?:19|20)\d\d)?", own or "")
    if not bare or not form:
        return cited.number
    if not form[2]:
        return cited.number if bare[2] else form[1] + bare[1]
    year = bare[2] or next((when.iso[:4] for when in find_dates(text[cited.end : cited.end + 32])), None)
    return f"{form[1]}{bare[1]}/{year}" if year else cited.number
