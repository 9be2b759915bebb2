"""Tell letters that are drawn as shapes from bullets, ticks and logos."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from ..geometry import Box

# In points.
_LOWEST, _HIGHEST = 3.5, 20
# A box has five points, a circle thirteen or twenty-five, and most letters more.
_PLAIN, _INTRICATE = 6, 26
# As shares of the page: the bands where logos stand.
_HEAD, _FOOT = 0.1, 0.92


class Contour(NamedTuple):
    box: Box
    points: int


def could_be_a_letter(box: Box, points: int) -> bool:
    height = box[3] - box[1]
    return points > _PLAIN and _LOWEST <= height <= _HIGHEST and box[2] - box[0] < 1.6 * height


def spell_something(contours: Sequence[Contour], page_height: float) -> bool:
    """True for unlike shapes side by side, or for one that is intricate and narrow, as a figure is."""
    body = [one for one in contours if _HEAD < one.box[1] / page_height < _FOOT]
    return any(map(_is_a_figure, body)) or any(_follows(*pair) for pair in pairwise(body))


def _is_a_figure(one: Contour) -> bool:
    left, top, right, bottom = one.box
    return one.points >= _INTRICATE and right - left < 0.8 * (bottom - top)


def _follows(one: Contour, other: Contour) -> bool:
    height = one.box[3] - one.box[1]
    is_beside = (
        -height / 4 < other.box[0] - one.box[2] < height and abs(other.box[3] - one.box[3]) < height / 3
    )
    return is_beside and one.points != other.points
