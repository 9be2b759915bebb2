"""The statements of a table: each cell that holds a new value, with its column's head and its row."""

import re
from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal

from ....model.base import Value
from ....model.quantities import read_value
from ....model.units import unit_kind
from ...spec.labels import read_label
from ..roles.date_roles import days_in, first_expiry
from ..roles.figure_roles import Setting, give_roles
from ..roles.figures import figures_in
from ..spans.clause_names import clause_names, other_words
from ..spans.sentences import Sentence
from ..structure import Placed
from ..tables.cell_values import kind_of, value_in
from ..tables.cells import Cells, Line
from ..tables.column_roles import (
    UNCHANGED,
    ColumnRole,
    age_of,
    column_roles,
    filled_down,
    is_standing_time,
    old_column,
    unmarked_rivals,
)
from .from_sentences import read_sentence, with_one_unit
from .statements import WITHDRAWN, Statement, Stretch

_NONE = re.compile(r"\W*(?:nil|none|withdrawn|removed)\W*", re.IGNORECASE)
_TELLING = r"(?i)\b(?:start|end|open|close|near|far|spot|all|single|first|second|third|\d+)\b"
_KNOWN_KINDS = frozenset({"content", "premium", "discount"})
_LONGEST_LABEL = 6
_MAY_BE_OLD = "Its column may hold the old values, as the next one holds the new."


def read_table(table: Cells, placed: Placed, setting: Setting) -> Iterator[Statement]:
    """`setting.enacts` if a column with no "revised" above it may hold new values all the same."""
    roles = column_roles(table)
    values = [at for at, role in enumerate(roles) if role in ("old", "new", "total", "stated")]
    partners = {at: old_column(table, roles, at) for at in _stating_columns(table, roles)}
    kinds = {at: _kinds_in_column(table, at) for at in partners}
    rivals = unmarked_rivals(table, roles)
    group: list[Sentence] = []
    olds: Line | None = None
    for serial, line in enumerate(filled_down(table, values), 1):
        if len({cell.text for cell in line.cells if cell.text}) == 1 and not line.cells[-1].figures():
            group = [next(cell for cell in line.cells if cell.text)]
            continue
        row = _Row(table, roles, line, group, placed)
        if row.age == "old":
            olds = line
        elif not row.is_in_an_old_group and not any(
            cell.says("no change|unchanged") or _is_of_a_charge(cell) for cell in row.words
        ):
            for at, partner in partners.items():
                above = olds.cells[at] if olds and row.age else None
                statement = row.statement(at, partner, above if partner is None else line.cells[partner])
                if statement and (statement.is_marked or setting.enacts):
                    statement.doubt = statement.doubt or (_MAY_BE_OLD if at in rivals else None)
                    statement.column_kinds, statement.serial = kinds[at], serial
                    yield statement


def _stating_columns(table: Cells, roles: Sequence[ColumnRole]) -> list[int]:
    """A running total says more than its steps, unless these are dated or said to come on top."""
    steps, totals = (
        [at for at, role in enumerate(roles) if role in own] for own in (("new", "stated"), ("total",))
    )
    steps = [at for at in steps if not is_standing_time(table, roles, at)]
    if not steps:
        return totals
    if any(days_in(table.heads[at]) or _is_further(table.heads[at]) for at in steps):
        return steps
    keys = [{one.key for one in head.clauses} for head in table.heads]
    summed = {at: total for at in steps for total in totals if keys[at] and keys[at] == keys[total]}
    return list(dict.fromkeys(summed.get(at, at) for at in steps))


def _kinds_in_column(table: Cells, at: int) -> frozenset[str]:
    firsts = (value for line in table.lines for _, value in line.cells[at].figures()[:1])
    return frozenset(unit_kind(one.unit) for one in firsts if one.unit)


def _is_of_a_charge(label: Sentence) -> bool:
    charges = [one.start for one in label.cued("charge", "penalty")]
    return (
        bool(charges)
        and bool(label.clauses)
        and charges[0] <= min((one.start for one in label.clauses), default=charges[0])
    )


def _is_further(head: Sentence) -> bool:
    return head.says("further|incremental")


class _Row:
    """`group` is the row above that names only a contract or a clause.

    `age` is set by a label such as "Revised".
    """

    def __init__(
        self, table: Cells, roles: Sequence[ColumnRole], line: Line, group: list[Sentence], placed: Placed
    ) -> None:
        self.table, self.roles, self.line, self.placed = table, roles, line, placed
        naming = table.contract_columns
        labels = [line.cells[at] for at in self._columns("words") if at not in naming]
        self.words = [cell for cell in (*(line.cells[at] for at in naming), *labels) if cell.text]
        self.near = [Stretch.whole(one) for one in (*self.words, *group, table.title)]
        ages = (
            []
            if self._columns("old", "new")
            else [age_of(one) for one in labels if len(one.tokens) <= _LONGEST_LABEL]
        )
        self.group = group
        self.age = next((age for age in ages if age in ("old", "new")), None)

    @property
    def is_in_an_old_group(self) -> bool:
        """True below a row such as "Existing lots", where no column or label tells the old from the new."""
        is_marked = self.age or self._columns("old", "new")
        return not is_marked and any(age_of(one) == "old" and not days_in(one) for one in self.group)

    def statement(self, at: int, partner: int | None, old: Sentence | None) -> Statement | None:
        cell, heads = self.line.cells[at], self._heads(at, partner)
        if not (values := self._values(at, old, heads)):
            return None
        was, now = values
        totals = [self._value(one, heads) for one in self._cells("total")]
        slabs = [one for one in self._cells("stated", "other") if one is not cell and len(one.tokens) > 1]
        telling = [heads[0].tokens[place] for place in other_words(heads[0])]
        return Statement(
            new=now,
            kind=kind_of(now, cell),
            near=[*map(Stretch.whole, heads), *self.near],
            placed=self.placed,
            passage="\n".join(
                " | ".join(one.text for one in row) for row in (self.table.heads, self.line.cells)
            ),
            source=self.line.source,
            old=was,
            total=totals[0] if totals and _is_further(heads[0]) else None,
            increment=_is_further(heads[0]) or self._adds_to_the_total(at),
            is_marked="new" in (self.roles[at], self.age) or was is not None,
            label=self._label(heads[0]),
            row_label=self._row_label(heads[0]),
            contract_class=self._class(),
            day=self._day(self.table.heads[at]),
            expiries=self._expiries(),
            apart=[
                *telling,
                *re.findall(_TELLING, heads[0].text),
                *(one.text for one in (*self._cells("words", "day", "expiry"), *slabs)),
            ],
            doubt=self.table.doubt_about(self.line),
        )

    def _columns(self, *roles: ColumnRole) -> list[int]:
        return [at for at, role in enumerate(self.roles) if role in roles]

    def _cells(self, *roles: ColumnRole) -> list[Sentence]:
        return [self.line.cells[at] for at in self._columns(*roles)]

    def _heads(self, at: int, partner: int | None) -> list[Sentence]:
        """Its own and its old column's.

        A head that only repeats an earlier pair's has lost its first words.
        """
        heads = self.table.heads
        if partner is None:
            return [heads[at]]
        keys = [[name.key for name in head.clauses] for head in heads]
        is_cut_short = keys[partner] not in ([], keys[at]) and keys[:at].count(keys[at]) > 1
        return [heads[partner], heads[at]] if is_cut_short else [heads[at], heads[partner]]

    def _values(
        self, at: int, old: Sentence | None, heads: list[Sentence]
    ) -> tuple[Value | None, Value] | None:
        """The old and the new, or None where the cell changes nothing."""
        cell, key = self.line.cells[at], self.table.lexicon.vocabulary.key
        was = self._value(old, heads[::-1]) if old and not UNCHANGED.fullmatch(old.text) else None
        now = self._value(cell, heads)
        if UNCHANGED.fullmatch(cell.text) or (was and key(was.text) == key(now.text)):
            return None
        if _NONE.fullmatch(cell.text):
            return was and (was, WITHDRAWN if was.number else now)
        if was and _NONE.fullmatch(was.text) and now.number:
            return was.but(number=Decimal(0), unit=now.unit), now
        if was:
            return with_one_unit(was, now)
        if self._is_hours_from(at):
            return None, Value(text=f"{cell.text} to {self.line.cells[at + 1].text}")
        return None if self._is_hours_from(at - 1) else self._change_in(cell) or (None, now)

    def _change_in(self, cell: Sentence) -> tuple[Value | None, Value] | None:
        """A cell may hold both values, as "6% (earlier 4%)" does."""
        if len(cell.figures()) < 2 or not cell.cued("changes", "instead", "existing", "to"):
            return None
        figures = figures_in(cell, set())
        give_roles(cell, figures, Setting(enacts=True))
        return next(
            ((one.old, one.new) for one in read_sentence(cell, figures, self.placed) if one.old), None
        )

    def _value(self, cell: Sentence, heads: Sequence[Sentence]) -> Value:
        labels = (one for one in self.words if not one.contracts)
        return value_in(cell, [*heads, *labels, self.table.title, *self.placed.lead_ins[:1]])

    def _is_hours_from(self, at: int) -> bool:
        """True where this column has a session's start, and the next its end."""
        if not 0 <= at < len(self.roles) - 1 or any(
            cell.tag(0) != "TIME" for cell in self.line.cells[at : at + 2]
        ):
            return False
        return self.table.heads[at].says("start|open|from|begin") and self.table.heads[at + 1].says(
            "end|clos|to"
        )

    def _adds_to_the_total(self, at: int) -> bool:
        """True for a later one of dated steps that sum to the row's total."""
        steps = self._columns("new", "stated")
        if at not in steps[1:] or not days_in(self.table.heads[at]):
            return False
        rates = (read_value(cell.text).number or 0 for cell in self._cells("new", "stated"))
        return sum(rates) in [read_value(cell.text).number for cell in self._cells("total")]

    def _label(self, head: Sentence) -> str | None:
        """The words of its row's label, or of its head, that name no known clause."""
        vocabulary = self.table.lexicon.vocabulary
        columns = self._columns("words")
        labels = [at for at in columns if vocabulary.is_only("label_heads", self.table.heads[at].text)]
        if label := self._unknown_label(labels):
            return label
        if any(not one.short for one in clause_names(head)):
            return None
        kinds = [at for at, word in enumerate(head.lower) if word in ("initial", "special", "additional")]
        places = sorted({*other_words(head), *kinds})
        return " ".join(head.tokens[at] for at in places if not head.is_bracketed(at)) or None

    def _row_label(self, head: Sentence) -> str | None:
        """Under a head that names the contract, a row's words are a label even if they look like a name."""
        guessed = (one.text for one in self.words if head.contracts and not one.known_contracts)
        return self._unknown_label(self._columns("words")) or next(guessed, None)

    def _unknown_label(self, columns: Sequence[int]) -> str | None:
        for cell in (self.line.cells[at] for at in columns):
            is_known = (
                cell.contracts
                or cell.clauses
                or not _KNOWN_KINDS.isdisjoint(cell.lower)
                or Stretch(cell).contract_class
            )
            if not is_known and other_words(cell):
                return read_label(cell.text, self.table.lexicon.vocabulary).text
        return None

    def _class(self) -> str | None:
        """A row that describes its contracts, as "Stocks, all monthly contracts" does, and names none."""
        if any(one.contracts for one in self.words):
            return None
        words = [one for one in self.words if not one.clauses]
        texts = [one.text for one in words if one.cued("class") or one.word(0) in ("all", "other", "others")]
        if [text.casefold() for text in texts] == ["all"]:
            texts = ["all", *(one.text for one in words if one.word(0) != "all")]
        return " ".join(dict.fromkeys(texts)) or None

    def _day(self, head: Sentence) -> date | None:
        days = (one for cell in (head, *self._cells("day", "words"), *self.group) for one in days_in(cell))
        return next((one.day for one in days if one.role in ("in_force", None)), None)

    def _expiries(self) -> tuple[str | None, str | None]:
        for at in self._columns("expiry"):
            if months := (cell := self.line.cells[at]).months():
                runs_on = first_expiry(cell) or self.table.heads[at].says(
                    "from|first|onward|applicab|effective"
                )
                return min(months), None if runs_on else max(months)
        return None, None
