"""Turn a specification's rows into clauses, mending the damage that conversion does to them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import groupby

from ...model.base import Source
from ...model.quantities import find_quantities
from ...model.vocabulary import Vocabulary
from ..broken_tables import continue_cell, is_finished, runs_on
from ..document import Cell, Row, Table, source_of
from .labels import field_of, is_spelt_out

_MOST_LABEL_ROWS = 4
_LETTERED = re.compile(r"(?<!\S)\(?([a-zA-Z])[.)]\s+")


@dataclass(slots=True)
class Clause:
    """A label and the rows of its value, each without the label's column."""

    label: str
    rows: list[Row] = field(default_factory=list[Row])
    stutters: int = 0

    @property
    def source(self) -> Source:
        return source_of(self.rows)

    def value(self) -> Cell:
        """The value as one cell. Rows of several cells, one under another, are a nested table."""
        value = Cell()
        for is_table, group in groupby(
            zip(self.rows, _table_rows(self.rows), strict=True), lambda pair: pair[1]
        ):
            rows = [row for row, _ in group]
            if is_table:
                continue_cell(value, [_nested(rows)])
                continue
            for row in rows:
                for cell in row.filled:
                    continue_cell(value, cell.parts, wrapped=row.new_page and not is_finished(value.text))
        for table in value.tables:
            rejoin_head_cut_in_two_lines(table)
            rejoin_words_broken_in_a_head(table, value.text)
        return value


def clauses_of(rows: Sequence[Row], vocabulary: Vocabulary) -> list[Clause]:
    clauses: list[Clause] = []
    for row in rows:
        row = return_word_in_its_own_column(row, vocabulary)
        label, value = " ".join(row.cells[0].text.split()), Row(row.cells[1:], row.source, row.new_page)
        if label or not clauses:
            clauses.append(Clause(label))
        clauses[-1].rows.append(value)
    clauses = join_label_cut_between_rows(clauses, vocabulary)
    for above, clause in zip([None, *clauses], clauses, strict=False):
        return_word_at_head_of_value(clause, vocabulary)
        if above:
            return_end_of_value(above, clause)
            take_lines_above_the_label(above, clause)
    return clauses


def return_word_in_its_own_column(row: Row, vocabulary: Vocabulary) -> Row:
    """Mends a word of a justified label that landed between the label and the value."""
    label, *rest = row.filled or [Cell()]
    if len(rest) < 2 or label is not row.cells[0] or not field_of(f"{label.text} {rest[0].text}", vocabulary):
        return row
    return Row(
        [Cell.of(_with_word(label.text, rest[0].text, vocabulary)), *rest[1:]], row.source, row.new_page
    )


def return_word_at_head_of_value(clause: Clause, vocabulary: Vocabulary) -> None:
    """Mends a word of a justified label that became the first paragraph of the value."""
    cell = next(iter(clause.rows[0].filled), Cell())
    word = cell.parts[0] if len(cell.parts) > 1 else None
    if isinstance(word, str) and word.isalpha() and field_of(f"{clause.label} {word}", vocabulary):
        clause.label = _with_word(clause.label, word, vocabulary)
        del cell.parts[0]


def join_label_cut_between_rows(clauses: Sequence[Clause], vocabulary: Vocabulary) -> list[Clause]:
    """Mends a label whose lines landed in rows of their own, at a page break or by OCR."""
    joined: list[Clause] = []
    at = 0
    while at < len(clauses):
        counts = range(min(_MOST_LABEL_ROWS, len(clauses) - at), 1, -1)
        count = next((n for n in counts if _are_one_label(clauses[at : at + n], vocabulary)), 1)
        pieces = clauses[at : at + count]
        clause = Clause(" ".join(one.label for one in pieces), [row for one in pieces for row in one.rows])
        at += count
        if joined and _is_rest_of_label(joined[-1], clause, vocabulary):
            _absorb(joined[-1], clause)
        else:
            joined.append(clause)
    return joined


def return_end_of_value(above: Clause, clause: Clause) -> None:
    """Mends a list whose last item, a figure, landed at the head of the next clause."""
    last, first = (above.rows[-1].filled or [Cell()])[-1], next(iter(clause.rows[0].filled), Cell())
    opening = first.parts[0] if first.parts else None
    if not isinstance(opening, str) or not (item := _LETTERED.match(opening)):
        return
    letters = _LETTERED.findall(last.text)
    figure = next(iter(find_quantities(opening)), None)
    if letters and ord(item[1]) == ord(letters[-1]) + 1 and figure and figure.start == item.end():
        continue_cell(last, [opening[: figure.end]], wrapped=True)
        first.parts[:1] = [rest] if (rest := opening[figure.end :].strip()) else []


def take_lines_above_the_label(above: Clause, clause: Clause) -> None:
    """Mends a label that stands beside its nested table, below the sentence that introduces the table."""
    lead_in = above.rows[-1]
    if len(above.rows) > 1 and lead_in.text.endswith(":") and len(clause.rows[0].filled) > 1:
        clause.rows.insert(0, above.rows.pop())


def rejoin_head_cut_in_two_lines(table: Table) -> None:
    """Mends a last column's head whose first line slid left and whose second fell into the row below."""
    if len(table.rows) < 2 or len(table.rows[0].filled) < 2 or len(table.rows[1].filled) < 2:
        return
    first, rest = table.rows[0].filled[-1], table.rows[1].filled[-1]
    if not table.rows[1].cells[0].parts and _may_go_on(rest.text) and first.text[-1:].isalpha():
        column = next(index for index, cell in enumerate(table.rows[1].cells) if cell is rest)
        whole = Cell.of(f"{first.text} {rest.text}")
        first.parts, rest.parts = [], []
        table.rows[0].cells += [Cell() for _ in range(column + 1 - len(table.rows[0].cells))]
        table.rows[0].cells[column] = whole


def rejoin_words_broken_in_a_head(table: Table, clause_text: str) -> None:
    """Mends "Scen ario" and "S c e n a r i o" in a narrow column, where the clause has the whole word."""
    for cell in table.rows[0].filled:
        pieces = cell.text.split()
        word = "".join(pieces)
        if len(pieces) > 1 and word.isalpha() and re.search(rf"\b{word}", clause_text, re.IGNORECASE):
            cell.parts = [word]


def _may_go_on(text: str) -> bool:
    return text[:1].islower() or (text.isupper() and text.count(" ") > 1)


def _with_word(label: str, word: str, vocabulary: Vocabulary) -> str:
    """The label with the word put back where the vocabulary has it."""
    words = label.split()
    orders = [" ".join([*words[:at], word, *words[at:]]) for at in range(len(words), -1, -1)]
    return next((order for order in orders if is_spelt_out(order, vocabulary)), orders[0])


def _are_one_label(pieces: Sequence[Clause], vocabulary: Vocabulary) -> bool:
    whole = {key for piece in pieces if (key := field_of(piece.label, vocabulary))}
    if len(whole) > 1 and not (
        len(pieces) == 2 and pieces[1].rows[0].new_page and " " not in pieces[1].label
    ):
        return False
    if vocabulary.is_only("sections", pieces[0].label) and not pieces[0].rows[0].filled:
        return False
    return field_of(" ".join(piece.label for piece in pieces), vocabulary) is not None


def _is_rest_of_label(above: Clause, clause: Clause, vocabulary: Vocabulary) -> bool:
    if not above.label or field_of(clause.label, vocabulary):
        return False
    if clause.label[:1].islower() and not above.label[:1].islower():
        return clause.rows[0].new_page or clause.label.split()[0] in ("for", "of", "and", "on", "in")
    repeated = clause.label.casefold() == above.label.casefold()
    cut = runs_on(above.label, clause.label) or clause.label.startswith("(")
    return clause.rows[0].new_page and (repeated or cut)


def _absorb(above: Clause, clause: Clause) -> None:
    more = [word for word in clause.label.split() if word not in above.label.split()]
    above.label = " ".join([above.label, *more])
    above.stutters += not more and not clause.rows[0].new_page
    above.rows += clause.rows


def _table_rows(rows: Sequence[Row]) -> list[bool]:
    """A row of one cell is part of a table only between two wider ones."""
    wide = [False, *(len(row.filled) > 1 for row in rows), False]
    inside = [wide[at] or (wide[at - 1] and wide[at + 1]) for at in range(1, len(rows) + 1)]
    return [
        here and any(inside[max(at - 1, 0) : at] + inside[at + 1 : at + 2]) for at, here in enumerate(inside)
    ]


def _nested(rows: Sequence[Row]) -> Table:
    rows = [row for row in rows if row.filled]
    indent = min(next(index for index, cell in enumerate(row.cells) if cell.parts) for row in rows)
    return Table([Row(row.cells[indent:], row.source, row.new_page) for row in rows])
