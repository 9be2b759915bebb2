"""Read a page's image with Tesseract."""

import io
import os
import re
import shutil
import subprocess
from itertools import pairwise
from pathlib import Path
from statistics import mean, median

from PIL import Image, ImageOps

from .....model.errors import CircdiffError
from ..geometry import PageContent, Rules, Word, strikes
from ..layout.ruled_tables import merged
from .picture_appearance import dark_on_light, is_colourful, look_of, scale_of_type
from .straightening import lift_rules, straightened

PIXELS_TO_THE_POINT = 300 / 72
HOW_TO_INSTALL = (
    "install Tesseract (Debian or Ubuntu: apt install tesseract-ocr; macOS: brew install tesseract; "
    "Windows: winget install UB-Mannheim.TesseractOCR)"
)

_SECONDS_A_PAGE = 120
# Tesseract's confidence, of 100. Below the first a page may lie on its side; below the second, noise.
_UPRIGHT, _LEGIBLE = 70, 45
_LINE, _WORD = "4", "5"
# In pixels to the point. Tesseract misreads type that is much smaller or larger.
_SCALES = (2.5, 6)
_MOST_PIXELS = 36_000_000
# In points.
_BORDER, _LOWEST_SKEWED = 6, 150
# A logo has no more words than this; a signature may be misread as so many.
_FEW_WORDS, _SURE = 12, 80
_FIGURE = re.compile(r"\W*(?:Rs\.?)?\d")
_ILLEGIBLE = "OCR could not make out its text"


class OcrError(CircdiffError):
    """Why a page's image could not be read."""


def read_image(image: Image.Image, scale: float) -> PageContent:
    """`scale` is pixels to the point. Raises OcrError without Tesseract, or if the page is illegible."""
    grey, scale = _at_a_legible_size(image.convert("L"), scale)
    tries: list[tuple[float, PageContent]] = []
    for degrees in (0, 270, 90, 180):
        tries.append(_read(straightened(grey.rotate(degrees, expand=True)), scale))
        if tries[-1][0] >= _UPRIGHT:
            break
    confidence, content = max(tries, key=lambda one: one[0])
    if confidence < _LEGIBLE or (not content.words and look_of(grey) == "many words"):
        raise OcrError(_ILLEGIBLE)
    return content


def read_inset(
    image: Image.Image, scale: float | None = None, *, in_a_line: bool = False
) -> PageContent | None:
    """A picture among text. None for a logo, a rule or a signature; OcrError if it may hold more.

    One that stands `in_a_line` of text is no logo, whatever its colour.
    """
    grey = dark_on_light(image)
    if (look := look_of(grey)) == "blank":
        return None
    grey = ImageOps.autocontrast(grey)
    is_print = look in ("many words", "table") or (look == "a few words" and in_a_line)
    is_print = is_print or ((look == "a few words" or in_a_line) and not is_colourful(image))
    if not is_print and not _installed():
        return None
    confidence, content = _read_with_a_border(grey, scale or scale_of_type(grey))
    has_figure = any(_FIGURE.match(word.text) for word in content.words)
    if content.words and confidence >= _UPRIGHT:
        is_wanted = is_print or len(content.words) > _FEW_WORDS or (has_figure and confidence >= _SURE)
        return content if is_wanted else None
    if is_print or len(content.words) > _FEW_WORDS:
        raise OcrError(_ILLEGIBLE)
    return None


def _read_with_a_border(grey: Image.Image, scale: float) -> tuple[float, PageContent]:
    """Tesseract loses letters that touch the edge. The places that it gives are those in the picture."""
    grey, scale = _at_a_legible_size(grey, scale)
    border = round(_BORDER * scale)
    framed = ImageOps.expand(grey, border, 255)
    confidence, content = _read(
        straightened(framed) if grey.height > _LOWEST_SKEWED * scale else framed, scale
    )
    return confidence, content.moved(-border / scale, -border / scale)


def _at_a_legible_size(grey: Image.Image, scale: float) -> tuple[Image.Image, float]:
    if _SCALES[0] <= scale <= _SCALES[1]:
        return grey, scale
    factor = min(PIXELS_TO_THE_POINT / scale, (_MOST_PIXELS / (grey.width * grey.height)) ** 0.5)
    size = max(round(grey.width * factor), 1), max(round(grey.height * factor), 1)
    return grey.resize(size, Image.Resampling.BICUBIC), scale * factor


def _read(upright: Image.Image, scale: float) -> tuple[float, PageContent]:
    program = _program()
    page, rules = lift_rules(upright, scale)
    confidence, words = _words(_run(program, page, scale), scale)
    rules = merged(rules)
    words = [word for word in words if not _is_struck(word, rules)]
    size = page.width / scale, page.height / scale
    return confidence, PageContent(*size, words, rules, ocr=True, image=upright)


def _installed() -> str | None:
    on_windows = Path(os.environ.get("PROGRAMFILES", "/"), "Tesseract-OCR")
    return shutil.which("tesseract") or shutil.which("tesseract", path=on_windows)


def _program() -> str:
    if program := _installed():
        return program
    raise OcrError(f"reading it needs OCR: {HOW_TO_INSTALL}")


def _run(program: str, image: Image.Image, scale: float) -> str:
    picture = io.BytesIO()
    image.save(picture, "PPM")
    command = [program, "stdin", "stdout", "-l", "eng", "--psm", "6", "--dpi", str(round(scale * 72))]
    # The `tsv` config file sets just this, and some installations lack the file.
    command += ["-c", "tessedit_create_tsv=1"]
    try:
        # With more threads Tesseract is slower on a busy machine.
        done = subprocess.run(
            command,
            input=picture.getvalue(),
            capture_output=True,
            timeout=_SECONDS_A_PAGE,
            env=os.environ | {"OMP_THREAD_LIMIT": "1"},
            check=False,
        )
    except (OSError, subprocess.TimeoutExpired) as error:
        raise OcrError(f"Tesseract failed: {error}") from error
    if done.returncode or not done.stdout.startswith(b"level\t"):
        cause = done.stderr.decode("utf-8", "replace").strip()[-200:] or "it gave no table of words"
        raise OcrError(f"Tesseract failed: {cause}")
    return done.stdout.decode("utf-8", "replace")


def _words(table: str, scale: float) -> tuple[float, list[Word]]:
    """The mean confidence, and the words, each as tall as ordinary type on the page."""
    rows = [row for line in table.splitlines()[1:] if len(row := line.split("\t")) == 12]
    found = [row for row in rows if row[0] == _WORD and row[11].strip(" |_")]
    if not found:
        return 100, []
    lines = {tuple(row[2:5]): (int(row[7]), int(row[9])) for row in rows if row[0] == _LINE}
    usual = median(height for _, height in lines.values())
    words: list[Word] = []
    for row in found:
        left, top, width, height = map(int, row[6:10])
        line_top, line_height = lines[tuple(row[2:5])]
        middle = line_top + line_height / 2 if line_height < 1.4 * usual else top + height / 2
        # Tesseract's boxes hug the ink, and may even touch; type has room at its sides.
        box = (left + 0.1 * usual, middle - 0.6 * usual, left + width - 0.1 * usual, middle + 0.6 * usual)
        words.append(Word(undoubled(row[11].strip(" |")), *(side / scale for side in box)))
    return mean(float(row[10]) for row in found), restore_zeros(restore_ordinals(words))


def undoubled(text: str) -> str:
    """Mends a lone letter that was read twice, as oO, because its capital has the same shape."""
    return text[0] if len(text) == 2 and text[0] in "cosuvwxz" and text[1] == text[0].upper() else text


def restore_ordinals(words: list[Word]) -> list[Word]:
    """Mends a raised "th" that was read as a quotation mark, as in 16" day."""
    mended = list(words)
    for at, (word, following) in enumerate(pairwise(words)):
        if (found := re.fullmatch(r"(\d\d?)[\"'’”°*™]+[th]{0,2}", word.text)) and following.text in (
            "day",
            "of",
            "is",
        ):
            day = int(found[1])
            suffix = "th" if 10 < day < 14 else {1: "st", 2: "nd", 3: "rd"}.get(day % 10, "th")
            mended[at] = word._replace(text=f"{day}{suffix}")
    return mended


def restore_zeros(words: list[Word]) -> list[Word]:
    """Mends EO for E0, on a page that counts days as E-1, E-2 and so on."""
    letters = "".join({found[1] for word in words if (found := re.match(r"([A-Z])[-+]\d", word.text))})
    slip = re.compile(rf"\b([{letters}])(?:O0?|0O)\b") if letters else None
    return [word._replace(text=slip.sub(r"\g<1>0", word.text)) for word in words] if slip else words


def _is_struck(word: Word, rules: Rules) -> bool:
    crossing = (one for one in rules.level if one.start <= word.left + 1 and word.right - 1 <= one.end)
    return any(strikes(one, word.top + 1, word.bottom - 1) for one in crossing)
