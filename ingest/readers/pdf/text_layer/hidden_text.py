"""Text that a page holds and does not show. It is hidden if the page looks the same without it."""

import math
from collections.abc import Iterator
from contextlib import closing
from ctypes import byref, c_double, c_float, cast
from itertools import repeat

import numpy as np

from ..geometry import Box
from ..pdfium import (
    Handle,
    api,
    char_ink_box,
    char_object,
    library,
    mode_of,
    pointer_to,
    set_active,
    text_page_of,
)
from .painted_objects import Array, PageObjects
from .possibly_hidden import overlaps, suspects_of

_PIXELS_TO_THE_POINT, _LONGEST_SIDE = 2.0, 3000
# From 0 to 255: the least difference that the eye picks up.
_FAINTEST = 12
# The share of a letter's width and of its height that must show.
_SLIVER = 0.3
_MOST_SHEETS = 6
# In ems: off the page, and just too far to be taken for the same place.
_FAR, _NUDGE = 1000, 0.08


class HiddenText:
    def __init__(self, page: Handle, objects: PageObjects, box: Box, *, has_layers: bool) -> None:
        self._page, self._objects = page, objects
        self._unseen, doubtful, self._all = suspects_of(objects, box, has_layers=has_layers)
        self._in_part: dict[int, Array] = {}
        self._letters: dict[tuple[int, int], str] = {}
        if doubtful:
            self._look_at(doubtful)

    @property
    def share(self) -> float:
        """Of the page's pieces of text, how many are wholly hidden."""
        return len(self._unseen) / max(self._all, 1)

    def take_off(self) -> bool:
        """Leave what is wholly hidden, spaces aside, out of the page's text. True if any word is hidden."""
        if not self._unseen and not self._in_part:
            return False
        texts = dict.fromkeys((self._objects.items[index] for index in self._unseen), "")
        with text_page_of(self._page) as text_page:
            for at, item, number, letter in _letters(text_page, {*texts, *self._in_part}):
                if item in texts:
                    texts[item] += letter
                elif not letter.isspace() and self._is_a_sliver(text_page, at, self._in_part[item]):
                    self._letters[item, number] = letter
        # PDFium drops text that repeats earlier text in the same place, even if the earlier is hidden.
        for item in (item for item, text in texts.items() if not text.isspace()):
            set_active(item, 0)
            _raise(item, _FAR)
        for item in {item for item, _ in self._letters}:
            _raise(item, _NUDGE)
        return any(map(str.isalnum, "".join([*texts.values(), *self._letters.values()])))

    def letters(self, text_page: Handle) -> list[int]:
        """After `take_off`, the places of the hidden characters in pieces of text that show in part."""
        if not self._letters:
            return []
        found = _letters(text_page, {item for item, _ in self._letters})
        return [at for at, item, number, letter in found if self._letters.get((item, number)) == letter]

    def _look_at(self, doubtful: list[int]) -> None:
        boxes, items = self._objects.boxes, self._objects.items
        page = self._page.get_bbox()
        left, bottom = np.maximum(boxes[doubtful, :2].min(0) - 1, page[:2]).tolist()
        right, top = np.minimum(boxes[doubtful, 2:].max(0) + 1, page[2:]).tolist()
        if not (right > left and top > bottom):
            self._unseen += doubtful
            return
        self._view = (left, bottom, right, top)
        self._scale = min(_PIXELS_TO_THE_POINT, _LONGEST_SIDE / max(right - left, top - bottom))
        whole = self._drawn()
        for sheet in _apart(boxes, doubtful):
            for index in sheet:
                set_active(items[index], 0)
            without = self._drawn()
            ink = _differs(whole, without)
            for index in sheet:
                set_active(items[index], 1)
                box = boxes[index].tolist()
                if mode_of(self._objects.pointers[index]) == api.FPDF_TEXTRENDERMODE_CLIP:
                    # Such letters are a stencil, and show only if something is painted through them.
                    patch = self._cut(whole, box)
                    self._unseen += [] if (patch != patch[:1, :1]).any() else [index]
                elif self._cut(ink, box).any():
                    self._in_part[items[index]] = ink
                else:
                    self._unseen.append(index)

    def _drawn(self) -> Array:
        left, bottom, right, top = self._view
        scale, page = self._scale, self._page
        width, height = math.ceil((right - left) * scale), math.ceil((top - bottom) * scale)
        turned = page.get_rotation()
        page.set_rotation(0)
        x0, y0, x1, y1 = page.get_bbox()
        with closing(library.PdfBitmap.new_native(width, height, api.FPDFBitmap_BGRx)) as bitmap:
            bitmap.fill_rect((255, 255, 255, 255), 0, 0, width, height)
            place = ((x0 - left) * scale, (top - y1) * scale, (x1 - x0) * scale, (y1 - y0) * scale)
            api.FPDF_RenderPageBitmap(bitmap, page, *map(round, place), 0, 0)
            page.set_rotation(turned)
            return np.array(bitmap.to_numpy())

    def _cut(self, pixels: Array, box: Box) -> Array:
        left, top, scale = self._view[0], self._view[3], self._scale
        x0, x1 = math.floor((box[0] - left) * scale), math.ceil((box[2] - left) * scale)
        y0, y1 = math.floor((top - box[3]) * scale), math.ceil((top - box[1]) * scale)
        if min(x1 - x0, y1 - y0) < 4:  # A dot or a dash may be drawn a pixel from its place.
            x0, x1, y0, y1 = x0 - (x1 - x0 < 4), x1 + (x1 - x0 < 4), y0 - (y1 - y0 < 4), y1 + (y1 - y0 < 4)
        return pixels[max(y0, 0) : max(y1, 0), max(x0, 0) : max(x1, 0)]

    def _is_a_sliver(self, text_page: Handle, at: int, ink: Array) -> bool:
        left, right, bottom, top = c_double(), c_double(), c_double(), c_double()
        char_ink_box(pointer_to(text_page), at, byref(left), byref(right), byref(bottom), byref(top))
        patch = self._cut(ink, (left.value, bottom.value, right.value, top.value))
        width, height = (right.value - left.value) * self._scale, (top.value - bottom.value) * self._scale
        columns, rows = (np.logical_or.reduce(patch, axis).tobytes().count(1) for axis in (0, 1))
        return columns < _SLIVER * width or rows < _SLIVER * height


def _differs(one: Array, other: Array) -> Array:
    beyond = np.maximum(one, other) - np.minimum(one, other) > _FAINTEST
    return beyond.view(np.uint32)[..., 0] != 0


def _apart(boxes: Array, places: list[int]) -> list[list[int]]:
    """Sheets of pieces that do not lie on one another, so that ink in a piece's box is its own."""
    sheets: list[list[int]] = []
    own = boxes[places]
    sheet_of = np.zeros(len(places), int)
    for at, index in enumerate(places):
        taken = set(sheet_of[:at][overlaps(own[at : at + 1], own[:at])[0]].tolist())
        sheet_of[at] = number = next((one for one in range(_MOST_SHEETS) if one not in taken), 0)
        sheets += [[]] if number == len(sheets) else []
        sheets[number].append(index)
    return sheets


def _letters(text_page: Handle, items: set[int]) -> Iterator[tuple[int, int, int, str]]:
    """Each character of these pieces: its place, its piece, how many letters precede it there, and itself."""
    count = api.FPDFText_CountChars(text_page)
    before = dict.fromkeys(items, 0)
    for at, item in enumerate(map(char_object, repeat(pointer_to(text_page)), range(count))):
        if item in items:
            letter = chr(api.FPDFText_GetUnicode(text_page, at) & 0xFFFF)
            yield at, item, before[item], letter
            before[item] += not letter.isspace()


def _raise(item: int, ems: float) -> None:
    handle, matrix, size = cast(item, api.FPDF_PAGEOBJECT), api.FS_MATRIX(), c_float()
    api.FPDFPageObj_GetMatrix(handle, matrix)
    api.FPDFTextObj_GetFontSize(handle, size)
    api.FPDFPageObj_Transform(handle, 1, 0, 0, 1, matrix.c * size.value * ems, matrix.d * size.value * ems)
