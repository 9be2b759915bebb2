"""Straighten a scanned page, and lift its rules off it so that they do not spoil the OCR."""

import math

import numpy as np
from PIL import Image

from ..geometry import Rule, Rules
from .picture_appearance import Ink, ink_of

# In degrees.
_MOST_SKEW = 6.0
_STEPS = (0.5, 0.05)
# In points. No stroke of ordinary type is as long as these.
_SHORTEST_LEVEL = 22
_SHORTEST_UPRIGHT = 13
_LONE_LEVEL = 40
_TALLEST_LETTER = 10
_TOUCH = 3
_THICKEST = 4
_PAPER = 0.88


def straightened(image: Image.Image) -> Image.Image:
    """Turned by the angle at which the ink falls most sharply into lines."""
    ys, xs = np.nonzero(ink_of(image)[::2, ::4])
    if not len(xs):
        return image

    def sharpness(degrees: float) -> float:
        rows = (ys - 2 * xs * math.tan(math.radians(degrees))).round().astype(np.int64)
        return float((np.bincount(rows - rows.min()).astype(np.float64) ** 2).sum())

    best, reach = 0.0, _MOST_SKEW
    for step in _STEPS:
        best = max(
            (best + step * n for n in range(-round(reach / step), round(reach / step) + 1)), key=sharpness
        )
        reach = step
    return image.rotate(best, Image.Resampling.BICUBIC, fillcolor=255) if abs(best) > 0.01 else image


def lift_rules(image: Image.Image, scale: float) -> tuple[Image.Image, Rules]:
    """The image without its rules, and the rules in points. `scale` is pixels to the point."""
    ink = ink_of(image)
    level = _runs(ink, scale, _SHORTEST_LEVEL)
    upright = [rule for rule in _runs(ink.T, scale, _SHORTEST_UPRIGHT) if _touches(rule, level)]
    upright = [_trimmed(rule, level) for rule in upright]
    level = [rule for rule in level if rule.end - rule.start > _LONE_LEVEL or _touches(rule, upright)]
    pixels = np.array(image)
    # The faint fringe of a lifted rule would be read as a mark.
    pixels[pixels > _PAPER * np.median(pixels[::8, ::8])] = 255
    for view, rules in ((pixels, level), (pixels.T, upright)):
        for rule in rules:
            at = round(rule.at * scale)
            view[max(at - 1, 0) : at + 2, round(rule.start * scale) : round(rule.end * scale)] = 255
    return Image.fromarray(pixels), Rules(level, upright)


def _runs(ink: Ink, scale: float, shortest: float) -> list[Rule]:
    """Long runs of ink along the rows. A run may wander by a pixel; a dark band is no rule."""
    thick = np.pad(ink | np.roll(ink, 1, 0) | np.roll(ink, -1, 0), ((0, 0), (1, 1)))
    rows, columns = np.nonzero(thick[:, 1:] != thick[:, :-1])
    rows, starts, ends = rows[::2], columns[::2], columns[1::2]
    long = ends - starts >= shortest * scale
    reach = round(_THICKEST * scale)
    return [
        Rule(int(row) / scale, int(start) / scale, int(end) / scale)
        for row, start, end in zip(rows[long], starts[long], ends[long], strict=True)
        if ink[max(row - reach, 0) : row + reach + 1, start:end].mean() < 0.45
    ]


def _trimmed(rule: Rule, across: list[Rule]) -> Rule:
    """Mends a rule that runs on past its table, into the stem of a letter that touches it."""
    met = [
        one.at
        for one in across
        if one.start - _TOUCH <= rule.at <= one.end + _TOUCH
        and rule.start - _TOUCH <= one.at <= rule.end + _TOUCH
    ]
    start, end = min(met, default=rule.start), max(met, default=rule.end)
    return rule._replace(
        start=start if _TOUCH < start - rule.start < _TALLEST_LETTER else rule.start,
        end=end if _TOUCH < rule.end - end < _TALLEST_LETTER else rule.end,
    )


def _touches(rule: Rule, across: list[Rule]) -> bool:
    return (
        any(
            one.start - _TOUCH <= rule.at <= one.end + _TOUCH
            and min(abs(one.at - rule.start), abs(one.at - rule.end)) <= _TOUCH
            for one in across
        )
        or sum(
            one.start - _TOUCH <= rule.at <= one.end + _TOUCH and rule.start <= one.at <= rule.end
            for one in across
        )
        > 20
    )
