"""Divide the words above a table that has lost its columns among those columns."""

from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise, product
from math import prod
from typing import NamedTuple

from .....model.vocabulary import Vocabulary
from .column_head_words import SUB_HEADS, TEXT_COLUMNS, Term, cost_of, parts_in, terms_of, words_of

Words = tuple[str, ...]

_LONGEST_HEAD, _WIDEST_LINE_OF_A_HEAD = 14, 4
_MOST_INTERLEAVED_LINES, _MOST_PLACES = 4, 700
_KEPT, _HOPELESS = 3, 9
# A cell wraps where it must, so a head seldom opens in the middle of a line that goes on with another.
_AT_A_LINE_END = 0.4
# Neighbours in a printed line make a known phrase only by chance.
_IN_A_PHRASE = 0.8
# Heads stand side by side, so one that wraps is not wholly below all those to its right.
_BELOW_THE_REST = 1.0


class Division(NamedTuple):
    cost: float
    heads: tuple[str, ...]


def divisions(
    lines: Sequence[str], columns: Sequence[str], vocabulary: Vocabulary, *, are_cells: bool = False
) -> list[Division]:
    """The likeliest heads, the best first. With `are_cells`, no line holds words of two heads."""
    words = [words_of(line) for line in lines]
    found = _in_tiers(words, columns, vocabulary, are_cells)
    return sorted(Division(one.cost - _likeness(one.heads, vocabulary), one.heads) for one in found)


def gist(head: str, vocabulary: Vocabulary) -> frozenset[str]:
    """The words of a head that decide what its figures mean."""
    telling = {*SUB_HEADS, "measure", "date", "since", "unit"}
    terms = terms_of(words_of(head), vocabulary)
    return frozenset(
        term.text.casefold()
        for term in terms
        if term.part in telling or term.text.casefold() in ("total", "additional", "special")
    )


def _likeness(heads: Sequence[str], vocabulary: Vocabulary) -> float:
    """Heads that differ only as "Existing" and "Revised" do bear each other out."""
    terms = [terms_of(words_of(head), vocabulary) for head in heads]
    stems = [
        tuple(one.text.casefold() for one in head if one.part not in (*SUB_HEADS, "date", "since"))
        for head in terms
    ]
    kinds = [{one.part for one in head} & {*SUB_HEADS, "date"} for head in terms]
    pairs = pairwise((stem, kind) for stem, kind in zip(stems, kinds, strict=True) if kind)
    lopsided = sum(bool(a & b) and bool(one) != bool(other) for (one, a), (other, b) in pairs)
    stems = [stem for stem in stems if stem]
    return 0.8 * (len(stems) - len(set(stems))) - 1.5 * lopsided


def _in_one_tier(
    lines: Sequence[Words], columns: Sequence[str], vocabulary: Vocabulary, are_cells: bool
) -> Iterator[Division]:
    yield from _cell_by_cell(lines, columns, vocabulary, are_cells)
    is_small = prod(len(line) + 1 for line in lines) <= _MOST_PLACES
    if not are_cells and 1 < len(lines) <= _MOST_INTERLEAVED_LINES and is_small:
        yield from _line_by_line(lines, columns, vocabulary)


def _cell_by_cell(
    lines: Sequence[Words], columns: Sequence[str], vocabulary: Vocabulary, are_cells: bool
) -> list[Division]:
    words = tuple(word for line in lines for word in line)
    ends = {sum(map(len, lines[:count])) for count in range(len(lines) + 1)}
    best = {0: [Division(0, ())]}
    for count, column in enumerate(columns, 1):
        reached: dict[int, list[tuple[float, tuple[str, ...], str]]] = {}
        # The heads that are still to come must have room for the rest of the words.
        least = len(words) - _LONGEST_HEAD * (len(columns) - count)
        for start, sofar in best.items():
            for end in range(max(start, least), min(start + _LONGEST_HEAD, len(words)) + 1):
                if end in ends or not are_cells:
                    cost = cost_of(words[start:end], column, vocabulary)
                    cost += _AT_A_LINE_END * sum(start < one < end for one in ends) * (1 + are_cells)
                    head = " ".join(words[start:end])
                    reached.setdefault(end, []).extend([(was + cost, heads, head) for was, heads in sofar])
        best = {
            end: [Division(cost, (*heads, head)) for cost, heads, head in sorted(found)[:_KEPT]]
            for end, found in reached.items()
        }
    return best.get(len(words), [])


def _line_by_line(lines: Sequence[Words], columns: Sequence[str], vocabulary: Vocabulary) -> list[Division]:
    """Each printed line holds the next few words of several heads."""
    breaks = [
        set(accumulate(len(words_of(term.text)) for term in terms_of(line, vocabulary))) for line in lines
    ]
    full = tuple(map(len, lines))
    best: dict[tuple[int, ...], list[Division]] = {(0,) * len(lines): [Division(0, ())]}
    for index, column in enumerate(columns):
        reached: dict[tuple[int, ...], list[Division]] = {}
        room = _WIDEST_LINE_OF_A_HEAD * (len(columns) - index - 1)
        for starts, sofar in best.items():
            choices = [
                range(max(at, len(line) - room), min(at + _WIDEST_LINE_OF_A_HEAD, len(line)) + 1)
                for at, line in zip(starts, lines, strict=True)
            ]
            for ends in product(*choices):
                used = [at for at in range(len(lines)) if ends[at] > starts[at]]
                if used and used[-1] - used[0] >= len(used):
                    continue
                words = tuple(word for at in used for word in lines[at][starts[at] : ends[at]])
                cost = cost_of(words, column, vocabulary) + 0.1 + 0.4 * min(used, default=0)
                cost += _IN_A_PHRASE * sum(ends[at] not in breaks[at] for at in used)
                if len(used) > 1 and room and ends[used[0] :] == full[used[0] :]:
                    cost += _BELOW_THE_REST
                if cost < len(words) + _HOPELESS:
                    reached.setdefault(ends, []).extend(_extended(sofar, cost, words))
        best = _most_promising(reached)
    return best.get(full, [])


def _most_promising(reached: dict[tuple[int, ...], list[Division]]) -> dict[tuple[int, ...], list[Division]]:
    ranked = sorted(reached, key=lambda ends: min(reached[ends]).cost - 0.8 * sum(ends))
    return {ends: sorted(reached[ends])[:_KEPT] for ends in ranked[:30]}


def _extended(sofar: Sequence[Division], cost: float, words: Words) -> list[Division]:
    head = " ".join(words)
    return [Division(before + cost, (*heads, head)) for before, heads in sofar]


def _in_tiers(
    lines: Sequence[Words], columns: Sequence[str], vocabulary: Vocabulary, are_cells: bool, tiers: int = 3
) -> Iterator[Division]:
    """Sets of sub-heads are taken out, and the rest is divided as if each set were one column."""
    yield from _in_one_tier(lines, columns, vocabulary, are_cells)
    for rest, subs, size in _sets_of_sub_heads(lines, vocabulary) if tiers > 1 else ():
        sets, part = len(subs) // size, parts_in(subs[0], vocabulary)[0]
        for first in range(len(columns) - len(subs) + 1):
            last = first + len(subs)
            if TEXT_COLUMNS & set(columns[first:last]):
                continue
            unlike = 3 * (len(set(columns[first : first + size])) > 1)
            merged = [*columns[:first], *columns[first:last:size], *columns[last:]]
            own = sum(len(terms_of(words_of(sub), vocabulary)) for sub in subs) + unlike
            own += 0.5 if sets == 1 else -0.3
            for cost, heads in _in_tiers(rest, merged, vocabulary, are_cells, tiers - 1 if sets > 2 else 1):
                lower = [f"{heads[first + at // size]} {sub}".strip() for at, sub in enumerate(subs)]
                cost += (
                    6
                    * (part in SUB_HEADS)
                    * any(part in parts_in(head, vocabulary) for head in heads[first : first + sets])
                )
                yield Division(cost + own, (*heads[:first], *lower, *heads[first + sets :]))


def _sets_of_sub_heads(
    lines: Sequence[Words], vocabulary: Vocabulary
) -> Iterator[tuple[list[Words], list[str], int]]:
    """The other words, the sub-heads, and how many of them make a set."""
    terms = [(at, term) for at, line in enumerate(lines) for term in terms_of(line, vocabulary)]
    runs: list[list[list[int]]] = [[]]
    for index, (_, term) in enumerate(terms):
        run = runs[-1]
        is_dated = term.part == "since" and (not run or terms[run[0][0]][1].part == "since")
        if term.part in SUB_HEADS or is_dated:
            runs += [[]] if run and terms[run[0][0]][1].part != term.part else []
            runs[-1].append([index])
        elif run and term.part in ("unit", "since", "date"):
            run[-1].append(index)
        else:
            runs.append([])
    for run in [*runs, *_repeated_measures([term for _, term in terms])]:
        named = [sub[-1] if terms[sub[0]][1].part == "since" else sub[0] for sub in run]
        names = [terms[index][1].text.casefold() for index in named]
        size = len(set(names))
        if size > 1 and names == names[:size] * (len(names) // size):
            taken = {index for sub in run for index in sub}
            kept = [one for index, one in enumerate(terms) if index not in taken]
            rest = [
                words_of(" ".join(term.text for at, term in kept if at == line)) for line in range(len(lines))
            ]
            subs = [" ".join(terms[index][1].text for index in sub) for sub in run]
            yield [line for line in rest if line], subs, size


def _repeated_measures(terms: Sequence[Term]) -> Iterator[list[list[int]]]:
    """Such as "IM ELM IM ELM" below "Existing Revised"."""
    for size in (2, 3):
        for at in range(len(terms) - 2 * size + 1):
            one, other = terms[at : at + size], terms[at + size : at + 2 * size]
            parts = {term.part for term in one}
            if one == other and "measure" in parts and parts <= {"measure", "stage"}:
                yield [[index] for index in range(at, at + 2 * size)]
