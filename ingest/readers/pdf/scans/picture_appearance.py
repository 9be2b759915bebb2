"""What a picture looks like to the eye, before any OCR: its greys, the size of its type, its kind."""

from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageOps

Ink = NDArray[np.bool_]
Look = Literal["blank", "drawing", "a few words", "many words", "table"]

# In points: the stem of a letter of ordinary type.
_STEM = 6.5
# In points.
_TALLEST_MARK, _WIDEST_MARK = 4, 14
_FAINTEST, _LOWEST_TYPE = 24, 5
# The shares of their own box that words cover. A pen covers less, and an emblem more.
_THINNEST, _THICKEST = 0.11, 0.62
_RULED = 0.8
# Strokes that a row of pixels crosses, and rows of pixels that cross so many.
_MANY_STROKES, _MANY_ROWS = 40, 12


def as_seen(image: Image.Image) -> Image.Image:
    """In RGB or 8-bit grey, as a viewer shows it: turned as the camera says, and on white paper."""
    image = ImageOps.exif_transpose(image)
    if image.mode.startswith(("I", "F")):
        levels = np.asarray(image, dtype=np.float32)
        white = next((most for most in (1, 255, 4095, 65535) if levels.max() <= most), levels.max())
        return Image.fromarray((levels.clip(0) * (255 / white)).round().astype(np.uint8))
    if image.has_transparency_data:
        layer = image.convert("RGBA")
        return Image.alpha_composite(Image.new("RGBA", image.size, "white"), layer).convert("RGB")
    if image.mode == "LAB":
        return image.getchannel("L")
    return image.convert("L" if image.mode in ("1", "L") else "RGB")


def dark_on_light(image: Image.Image) -> Image.Image:
    """In grey, with the ink darker than the paper."""
    grey = image.convert("L")
    pixels = np.asarray(grey)
    paper = float(np.median(pixels[::2, ::2]))
    is_negative = int(pixels.max()) - paper > 1.5 * (paper - int(pixels.min()))
    return ImageOps.invert(grey) if is_negative else grey


def ink_of(grey: Image.Image) -> Ink:
    """Darker than a third of the way from the paper to black: thin rules scan grey."""
    pixels: NDArray[Any] = np.asarray(grey)
    return pixels < 0.68 * float(np.median(pixels[::8, ::8]))


def scale_of_type(grey: Image.Image) -> float:
    """Pixels to the point, if its type is of ordinary size."""
    edges = np.nonzero(np.diff(np.pad(ink_of(grey).T, ((0, 0), (1, 1))), axis=1))[1]
    strokes = edges[1::2] - edges[::2]
    if not len(strokes):
        return 1
    stems = strokes[strokes > 2.5 * np.median(strokes)]
    return max(float(np.percentile(stems if len(stems) else strokes, 75)) / _STEM, 0.8)


def look_of(grey: Image.Image) -> Look:
    """A rule or a plain patch is blank. A signature, a tick or an emblem is a drawing."""
    if np.ptp(np.asarray(grey)) < _FAINTEST:
        return "blank"
    ink = ink_of(ImageOps.autocontrast(grey))
    level, upright = (_thin_lines(ink.mean(axis=axis) > _RULED) for axis in (1, 0))
    ink = ink[~level][:, ~upright]
    rows, columns = np.nonzero(ink.any(axis=1))[0], np.nonzero(ink.any(axis=0))[0]
    if len(rows) < _LOWEST_TYPE:
        return "blank"
    strokes = (ink[:, 1:] & ~ink[:, :-1]).sum(axis=1)
    if np.count_nonzero(np.diff(level)) > 2 and upright.any():
        return "table"
    if (strokes >= _MANY_STROKES).sum() >= _MANY_ROWS:
        return "many words"
    covered = ink[rows][:, columns].mean()
    return "a few words" if _THINNEST < covered < _THICKEST else "drawing"


def lone_mark(grey: Image.Image, scale: float) -> Literal["dash", "quotation mark"] | None:
    """Word prints these as pictures too, and OCR makes nothing of one on its own."""
    ink = ink_of(grey)
    rows, columns = (np.nonzero(ink.sum(axis=axis) > 1)[0] for axis in (1, 0))
    if not (len(rows) and len(columns)) or (height := np.ptp(rows) + 1) > _TALLEST_MARK * scale:
        return None
    width, level = np.ptp(columns) + 1, float(rows.mean()) / grey.height
    if 3 * height < width < _WIDEST_MARK * scale and level < 0.75:
        return "dash"
    return "quotation mark" if width < 2 * height and level < 0.45 else None


def _thin_lines(is_dark: Ink) -> Ink:
    """The rows that are rules: if many are dark, they are a bar or an emblem."""
    return is_dark if is_dark.mean() < 0.15 else np.zeros_like(is_dark)


def is_colourful(image: Image.Image) -> bool:
    """True if much of its ink has a hue, as a logo's or a pen's has and print has not."""
    small = image if image.mode == "RGB" else image.convert("RGB")
    small = small.reduce(factor) if (factor := min(image.size) // 200) > 1 else small
    ink = np.flatnonzero(ink_of(ImageOps.autocontrast(dark_on_light(small))))
    red, green, blue = np.asarray(small).reshape(-1, 3).take(ink, axis=0).T
    hue = np.maximum(np.maximum(red, green), blue) - np.minimum(np.minimum(red, green), blue)
    return bool(len(ink)) and float((hue > 50).mean()) > 0.3
