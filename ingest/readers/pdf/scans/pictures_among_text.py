"""Pictures on a page whose other words are text: read by OCR in their place, or named as unread."""

import hashlib
from collections.abc import Iterator, Sequence
from contextlib import closing
from functools import cached_property
from typing import Literal

from PIL import Image, ImageDraw

from ...embedded_pictures import label_of
from ..geometry import Box, Inset, PageContent, Rules, Word
from ..layout.ruled_tables import merged
from ..layout.tables_and_lines import whole
from ..pdfium import Handle, api, library

Place = Literal["line", "body", "edge", "behind"]

# In points: a picture as high as a line of type, and how near its neighbours in the line are.
_LINE_HEIGHTS, _NEAR = (5, 26), 14
_TOUCHING = 1.0
# A letterhead begins no further down than this.
_LETTERHEAD = 84
# As shares of the page: the bands where logos and banners stand, and a large picture's area.
_HEAD, _FOOT, _LARGE = 0.2, 0.88, 0.15
# A stamp across a picture has no more words than this. With more, the picture is the text's background.
_STAMP_WORDS = 8
_MOST_ON_A_PAGE = 300
# OCR takes seconds a page, so a long text has no more than this many pages of pictures read.
_LONG_TEXT, _PAGES_READ, _PAGE_OF_TEXT = 40, 3, 1000
# What a small picture costs, as a share of a page.
_LEAST_COST = 0.05
_GLANCE, _CLOSE_LOOK, _LONGEST_SIDE = 2, 300 / 72, 6000
_TOO_MANY = "this long document has many pictures. To have them read, give those pages as a file of their own"


class Insets:
    """Those of one PDF. A picture that comes again is read once."""

    def __init__(self, pdf: Handle) -> None:
        self._pdf = pdf
        self._readings: dict[bytes, PageContent | str | None] = {}
        self._banners: set[tuple[int, ...]] = set()
        self._spent = 0.0

    def read(self, page: Handle, content: PageContent, *, is_first: bool) -> None:
        """Word prints a phrase as a picture if it may not embed its font, and people paste tables."""
        words = list(content.words)
        if len(content.pictures) > _MOST_ON_A_PAGE:
            _name(page, content, _around(content.pictures), "it is made of too many pieces")
            return
        for box in _regions(content):
            place = _place(box, words, content.height)
            if place is None or (place == "edge" and self._is_a_banner(box, is_first)):
                continue
            if place in ("edge", "behind") and not _holds_more(page, content, box, place):
                if place == "edge":
                    self._banners.add(whole(box))
                continue
            if place == "line" and _is_punctuation(page, content, box):
                continue
            found = self._reading(page, content, box, place)
            if isinstance(found, str):
                _name(page, content, box, found)
            elif found:
                _put(found, content, box)

    def passes_over(self, page: Handle, content: PageContent) -> bool:
        """True, with the picture named, for one of many pictured pages in a long text, such as forms."""
        if not content.pictures or not self._has_many_pictured_pages:
            return False
        if not content.ocr:
            _name(page, content, _around(content.pictures), _TOO_MANY)
        return True

    def _is_a_banner(self, box: Box, is_first: bool) -> bool:
        """A letterhead stands on the first page, and again in the very same place."""
        place = whole(box)
        if is_first and box[1] < _LETTERHEAD:
            self._banners.add(place)
        return place in self._banners

    def _reading(
        self, page: Handle, content: PageContent, box: Box, place: Place
    ) -> PageContent | str | None:
        from .ocr import OcrError, read_inset

        share = (box[2] - box[0]) * (box[3] - box[1]) / (content.width * content.height)
        is_spent = len(self._pdf) >= _LONG_TEXT and self._spent >= _PAGES_READ
        if is_spent or (share > _LARGE and self._has_many_pictured_pages):
            return _TOO_MANY
        image, scale = _drawn(page, content, box, _CLOSE_LOOK)
        if (key := hashlib.sha256(image.tobytes()).digest()) not in self._readings:
            self._spent += max(share, _LEAST_COST)
            try:
                found = read_inset(image, scale, in_a_line=place == "line")
                self._readings[key] = found and found.without_image()
            except OcrError as error:
                self._readings[key] = str(error)
        return self._readings[key]

    @cached_property
    def _has_many_pictured_pages(self) -> bool:
        """A file that is mostly scanned is no long text, and is read whole."""
        count = len(self._pdf)
        return count >= _LONG_TEXT and _PAGES_READ < sum(map(self._is_pictured, range(count))) < count / 2

    def _is_pictured(self, index: int) -> bool:
        with closing(self._pdf[index]) as page:
            boxes = [one.get_bounds() for one in page.get_objects([api.FPDF_PAGEOBJ_IMAGE])]
            area = sum((right - left) * (top - bottom) for left, bottom, right, top in boxes)
            if area < _LARGE * page.get_width() * page.get_height():
                return False
            with closing(page.get_textpage()) as text:
                return text.count_chars() < _PAGE_OF_TEXT


def may_stand_in_a_line(pictures: Sequence[Box]) -> bool:
    return any(bottom - top <= _LINE_HEIGHTS[1] for _, top, _, bottom in pictures)


def _regions(content: PageContent) -> Iterator[Box]:
    """Printers cut one picture into strips, and a phrase into pieces."""
    regions: list[Box] = []
    for box in content.pictures:
        pieces = [one for one in regions if _continues(one, box)]
        regions = [*(one for one in regions if one not in pieces), _around([box, *pieces])]
    for left, top, right, bottom in regions:
        box = max(left, 0), max(top, 0), min(right, content.width), min(bottom, content.height)
        if box[2] - box[0] > _TOUCHING and box[3] - box[1] >= _LINE_HEIGHTS[0]:
            yield box


def _continues(one: Box, other: Box) -> bool:
    """True if they are as wide as each other and touch, or as high."""
    return any(
        max(abs(one[side] - other[side]) for side in (along, along + 2)) <= _TOUCHING
        and max(one[across], other[across]) - min(one[across + 2], other[across + 2]) <= _TOUCHING
        for along, across in ((0, 1), (1, 0))
    )


def _around(boxes: Sequence[Box]) -> Box:
    lefts, tops, rights, bottoms = zip(*boxes, strict=True)
    return min(lefts), min(tops), max(rights), max(bottoms)


def _beside(box: Box, words: Sequence[Word]) -> list[Word]:
    return [word for word in words if box[1] < (word.top + word.bottom) / 2 < box[3]]


def _place(box: Box, words: Sequence[Word], height: float) -> Place | None:
    """None for a bullet, and for the background of a text."""
    left, top, right, bottom = box
    beside = _beside(box, words)
    if over := [word for word in beside if left < (word.left + word.right) / 2 < right]:
        is_stamped = sum(len(word.text.split()) for word in over) <= _STAMP_WORDS
        return "behind" if is_stamped and bottom - top > _LINE_HEIGHTS[1] else None
    at_an_edge = not _HEAD < (top + bottom) / 2 / height < _FOOT
    if bottom - top > _LINE_HEIGHTS[1]:
        return "edge" if at_an_edge else "body"
    follows = any(left - _NEAR < word.right < right for word in beside)
    leads = any(left < word.left < right + 2 * _NEAR for word in beside)
    if leads and not follows and right - left < 1.3 * (bottom - top):
        return None
    return "line" if beside or not at_an_edge else "edge"


def _holds_more(page: Handle, content: PageContent, box: Box, place: Place) -> bool:
    """True if it is more than a logo at the page's edge, or than a watermark behind some words."""
    from .picture_appearance import dark_on_light, is_colourful, look_of

    image, _ = _drawn(page, content, box, _GLANCE)
    look = look_of(dark_on_light(image))
    if place == "behind":
        return look in ("table", "many words")
    return look == "table" or (look in ("a few words", "many words") and not is_colourful(image))


def _is_punctuation(page: Handle, content: PageContent, box: Box) -> bool:
    """A dash, which may make a range or a minus, is put in its place."""
    from .picture_appearance import lone_mark

    image, scale = _drawn(page, content, box, _CLOSE_LOOK)
    if (mark := lone_mark(image.convert("L"), scale)) == "dash":
        content.words.append(_in_its_line("–", content, box))
    return bool(mark)


def _drawn(page: Handle, content: PageContent, box: Box, scale: float) -> tuple[Image.Image, float]:
    """That part of the page as it is seen, less the words that are text; and its scale."""
    left, top, right, bottom = box
    scale = min(scale, _LONGEST_SIDE / max(right - left, bottom - top))
    turn = (90 * content.quarter_turns - page.get_rotation()) % 360
    crop = left, content.height - bottom, content.width - right, top
    image: Image.Image = page.render(scale=scale, rotation=turn, crop=crop).to_pil().convert("RGB")
    for word in _beside(box, content.words):
        if word.left < right and left < word.right:
            corners = word.left - left - 0.4, word.top - top, word.right - left + 0.4, word.bottom - top
            ImageDraw.Draw(image).rectangle([side * scale for side in corners], "white")
    return image, scale


def _put(found: PageContent, content: PageContent, box: Box) -> None:
    placed = found.moved(box[0], box[1])
    content.insets.append(Inset(box))
    if box[3] - box[1] <= _LINE_HEIGHTS[1] and max(w.top for w in placed.words) < placed.words[0].bottom - 2:
        content.words.append(_in_its_line(" ".join(word.text for word in placed.words), content, box))
        return
    content.words += placed.words
    own = content.rules
    content.rules = merged(Rules(own.level + placed.rules.level, own.upright + placed.rules.upright))


def _name(page: Handle, content: PageContent, box: Box, cause: str) -> None:
    content.insets.append(Inset(box, cause))
    content.words.append(_in_its_line(label_of(_digest(page, content, box)), content, box))


def _in_its_line(text: str, content: PageContent, box: Box) -> Word:
    left, top, right, bottom = box
    beside = _beside(box, content.words) if bottom - top <= _LINE_HEIGHTS[1] else []
    middle, inset = (top + bottom) / 2, min(2, (right - left) / 4)
    # A picture of a phrase has a blank margin, which may lie over its neighbours.
    left = max([left, *(word.right for word in beside if word.left < left < word.right < right)])
    right = min([right, *(word.left for word in beside if left < word.left < right)])
    level = Word("", left, middle - 6, right, middle + 6)
    nearest = min(beside, key=lambda word: abs(word.right - left), default=level)
    return Word(text, left + inset, nearest.top, right - inset, nearest.bottom)


def _digest(page: Handle, content: PageContent, box: Box) -> str:
    """Of the pictures' own bytes and masks, so that it is the same wherever on a page they stand."""
    digest = hashlib.sha256()
    for place, picture in zip(content.pictures, content.picture_objects, strict=True):
        if place[0] < box[2] and box[0] < place[2] and place[1] < box[3] and box[1] < place[3]:
            image = library.PdfObject(picture, page=page, pdf=page.pdf)
            digest.update(bytes(image.get_data()))
            drawn = image.get_bitmap(render=True, scale_to_original=False).to_pil()
            if drawn.mode == "RGBA" and drawn.getchannel("A").getextrema()[0] < 255:
                digest.update(drawn.getchannel("A").tobytes())
    return digest.hexdigest()
