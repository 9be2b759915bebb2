"""Which of a page's pieces of text may be out of sight. Nothing is drawn here, so it is quick."""

import math
from ctypes import byref, c_float, c_int, c_ulong
from typing import NamedTuple

import numpy as np

from ..geometry import Box
from ..pdfium import api, clip_of, count_paths, is_blended, mode_of, type_size_of
from .painted_objects import Array, Colour, PageObjects

# From 0 to 255: how near two colours are when one is lost on the other.
_ALIKE = 40
# In points. A shape thinner than a letter covers none, and a box may touch its neighbour.
_THINNEST_COVER, _TOUCH = 3.0, 0.5
_TINY, _A4_SHORT_SIDE = 2.0, 595
_AT_ONCE, _FEW_SHAPES = 200, 4
_FILLED = (api.FPDF_TEXTRENDERMODE_FILL, api.FPDF_TEXTRENDERMODE_FILL_STROKE)


class Suspects(NamedTuple):
    """Places among the page's objects. `unseen` are surely hidden; `doubtful` must be looked at."""

    unseen: list[int]
    doubtful: list[int]
    all_text: int


def suspects_of(objects: PageObjects, page: Box, *, has_layers: bool) -> Suspects:
    boxes, pointers, text = objects.box_list, objects.pointers, api.FPDF_PAGEOBJ_TEXT
    texts = [at for at, kind in enumerate(objects.kinds) if kind == text and boxes[at][2] > boxes[at][0]]
    if not texts:
        return Suspects([], [], 0)
    fills = objects.fills(texts)
    pale = {fill for fill in set(fills) if min(fill[:3]) > 255 - _ALIKE}
    unseen, doubtful = _tiny(objects, texts, page), _under_or_lost_on(objects, texts, fills)
    x0, y0, x1, y1 = page
    for at, fill in zip(texts, fills, strict=True):
        (left, bottom, right, top), one = boxes[at], pointers[at]
        mode = mode_of(one)
        is_off_the_page = left < x0 or bottom < y0 or right > x1 or top > y1
        # PDFium has dropped a clip that is a plain box around the whole object.
        is_clipped = count_paths(clip_of(one)) > 0
        if mode not in _FILLED or is_off_the_page or is_clipped or fill in pale or is_blended(one):
            (unseen if mode == api.FPDF_TEXTRENDERMODE_INVISIBLE else doubtful).add(at)
    if objects.has_hiding_group:
        doubtful.update(at for at in texts if objects.groups[at].may_hide)
    if has_layers:
        doubtful.update(at for at in texts if objects.is_in_a_group(at) or _is_in_a_layer(objects, at))
    return Suspects(sorted(unseen), sorted(doubtful - unseen), len(texts))


def overlaps(boxes: Array, others: Array, by: float = _TOUCH) -> Array:
    """For each box, whether it reaches into each of the others."""
    one, other = boxes[:, None], others[None]
    return (
        (one[..., 0] + by < other[..., 2])
        & (one[..., 2] - by > other[..., 0])
        & (one[..., 1] + by < other[..., 3])
        & (one[..., 3] - by > other[..., 1])
    )


def _under_or_lost_on(objects: PageObjects, texts: list[int], fills: list[Colour]) -> set[int]:
    """Text that something is painted over, or that stands on its own colour."""
    found: set[int] = set()
    covers = _covers(objects, texts)
    if not covers:
        return found
    places, colours = np.array(texts), np.array(fills)[:, :3]
    for start in range(0, len(covers), _AT_ONCE):
        some = covers[start : start + _AT_ONCE]
        text, shape = np.nonzero(overlaps(objects.boxes[places], objects.boxes[some]))
        if not len(text):
            continue
        at, other = places[text], np.array(some)[shape]
        is_alike = np.abs(colours[text] - np.array(objects.fills(some))[shape, :3]).max(1) < _ALIKE
        is_over = other > at
        for one in set(map(int, other[is_over | is_alike])):
            if _paints(objects, one):
                is_path = objects.kinds[one] == api.FPDF_PAGEOBJ_PATH
                found.update(at[(other == one) & (is_over | (is_alike & is_path))].tolist())
    return found


def _covers(objects: PageObjects, texts: list[int]) -> list[int]:
    """Shapes and pictures that are thick enough to hide a letter, unless they are clear of all text."""
    boxes, text = objects.box_list, api.FPDF_PAGEOBJ_TEXT
    shapes = [(at, boxes[at]) for at, kind in enumerate(objects.kinds) if kind != text]
    thick = [at for at, (x0, y0, x1, y1) in shapes if min(x1 - x0, y1 - y0) > _THINNEST_COVER]
    if len(thick) > _FEW_SHAPES:
        return thick
    own = [boxes[at] for at in texts] if thick else []
    return [at for at in thick if _touches_any(boxes[at], own)]


def _touches_any(box: list[float], others: list[list[float]]) -> bool:
    left, bottom, right, top = box
    return any(True for x0, y0, x1, y1 in others if y1 > bottom and y0 < top and x1 > left and x0 < right)


def _paints(objects: PageObjects, index: int) -> bool:
    """A thin outline, such as a cell's border, leaves what is inside it in sight."""
    if objects.kinds[index] != api.FPDF_PAGEOBJ_PATH:
        return True
    handle, filled, stroked, width = objects.handle(index), c_int(), c_int(), c_float()
    api.FPDFPath_GetDrawMode(handle, filled, stroked)
    if filled.value:
        return True
    api.FPDFPageObj_GetStrokeWidth(handle, width)
    return width.value * math.hypot(*objects.matrix(index)[:2]) > _THINNEST_COVER


def _tiny(objects: PageObjects, texts: list[int], page: Box) -> set[int]:
    """A sheet that was shrunk to fit the page is tiny throughout, and is meant to be read."""
    limit = _TINY * min(1, (page[2] - page[0]) / _A4_SHORT_SIDE)
    boxes, low = objects.box_list, 1.2 * limit
    tiny = {at for at in texts if boxes[at][3] - boxes[at][1] < low and _size_of(objects, at) <= limit}
    return tiny if len(tiny) / len(texts) < 0.9 else set()


def _size_of(objects: PageObjects, index: int) -> float:
    size = c_float()
    type_size_of(objects.pointers[index], byref(size))
    return abs(size.value) * math.hypot(*objects.matrix(index)[2:4])


def _is_in_a_layer(objects: PageObjects, index: int) -> bool:
    handle, name, size = objects.handle(index), (api.FPDF_WCHAR * 3)(), c_ulong()
    for at in range(api.FPDFPageObj_CountMarks(handle)):
        api.FPDFPageObjMark_GetName(api.FPDFPageObj_GetMark(handle, at), name, 6, size)
        if list(name) == [*b"OC", 0]:
            return True
    return False
