"""Find the changed words in a piece of an original, and mark them on its picture."""

import base64
import io
import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import Literal

from ..model.alignment import shared_runs
from ..model.base import Box
from ..model.report import Run

Op = Literal["removed", "added"]

_TOKEN = re.compile(r"[^\W\d_]+|\d+|[%+]")
# White, and the washes behind what went and what came.
_PAPERS = ((255, 255, 255), (255, 205, 200), (190, 240, 205))
_RED, _GREEN = (168, 35, 27), (23, 102, 58)
_GREYS = 16
# Seeking words among more than this takes seconds. A longer piece is shown without highlights.
_MOST_ALIGNED = 5000


def changed_words(
    words: Sequence[str], other: Sequence[str], redlines: Sequence[Sequence[Run]], op: Op
) -> set[int]:
    """Which of the words the redlines mark with `op`. `other` are the words of the other side."""
    owners = [at for at, word in enumerate(words) for _ in _tokens(word)]
    tokens, others = (_tokens(" ".join(side)) for side in (words, other))
    if max(len(tokens), len(others)) > _MOST_ALIGNED:
        return set()
    shared = {at for at, _ in _aligned(tokens, others)}
    return {owners[at] for runs in redlines for at in _marked(tokens, shared, runs, op)}


@lru_cache(maxsize=256)
def highlighted(png: bytes, removed: tuple[Box, ...], added: tuple[Box, ...]) -> tuple[str, int, int]:
    """The picture as a data address, and its size. What went has a frame; what came, a bar below it too."""
    from PIL import Image, ImageDraw

    image = Image.open(io.BytesIO(png))
    shades = [part * level // (_GREYS - 1) for paper in _PAPERS for level in range(_GREYS) for part in paper]
    image.putpalette([*shades, *_RED, *_GREEN])
    pen = ImageDraw.Draw(image)
    for paper, boxes in enumerate((removed, added), 1):
        tint, ink = [at % _GREYS + paper * _GREYS for at in range(256)], len(_PAPERS) * _GREYS + paper - 1
        for left, top, right, bottom in _joined(boxes):
            box = (left - 3, top, right + 3, bottom)
            image.paste(image.crop(box).point(tint), box)  # pyright: ignore[reportUnknownMemberType]
            pen.rectangle(box, outline=ink)
            if boxes is added:
                pen.rectangle((box[0], bottom - 1, box[2], bottom + 1), fill=ink)
    out = io.BytesIO()
    image.save(out, "PNG")
    return f"data:image/png;base64,{base64.b64encode(out.getvalue()).decode()}", *image.size


def _tokens(text: str) -> list[str]:
    return _TOKEN.findall(text.casefold())


def _aligned(these: Sequence[str], those: Sequence[str]) -> Iterator[tuple[int, int]]:
    for a, b, size in shared_runs(these, those):
        yield from ((a + step, b + step) for step in range(size))


def _marked(tokens: list[str], shared: set[int], runs: Sequence[Run], op: Op) -> list[int]:
    """A short value may stand in many places, as in a table: the right ones differ from the other side."""
    told = [(token, run.op == op) for run in runs if run.op in ("same", op) for token in _tokens(run.text)]
    wanted, marks = [token for token, _ in told], [at for at, (_, is_marked) in enumerate(told) if is_marked]
    if not marks or len(told) > _MOST_ALIGNED:
        return []
    starts = (at for at, token in enumerate(tokens) if token == wanted[0])
    places = [[at + mark for mark in marks] for at in starts if tokens[at : at + len(wanted)] == wanted]
    if not places:
        pairs = list(_aligned(tokens, wanted))
        # A value that is not there must not be found in the percent sign of another.
        is_there = any(tokens[here].isalnum() for here, _ in pairs)
        return [here for here, there in pairs if is_there and told[there][1]]
    differing = [place for place in places if not shared.issuperset(place)]
    return [at for place in differing or places for at in place]


def _joined(boxes: Sequence[Box]) -> list[Box]:
    """Neighbours on a line get one frame."""
    joined: list[Box] = []
    for left, top, right, bottom in boxes:
        last = joined[-1] if joined else None
        if last and abs(last[1] - top) < (bottom - top) / 2 and -2 <= left - last[2] < bottom - top:
            joined[-1] = (last[0], min(last[1], top), max(right, last[2]), max(last[3], bottom))
        else:
            joined.append((left, top, max(left, right), max(top, bottom)))
    return joined
