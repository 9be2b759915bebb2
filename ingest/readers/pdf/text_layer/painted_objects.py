"""A page's text, shapes and pictures in the order in which they are painted, with groups opened."""

from collections.abc import Callable
from ctypes import byref, c_float, c_uint, c_void_p, cast, create_string_buffer
from functools import cached_property
from itertools import repeat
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
    pointer_to,
    type_of,
)

Matrix = tuple[float, float, float, float, float, float]
Array = NDArray[Any]

IDENTITY: Matrix = (1, 0, 0, 1, 0, 0)
_DEEPEST_GROUP = 40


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
    def pointers(self) -> list[c_void_p]:
        """The items, as an `unchecked` function takes them."""
        return list(map(c_void_p, self.items))

    @cached_property
    def kind_array(self) -> Array:
        return np.frombuffer(bytes(self.kinds), np.uint8)

    @cached_property
    def boxes(self) -> Array:
        """Left, bottom, right and top, on the page as the file has it."""
        boxes = _four_of_each(bounds_of, self.pointers, np.float32)
        for start, end, (a, b, c, d, e, f) in self._runs:
            xs, ys = boxes[start:end, [0, 0, 2, 2]], boxes[start:end, [1, 3, 1, 3]]
            xs, ys = a * xs + c * ys + e, b * xs + d * ys + f
            boxes[start:end] = np.stack([xs.min(1), ys.min(1), xs.max(1), ys.max(1)], 1)
        return boxes

    @cached_property
    def fills(self) -> Array:
        """Red, green, blue and opacity, each from 0 to 255. All are 0 if the colour is not known."""
        return _four_of_each(fill_of, self.pointers, np.int32)

    def handle(self, index: int) -> Handle:
        return cast(self.items[index], api.FPDF_PAGEOBJECT)

    def matrix(self, index: int) -> Matrix:
        return _placed(self.pointers[index], self.groups[index].matrix)

    def is_in_a_group(self, index: int) -> bool:
        return self.groups[index] is not _PAGE

    def picture_area(self) -> float:
        if api.FPDF_PAGEOBJ_IMAGE not in self.kinds:
            return 0
        boxes = self.boxes[self.kind_array == api.FPDF_PAGEOBJ_IMAGE]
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
        form = cast(item, api.FPDF_PAGEOBJECT)
        count = api.FPDFFormObj_CountObjects(form)
        self._count += count
        PAGE_CONTENT.check(self._count)
        may_hide = outer.may_hide or count_paths(clip_of(item)) > 0 or bool(is_blended(item))
        self.has_hiding_group |= may_hide
        inner = [address(api.FPDFFormObj_GetObject(form, at)) or 0 for at in range(count)]
        self._add(
            inner, Group(_placed(c_void_p(item), outer.matrix), may_hide, outer.is_annotation), depth + 1
        )


def channels_of(get: Callable[..., int], *subject: object) -> list[int]:
    """Red, green, blue and opacity, each from 0 to 255. An unknown colour is black."""
    colour = (c_uint * 4)(0, 0, 0, 255)
    get(*subject, colour, byref(colour, 4), byref(colour, 8), byref(colour, 12))
    return colour[:]


def colour_of(get: Callable[..., int], *subject: object) -> tuple[int, int]:
    """How light the colour is and how opaque."""
    red, green, blue, alpha = channels_of(get, *subject)
    return min(red, green, blue), alpha


def _four_of_each(get: Callable[..., int], objects: list[c_void_p], kind: Any) -> Array:
    """Four numbers of four bytes for each object, or zeros if PDFium has none to give."""
    four, zeros = create_string_buffer(16), bytes(16)
    a, b, c, d = (byref(four, offset) for offset in (0, 4, 8, 12))
    values = bytearray().join([four.raw if get(one, a, b, c, d) else zeros for one in objects])
    return np.frombuffer(values, kind).reshape(-1, 4)


def _placed(item: c_void_p, outer: Matrix) -> Matrix:
    own = (c_float * 6)()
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
