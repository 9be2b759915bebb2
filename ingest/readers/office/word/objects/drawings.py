"""What is drawn in a Word file: text boxes, WordArt, pictures, charts, SmartArt and embedded objects."""

import contextlib
import io
import re
from collections.abc import Iterator

from ......model.limits import PIXELS
from .....document import Block, Paragraph
from ....characters import tidy
from ....embedded_pictures import read_picture
from ..markup import OFF, Element, attribute, find, find_all, name_of, whole_number
from ..shared_state import Place, ReadBlocks, Reading
from ..styles import UNKNOWN_COLOUR
from .charts import chart, drawn_words
from .embedded_files import attach, included, placed

_UNREAD = {
    "w:control": "an ActiveX control",
    "w:movie": "a film",
    "w14:contentPart": "handwriting",
    "o:ink": "handwriting",
}
_KNOWN_GRAPHICS = frozenset(
    "picture chart diagram lockedCanvas wordprocessingShape wordprocessingGroup wordprocessingCanvas "  # noqa: SIM905
    "wordprocessingDrawing".split()
)
# Objects of these programs are pictures, and the file holds what they look like.
_PAINTED = re.compile(r"pbrush|paint|picture|photo|static|corel|imaging", re.IGNORECASE)
_ANNEXED = re.compile(r"acro|pdf|package", re.IGNORECASE)
_INVISIBLE = re.compile(r"visibility\s*:\s*hidden")
_SIDES = (("l", "cropleft"), ("t", "croptop"), ("r", "cropright"), ("b", "cropbottom"))


def is_floating(drawing: Element) -> bool:
    return any(name_of(one) == "wp:anchor" or "absolute" in one.get("style", "") for one in drawing)


class Drawings:
    """In a page's header or footer (`is_margin`), pictures and WordArt are letterhead and watermarks."""

    def __init__(self, reading: Reading, part: str, blocks: ReadBlocks, *, is_margin: bool) -> None:
        self._reading, self._part, self._blocks, self._is_margin = reading, part, blocks, is_margin

    def read(self, element: Element, place: Place) -> Iterator[Block]:
        name, reading = name_of(element), self._reading
        is_hidden = attribute(find(element, "wp:docPr"), "hidden") not in ("", *OFF)
        if is_hidden or _INVISIBLE.search(element.get("style", "")):
            if any(find(element, f".//{one}") is not None for one in ("w:t", "a:blip", "v:imagedata")):
                reading.hidden("a hidden drawing", place)
        elif name in _UNREAD:
            reading.unread(_UNREAD[name], place)
        elif name.endswith(":txbxContent"):
            yield from self._blocks(element, Place(place.name, _ground_of_box(element)))
        elif (held := _object_in(element)) is not None and not _PAINTED.search(_program(held)):
            yield from self._object(held, place)
        elif name in ("a:blip", "v:imagedata"):
            yield from [] if self._is_margin else self._picture(element, place)
        elif name == "v:textpath":
            if not self._is_margin and (text := tidy(element.get("string", ""))):
                yield Paragraph(text, reading.source(place))
        elif name in ("c:chart", "dgm:relIds"):
            yield from self._chart_or_diagram(element, place)
        elif name == "a:txBody":
            yield from drawn_words(element, reading.source(place))
        elif name == "a:graphicData" and element.get("uri", "").rpartition("/")[2] not in _KNOWN_GRAPHICS:
            reading.unread("a drawing of an unknown kind", place)
        else:
            for child in element:
                yield from self.read(child, place)

    def _target(self, element: Element, *names: str) -> str | None:
        key = next(filter(None, (attribute(element, name) for name in names)), "")
        return self._reading.package.target(self._part, key)

    def _object(self, held: Element, place: Place) -> list[Block]:
        part, aspect = self._target(held, "r:id"), held.get("DrawAspect") or attribute(held, "w:drawAspect")
        if aspect.lower() == "icon" or _ANNEXED.search(_program(held)):
            attach(part, place, self._reading)
        elif _program(held).startswith("Equation"):
            self._reading.unread("an equation from the old equation editor", place)
        else:
            return included(part, "an embedded object", place, self._reading)
        return []

    def _chart_or_diagram(self, element: Element, place: Place) -> list[Block]:
        read, what = (chart, "a chart") if name_of(element) == "c:chart" else (drawn_words, "a diagram")
        part = self._target(element, "r:id", "r:dm")
        blocks = read(self._reading.package.xml(part), self._reading.source(place)) if part else None
        if blocks is None:
            self._reading.unread(what, place)
        return blocks or []

    def _picture(self, element: Element, place: Place) -> list[Block]:
        reading, source = self._reading, self._reading.source(place)
        if not (part := self._target(element, "r:embed", "r:id", "o:relid")):
            if any(attribute(element, name) for name in ("r:embed", "r:id", "r:link", "r:href", "src")):
                reading.unread("a picture that is only linked, or is missing,", place, "unread_picture")
            return []
        key = (part, _crop(element))
        if key not in reading.pictures:
            reading.pictures[key], cautions = read_picture(_cut(reading.package.data(part), key[1]), source)
            reading.cautions += cautions
        return [placed(block, source) for block in reading.pictures[key]]


def _object_in(element: Element) -> Element | None:
    names = ("o:OLEObject", "w:objectEmbed", "w:objectLink")
    return next((one for one in element if name_of(one) in names), None)


def _program(held: Element) -> str:
    return held.get("ProgID") or attribute(held, "w:progId")


def _ground_of_box(content: Element) -> str:
    """A box's colour is known only where it is plainly given."""
    shape = next(iter(content.iterancestors("{*}wsp", "{*}shape", "{*}rect")), None)
    own = [one for holder in find_all(shape, "{*}spPr") for one in find_all(holder, "a:solidFill/a:srgbClr")]
    return own[0].get("val", "") if own and not len(own[0]) else UNKNOWN_COLOUR


def _crop(picture: Element) -> tuple[float, ...]:
    """The share that is cut off at the left, top, right and bottom."""
    frame = find(picture.getparent(), "a:srcRect")
    shares = (
        _share(attribute(frame, new), 100_000) or _share(picture.get(old, ""), 1) for new, old in _SIDES
    )
    return tuple(min(1, max(0, share)) for share in shares)


def _share(written: str, whole: int) -> float:
    if written.endswith("f"):
        return whole_number(written[:-1]) / 65_536
    is_figure = re.fullmatch(r"[0-9]*\.?[0-9]+%?", written)
    return float(written.rstrip("%")) / (100 if "%" in written else whole) if is_figure else 0


def _cut(data: bytes, crop: tuple[float, ...]) -> bytes:
    """The picture less its cropped edges. One that cannot be opened is left for its reader to report."""
    from PIL import Image

    if any(crop):
        with contextlib.suppress(OSError, ValueError, Image.DecompressionBombError):
            picture, saved = Image.open(io.BytesIO(data)), io.BytesIO()
            (width, height), (left, top, right, bottom) = picture.size, crop
            PIXELS.check(width * height)
            box = (width * left, height * top, width * (1 - right), height * (1 - bottom))
            picture.crop(box).save(saved, "TIFF" if picture.mode == "CMYK" else "PNG")
            return saved.getvalue()
    return data
