"""One flow of text in a Word file (its body, a note, a header) as paragraphs and tables."""

from collections import Counter
from collections.abc import Iterator

from ....document import Block, Paragraph
from ...characters import tidy
from .inline.runs import Citation, Floating, Piece, Runs, Setting
from .inline.simple_elements import WRAPPERS
from .markup import Element, attribute, find, name_of, value
from .objects.drawings import Drawings
from .objects.embedded_files import included
from .shared_state import Place, Reading
from .styles import fill_of
from .tables import read_table

_KINDS = {"w:p": "paragraph", "w:tbl": "table", "w:altChunk": "included document"}
# Some programs leave these outside any paragraph.
_LOOSE = ("w:r", "m:oMath", "m:oMathPara")


class Story:
    def __init__(self, reading: Reading, part: str, *, is_margin: bool = False) -> None:
        self._reading, self._part = reading, part
        self._runs = Runs(reading, Drawings(reading, part, self.blocks, is_margin=is_margin))
        self._cited: list[tuple[Citation, Place]] = []

    def read(self, root: Element, place: Place) -> list[Block]:
        """All of it, with each note after the paragraph or table that cites it."""
        blocks = self.blocks(root, place, is_outermost=True)
        if self._runs.is_in_code:
            self._reading.unread(
                "the text after a field that is never closed", place._replace(name="the end")
            )
        return blocks

    def blocks(self, parent: Element, place: Place, *, is_outermost: bool = False) -> list[Block]:
        """Where the place has no name, each paragraph and table is named by its number."""
        blocks: list[Block] = []
        counts = Counter[str]()
        running: list[Piece] = []
        here = place
        for child in self._children(parent, place, *_KINDS, "w:sdt", *_LOOSE):
            counts[kind := _KINDS.get(name_of(child), "paragraph")] += 1
            here = place._replace(name=place.name or f"{kind} {counts[kind]}")
            pieces, is_ended = self._pieces(child, here, is_continued=bool(running))
            running += pieces
            if is_ended:
                blocks += self._lines(running, here)
                blocks += self._notes(place) if is_outermost else []
                running = []
        return [*blocks, *self._lines(running, here), *(self._notes(place) if is_outermost else [])]

    def _children(self, parent: Element, place: Place, *names: str) -> Iterator[Element]:
        """Children with these names, through wrappers. A content control is one only if it has a stand-in."""
        for child in parent:
            name, here = name_of(child), place._replace(name=place.name or "the text")
            if name in names and (name != "w:sdt" or self._runs.stand_in(child, here) is not None):
                yield child
            elif name in WRAPPERS:
                yield from self._children(child, place, *names)
            else:
                self._runs.pass_over(child, here)

    def _pieces(self, element: Element, place: Place, *, is_continued: bool) -> tuple[list[Piece], bool]:
        """What an element shows, and whether its line ends with it."""
        match name_of(element):
            case "w:p":
                return self._paragraph(element, place, is_continued=is_continued)
            case "w:tbl":
                table = read_table(element, place, self._reading, self._children, self.blocks)
                return [table] if table else [], True
            case "w:altChunk":
                part = self._reading.package.target(self._part, attribute(element, "r:id"))
                return [*included(part, "an included document", place, self._reading)], True
            case _:
                return list(self._runs.pieces([element], Setting(place, None))), True

    def _paragraph(self, element: Element, place: Place, *, is_continued: bool) -> tuple[list[Piece], bool]:
        own = find(element, "w:pPr")
        style = value(own, "w:pStyle")
        holders = [own, *(find(one, "w:pPr") for one in self._reading.styles.chain(style, "paragraph"))]
        ground = fill_of(find(one, "w:shd") for one in holders) or place.ground
        setting = Setting(place._replace(ground=ground), style)
        end = find(own, "w:rPr")
        mark = self._runs.look(end, setting)
        is_deleted = any(find(end, name) is not None for name in ("w:del", "w:moveFrom"))
        pieces = list(self._runs.pieces(element, setting))
        is_blank = not any(not isinstance(one, str) or one.strip() for one in pieces)
        is_ended = not (is_deleted or mark.is_hidden)
        if is_blank and not is_ended:
            return [], False
        label = "" if is_continued else self._reading.numbering.next_label(own)
        # A cell may hold nothing but its label. A struck clause's number or a stray bullet says nothing.
        is_stray = label == "•" and any(name_of(one) == "w:p" for one in _neighbours(element))
        if is_blank and (mark.is_struck or is_stray or find(element, ".//w:t") is not None):
            label = ""
        return [f"{label} " if label else "", *pieces], is_ended

    def _lines(self, pieces: list[Piece], place: Place) -> list[Block]:
        blocks: list[Block] = []
        beside: list[Block] = []
        words: list[str] = []
        for piece in (*pieces, None):
            if isinstance(piece, str):
                words.append(piece)
            elif isinstance(piece, Floating):
                beside += piece.blocks
            elif isinstance(piece, Citation):
                self._cited.append((piece, place))
            else:
                lines = filter(None, map(tidy, "".join(words).split("\n")))
                blocks += [Paragraph(line, self._reading.source(place)) for line in lines]
                blocks += [piece] if piece else []
                words = []
        return blocks + beside

    def _notes(self, page: Place) -> list[Block]:
        blocks: list[Block] = []
        cited, self._cited = self._cited, []
        for (part, note, mark), place in cited:
            inside = Story(self._reading, part).read(note, page._replace(name=place.name))
            text = " ".join(one.text for one in inside if isinstance(one, Paragraph))
            blocks += [Paragraph(f"{mark} {text}".strip(), self._reading.source(place))] if text else []
            blocks += [one for one in inside if not isinstance(one, Paragraph)]
        return blocks


def _neighbours(element: Element) -> list[Element]:
    return [one for one in (element.getprevious(), element.getnext()) if one is not None]
