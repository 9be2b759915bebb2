"""A page's text, shapes and pictures in the order in which they are painted, with groups opened."""

from collections.abc import Callable, Iterable
from ctypes import byref, c_char, c_float, c_uint, cast
from functools import cached_property
from itertools import repeat
from struct import Struct
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .....model.limits import PAGE_CONTENT
from ..pdfium import (
    Handle,
    address,
    api,
    bounds_of,
    clip_of,
    count_paths,
    fill_of,
    is_blended,
    matrix_of,
    object_at,
    pointer_at,
    pointer_to,
    type_of,
)

Matrix = tuple[float, float, float, float, float, float]
Array = NDArray[Any]
Colour = tuple[int, int, int, int]

IDENTITY: Matrix = (1, 0, 0, 1, 0, 0)
_DEEPEST_GROUP = 40
# Kept, as ctypes would make each class anew after every collection of garbage.
_FOUR_NUMBERS, _CHANNELS, _SIX_FLOATS = c_char * 16, c_uint * 4, c_float * 6
_COLOUR = Struct("4I")


class Group(NamedTuple):
    """What the groups around an object do to it. With `may_hide` one of them clips it or lets it fade."""

    matrix: Matrix = IDENTITY
    may_hide: bool = False
    is_annotation: bool = False


_PAGE = Group()


class PageObjects:
    """Each list and array has an entry for each object. With `annotated`, the last group is annotations."""

    def __init__(self, page: Handle, *, annotated: bool = False) -> None:
        self.items: list[int] = []
        self.kinds: list[int] = []
        self.groups: list[Group] = []
        self.has_hiding_group = False
        self._runs: list[tuple[int, int, Matrix]] = []
        self._count = count = api.FPDFPage_CountObjects(page)
        PAGE_CONTENT.check(count)
        items = list(map(object_at, repeat(pointer_to(page.raw)), range(count)))
        self._add(items[: count - annotated], _PAGE, 0)
        self._add(items[count - annotated :], Group(is_annotation=True), 0)

    @cached_property
    def pointers(self) -> list[Handle]:
        """The items, as an `unchecked` function takes them."""
        return list(map(pointer_at, self.items))

    @cached_property
    def boxes(self) -> Array:
        """Left, bottom, right and top, on the page as the file has it."""
        numbers = bytearray().join(_four_of_each(bounds_of, self.pointers))
        boxes = np.frombuffer(numbers, np.float32).reshape(-1, 4)
        for start, end, (a, b, c, d, e, f) in self._runs:
            xs, ys = boxes[start:end, [0, 0, 2, 2]], boxes[start:end, [1, 3, 1, 3]]
            xs, ys = a * xs + c * ys + e, b * xs + d * ys + f
            boxes[start:end] = np.stack([xs.min(1), ys.min(1), xs.max(1), ys.max(1)], 1)
        return boxes

    @cached_property
    def box_list(self) -> list[list[float]]:
        """On the few objects of a page, a plain loop is quicker than NumPy."""
        return self.boxes.tolist()

    def fills(self, places: Iterable[int]) -> list[Colour]:
        """Red, green, blue and opacity, each from 0 to 255. All are 0 if the colour is not known."""
        objects = map(self.pointers.__getitem__, places)
        return list(_COLOUR.iter_unpack(b"".join(_four_of_each(fill_of, objects))))

    def handle(self, index: int) -> Handle:
        return cast(self.items[index], api.FPDF_PAGEOBJECT)

    def matrix(self, index: int) -> Matrix:
        return _placed(self.pointers[index], self.groups[index].matrix)

    def is_in_a_group(self, index: int) -> bool:
        return self.groups[index] is not _PAGE

    def picture_area(self) -> float:
        if api.FPDF_PAGEOBJ_IMAGE not in self.kinds:
            return 0
        boxes = self.boxes[np.array(self.kinds) == api.FPDF_PAGEOBJ_IMAGE]
        return float((boxes[:, 2:] - boxes[:, :2]).prod(1).sum())

    def _add(self, items: list[int], group: Group, depth: int) -> None:
        kinds = list(map(type_of, items))
        start = 0
        for _ in range(kinds.count(api.FPDF_PAGEOBJ_FORM) if depth < _DEEPEST_GROUP else 0):
            at = kinds.index(api.FPDF_PAGEOBJ_FORM, start)
            self._extend(items[start:at], kinds[start:at], group)
            self._open(items[at], group, depth)
            start = at + 1
        self._extend(items[start:], kinds[start:], group)

    def _extend(self, items: list[int], kinds: list[int], group: Group) -> None:
        if items and group.matrix != IDENTITY:
            self._runs.append((len(self.items), len(self.items) + len(items), group.matrix))
        self.items += items
        self.kinds += kinds
        self.groups += [group] * len(items)

    def _open(self, item: int, outer: Group, depth: int) -> None:
        form, pointer = cast(item, api.FPDF_PAGEOBJECT), pointer_at(item)
        count = api.FPDFFormObj_CountObjects(form)
        self._count += count
        PAGE_CONTENT.check(self._count)
        may_hide = outer.may_hide or count_paths(clip_of(pointer)) > 0 or bool(is_blended(pointer))
        self.has_hiding_group |= may_hide
        inner = [address(api.FPDFFormObj_GetObject(form, at)) or 0 for at in range(count)]
        self._add(inner, Group(_placed(pointer, outer.matrix), may_hide, outer.is_annotation), depth + 1)


def channels_of(get: Callable[..., int], *subject: object) -> list[int]:
    """Red, green, blue and opacity, each from 0 to 255. An unknown colour is black."""
    colour = _CHANNELS(0, 0, 0, 255)
    get(*subject, colour, byref(colour, 4), byref(colour, 8), byref(colour, 12))
    return colour[:]


def colour_of(get: Callable[..., int], *subject: object) -> tuple[int, int]:
    """How light the colour is and how opaque."""
    red, green, blue, alpha = channels_of(get, *subject)
    return min(red, green, blue), alpha


def _four_of_each(get: Callable[..., int], objects: Iterable[Handle]) -> list[bytes]:
    """Four numbers of four bytes for each object, or zeros if PDFium has none to give."""
    four, zeros = _FOUR_NUMBERS(), bytes(16)
    a, b, c, d = byref(four), byref(four, 4), byref(four, 8), byref(four, 12)
    return [four.raw if get(one, a, b, c, d) else zeros for one in objects]


def _placed(item: Handle, outer: Matrix) -> Matrix:
    own = _SIX_FLOATS()
    matrix_of(item, own)
    ma, mb, mc, md, me, mf = own[:]
    if outer is IDENTITY:
        return ma, mb, mc, md, me, mf
    a, b, c, d, e, f = outer
    return (
        ma * a + mb * c, ma * b + mb * d,
        mc * a + md * c, mc * b + md * d,
        me * a + mf * c + e, me * b + mf * d + f,
    )  # fmt: skip
