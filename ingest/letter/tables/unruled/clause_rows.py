"""Find tables with a row for each clause and an old and a new value, that only single spaces part."""

import re
from collections.abc import Sequence

from .....model.quantities import find_quantities
from .....model.vocabulary import Vocabulary
from ....document import Printed
from .cell_candidates import is_prose
from .found_table import Found, table_of

_LONGEST_HEAD, _LONGEST_LABEL = 9, 7
_NO_CHANGE = re.compile(r"\b(?:no change|unchanged|same as \w+)\W*$", re.IGNORECASE)
_SERIAL_HEAD = re.compile(r"(?:S[rl]?\b\.? ?(?:No\.?)?|No\.?|#) ")
_DOUBT = "The table has lost its columns, so where the old value ends is a guess."


def clause_rows_at(lines: Sequence[Printed], at: int, floor: int, vocabulary: Vocabulary) -> Found | None:
    """The table whose heads, such as "Parameter Existing Revised", stand in this line."""
    heads = _heads(lines[at], vocabulary)
    rows: list[tuple[list[str], str | None]] = []
    end = at + 1
    while heads and end < len(lines) and len(lines[end].spans) == 1 and not (rows and lines[end].gap):
        others = " ".join(line.text for place, line in enumerate(lines[:200]) if place != end)
        serial = re.match(r"\d\d?[.)]? ", lines[end].text) if len(heads) > 3 else None
        if not (row := _row(lines[end].text[serial.end() if serial else 0 :], others, vocabulary)):
            break
        rows.append(([*([serial[0].strip() if serial else ""] * (len(heads) - 3)), *row[0]], row[1]))
        end += 1
    if len(rows) < 2:
        return None
    body = [(cells, line.source) for (cells, _), line in zip(rows, lines[at + 1 : end], strict=True)]
    table = table_of(heads, lines[at].source, body, None)
    for row, (_, doubt) in zip(table.rows[1:], rows, strict=True):
        row.doubt = doubt
    return Found(at, end, table)


def _heads(line: Printed, vocabulary: Vocabulary) -> list[str]:
    serial = _SERIAL_HEAD.match(line.text)
    text = line.text[serial.end() :] if serial else line.text
    may_be_heads = len(line.spans) == 1 and text.count(" ") < _LONGEST_HEAD
    old = vocabulary.pattern("old_heads").search(text) if may_be_heads else None
    new = old and vocabulary.pattern("new_heads").search(text, old.end())
    if not (old and new and vocabulary.is_only("label_heads", text[: old.start()])):
        return []
    heads = [
        serial[0] if serial else "",
        text[: old.start()],
        text[old.start() : new.start()],
        text[new.start() :],
    ]
    return [head.strip() for head in heads if head]


def _row(text: str, others: str, vocabulary: Vocabulary) -> tuple[list[str], str | None] | None:
    """Its label is a known one, or else the words before its first figure."""
    words = text.split()
    known = (
        n
        for n in range(min(_LONGEST_LABEL, len(words) - 2), 0, -1)
        if words[n - 1][-1] not in "-±/" and vocabulary.field_for(" ".join(words[:n]))
    )
    figures = find_quantities(text)
    plain = len(re.sub(r"[^\w)]+$", "", text[: figures[0].start]).split()) if figures else 0
    count = next(known, plain)
    if not 0 < count <= _LONGEST_LABEL or is_prose(text) or len(words) - count < 2:
        return None
    count += (
        plain - count
        if words[count].startswith("(") and words[plain - 1].endswith(")") and plain > count
        else 0
    )
    cut, doubt = _cut(words[count:], others)
    return [
        " ".join(words[:count]),
        " ".join(words[count : count + cut]),
        " ".join(words[count + cut :]),
    ], doubt


def _cut(words: Sequence[str], others: str) -> tuple[int, str | None]:
    """How many of the words are the old value's: the two values have one shape, or one is named elsewhere."""
    shapes = [re.sub(r"[\d.,]*\d", "0", word).casefold().rstrip("s.") for word in words]
    half = len(words) // 2
    if same := _NO_CHANGE.search(" ".join(words)):
        return len(words) - len(same[0].split()), None
    if len(words) == 2 or shapes[:half] == shapes[half:]:
        return half, None
    again = [at for at in range(1, len(words)) if shapes[at] == shapes[0]]
    ends = [at + 1 for at in range(len(words) - 1) if shapes[at] == shapes[-1]]
    named = [
        at
        for at in range(1, len(words))
        if words[at].istitle()
        and any(
            re.search(rf"\b{re.escape(' '.join(part))}\b(?! [A-Z])", others)
            for part in (words[:at], words[at:])
        )
    ]
    sure = next((cuts[0] for cuts in (again, ends, named) if len(cuts) == 1), None)
    return sure or half, None if sure else _DOUBT
