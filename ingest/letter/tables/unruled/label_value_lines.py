"""Read a block of "label : value" lines as a table."""

import re
from collections.abc import Sequence

from .....model.vocabulary import Vocabulary
from ....document import Printed
from .cell_candidates import is_prose, pieces_of
from .column_head_words import has_head_word
from .found_table import Found, source_of_lines, table_of

_MOST_LINES = 30
_PAIR = re.compile(r"(?:(?:[-•*]|\(?\w{1,3}[.)]) )?(?P<label>[A-Z][^:]{1,60}?) ?: (?P<value>[^:].{0,90})")
_OF_A_HEADER = re.compile(r"\b(?:to|from|ref|sub|subject|tel|phone|fax|e-?mail|note|no)\.?$|^date$", re.I)


def labelled_values_at(lines: Sequence[Printed], at: int, floor: int, vocabulary: Vocabulary) -> Found | None:
    """Labels that are heads give one row. Names that are lined up give a row each, under no heads."""
    pairs: list[tuple[str, str]] = []
    end = at
    while end < min(len(lines), at + _MOST_LINES) and (end == at or not lines[end].gap):
        line = lines[end]
        found = _PAIR.fullmatch(line.text) if line.text.count(": ") == 1 else None
        if found and _is_plain(found["label"], found["value"], pairs):
            pairs.append((found["label"], found["value"]))
        elif pairs and len(lines[end - 1].spans) > 1 and line.spans[0].left > lines[at].spans[0].right:
            pairs[-1] = (pairs[-1][0], f"{pairs[-1][1]} {line.text}")
        else:
            break
        end += 1
    block = lines[max(at, floor) : end]
    if len(pairs) < 2 or not any(piece.is_value for _, value in pairs for piece in pieces_of(value)):
        return None
    labels, values = zip(*pairs, strict=True)
    source, is_lined_up = source_of_lines(block), any(len(line.spans) > 1 for line in block)
    if sum(has_head_word(label, vocabulary) for label in labels) * 3 >= len(labels) * 2:
        return (
            Found(at, end, table_of(labels, source, [(values, source)]))
            if is_lined_up or len(pairs) > 2
            else None
        )
    sources = [line.source for line in block] if len(block) == len(pairs) else [source] * len(pairs)
    return (
        Found(at, end, table_of(["", ""], source, zip(pairs, sources, strict=True))) if is_lined_up else None
    )


def _is_plain(label: str, value: str, above: Sequence[tuple[str, str]]) -> bool:
    is_again = any(label == one for one, _ in above)
    return not (is_again or _OF_A_HEADER.search(label) or is_prose(label) or is_prose(value))
