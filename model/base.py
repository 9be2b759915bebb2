"""The small types that everything else is made of."""

import hashlib
import json
from collections.abc import Sequence
from decimal import Decimal
from typing import Annotated, Self

from pydantic import BaseModel, ConfigDict, PlainSerializer


def plain(number: Decimal) -> str:
    """The number with no exponent and no trailing zeros, and with every digit kept."""
    text = f"{number:f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def digest(content: object) -> str:
    """The SHA-256 of anything that JSON can hold, dates and figures too."""
    return hashlib.sha256(json.dumps(content, sort_keys=True, default=str).encode()).hexdigest()


Number = Annotated[Decimal, PlainSerializer(plain, return_type=str, when_used="json")]


class Frozen(BaseModel):
    model_config = ConfigDict(frozen=True, json_schema_serialization_defaults_required=True, defer_build=True)

    def but(self, **changes: object) -> Self:
        """A copy with some attributes replaced."""
        return self.model_copy(update=changes)


class Value(Frozen):
    """A figure in its standard unit beside the words that state it, or words alone."""

    number: Number | None = None
    unit: str | None = None
    text: str


Box = tuple[int, int, int, int]


class Source(Frozen):
    """Where something stands: a page and box (points from the top left), lines, or a named part.

    What runs over a page ends in `last_box` on `last_page`. In an archive, `original` is the file's SHA-256.
    """

    file: str
    page: int | None = None
    last_page: int | None = None
    box: Box | None = None
    last_box: Box | None = None
    lines: tuple[int, int] | None = None
    part: str | None = None
    ocr: bool = False
    original: str | None = None

    def through(self, *later: "Source") -> "Source":
        """This source stretched over later ones of the same file."""
        every = [self, *[one for one in later if one.file == self.file]]
        if len(every) == 1 or not (self.lines or self.page):
            return self
        if self.lines:
            ends = [end for one in every for end in one.lines or ()]
            return self.but(lines=(min(ends), max(ends)))
        boxes: dict[int | None, list[Box]] = {}
        for one in every:
            for page, box in ((one.page, one.box), (one.last_page, one.last_box)):
                if box:
                    boxes.setdefault(page, []).append(box)
        last = max([one.last_page or one.page or 0 for one in every])
        runs_on = {} if last == self.page else {"last_page": last, "last_box": around(boxes.get(last, []))}
        return self.but(box=around(boxes.get(self.page, [])), ocr=any(one.ocr for one in every), **runs_on)

    def __str__(self) -> str:
        places = [self.file]
        if self.part:
            places.append(self.part)
        if self.page:
            places.append(f"pages {self.page}–{self.last_page}" if self.last_page else f"page {self.page}")
        if self.lines:
            first, last = self.lines
            places.append(f"line {first}" if first == last else f"lines {first}–{last}")
        return ", ".join(places) + (" (OCR)" if self.ocr else "")


def around(boxes: Sequence[Box]) -> Box | None:
    if not boxes:
        return None
    lefts, tops, rights, bottoms = zip(*boxes, strict=True)
    return min(lefts), min(tops), max(rights), max(bottoms)


class Caution(Frozen):
    """Something that a reader must know before trusting a result. Listed under `warnings`."""

    code: str
    message: str


# With one of these, part of a file is unknown, so finding no change proves nothing.
UNREAD_CODES = frozenset(
    {
        "damaged_file",
        "unread_attachment",
        "unread_change",
        "unread_content",
        "unread_file",
        "unread_page",
        "unread_picture",
        "unread_table",
    }
)
# With one of these, a person must read the circular.
NEEDS_READING = UNREAD_CODES | {
    "ambiguous_date",
    "gap",
    "reissue",
    "contradiction",
    "announced_unchanged",
    "letter_differs",
    "entry_disagrees",
}
