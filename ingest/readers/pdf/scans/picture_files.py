"""The pages of a scan that was saved as a picture."""

import io
import warnings

from PIL import Image

from .....model.limits import PAGES, PIXELS
from ..geometry import PageContent

_A4_SHORT_SIDE = 595
# How much longer than wide a sheet of paper, or a photograph of one, is.
_PAPER = (1.25, 1.8)
_SUBFILE_TYPE, _PREVIEW_OR_MASK = 254, 0b101


class PicturePages:
    """Only a TIFF has several pages. A JPEG's further images are previews or maps of depth and light."""

    def __init__(self, image: Image.Image) -> None:
        self._image = image
        count = getattr(image, "n_frames", 1) if image.format == "TIFF" else 1
        PAGES.check(count)
        self._frames = [frame for frame in range(count) if self._is_a_page(frame)] or [0]

    def __len__(self) -> int:
        return len(self._frames)

    def read(self, index: int) -> PageContent:
        from .ocr import read_image
        from .picture_appearance import dark_on_light, scale_of_type

        grey = dark_on_light(self.seen(index))
        is_a_sheet = _PAPER[0] < grey.height / grey.width < _PAPER[1]
        return read_image(grey, grey.width / _A4_SHORT_SIDE if is_a_sheet else scale_of_type(grey))

    def picture(self, index: int, scale: float) -> PageContent:
        return self.read(index)

    def seen(self, index: int) -> Image.Image:
        from .picture_appearance import as_seen

        self._image.seek(self._frames[index])
        PIXELS.check(self._image.width * self._image.height)
        return as_seen(self._image)

    def _is_a_page(self, frame: int) -> bool:
        self._image.seek(frame)
        return not getattr(self._image, "tag_v2", {}).get(_SUBFILE_TYPE, 0) & _PREVIEW_OR_MASK


def open_picture(data: bytes) -> Image.Image:
    """Pillow has a limit of its own, a little above ours, and warns at half of it."""
    with warnings.catch_warnings(action="ignore", category=Image.DecompressionBombWarning):
        try:
            # Pillow hands some other formats to outside programs.
            return Image.open(io.BytesIO(data), formats=("PNG", "JPEG", "TIFF", "GIF", "BMP", "WEBP"))
        except Image.DecompressionBombError as error:
            raise PIXELS.error() from error
