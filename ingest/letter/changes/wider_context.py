"""Where a statement looks for what its own words lack: its list, heading, subject and letter."""

from collections.abc import Sequence
from datetime import date
from functools import cached_property
from itertools import takewhile
from typing import NamedTuple

from ....model.circular import Proposal
from ..roles.cited_rows import rows_cited
from ..roles.date_roles import first_expiry
from ..roles.phrases import phrases_of
from ..spans.clause_names import other_words
from ..spans.sentences import Sentence
from ..structure import MARKER, Layout, Placed
from ..tables.cells import Cells
from .statements import Statement, Stretch
from .subject_and_lead_ins import Sureness, timing_of

_LONGEST_LIST, _FURTHEST_BACK, _MOST_DAYS = 60, 40, 200
_OF_THE_CHANGE = "chang|revis|amend|these|this|new|above|following"


class _Timing(NamedTuple):
    """A day that some words give. `states` if their sentence has a change of its own."""

    placed: Placed
    said: Stretch
    sureness: Sureness
    day: date
    states: bool


class Outward:
    def __init__(self, layout: Layout, statements: Sequence[Statement], *, only_recalls: bool) -> None:
        self.layout, self.only_recalls = layout, only_recalls
        self.subject = [Stretch.whole(one) for one in layout.subject]
        self._places = {placed: at for at, placed in enumerate(layout.pieces)}
        self._stating = {
            one.placed for one in statements if one.placed.sentence or one.is_marked or one.near[0].clauses
        }
        self._stretches: dict[Sentence, Stretch] = {}
        self._around: dict[Placed, list[Stretch]] = {}

    def around(self, placed: Placed) -> list[Stretch]:
        """What plainly governs it: its paragraph, its lead-ins and their paragraph, and its headings."""
        if placed not in self._around:
            before = [(one.paragraph, one.sentence) for one in self._before(placed) if one.sentence]
            of_lead = [paragraph for paragraph, sentence in before if sentence in placed.lead_ins[:1]]
            same, leads = (
                [one for paragraph, one in before if paragraph in own]
                for own in ([placed.paragraph], of_lead)
            )
            headings = [one for one in placed.headings if self._is_below(one, placed.lead_ins)]
            ordered = [*same, *headings, *placed.lead_ins, *placed.headings, *leads]
            self._around[placed] = [self._stretch(one) for one in dict.fromkeys(ordered)]
        return self._around[placed]

    def above(self, placed: Placed) -> list[Stretch]:
        """The sentences before it, the nearest first."""
        return [
            self._stretch(one.sentence) for one in self._before(placed) if one.sentence and not one.is_example
        ]

    def listed_below(self, placed: Placed) -> dict[str, str | None]:
        """The contracts of a list or table that only says where a change applies, each with its first
        expiry.
        """
        if not placed.sentence:
            return {}
        later = self.layout.pieces[self._places[placed] + 1 :][:_LONGEST_LIST]
        rest = list(takewhile(lambda one: one.paragraph == placed.paragraph, later))
        lead = next((one.sentence for one in reversed([placed, *rest]) if one.sentence), placed.sentence)
        below = later[len(rest) :]
        if not below or not (lead.cued("follows") or lead.text.endswith((":", "-"))):
            return {}
        if below[0].table:
            return {} if below[0] in self._stating else _listed_in(below[0].table)
        items = takewhile(
            lambda one: one.sentence and one not in self._stating and _is_an_item(one.sentence), below
        )
        return {symbol: None for one in items if one.sentence for symbol in _named_by(one.sentence)}

    @cached_property
    def listed(self) -> dict[str, str | None]:
        """The first such list anywhere in the letter whose lead-in says that something applies to it."""
        leads = (
            one
            for one in self.layout.pieces
            if one.sentence and not one.in_annexure and one.sentence.cued("levies")
        )
        return next((listed for one in leads if (listed := self.listed_below(one))), dict[str, str | None]())

    @cached_property
    def first_expiries(self) -> dict[str | None, str]:
        """The expiry from which the letter's changes apply, for each series that it names."""
        starts: dict[str | None, str] = {}
        for placed in self.layout.pieces:
            sentence = placed.sentence
            is_general = (
                sentence
                and not placed.is_example
                and (placed not in self._stating or not sentence.contracts or self._is_all(sentence))
            )
            if (
                sentence
                and is_general
                and sentence.says("expir|contract")
                and (month := first_expiry(sentence))
            ):
                starts.setdefault(self._stretch(sentence).series, month)
        return starts

    def days_for(self, placed: Placed, change: Proposal) -> list[date]:
        """The days that the rest of the letter gives for such a change. More than one is a doubt."""
        found = [
            (_rank(one, placed, change, self._places), one.day)
            for one in self._timed
            if one.placed is not placed
        ]
        best = min((rank for rank, _ in found), default=None)
        days = [day for rank, day in found if rank == best] or [
            day for one in self.subject for day in one.days
        ]
        return list(dict.fromkeys(days))

    def times_only_another(self, day: date, placed: Placed, change: Proposal) -> bool:
        """True if the day is given only further on, with a change of another clause in other contracts."""
        givers = [one for one in self._timed if one.day == day]
        in_subject = any(day in one.days for one in self.subject)
        is_later = bool(givers) and self._places[givers[0].placed] > self._places[placed]
        return is_later and not in_subject and all(_is_apart(one, placed, change) for one in givers)

    def days_for_row(self, serial: int | None) -> list[date]:
        """The days given for a row by its serial number."""
        return list(dict.fromkeys(day for rows, day in self._timed_rows if serial in rows))

    @cached_property
    def _timed_rows(self) -> list[tuple[set[int], date]]:
        """Nothing unless the numbers cited are just those of the rows of the letter's only table."""
        if len(tables := self.layout.tables) != 1:
            return []
        timed = [(rows_cited(one.said.text), one.day) for one in self._timed if not one.said.cued("except")]
        cited = {row for rows, _ in timed for row in rows}
        return timed if cited == set(range(1, len(tables[0].lines) + 1)) else []

    def listed_above(self, placed: Placed) -> dict[str, str | None]:
        """The contracts of a table that only names them, and stands just above the sentence's paragraph."""
        last = next((one for one in self._before(placed) if one.paragraph != placed.paragraph), None)
        return _listed_in(last.table) if last and last.table and last not in self._stating else {}

    @cached_property
    def _timed(self) -> list["_Timing"]:
        """Where a sentence gives several days, each goes with the words of its own phrase."""
        timed: list[_Timing] = []
        for placed in self.layout.pieces:
            sentence = placed.sentence
            timings = timing_of(sentence) if sentence and not placed.is_example else []
            for sureness, day in timings:
                assert sentence
                said = Stretch(sentence, phrases_of(sentence)[day.at].places if len(timings) > 1 else None)
                is_of_terms = said.clauses or said.symbols or sentence.says(_OF_THE_CHANGE)
                if sureness < Sureness.LOOSE or is_of_terms:
                    timed.append(_Timing(placed, said, sureness, day.day, placed in self._stating))
        return timed[:_MOST_DAYS]

    def _is_all(self, sentence: Sentence) -> bool:
        return all(one.table or one.sentence is sentence for one in self._stating)

    def _before(self, placed: Placed) -> list[Placed]:
        at = self._places[placed]
        return self.layout.pieces[max(at - _FURTHEST_BACK, 0) : at][::-1]

    def _is_below(self, heading: Sentence, lead_ins: Sequence[Sentence]) -> bool:
        return not lead_ins or self._order.get(heading, 0) > self._order.get(lead_ins[0], 0)

    @cached_property
    def _order(self) -> dict[Sentence, int]:
        return {placed.sentence: at for placed, at in self._places.items() if placed.sentence}

    def _stretch(self, sentence: Sentence) -> Stretch:
        if sentence not in self._stretches:
            self._stretches[sentence] = Stretch(sentence)
        return self._stretches[sentence]


def _rank(timing: _Timing, placed: Placed, change: Proposal, places: dict[Placed, int]) -> tuple[int, ...]:
    """The lower, the more surely the day is that of the placed change."""
    said, symbols = timing.said, set(change.symbols)
    keys = {one.key for one in said.sentence.clauses if one.start in said.places} - {"last_trading_day"}
    is_beside = timing.placed.paragraph == placed.paragraph
    is_of_others = bool(said.symbols and symbols) and symbols.isdisjoint(said.symbols)
    is_of_another_kind = {said.instrument, change.instrument} == {"futures", "options"}
    return (
        is_of_others or is_of_another_kind or (bool(keys) and change.field not in keys),
        timing.sureness == Sureness.OF_RUNNING_CONTRACTS and not is_beside,
        timing.sureness > Sureness.PLAIN and not is_beside,
        timing.states,
        not is_beside,
        symbols.isdisjoint(said.symbols),
        change.field not in keys,
        timing.sureness,
        abs(places[timing.placed] - places[placed]) if is_beside else 0,
    )


def _is_apart(timing: _Timing, placed: Placed, change: Proposal) -> bool:
    sentence = timing.said.sentence
    keys, symbols = {one.key for one in sentence.clauses}, Stretch.whole(sentence).symbols
    is_of_others = bool(symbols and change.symbols) and set(change.symbols).isdisjoint(symbols)
    is_elsewhere = timing.states and timing.placed.paragraph != placed.paragraph
    return is_elsewhere and is_of_others and bool(keys) and change.field not in keys


def _listed_in(table: Cells) -> dict[str, str | None]:
    listed: dict[str, str | None] = {}
    expiries = table.listing.columns(r"expir|month|applicable")
    for cells, _ in table.lines:
        months = [month for at in expiries for month in cells[at].months()]
        named = (Stretch(cells[at]).symbols for at in table.contract_columns)
        for symbol in next(filter(None, named), list[str]()):
            listed.setdefault(symbol, months[0] if months else None)
    return listed


def _is_an_item(sentence: Sentence) -> bool:
    return len(sentence.tokens) < 12 and not sentence.cued("future", "present", "past")


def _named_by(item: Sentence) -> list[str]:
    """A marked item of such a list is a contract's name, whatever it is."""
    words = [at for at in other_words(item) if item.tokens[at][0].isupper()]
    is_marked = MARKER.match(item.text) or item.tag(0) == "QTY"
    if item.contracts or not (is_marked and words):
        return Stretch(item).symbols
    return [item.lexicon.vocabulary.symbol_for(item.between(words[0], words[-1] + 1))]
