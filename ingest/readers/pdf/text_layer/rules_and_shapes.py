"""The rules, the pictures and the letter-like shapes that are drawn on a page."""

from collections.abc import Iterator, Sequence
from ctypes import byref, c_float, c_int, c_uint
from itertools import pairwise, repeat

from .....model.limits import PIXELS
from ..geometry import Box, Rule, Rules, Upright
from ..pdfium import (
    Handle,
    api,
    count_segments,
    draw_mode,
    fill_of,
    pointer_at,
    segment_at,
    segment_point,
    segment_type,
    stroke_of,
)
from .drawn_letters import Contour, could_be_a_letter
from .painted_objects import Matrix, PageObjects, colour_of

Point = tuple[float, float]

# In points. A filled box that is thicker than a rule is shading.
_THICKEST_RULE = 3.0
_SHORTEST_RULE = 2.0
_SLANT = 1.0
_TALLEST_LINE, _STRIKE_STEP = 22, 3
_BOX_POINTS = 5
# A filled shape that is smaller than this both ways is too short for a rule, and too low for a letter.
_SPECK = 0.9 * _SHORTEST_RULE
_WHITE = 245
# A path with more segments than this is a picture, or text drawn as outlines.
_LONGEST_PATH = 20_000


class Drawing:
    """`strikes` are the boxes, as the file has them, that annotations strike out."""

    def __init__(self, objects: PageObjects, upright: Upright, strikes: Sequence[Box]) -> None:
        self.rules = Rules([], [])
        self.pictures: list[Box] = []
        self.picture_objects: list[Handle] = []
        self.letter_shapes: list[Contour] = []
        self._objects, self._upright = objects, upright
        self._filled, self._stroked, self._x, self._y = c_int(), c_int(), c_float(), c_float()
        path, picture = api.FPDF_PAGEOBJ_PATH, api.FPDF_PAGEOBJ_IMAGE
        for index, kind in enumerate(objects.kinds):
            if kind == path:
                self._path(index)
            elif kind == picture:
                self._picture(index)
        for left, bottom, right, top in strikes:
            x0, y0, x1, y1 = upright(left, bottom, right, top)
            # A box over several lines strikes each of them.
            count = int((y1 - y0) / _STRIKE_STEP) if y1 - y0 > _TALLEST_LINE else 1
            self.rules.level += [Rule(y0 + (y1 - y0) * (at + 0.5) / count, x0, x1) for at in range(count)]

    def count_curves(self) -> int:
        """The points of the curves that can be seen."""
        objects = zip(self._objects.pointers, self._objects.kinds, strict=True)
        return sum(
            segment_type(segment) == api.FPDF_SEGMENT_BEZIERTO
            for path, kind in objects
            if kind == api.FPDF_PAGEOBJ_PATH
            for is_filled, is_stroked in [self._paint(path)]
            if is_stroked or (is_filled and _is_visible(fill_of, path))
            for segment in _segments(path)
        )

    def _picture(self, index: int) -> None:
        handle, width, height = self._objects.handle(index), c_uint(), c_uint()
        api.FPDFImageObj_GetImagePixelSize(handle, width, height)
        PIXELS.check(width.value * height.value)
        a, b, c, d, e, f = self._objects.matrix(index)
        xs, ys = (e, e + a, e + c, e + a + c), (f, f + b, f + d, f + b + d)
        self.pictures.append(self._upright(min(xs), min(ys), max(xs), max(ys)))
        self.picture_objects.append(handle)

    def _paint(self, path: Handle) -> tuple[bool, bool]:
        """Whether it is filled, in any colour, and whether it has an outline that can be seen."""
        draw_mode(path, byref(self._filled), byref(self._stroked))
        return bool(self._filled), bool(self._stroked) and _is_visible(stroke_of, path)

    def _path(self, index: int) -> None:
        path = self._objects.pointers[index]
        is_filled, is_stroked = self._paint(path)
        if not is_stroked:
            # Word draws each corner of each cell as a speck of its own.
            left, bottom, right, top = self._objects.box_list[index]
            is_a_speck = not self._stroked and right - left < _SPECK and top - bottom < _SPECK
            if is_a_speck or not (is_filled and _is_visible(fill_of, path)):
                return
        # The border of a field or a stamp is no rule of the table beneath it.
        may_rule = not self._objects.groups[index].is_annotation
        for stretches in self._contours(path, self._objects.matrix(index)):
            if is_filled and (count := sum(map(len, stretches))) > _BOX_POINTS:
                box = self._upright(*_around([point for points in stretches for point in points]))
                if could_be_a_letter(box, count):
                    self.letter_shapes.append(Contour(box, count))
            for points in stretches:
                if may_rule and len(points) > 1:
                    self._stretch(points, is_stroked=is_stroked)

    def _stretch(self, points: Sequence[Point], *, is_stroked: bool) -> None:
        box = _around(points)
        if min(box[2] - box[0], box[3] - box[1]) <= _THICKEST_RULE:
            self._add(box)
        elif is_stroked:
            for (x0, y0), (x1, y1) in pairwise(points):
                if min(abs(x1 - x0), abs(y1 - y0)) <= _SLANT:
                    self._add((min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1)))

    def _contours(self, path: Handle, matrix: Matrix) -> Iterator[list[list[Point]]]:
        """Each figure, as its stretches of straight segments. One path may hold all the rules of a table."""
        a, b, c, d, e, f = matrix
        own_x, own_y, move, line = self._x, self._y, api.FPDF_SEGMENT_MOVETO, api.FPDF_SEGMENT_LINETO
        x_at, y_at = byref(own_x), byref(own_y)
        stretches: list[list[Point]] = []
        for segment in _segments(path):
            kind = segment_type(segment)
            if kind == move and stretches:
                yield stretches
                stretches = []
            if kind != line or not stretches:
                stretches.append([])
            segment_point(segment, x_at, y_at)
            x, y = own_x.value, own_y.value
            stretches[-1].append((a * x + c * y + e, b * x + d * y + f))
        yield stretches

    def _add(self, box: Box) -> None:
        left, top, right, bottom = self._upright(*box)
        if right - left >= max(bottom - top, _SHORTEST_RULE):
            self.rules.level.append(Rule((top + bottom) / 2, left, right))
        elif bottom - top >= _SHORTEST_RULE:
            self.rules.upright.append(Rule((left + right) / 2, top, bottom))


def _segments(path: Handle) -> Iterator[Handle]:
    return map(pointer_at, map(segment_at, repeat(path), range(min(count_segments(path), _LONGEST_PATH))))


def _around(points: Sequence[Point]) -> Box:
    xs, ys = zip(*points, strict=True)
    return min(xs), min(ys), max(xs), max(ys)


def _is_visible(get: Handle, handle: Handle) -> bool:
    lightness, alpha = colour_of(get, handle)
    return lightness < _WHITE and alpha > 0
