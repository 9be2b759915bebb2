"""An earlier circular that a letter puts off or withdraws. One is stated only if the circular is plain."""

import re
from collections.abc import Iterator, Sequence
from datetime import date
from itertools import takewhile

from ....model.circular import Deferral
from ....model.quick_search import in_small_letters
from ..deadlines.cues import Wording, pattern, role_of, shows, wording_of
from ..deadlines.due_days import Setting, due_days, is_recounted
from ..deadlines.relative_dates import LENGTH, moved
from ..spans.contract_names import symbols_in
from ..spans.sentences import Sentence
from .deferring_verbs import Act, acts_in
from .which_circular import Named, is_a_compilation, is_an_aside, named_in, under_their_numbers

_MAY_DEFER = re.compile(
    r"defer|postpon|delay|resched|abeyance|hold|push|put|suspend|exten|mov|shift|revis|withdr|rescind|revok"
    r"|cancel|annul|repeal|effect|force|applicab|implement|now|additional|further|more|changed|apply"
)
_ITS_CONTENT = r"\b(?:the|these|those|that|this|its|said|above) (?:\w+ ){0,3}(?:{provisions}|{novelty})\b"
# What may follow a circular's number, where the circular itself is the subject of a passive verb.
_DESCRIBED = r"(?:[ ,(]*(?:dated|dt\.?|of) DATE\)?)?(?:\W*$|\W+(?:{about}\b|TITLE)|, which )"
_JOINED = r"(?:\W*(?:dated|of) DATE)?\W*(?:and )?(?:{paper} )?(?:no\W+)?"
_ENDS_A_CLAUSE = frozenset({",", ";", "but", "while", "whereas", "and"})
_LONGEST_NAMES = 5
_MOVED = Setting(issued=None, effective=None, moves_dates=lambda: True)
_BY_A_LENGTH = rf"\bby (?:a (?:further )?period of |a further |another )?{LENGTH}"
# In how many sentences before an act its circular is sought, and in how many after it the new day.
_PRECEDING, _FOLLOWING = 40, 2


def read_deferrals(sentences: Sequence[Sentence]) -> Iterator[Deferral]:
    """The letter's subject may be given as the first sentence, since it often names the circular."""
    acts = [
        (at, act)
        for at, one in enumerate(sentences)
        if _MAY_DEFER.search(in_small_letters(one.text))
        for act in acts_in(one)
    ]
    named: list[list[Named]] = []
    stated: dict[str, Deferral] = {}
    for at, act in acts:
        above = sorted({0, *range(max(at - _PRECEDING, 0), at + 1)})
        told, following = [sentences[one] for one in above], sentences[at + 1 : at + 1 + _FOLLOWING]
        until = None if act.kind == "withdraws" else _new_day(told, following, act)
        if act.kind != "withdraws" and not _puts_off(told, following, act, until):
            continue
        named = named or under_their_numbers([named_in(one) for one in sentences])
        for name in _circulars(told, [named[one] for one in above], act):
            if name not in stated or (until and not stated[name].until):
                stated[name] = Deferral(
                    circular=name,
                    kind="withdrawn" if act.kind == "withdraws" else "deferred",
                    until=until,
                    symbols=_symbols(sentences[at], act),
                    source=sentences[at].source,
                )
    yield from stated.values()


def _puts_off(told: Sequence[Sentence], following: Sequence[Sentence], act: Act, until: date | None) -> bool:
    """Whether the act, in the last of `told`, makes something start or fall due later than it would have."""
    old = _old_day(told) if until else None
    if until and old and until <= old:
        return False
    if act.kind == "restarts":
        is_decided = old is not None or shows("decides", act.verb.string)
        return until is not None and is_decided and _is_a_later_start(told, act)
    if act.kind == "defers":
        # With new days in a table, "deferred with no new date" would be false.
        return bool(until) or not re.search(r"\b(?:as (?:follows|under)|below)\b|:$", act.verb.string)
    has_no_end = any(shows("no_end", wording_of(one).text) for one in (told[-1], *following))
    return _is_a_time_limit(act.thing) and (until is not None or has_no_end)


def _is_a_later_start(told: Sequence[Sentence], act: Act) -> bool:
    """Whether the letter says that another day had been set. Else "shall apply from" defers nothing."""
    return "this " not in act.thing and any(shows("second_thoughts", wording_of(one).text) for one in told)


def _is_a_time_limit(thing: str) -> bool:
    """To extend "the applicability of the levy" is to keep it in force for longer."""
    limit = pattern(r"\b{start_or_limit}\b").search(thing)
    of_a_measure = pattern(r"\bapplicability of (?:[\w%]+ ){0,3}{measure}\b").search(thing)
    return limit is not None and not of_a_measure and not shows("measure", thing[: limit.start()])


def _circulars(sentences: Sequence[Sentence], named: Sequence[list[Named]], act: Act) -> list[str]:
    """The circulars that the act is on. The last of `sentences` holds it."""
    text = act.verb.string
    within = [one for one in named[-1] if act.start <= one.start < act.end]
    within = [one for one in within if not pattern(r"\b{reason}\b[^,]*$").search(text[act.start : one.start])]
    if within:
        listed = _listed(within, text)
        return [one.name for one in listed if one.name] if _is_on(listed, act) else []
    if act.kind == "withdraws":
        return _last_named(named) if _withdraws_that_circular(act, named[-1]) else []
    if pattern(r"\b{that_paper}(?!\w)").match(act.thing.strip()):
        return _the_one_meant(sentences, named) or _last_named(named)
    is_its_content = pattern(_ITS_CONTENT).search(act.head) or shows("start_or_limit", act.head)
    if not is_its_content and not (act.kind == "restarts" and not act.is_passive):
        return []
    beside = [one.name for one in named[-1] if one.name]
    if len(beside) == 1:
        return beside
    return _the_one_meant(sentences, named) or (_last_named(named) if shows("that_paper", act.thing) else [])


def _listed(named: Sequence[Named], text: str) -> list[Named]:
    """The first circular, and those that are joined to it by "and"."""
    listed = [named[0]]
    for one in named[1:]:
        listed += [one] if pattern(_JOINED).fullmatch(text, listed[-1].end, one.start) else []
    return listed


def _is_on(listed: Sequence[Named], act: Act) -> bool:
    """Whether the thing is these circulars, or what they lay down, and not just something they mention."""
    lead = act.verb.string[act.start : listed[0].start]
    if not is_an_aside(lead) and not shows("provisions", lead):
        return not act.is_passive or bool(
            pattern(_DESCRIBED).match(act.verb.string[listed[-1].end : act.end])
        )
    if act.kind == "withdraws":
        return _is_all_that_it_says(lead)
    return any(shows(sign, act.head) for sign in ("provisions", "start_or_limit", "novelty"))


def _is_all_that_it_says(lead: str) -> bool:
    """Something "introduced vide" a circular can be withdrawn while the circular stands."""
    return shows("provisions", lead) and not shows("measure", lead) and not shows("part", lead)


def _withdraws_that_circular(act: Act, beside: Sequence[Named]) -> bool:
    thing = act.thing.strip()
    that = pattern(r"\b{that_paper}\W*$" if act.is_passive else r"^{that_paper}\b").search(thing)
    lead = thing[: that.start()] if that else ""
    if not that or (is_an_aside(lead) and not _is_all_that_it_says(lead)):
        return False
    return shows("paper", that[0]) or (bool(beside) and not shows("measure", act.verb.string))


def _last_named(named: Sequence[list[Named]]) -> list[str]:
    own = [one.name for found in named for one in found if one.name]
    return own[-1:]


def _the_one_meant(sentences: Sequence[Sentence], named: Sequence[list[Named]]) -> list[str]:
    """The only circular named; or, among several, the only one whose dates the letter speaks of.

    A master circular is cited as background, and one that put the first off before is not itself put off.
    """
    cited = [(sentence, one) for sentence, found in zip(sentences, named, strict=True) for one in found]
    unlikely = [
        (
            (
                not (one.is_numbered or one.day),
                is_a_compilation(sentence, one),
                *_strays(sentence, sentences[-1]),
            ),
            one.name,
        )
        for sentence, one in cited
        if one.name
    ]
    names = {name for marks, name in unlikely if marks == min(unlikely)[0]}
    return list(names) if len(names) == 1 else []


def _strays(sentence: Sentence, acting: Sentence) -> tuple[bool, bool]:
    """Whether it tells of an earlier extension, and whether it is silent on dates and duties."""
    text = wording_of(sentence).text
    was_put_off = sentence is not acting and bool(pattern(r"\b(?:{put_off}|extend(?:ed)?)\b").search(text))
    return was_put_off, not any(shows(sign, text) for sign in ("start_or_limit", "duty", "starts"))


def _old_day(sentences: Sequence[Sentence]) -> date | None:
    """The day that the letter last recounts as the one that had been set."""
    for sentence in reversed(sentences):
        wording = wording_of(sentence)
        for mark in reversed(wording.tagged("DATE")):
            role = role_of(wording, mark)
            if role == "old" or (role in ("by", "from", "new") and is_recounted(wording, mark.start, _MOVED)):
                return mark.day
    return None


def _new_day(told: Sequence[Sentence], following: Sequence[Sentence], act: Act) -> date | None:
    named = _day_after_the_verb(wording_of(told[-1]), act)
    if named or act.kind == "restarts":
        return named
    length = pattern(_BY_A_LENGTH).search(act.verb.string, act.verb.end())
    return _day_that_follows(following) or (moved(_old_day(told), length) if length else None)


def _day_after_the_verb(wording: Wording, act: Act) -> date | None:
    """In "deferred from 1 May" alone, the day is the old one and not the new."""
    for mark in wording.tagged("DATE", act.verb.start()):
        role, said = role_of(wording, mark), wording.text[act.verb.start() : mark.start]
        is_anew = act.kind == "restarts" or re.search(r" (?:now|shall|will|revised|new) ", said)
        if role == "new" or (role == "until" and act.kind == "defers"):
            return mark.day
        if role in ("from", "by", None) and is_anew:
            return mark.day
    return None


def _day_that_follows(following: Sequence[Sentence]) -> date | None:
    for sentence in following:
        text = wording_of(sentence).text
        days = due_days(sentence, _MOVED) if shows("decides", text) and not shows("unmoved", text) else []
        if len(days) == 1:
            return days[0]
    return None


def _symbols(sentence: Sentence, act: Act) -> list[str]:
    """The contracts that are named before a passive verb, or just after a "for" that follows the verb."""
    words = [token.lower() for token in sentence.tokens]
    last = act.verb[0].split()[-1]
    verb = words.index(last) if last in words else 0
    clause = takewhile(lambda at: words[at] not in _ENDS_A_CLAUSE, range(verb, len(words)))
    after = [symbols_in(sentence, at, at + _LONGEST_NAMES) for at in clause if words[at] == "for"]
    before = symbols_in(sentence, 0, verb) if act.is_passive else []
    return before or [symbol for named in after for symbol in named]
