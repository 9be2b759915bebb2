"""Give each column of an aligned table its whole head, upper heads that span it included."""

from collections.abc import Sequence
from functools import partial
from itertools import groupby

from .....model.vocabulary import Vocabulary
from ....document import Span
from .column_head_words import SUB_HEADS, parts_in

Extent = tuple[float, float]


def whole_heads(
    lines: Sequence[Sequence[Span]], columns: Sequence[Extent], vocabulary: Vocabulary
) -> list[str]:
    heads, extents = [""] * len(columns), list(columns)
    for line in reversed(lines):
        spans = list(line)
        if len(spans) != len(columns):
            spans = [part for span in line for part in _parted(span, extents, heads, vocabulary)]
        if len(spans) == len(columns):
            places = [[at] for at in range(len(columns))]
        else:
            places = _over_their_sets([under(span, extents) for span in spans], heads, vocabulary)
        for span, place in zip(spans, places, strict=True):
            if len(place) == 1 and not heads[place[0]]:
                left, right = extents[place[0]]
                extents[place[0]] = (min(left, span.left), max(right, span.right))
        for at, head in enumerate(heads):
            above = [span.text for span, place in zip(spans, places, strict=True) if at in place]
            heads[at] = " ".join([*above, head]).strip()
    return heads


def under(span: Span, extents: Sequence[Extent]) -> list[int]:
    """The columns that the span stands over by more than an overhang, or else the nearest."""
    overlaps = [min(span.right, right) - max(span.left, left) for left, right in extents]
    most = max(overlaps)
    letter = (span.right - span.left) / len(span.text)
    found = [
        at
        for at, size in enumerate(overlaps)
        if size > min(2 * letter, (extents[at][1] - extents[at][0]) / 2)
    ]
    return found or [overlaps.index(most)]


def split_among(span: Span, extents: Sequence[Extent]) -> list[Span]:
    """Cells that only one space parts, cut between the words nearest to where the columns meet."""
    place, letter = under(span, extents), (span.right - span.left) / len(span.text)
    spaces = [at for at, one in enumerate(span.text) if one == " "]
    if len(place) < 2 or not spaces:
        return [span]

    def miss(space: int, column: int) -> float:
        """Cells are set from the left or from the right. A word that comes again ends both heads."""
        at = span.left + space * letter
        is_repeated = span.text[space + 1 :].split()[0] in span.text[:space].split()[1:]
        off = min(abs(at + letter - extents[column][0]), abs(at - extents[column - 1][1]) + letter / 2)
        return off + 3 * letter * is_repeated

    cuts = sorted({min(spaces, key=partial(miss, column=column)) for column in place[1:]})
    return [
        Span(span.text[a + 1 : b], span.left + (a + 1) * letter, span.left + b * letter)
        for a, b in zip([-1, *cuts], [*cuts, len(span.text)], strict=True)
    ]


def _parted(
    span: Span, extents: Sequence[Extent], heads: Sequence[str], vocabulary: Vocabulary
) -> list[Span]:
    """Words over several columns are one upper head only if those columns have heads below it."""
    below = [heads[at] for at in under(span, extents)]
    is_upper = all(below) and len(set(below)) > 1 and parts_in(span.text, vocabulary).count("age") < 2
    return [span] if is_upper else split_among(span, extents)


def _over_their_sets(
    places: list[list[int]], heads: Sequence[str], vocabulary: Vocabulary
) -> list[list[int]]:
    """An upper head belongs to a whole set of sub-heads, though it stands over only some of them."""
    places = list(places)
    for run in _runs_of_sub_heads(heads, vocabulary):
        over = [index for index, place in enumerate(places) if set(place) & set(run)]
        sets = _sets(run, heads)
        if len(over) == 1 and len(sets) == 1:
            places[over[0]] = sorted({*places[over[0]], *run})
        elif len(over) == len(sets):
            for index, one in zip(over, sets, strict=True):
                places[index] = one
        elif len(over) < len(sets):
            for index in over:
                places[index] = [at for one in sets if set(one) & set(places[index]) for at in one]
    return places


def _runs_of_sub_heads(heads: Sequence[str], vocabulary: Vocabulary) -> list[list[int]]:
    def family(at: int) -> str | None:
        parts = set(parts_in(heads[at], vocabulary)) - {"unit", "since", "note"}
        if parts == {"date"}:
            return "dates"
        return (
            "words"
            if heads[at] and (heads.count(heads[at]) > 1 or (parts and parts <= {*SUB_HEADS, "date"}))
            else None
        )

    return [list(run) for name, run in groupby(range(len(heads)), key=family) if name]


def _sets(run: Sequence[int], heads: Sequence[str]) -> list[list[int]]:
    sets: list[list[int]] = [[]]
    for at in run:
        if heads[at] in [heads[one] for one in sets[-1]]:
            sets.append([])
        sets[-1].append(at)
    return sets
