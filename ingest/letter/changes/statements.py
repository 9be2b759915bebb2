"""What a sentence or a cell says of one new value, and the words in which to look for the rest."""

import re
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import Literal, TypeVar

from ....model.base import Source, Value
from ....model.circular import Instrument
from ..roles.date_roles import days_in, days_in_force, expiry_range
from ..roles.figure_roles import is_history
from ..roles.figures import Figure, Kind
from ..roles.phrases import phrases_of
from ..spans.clause_names import ClauseName, clause_names
from ..spans.contract_names import excepted, symbols_in, symbols_of
from ..spans.contracts_in_a_sentence import are_listed_together
from ..spans.runs_of_capitals import TRADED
from ..spans.sentences import Sentence, once_for_a_sentence
from ..spans.spacy_matchers import Mention, is_stop_word
from ..structure import Placed

Item = TypeVar("Item")
Name = TypeVar("Name", Mention, ClauseName)
Side = Literal["long", "short", "both"]

LEVY = "additional_margin"
WITHDRAWN = Value(number=Decimal(0), unit="%", text="withdrawn")
_OF_NO_SERIES = "review|basis|report|statement|averag|revision"
_HOLDER = re.compile(r"\b(member|client)(?:s?[\s-]*(?:level|wise|limit|position)|s?\b)", re.IGNORECASE)


class Stretch:
    """Some words of a sentence. `pivot` is where the value stands among them.

    With `rank`, the value is the nth of `count`, and takes the nth of any list that is just as long.
    """

    def __init__(
        self,
        sentence: Sentence,
        places: set[int] | None = None,
        pivot: int | None = None,
        rank: tuple[int, int] = (0, 1),
    ) -> None:
        self.sentence, self.rank = sentence, rank
        self.places = affirmed(sentence) if places is None else places
        self.pivot = len(sentence.tokens) if pivot is None else pivot

    @classmethod
    def whole(cls, sentence: Sentence, pivot: int | None = None) -> "Stretch":
        """With its conditions and denials too."""
        return cls(sentence, set(range(len(sentence.tokens))), pivot)

    @cached_property
    def text(self) -> str:
        return " ".join(self.sentence.tokens[at] for at in sorted(self.places))

    def cued(self, *kinds: str) -> list[Mention]:
        return [one for one in self.sentence.cued(*kinds) if one.start in self.places]

    @cached_property
    def clauses(self) -> list[list[ClauseName]]:
        """Those that are listed together in one list; the nearest list first, before those after the
        value.
        """
        sentence = self.sentence
        asides = {one.end + skip for one in sentence.cued("on_top", "except") for skip in range(3)}
        names = [one for one in clause_names(sentence) if one.start in self.places]
        lists = self._lists([one for one in names if one.start not in asides] or names)
        lists = [part for one in lists for part in _parted_at_a_new_subject(one, sentence)]
        before = [one for one in reversed(lists) if one[0].start < self.pivot]
        after = [one for one in lists if one[0].start >= self.pivot]
        adjoining = [one for one in after[:1] if one[0].start == self.pivot + 1 and not one[0].short]
        return [self._own(one) for one in (*adjoining, *before, *after[len(adjoining) :])]

    @cached_property
    def symbols(self) -> list[str]:
        """Of several lists of contracts, the last before the value; or one after it, if a word ties it
        there.
        """
        sentence, aside = self.sentence, excepted(self.sentence)
        lists = self._lists(
            [one for one in sentence.contracts if one.start in self.places and one.start not in aside]
        )
        if self.pivot < len(sentence.tokens) and len(lists) > 1:
            named = min((one[0].start for one in self.clauses), default=0)
            between = [one for one in lists if named < one[0].start < self.pivot]
            after = [one for one in lists if one[0].start > self.pivot]
            lists = between or after or lists[-1:]
        allowed = symbols_in(sentence)
        found = (
            symbol for names in lists for name in self._own(names) for symbol in symbols_of(sentence, name)
        )
        return [symbol for symbol in dict.fromkeys(found) if symbol in allowed]

    @cached_property
    def topic(self) -> list[str]:
        """The contracts that the sentence speaks of, even if only of their past. "They" then means these."""
        phrases = phrases_of(self.sentence)
        places = {at for at, one in enumerate(phrases) if not one.cued("keeps") and not one.says_unaffected}
        return self.symbols or Stretch(self.sentence, places).symbols

    @property
    def sentence_lists(self) -> list[list[ClauseName]]:
        return self._lists(clause_names(self.sentence))

    @property
    def lists_of_contracts(self) -> int:
        return len(self._lists([one for one in self.sentence.contracts if one.start in self.places]))

    @cached_property
    def contract_class(self) -> str | None:
        """Contracts that are described and not named: "all stock futures", "agricultural commodities"."""
        sentence = self.sentence
        for cue in self.cued("class"):
            start, end = cue.start, cue.end
            while start > cue.start - 3 and _describes(sentence, start - 1):
                start -= 1
            while (
                sentence.word(end) in TRADED
                or (sentence.cued("class", start=end, end=end + 1))
                or (sentence.word(end) == "and" and sentence.word(end + 1) in TRADED)
            ):
                end += 1
            is_pointed_at = sentence.word(start - 1) in (
                "these",
                "following",
                "above",
                "said",
                "such",
                "those",
                "two",
                "three",
            )
            if end - start > 1 and not is_pointed_at and not sentence.cued("follows", start=end, end=end + 2):
                return sentence.between(start, end)
        every = sentence.find("all futures|options|contracts|commodities") if "all" in sentence.lower else []
        return next((sentence.between(one.start, one.end) for one in every if one.start in self.places), None)

    @cached_property
    def days(self) -> list[date]:
        days = [one for one in days_in_force(self.sentence) if one.at in self.places]
        plain = [one for one in days if one.is_plain] if len(days) != self.rank[1] else days
        return list(dict.fromkeys(one.day for one in self._own(plain or days)))

    @cached_property
    def last_day(self) -> date | None:
        ends = [one for one in days_in(self.sentence) if one.role == "until"]
        return ends[-1].day if ends else None

    @cached_property
    def expiries(self) -> tuple[str | None, str | None]:
        months = self._own([at for at, _ in self.sentence.tagged("MONTH") if at in self.places])
        return expiry_range(self.sentence, set(months))

    @cached_property
    def side(self) -> Side | None:
        sides = {one.key for one in self._own(self.cued("long", "short"))}
        if (
            self.cued("both_sides")
            and self.rank[1] == 2
            and "respectively" in self.sentence.lower
            and len(self.symbols) < 2
        ):
            return "short" if self.rank[0] else "long"
        if self.cued("both_sides") or len(sides) == 2:
            return "both"
        return "long" if "long" in sides else "short" if sides else None

    @property
    def has_mixed_sides(self) -> bool:
        """True for "on futures and on the short side of options"."""
        sides = self.cued("long", "short")
        named_before = sides and any(
            one.start in self.places and one.end < sides[0].start for one in self.sentence.contracts
        )
        return bool(named_before) and self.sentence.says("and on", sides[0].start - 3, sides[0].start)

    @cached_property
    def holder(self) -> str | None:
        """Whose position limit it is. The members to whom the letter speaks are nobody's."""
        text = re.sub(r"(?i)all (?:its |their )?clients|members (?:are|may|should)", "", self.text)
        found = self._own([one.casefold() for one in _HOLDER.findall(text)])
        return found[-1] if found else None

    @cached_property
    def series(self) -> str | None:
        """Such as "monthly, quarterly"."""
        cues = [
            one for one in self.cued("series") if not self.sentence.says(_OF_NO_SERIES, one.end, one.end + 1)
        ]
        names = (self.sentence.between(one.start, one.end).casefold() for one in self._own(cues))
        return ", ".join(dict.fromkeys(re.sub(r"(half|long)[\s-]*", r"\1-", one) for one in names)) or None

    @cached_property
    def instrument(self) -> Instrument | Literal["both"] | None:
        # "Options on Tin futures" are options.
        text = re.sub(
            r"\b(options?\b(?: contracts?)?) (?:on|with)\b.{0,50}?\bfutures\b", r"\1", self.text.casefold()
        )
        futures = bool(re.search(r"\bfutures?\b|\bfut(?:idx|stk|com|cur)\b", text))
        options = bool(re.search(r"\boptions\b|\boption contract|\bopt(?:idx|stk|fut|cur)\b", text))
        if futures == options:
            return "both" if futures or re.search(r"\bderivatives?\b|\bf&o\b", text) else None
        return "futures" if futures else "options"

    def _own(self, items: list[Item]) -> list[Item]:
        place, count = self.rank
        return [items[place]] if 1 < count == len(items) else items

    def _lists(self, names: list[Name]) -> list[list[Name]]:
        lists: list[list[Name]] = []
        for name in names:
            if lists and are_listed_together(self.sentence, lists[-1][-1].end, name.start):
                lists[-1].append(name)
            else:
                lists.append([name])
        return lists


def _parted_at_a_new_subject(names: list[ClauseName], sentence: Sentence) -> list[list[ClauseName]]:
    """A list ends with an "and". "Given the finer tick, the price limit is raised" has none."""
    between = (
        sentence.lower[names[-2].end : names[-1].start]
        if names[1:] and names[-2].key != names[-1].key
        else []
    )
    return [names[:-1], names[-1:]] if list(between) == [",", "the"] else [names]


@dataclass(slots=True, eq=False)
class Statement:
    """`near` are the stretches of its own sentence, or its column's head and its row, the nearest first.

    `figures` are those that it accounts for. `label` names a clause that the vocabulary lacks. `is_marked`
    if its own words say that it is a change. `apart` are the words that tell it from its neighbours.
    `row_label` is the unknown label of its row, and `column_kinds` are the kinds of unit in its column.
    `serial` is the place of its row, counted from 1.
    """

    new: Value
    kind: Kind
    near: list[Stretch]
    placed: Placed
    passage: str
    source: Source
    old: Value | None = None
    total: Value | None = None
    term: str | None = None
    increment: bool = False
    is_marked: bool = False
    label: str | None = None
    row_label: str | None = None
    column_kinds: frozenset[str] = frozenset()
    contract_class: str | None = None
    day: date | None = None
    serial: int | None = None
    expiries: tuple[str | None, str | None] = (None, None)
    apart: list[str] = field(default_factory=list[str])
    figures: list[Figure] = field(default_factory=list[Figure])
    doubt: str | None = None


@once_for_a_sentence
def affirmed(sentence: Sentence) -> set[int]:
    """The places that are in no condition, and in no phrase on the past or on what stays as it is."""
    phrases = phrases_of(sentence)
    return {
        at
        for phrase in set(phrases)
        if phrase.kind != "if" and not phrase.denies(len(phrases)) and not is_history(phrase)
        for at in phrase.places
    }


def _describes(sentence: Sentence, at: int) -> bool:
    word = sentence.word(at)
    is_named = any(
        one.start <= at < one.end for one in (*clause_names(sentence), *sentence.cued("changes", "follows"))
    )
    return word in ("all", "-", "other") or (word.isalpha() and not is_stop_word(word) and not is_named)


def expiry_of_a_moved_day(day: str, month: str | None = None) -> tuple[str, str]:
    """A day that moves is that of one expiry, and leaves the rule as it is. `day` is in ISO form.

    The expiry is the `month` that the letter names, or else the day's own.
    """
    month = month or day[:7]
    return month, month
