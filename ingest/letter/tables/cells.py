"""A table's heads and cells as sentences of the letter, and which of its columns name contracts."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from ....model.base import Source
from ....model.vocabulary import Vocabulary
from ...document import Table
from ..spans.lexicon import Lexicon
from ..spans.sentences import Sentence
from .heads_and_rows import Listing, listing_of

_FEW_CLAUSES = 9
_OF_THE_TRADE = ("triggers", "subject_triggers", "old_heads", "new_heads", "symbol_heads", "revisions")


class Line(NamedTuple):
    cells: list[Sentence]
    source: Source


class Cells:
    """`lines` is empty where neither the table nor the words `above` it have anything of the trade."""

    def __init__(self, table: Table, above: str, lexicon: Lexicon) -> None:
        self.table, self.listing, self.lexicon = table, listing_of(table), lexicon
        listing, source = self.listing, table.source
        self.heads = [Sentence(head, source, lexicon) for head in listing.heads]
        self.title = Sentence(listing.title, source, lexicon)
        words = " ".join([above, *listing.heads, *(cells[0] for cells, _ in listing.rows[:20])])
        matters = any(lexicon.vocabulary.pattern(name).search(words) for name in _OF_THE_TRADE)
        self._doubts = {row.source: row.doubt for row in table.rows if row.doubt}
        self._cells: dict[tuple[int, str], Sentence] = {}
        self.lines = [
            Line([self._cell(at, text, source) for at, text in enumerate(cells)], source)
            for cells, source in (listing.rows if matters else [])
        ]

    @property
    def sentences(self) -> list[Sentence]:
        return [self.title, *self.heads, *self._cells.values()]

    @property
    def text(self) -> str:
        return "\n".join(" | ".join(row) for row in self.table.grid())

    def doubt_about(self, line: Line) -> str | None:
        """Why its heads, or the cells of this row, are a guess."""
        doubt = self.listing.doubt or self._doubts.get(line.source)
        return doubt and f"{doubt[0].upper()}{doubt[1:].rstrip('.')}."

    @cached_property
    def contract_columns(self) -> list[int]:
        """That of the tickers first, if there is one."""
        tickers, names = self._naming("symbol_heads"), self._naming("contract_heads")
        return list(dict.fromkeys([*tickers[:1], *names]))

    def naming_cells(self) -> Iterator[tuple[Sentence, Sentence | None]]:
        """Each cell that names contracts by its place, with the cell of its row that gives their ticker."""
        tickers, columns = self._naming("symbol_heads")[:1], self.contract_columns
        for cells, _ in self.lines:
            for at in columns:
                is_own = (
                    at in columns[:2] and _has_one_ticker(self.lines, at, tickers[0]) if tickers else False
                )
                yield cells[at], cells[tickers[0]] if is_own else None

    def _naming(self, heads: str) -> list[int]:
        vocabulary = self.lexicon.vocabulary
        old, new = old_and_new_columns(self.listing, vocabulary)
        return [
            at
            for at in self.listing.columns(vocabulary.pattern(heads))
            if at not in old + new
            and not self.heads[at].clauses
            and not self.heads[at].says(r"type|categor|class|group|rule|month|date|level|value|price")
            and any("WORD" in cells[at].tags[:3] for cells, _ in self.lines)
        ]

    def _cell(self, column: int, text: str, source: Source) -> Sentence:
        if (column, text) not in self._cells:
            self._cells[column, text] = Sentence(text, source, self.lexicon)
        return self._cells[column, text]


def old_and_new_columns(listing: Listing, vocabulary: Vocabulary) -> tuple[list[int], list[int]]:
    old, new = (listing.columns(vocabulary.pattern(name)) for name in ("old_heads", "new_heads"))
    prose = listing.columns(r"\b(?:shall|will|is|are)\b")
    return [at for at in old if at not in new + prose], [at for at in new if at not in old + prose]


def is_change_table(table: Table, vocabulary: Vocabulary) -> bool:
    """With no old column, a few revised clauses are changes, and many are a whole specification."""
    if table.width < 2:
        return False
    old, new = old_and_new_columns(listing_of(Table(table.rows[:6])), vocabulary)
    return bool(
        new
        and (
            old or (len(table.rows) <= _FEW_CLAUSES and not vocabulary.field_for(table.rows[0].cells[0].text))
        )
    )


def _has_one_ticker(lines: Sequence[Line], names: int, tickers: int) -> bool:
    """False for a column such as "Product group", whose one name stands beside several tickers."""
    if names == tickers or len(lines) > 200:
        return True
    pairs = {(cells[names].text, cells[tickers].text) for cells, _ in lines if cells[names].text}
    return len(pairs) == len({name for name, _ in pairs})
