"""A holiday that a sentence declares, moves or calls off, and a special session that it announces."""

import re
from collections.abc import Iterator, Sequence
from datetime import date

from ...model.base import Source
from ...model.circular import Holiday, HolidayKind
from ...model.dates import WEEKDAYS, find_dates
from ..document import Paragraph

# Another country's holiday is why a contract stops early, and is not the issuer's own.
FOREIGN = re.compile(r"\b(?:US|USA|U\.S|UK|(?i:(?:overseas|foreign|international) (?:market|exchange)s?))\b")

_WEEKDAY = "(?:" + "|".join(WEEKDAYS) + ")"
# In these forms each day stands as <0>, <1> and so on.
_PARTS = {
    "DAYS": r"(?P<days><\d+>(?:(?:,| and|, and| &) <\d+>)*)",
    "OLD": r"(?P<old><\d+>)",
    "HOLIDAY": r"(?:an? |the )?(?:additional )?"
    r"(?P<kind>(?:(?:trading|clearing|settlement|and|&) )*)holidays?",
    "WHY": r"(?:,? (?:on account of|on the occasion of|for|due to) [^<]{1,90}?)?,?",
    "WILL": r"(?:is|are|stands?|(?:has|have) been|(?:shall|will|would)(?: now)? (?:be|remain))",
    "NAMED": r"(?:declar|notif|observ|treat|announc)\w+",
}


def _forms(*forms: str) -> list[re.Pattern[str]]:
    return [re.compile(re.sub("|".join(_PARTS), lambda part: _PARTS[part[0]], form), re.I) for form in forms]


_MOVED = _forms(
    r"HOLIDAY\b[^<]*? from OLD to DAYS",
    r"HOLIDAY\b[^<]*? DAYS,? (?:instead of|in place of|and not)(?: on)? OLD",
    r"HOLIDAY\b[^<]*? OLD[^<]*? (?:moved|shifted|changed|revised|rescheduled) to DAYS",
    r"DAYS (?:WILL|as) (?:NAMED )?(?:as )?HOLIDAY\b[^<]*?(?:instead|in place) of OLD",
)
_CALLED_OFF = _forms(
    r"DAYS (?:is|shall|will) (?:not|no longer) (?:be )?(?:NAMED )?(?:as )?HOLIDAY",
    r"HOLIDAY\b[^<]*? DAYS[^<]*? WILL (?:cancelled|withdrawn|revoked)",
    r"(?:no|(?:cancel|withdraw)\w*(?: of)?) HOLIDAY\b[^<]*? DAYS",
)
_DECLARED = _forms(
    r"DAYSWHY WILL (?:hereby )?(?:NAMED )?(?:as )?HOLIDAY",
    r"NAMED (?:that )?DAYSWHY (?:as|to be) HOLIDAY",
    r"(?:NAMED|WILL) HOLIDAYWHY on DAYS",
    r"HOLIDAYWHY WILL NAMED on DAYS",
)
_CLOSED = _forms(
    r"(?:exchange|markets?|trading|segments?) WILL closed(?: (?:for|in|during) [\w ]{1,30}?)?WHY on DAYS"
)
_IN_A_SUBJECT = _forms(r"^HOLIDAYWHY (?:on|-|–) DAYS")
_SPECIAL = re.compile(r"muhurat trading|special (?:live )?(?:trading )?session", re.I)
_UNSURE = re.compile(r"\b(?:if|in case|in the event|for example|e\.g|mock|propos\w+|may be)\b", re.I)
_OF_CONTRACTS = re.compile(r"expir|maturity|pay-?(?:in|out)", re.I)
_OCCASION = re.compile(
    r"(?i)on (?:account|the occasion) of (?:the )?(.+?)(?= on <| <|[,;]|\.?$| (?:is|has|will|shall|from) )"
)
_SESSION = re.compile(r"\b(morning|evening|day|night) (?:trading )?session|\b(open|closed)\b", re.I)
_STATEMENT_END = re.compile(r"\.\s+(?=[A-Z])|;|\b(?:but|while|whereas)\b")
_SENTENCE_END = re.compile(r"(?<=[a-z>)]{2}\.)\s+(?=[A-Z<*])|(?<=>\.)\s+")


def kind_in(words: str) -> HolidayKind | None:
    """Of the holidays that the words name. A day without trading is without settlement too."""
    found = re.search(r"((?:(?:trading|clearing|settlement|bank|and|&)[ /]+)+)holiday", words.lower())
    return None if not found else "trading" if "trading" in found[1] else "settlement"


def sessions_in(text: str) -> tuple[list[str], list[str]]:
    """Those that the words say are open, and those that are closed."""
    states = dict(pair for part in _STATEMENT_END.split(text) for pair in _states(part))
    return [one for one in states if states[one] == "open"], [one for one in states if states[one] != "open"]


def _states(statement: str) -> Iterator[tuple[str, str]]:
    found = [((one[1] or "").lower(), (one[2] or "").lower()) for one in _SESSION.finditer(statement)]
    # "Closed in the morning session" has the state first, and "the morning session is closed" has it last.
    is_state_first = bool(found) and bool(found[0][1])
    state = ""
    for session, word in found if is_state_first else reversed(found):
        state = word or state
        if session and state:
            yield f"{session} session", state


def without_sessions(text: str) -> str:
    return re.sub(r"\W*\b(?:morning|evening) (?:trading )?session.*", "", text, flags=re.I)


def holidays_in(paragraphs: Sequence[Paragraph], subject: str | None, kind: HolidayKind) -> list[Holiday]:
    """`subject` is None unless it speaks of holidays. Without it, a sentence must say which kind it means."""
    found: list[Holiday] = []
    for paragraph in paragraphs:
        text, days = _with_days_numbered(paragraph.text)
        for sentence in _SENTENCE_END.split(text) if days else ():
            if not (_UNSURE.search(sentence) or FOREIGN.search(sentence)):
                found += _in_a_sentence(sentence, days, paragraph.source, kind if subject else None)
    text, days = _with_days_numbered(subject or "")
    if paragraphs and not found:
        found += _matches(_IN_A_SUBJECT, text, days, paragraphs[0].source, kind)
    return [one.but(name=one.name or _occasion(text)) for one in found]


def _with_days_numbered(text: str) -> tuple[str, list[date]]:
    found = [when for when in find_dates(text) if when.is_day]
    for at, when in reversed(list(enumerate(found))):
        text = f"{text[: when.start]}<{at}>{text[when.end :]}"
    text = re.sub(rf"{_WEEKDAY},? (?:the )?(?=<)|(?<=>),? \(?{_WEEKDAY}\)?", "", text, flags=re.I)
    return re.sub(r"dated:? <\d+>", "", " ".join(text.split())), [date.fromisoformat(w.iso) for w in found]


def _in_a_sentence(
    text: str, days: Sequence[date], source: Source, kind: HolidayKind | None
) -> list[Holiday]:
    if special := _SPECIAL.search(text):
        own = _numbered(text, days)
        is_held = kind and len(own) == 1 and not re.search(r"\bno\b|\bnot\b", text)
        name = special[0].capitalize()
        return [Holiday(date=own[0], kind="special_session", name=name, source=source)] if is_held else []
    if not _OF_CONTRACTS.search(text):
        if moved := list(_matches(_MOVED, text, days, source, kind)):
            return moved
        if called_off := list(_matches(_CALLED_OFF, text, days, source, kind)):
            return [one.but(is_cancelled=True) for one in called_off]
    declared = list(_matches(_DECLARED, text, days, source, kind))
    return declared or list(_matches(_CLOSED, text, days, source, kind if kind == "trading" else None))


def _matches(
    forms: Sequence[re.Pattern[str]],
    text: str,
    days: Sequence[date],
    source: Source,
    kind: HolidayKind | None,
) -> Iterator[Holiday]:
    found = next(filter(None, (form.search(text) for form in forms)), None)
    parts = found.groupdict() if found else {}
    if parts and (kind := kind_in(f"{parts.get('kind')}holiday") or kind):
        old = next(iter(_numbered(parts.get("old") or "", days)), None)
        for day in _numbered(parts["days"], days):
            yield Holiday(date=day, kind=kind, name=_occasion(text), instead_of=old, source=source)


def _numbered(text: str, days: Sequence[date]) -> list[date]:
    return [days[at] for at in map(int, re.findall(r"<(\d{1,4})>", text)) if at < len(days)]


def _occasion(text: str) -> str:
    return found[1] if (found := _OCCASION.search(text)) else ""
