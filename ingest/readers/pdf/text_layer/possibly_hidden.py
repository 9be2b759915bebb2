"""Which of a page's pieces of text may be out of sight. Nothing is drawn here, so it is quick."""

import math
from ctypes import c_float, c_int, c_ulong
from typing import NamedTuple

import numpy as np

from ..geometry import Box
from ..pdfium import api, clip_of, count_paths, is_blended, mode_of
from .painted_objects import Array, PageObjects

# From 0 to 255: how near two colours are when one is lost on the other.
_ALIKE = 40
# In points. A shape thinner than a letter covers none, and a box may touch its neighbour.
_THINNEST_COVER, _TOUCH = 3.0, 0.5
_TINY, _A4_SHORT_SIDE = 2.0, 595
_AT_ONCE = 200


class Suspects(NamedTuple):
    """Places among the page's objects. `unseen` are surely hidden; `doubtful` must be looked at."""

    unseen: list[int]
    doubtful: list[int]
    all_text: int


def suspects_of(objects: PageObjects, page: Box, *, has_layers: bool) -> Suspects:
    kinds, boxes = objects.kind_array, objects.boxes
    is_text = kinds == api.FPDF_PAGEOBJ_TEXT
    texts = np.flatnonzero(is_text & (boxes[:, 2] > boxes[:, 0]))
    if not len(texts):
        return Suspects([], [], 0)
    items = [objects.items[at] for at in texts.tolist()]
    own, fills = boxes[texts], objects.fills[texts]
    modes = np.array(list(map(mode_of, items)))
    unseen = (modes == api.FPDF_TEXTRENDERMODE_INVISIBLE) | _tiny(objects, texts, page)
    doubtful = (
        (fills[:, :3].min(1) > 255 - _ALIKE)
        | ((modes != api.FPDF_TEXTRENDERMODE_FILL) & (modes != api.FPDF_TEXTRENDERMODE_FILL_STROKE))
        | np.array(list(map(is_blended, items)), bool)
        # PDFium has dropped a clip that is a plain box around the whole object.
        | (np.array(list(map(count_paths, map(clip_of, items)))) > 0)
        | (own[:, :2] < page[:2]).any(1)
        | (own[:, 2:] > page[2:]).any(1)
        | _under_or_lost_on(objects, texts, np.flatnonzero(~is_text))
    )
    if objects.has_hiding_group:
        doubtful |= [objects.groups[at].may_hide for at in texts.tolist()]
    if has_layers:
        doubtful |= [objects.is_in_a_group(at) or _is_in_a_layer(objects, at) for at in texts.tolist()]
    return Suspects(texts[unseen].tolist(), texts[doubtful & ~unseen].tolist(), len(texts))


def overlaps(boxes: Array, others: Array, by: float = _TOUCH) -> Array:
    """For each box, whether it reaches into each of the others."""
    one, other = boxes[:, None], others[None]
    return (
        (one[..., 0] + by < other[..., 2])
        & (one[..., 2] - by > other[..., 0])
        & (one[..., 1] + by < other[..., 3])
        & (one[..., 3] - by > other[..., 1])
    )


def _under_or_lost_on(objects: PageObjects, texts: Array, shapes: Array) -> Array:
    """Text that something is painted over, or that stands on its own colour or on a picture."""
    boxes, fills = objects.boxes, objects.fills
    thick = shapes[(boxes[shapes, 2:] - boxes[shapes, :2]).min(1) > _THINNEST_COVER]
    found = np.zeros(len(texts), bool)
    for start in range(0, len(thick), _AT_ONCE):
        some = thick[start : start + _AT_ONCE]
        text, shape = np.nonzero(overlaps(boxes[texts], boxes[some]))
        if not len(text):
            continue
        at, other = texts[text], some[shape]
        is_alike = np.abs(fills[at, :3] - fills[other, :3]).max(1) < _ALIKE
        is_over = other > at
        for one in set(map(int, other[is_over | is_alike])):
            if _paints(objects, one):
                is_path = objects.kinds[one] == api.FPDF_PAGEOBJ_PATH
                found[text[(other == one) & (is_over | (is_alike & is_path))]] = True
    return found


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


def _tiny(objects: PageObjects, texts: Array, page: Box) -> Array:
    """A sheet that was shrunk to fit the page is tiny throughout, and is meant to be read."""
    limit = _TINY * min(1, (page[2] - page[0]) / _A4_SHORT_SIDE)
    tiny = objects.boxes[texts, 3] - objects.boxes[texts, 1] < 1.2 * limit
    if not tiny.any():
        return tiny
    size = c_float()
    for at in np.flatnonzero(tiny).tolist():
        index = int(texts[at])
        api.FPDFTextObj_GetFontSize(objects.handle(index), size)
        tiny[at] = abs(size.value) * math.hypot(*objects.matrix(index)[2:4]) <= limit
    return tiny & (np.count_nonzero(tiny) / len(tiny) < 0.9)


def _is_in_a_layer(objects: PageObjects, index: int) -> bool:
    handle, name, size = objects.handle(index), (api.FPDF_WCHAR * 3)(), c_ulong()
    for at in range(api.FPDFPageObj_CountMarks(handle)):
        api.FPDFPageObjMark_GetName(api.FPDFPageObj_GetMark(handle, at), name, 6, size)
        if list(name) == [*b"OC", 0]:
            return True
    return False
