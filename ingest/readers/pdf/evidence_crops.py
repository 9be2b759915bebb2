"""Cut what stands at a source out of its pages."""

import io
from functools import lru_cache

from PIL import Image, ImageOps

from ....model.base import Source
from ....model.evidence import Cutting, Picture
from .geometry import Box, PageContent
from .layout.tables_and_lines import whole
from .scans.picture_files import PicturePages
from .text_or_ocr import PdfPages

_PIXELS_TO_THE_POINT = 2
# In points.
_MARGIN, _LEADING = 5, 1
_MOST_PAGES = 6
_GREYS = [level * 17 for level in range(16) for _ in "RGB"]


def cuttings(pages: PdfPages | PicturePages, sources: list[Source]) -> dict[Source, Cutting]:
    """A source with no box gives its whole page."""

    @lru_cache(maxsize=2)
    def page(number: int) -> PageContent:
        return pages.picture(number - 1, _PIXELS_TO_THE_POINT)

    def cutting(source: Source, first: int) -> Cutting:
        numbers = range(first, (source.last_page or first) + 1)[:_MOST_PAGES]
        boxes = {source.last_page: source.last_box, first: source.box}
        pictures = (_picture(page(number), number, boxes.get(number)) for number in numbers)
        return Cutting(tuple(one for one in pictures if one), last=len(pages))

    in_order = sorted(sources, key=lambda source: source.page or 0)
    return {one: cutting(one, one.page) for one in in_order if one.page and 0 < one.page <= len(pages)}


def _picture(content: PageContent, number: int, box: Box | None) -> Picture | None:
    if content.image is None:
        return None
    left, top, right, bottom = box or (0, 0, content.width, content.height)
    left, top = max(left - _MARGIN, 0), max(top - _LEADING, 0)
    right, bottom = min(right + _MARGIN, content.width), min(bottom + _LEADING, content.height)
    if right <= left or bottom <= top:
        return None
    held = content.image.width / content.width
    scale = min(held, _PIXELS_TO_THE_POINT)
    image = content.image.crop(whole((left * held, top * held, right * held, bottom * held))).convert("L")
    if held > 1.01 * scale:
        image = ImageOps.scale(image, scale / held, Image.Resampling.LANCZOS)

    def in_pixels(x0: float, y0: float, x1: float, y1: float) -> tuple[int, int, int, int]:
        return whole(((x0 - left) * scale, (y0 - top) * scale, (x1 - left) * scale, (y1 - top) * scale))

    words = tuple(
        (word.text, in_pixels(*word[1:]))
        for word in content.words
        if left <= (word.left + word.right) / 2 <= right and top <= (word.top + word.bottom) / 2 <= bottom
    )
    return Picture(number, _png(image), words)


def _png(image: Image.Image) -> bytes:
    few = image.point([round(level / 17) for level in range(256)])  # pyright: ignore[reportUnknownMemberType]
    few.putpalette(_GREYS)
    out = io.BytesIO()
    few.save(out, "PNG")
    return out.getvalue()
