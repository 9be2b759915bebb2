"""Work out a table's columns from the shapes of its rows, and choose the reading that its heads bear out."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from .....model.vocabulary import Vocabulary
from .cell_candidates import Piece, joined
from .column_head_words import SUB_HEADS, TEXT_COLUMNS, parts_in
from .head_division import divisions, gist

Pieces = Sequence[Piece]

_SERIAL = re.compile(r"\(?(\d{1,3}|[a-z]|[ivx]+)[.)]|(\d{1,3})")
_TICKER = re.compile(r"(?=.*[A-Z])[A-Z\d][A-Z\d&_-]+[*#^]?")
_CHOICE = re.compile(
    r"high|medium|low|long|short|both|buy|sell|(?:non-)?agri|futures|options|broad|narrow|sensitive|client|member",
    re.IGNORECASE,
)
_OF_CLAUSES = ("measure", "holder", "modifier")
_SIZES_OF_INDICES = ("30", "40", "50", "100", "225", "500")
_MOST_SMALL_COLUMNS, _MOST_COLUMNS = 3, 14
# In the costs of `head_words`: how close a rival reading is open too, and what faults a head make a guess.
_CLOSE, _FAULTY = 0.75, 1.6
_LOST = "the table has lost its columns, and "


class Reading(NamedTuple):
    cost: float
    heads: tuple[str, ...]
    rows: list[list[str]]
    columns: list[str]
    doubt: str | None = None


def shape_of(row: Pieces) -> list[Piece]:
    """The row with each run of words as one piece."""
    shape: list[Piece] = []
    for is_value, run in groupby(row, key=lambda piece: piece.is_value):
        pieces = list(run)
        shape += pieces if is_value else [Piece(joined(pieces), "word")]
    return shape


def shared_end(rows: Sequence[Pieces]) -> int:
    """How many cells, counted from the right and back to a value, have the same shape in every row."""
    count = 0
    for at, pieces in enumerate(zip(*(shape_of(row)[::-1] for row in rows), strict=False), 1):
        if len({piece.is_value for piece in pieces}) > 1:
            break
        count = at if pieces[0].is_value else count
    return count


def is_listed_ticker(row: Pieces) -> bool:
    """True for a numbered row that names a contract and has no values."""
    words = row[1:]
    is_plain = not any(piece.is_value for piece in words) and len(words) < _MOST_COLUMNS
    return bool(serial_of(row)) and is_plain and any(_TICKER.fullmatch(piece.text) for piece in words)


def serial_of(row: Pieces) -> str | None:
    found = _SERIAL.fullmatch(row[0].text) if row else None
    return found and (found[1] or found[2])


def readings(
    head: Sequence[str], rows: Sequence[Pieces], vocabulary: Vocabulary, *, are_cells: bool = False
) -> Iterator[Reading]:
    ways = [rows] if are_cells else [rows, *_with_currency_apart(rows)]
    for cost, cells, columns, doubt in (one for way in ways for one in _layouts(way, vocabulary, are_cells)):
        if 1 < len(columns) <= _MOST_COLUMNS:
            for one in divisions(head, columns, vocabulary, are_cells=are_cells):
                yield Reading(cost + one.cost, one.heads, cells, columns, doubt)


def _with_currency_apart(rows: Sequence[Pieces]) -> Iterator[list[Pieces]]:
    """A currency before only the first figure of each row may be a column."""
    parted: list[Pieces] = []
    for row in rows:
        coded = [
            at for at, piece in enumerate(row) if piece.is_value and re.match(r"[A-Z]{3} \d", piece.text)
        ]
        if len(coded) != 1 or row[coded[0]].kind != "figure":
            return
        at, (code, figure) = coded[0], row[coded[0]].text.split(" ", 1)
        parted.append([*row[:at], Piece(code, "word"), Piece(figure, "figure"), *row[at + 1 :]])
    yield parted


def best_of(found: Sequence[Reading], vocabulary: Vocabulary) -> Reading | None:
    """None if the best heads are not those of a table. It has a doubt if another reading is as good."""
    if not found:
        return None
    best = min(found, key=lambda one: one.cost)
    parts = [parts_in(head, vocabulary) for head in best.heads]
    known = [bool(set(one) - {"", "link", "modifier"}) for one in parts]
    faults = (best.cost - sum(map(len, parts))) / len(parts)
    values = [one for one, column in zip(parts, best.columns, strict=True) if column not in TEXT_COLUMNS]
    is_named = any({"name", "symbol", "serial", "label"} & set(one) for one in parts)
    is_paired = sum(bool(SUB_HEADS & set(one)) for one in values) > 1
    is_grid = len(best.rows) > 1 and len(values) > 1
    if sum(known) < 2 - (is_grid and is_named) or not (
        is_named or is_paired or (is_grid and faults < _FAULTY)
    ):
        return None
    is_of_the_trade = any(
        {*SUB_HEADS, "measure", "when", "date", "unit", "since"} & set(one) for one in values
    )
    is_a_list = not values and "serial" in parts[0] and "ticker" in best.columns and len(best.rows) > 1
    if not (is_of_the_trade or is_a_list) or ((faults > _FAULTY or not all(values)) and not is_grid):
        return None
    meaning = _meaning(best, vocabulary)
    is_muddled = any(one.count("age") > 1 for one in parts) or len(set(best.heads)) < len(best.heads)
    if faults > _FAULTY or not all(values) or is_muddled:
        return best._replace(doubt=f"{_LOST}its heads do not fit its figures")
    if any(one.cost < best.cost + _CLOSE and _meaning(one, vocabulary) != meaning for one in found):
        return best._replace(doubt=f"{_LOST}its heads can be divided among them in more than one way")
    return best


def _meaning(reading: Reading, vocabulary: Vocabulary) -> list[frozenset[str]]:
    pairs = zip(reading.heads, reading.columns, strict=True)
    return [gist(head, vocabulary) for head, column in pairs if column not in TEXT_COLUMNS]


def _layouts(
    rows: Sequence[Pieces], vocabulary: Vocabulary, are_cells: bool
) -> Iterator[tuple[float, list[list[str]], list[str], str | None]]:
    """Each way to cut the rows into cells, with its cost, its kinds of column and its doubt."""
    serials, rows = _without_serials(rows)
    most = shared_end(rows)
    for count in range(most, max(most - 3, 0), -1) or [0]:
        ends = [shape_of(row)[-count:] if count else [] for row in rows]
        if count and not ends[0][0].is_value:
            continue
        leads = [_before(row, end) for row, end in zip(rows, ends, strict=True)]
        is_ragged = any(_may_be_a_cell(lead[-1], end) for lead, end in zip(leads, ends, strict=True) if lead)
        doubt = f"{_LOST}its rows have different numbers of figures" if is_ragged else None
        kinds = [_kind_of(column) for column in zip(*ends, strict=True)]
        for cost, texts, columns, guess in _text_columns(leads, vocabulary, are_cells):
            cells = [[*text, *(piece.text for piece in end)] for text, end in zip(texts, ends, strict=True)]
            if serials:
                cells = [[serial, *row] for serial, row in zip(serials, cells, strict=True)]
            cost += (3 if is_ragged else 1.5) * (count < most)
            yield cost, cells, [*(["serial"] if serials else []), *columns, *kinds], doubt or guess


def _may_be_a_cell(last: Piece, end: Pieces) -> bool:
    """False for the figure that ends a name such as "Gold 1 kg" or "Acme 50"."""
    if not last.is_value or last.text in _SIZES_OF_INDICES:
        return False
    unit, *others = (re.sub(r"[\d.,]", "", piece.text) for piece in (last, *end))
    return last.kind != "figure" or unit in ("", "%", *others)


def _without_serials(rows: Sequence[Pieces]) -> tuple[list[str], Sequence[Pieces]]:
    """A row with no number of its own goes on with the one above."""
    serials = [serial_of(row) if len(row) > 1 else None for row in rows]
    numbers = [int(one) for one in serials if one and one.isdigit()]
    is_counted = numbers == list(range(numbers[0], numbers[0] + len(numbers))) if numbers else True
    if not serials[0] or not is_counted or (len(numbers) == 1 and numbers != [1]):
        return [], rows
    pairs = list(zip(serials, rows, strict=True))
    return [row[0].text if one else "" for one, row in pairs], [row[1:] if one else row for one, row in pairs]


def _before(row: Pieces, end: Pieces) -> Pieces:
    size = len(joined(end))
    return next(row[:at] for at in range(len(row), -1, -1) if len(joined(row[at:])) >= size)


def _kind_of(column: Pieces) -> str:
    kinds = {piece.kind for piece in column} - {"blank"} or {"figure"}
    return "mixed" if len(kinds) > 1 else "label" if kinds == {"word"} else kinds.pop()


def _text_columns(
    leads: Sequence[Pieces], vocabulary: Vocabulary, are_cells: bool
) -> Iterator[tuple[float, list[list[str]], list[str], str | None]]:
    """The words before the values: a name, perhaps a ticker before it, and columns of one word after it."""
    words = [_with_brackets_attached(lead) for lead in leads]
    if not any(words):
        yield 0, [[] for _ in leads], [], None
        return
    fewest = min(len(row) for row in words if row)
    if not are_cells and (clauses := _parted_at_clauses(words, vocabulary)):
        yield 0.3, clauses, ["name", "name"], None
    has_code = all(_TICKER.fullmatch(row[0]) for row in words if row)
    for left in range(1 + (has_code or are_cells)):
        for right in range(min(fewest - left, _MOST_SMALL_COLUMNS + 1)):
            texts = [_cut(row, left, right) for row in words]
            columns = list(zip(*texts, strict=True))
            kinds = [_text_kind(column, at <= left) for at, column in enumerate(columns)]
            small = [word for column in columns[left + 1 :] for word in column if word]
            cost = 0.3 * (left + right) + 2 * any(word[0].islower() or word == "-" for word in small)
            cost += 1.5 * all(_ends_in_a_ticker(name) for name in columns[left] if name)
            cost += 2 * (are_cells and fewest > left + right + 1)
            cost += 2 * (right > 0 and any(_is_known(row, vocabulary) for row in words if len(row) > 1))
            is_plain = all(_TICKER.fullmatch(word) or _CHOICE.fullmatch(word) for word in small)
            is_sure = is_plain or are_cells or all(_is_whole(name, vocabulary) for name in columns[left])
            yield cost, texts, kinds, None if is_sure else f"{_LOST}where a name ends is a guess"


def _parted_at_clauses(words: Sequence[Sequence[str]], vocabulary: Vocabulary) -> list[list[str]] | None:
    """A name and then a clause in each row, as in "Barley Client limit"."""
    parted: list[list[str]] = []
    for row in words:
        cuts = (at for at in range(len(row)) if parts_in(" ".join(row[at:]), vocabulary)[0] in _OF_CLAUSES)
        if (cut := next(cuts, None)) is None:
            return None
        parted.append([" ".join(row[:cut]), " ".join(row[cut:])])
    return parted if parted[0][0] else None


def _is_known(words: Sequence[str], vocabulary: Vocabulary) -> bool:
    return vocabulary.symbol_for(" ".join(words)) in vocabulary.contracts


def _cut(row: Sequence[str], left: int, right: int) -> list[str]:
    end = len(row) - right
    return [*row[:left], " ".join(row[left:end]), *row[end:]] if row else [""] * (left + right + 1)


def _with_brackets_attached(lead: Pieces) -> list[str]:
    words: list[str] = []
    for piece in lead:
        if words and piece.text.startswith("("):
            words[-1] += f" {piece.text}"
        else:
            words.append(piece.text)
    return words


def _text_kind(column: Sequence[str], is_name: bool) -> str:
    if all(_TICKER.fullmatch(text) for text in column if text):
        return "ticker"
    return "name" if is_name else "label"


def _ends_in_a_ticker(name: str) -> bool:
    return bool(not name.isupper() and _TICKER.fullmatch(name.split()[-1]))


def _is_whole(name: str, vocabulary: Vocabulary) -> bool:
    return " " not in name or name.endswith(")") or _is_known([name], vocabulary)
