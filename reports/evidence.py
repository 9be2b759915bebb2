"""The evidence for a change: its old and its new place in the originals, with the changed words marked."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import count

from ..model.base import Source
from ..model.evidence import Cut, Cutting
from ..model.report import Run
from .changes.one_change import Entry, Place
from .highlights import Op, changed_words, highlighted

# Each change with evidence adds some 40 kB to a page.
MOST_WITH_EVIDENCE = 200

_WORD = re.compile(r"(\S+)")


@dataclass(slots=True)
class Image:
    page: int
    address: str
    width: int
    height: int
    marked: str


@dataclass(slots=True)
class Exhibit:
    """Images, or numbered lines. With neither, the original has nothing to cut out."""

    source: Source
    images: list[Image] = field(default_factory=list[Image])
    lines: list[tuple[int, list[Run]]] = field(default_factory=list[tuple[int, list[Run]]])


@dataclass(slots=True)
class Evidence:
    title: str
    is_letter: bool
    old: Exhibit | None
    new: Exhibit | None


def evidence_for(entries: Sequence[Entry], cut: Cut) -> list[list[Evidence]]:
    """For each entry. One change to many contracts is shown on the first of them."""
    shown = [_first_of_each_kind(entry.places) for entry in entries[:MOST_WITH_EVIDENCE]]
    sources = {one: None for places in shown for place in places for one in (place.old, place.new) if one}
    cuttings = cut(list(sources))
    found: list[list[Evidence]] = [[] for _ in entries]
    for own, places in zip(found, shown, strict=False):
        own.extend(filter(None, (evidence_at(place, cuttings) for place in places)))
    return found


def evidence_at(place: Place, cuttings: Mapping[Source, Cutting]) -> Evidence | None:
    old, new = (cuttings.get(one, Cutting()) if one else Cutting() for one in (place.old, place.new))
    return _evidence(place, old, new) if _words(old) or _words(new) else None


def exhibit(source: Source, cutting: Cutting, marks: Mapping[int, Op] | None = None) -> Exhibit:
    """`marks` are for the cutting's words, by their places in it."""
    ops = map((marks or {}).get, count())
    shown = Exhibit(source)
    for picture in cutting.pictures:
        marked = [(op, *word) for word in picture.words if (op := next(ops))]
        removed, added = (tuple(box for op, _, box in marked if op == one) for one in ("removed", "added"))
        image = highlighted(picture.png, removed, added)
        shown.images.append(Image(picture.page, *image, " ".join(text for _, text, _ in marked)))
    for number, line in cutting.lines:
        runs: list[Run] = []
        for piece in filter(None, _WORD.split(line)):
            _extend(runs, piece, (None if piece.isspace() else next(ops)) or "same")
        shown.lines.append((number, runs))
    return shown


def _evidence(place: Place, old: Cutting, new: Cutting) -> Evidence:
    """A letter gives the old value beside the new, so both are marked in it."""

    def marks(cutting: Cutting, other: Cutting, *ops: Op) -> dict[int, Op]:
        words, others = _words(cutting), _words(other)
        return {at: op for op in ops for at in changed_words(words, others, place.redlines, op)}

    is_letter = place.kind == "letter"
    came = marks(new, old, "removed", "added") if is_letter else marks(new, old, "added")
    return Evidence(
        place.contract,
        is_letter,
        place.old and exhibit(place.old, old, marks(old, new, "removed")),
        place.new and exhibit(place.new, new, came),
    )


def _extend(runs: list[Run], text: str, op: str) -> None:
    """Words that are marked alike make one run, with the spaces between them."""
    if len(runs) > 1 and runs[-2].op == op and runs[-1].text == " ":
        text = runs.pop().text + text
    if runs and runs[-1].op == op:
        text = runs.pop().text + text
    runs.append(Run.model_validate({"op": op, "text": text}))


def _first_of_each_kind(places: Sequence[Place]) -> list[Place]:
    firsts: dict[str, Place] = {}
    for place in places:
        firsts.setdefault(place.kind, place)
    return list(firsts.values())


def _words(cutting: Cutting) -> list[str]:
    return [
        *(text for picture in cutting.pictures for text, _ in picture.words),
        *(word for _, line in cutting.lines for word in _WORD.findall(line)),
    ]
