"""What the runs of a paragraph show: text, signs, fields, equations, drawings and the marks of notes."""

import re
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from .....document import Block, Paragraph
from ....characters import raised, tidy
from ..markup import OFF, Element, attribute, find, find_all, name_of, value, words_in
from ..objects.drawings import Drawings, is_floating
from ..shared_state import Place, Reading
from ..styles import Look
from . import content_controls
from .equations import equation
from .field_codes import Field
from .simple_elements import CHARACTERS, DELETED, SHOW_NOTHING, UNREAD, WRAPPERS
from .symbol_fonts import has_unknown_sign, sign, signs

_NEAR_PARAGRAPHS = 3
_LONGEST_COMMENT = 200


class Floating(NamedTuple):
    """A drawing that stands beside its paragraph, and must not break a sentence of it."""

    blocks: list[Block]


class Citation(NamedTuple):
    part: str
    note: Element
    mark: str


Piece = str | Block | Floating | Citation


class Setting(NamedTuple):
    """A paragraph's place and style."""

    place: Place
    style: str | None


class Runs:
    """Reads the paragraphs of one part in order, since a field may run over several."""

    def __init__(self, reading: Reading, drawings: Drawings) -> None:
        self._reading, self._drawings = reading, drawings
        self._fields: list[Field] = []
        self._counted = 0

    @property
    def is_in_code(self) -> bool:
        return any(not field.has_result for field in self._fields)

    def pieces(self, parent: Iterable[Element], setting: Setting) -> Iterator[Piece]:
        for child in parent:
            match name := name_of(child):
                case "w:r" | "m:r":
                    yield from self._run(child, setting)
                case "m:oMath" | "m:oMathPara":
                    yield f" {equation(child, lambda run: self._text(run, setting))} "
                case "w:fldSimple":
                    self._fields.append(Field(child, attribute(child, "w:instr"), has_result=len(child) > 0))
                    yield from self.pieces(child, setting)
                    yield self._close_field(setting.place)
                case "w:sdt" if (text := self.stand_in(child, setting.place)) is not None:
                    look = self.look(find(child, "w:sdtContent//w:rPr"), setting)
                    yield "" if look.is_struck or look.is_hidden else text
                case "w:rt":
                    yield from ("(", *self.pieces(child, setting), ") ")
                case _ if name in WRAPPERS:
                    yield from self.pieces(child, setting)
                case _:
                    self.pass_over(child, setting.place)

    def look(self, properties: Element | None, setting: Setting) -> Look:
        return self._reading.styles.look(properties, setting.style, setting.place.table_style)

    def stand_in(self, control: Element, place: Place) -> str | None:
        """What a content control shows, if that is not its own content."""
        if content_controls.is_bound(control) and (
            text := content_controls.bound_value(control, self._reading.stores)
        ):
            return text
        if content_controls.is_prompt(control) and not re.search(r"\d", words_in(control, "w:t")):
            self._reading.hidden("the prompt of a field that is not filled in", place)
            return ""
        return content_controls.undrawn_box(control)

    def pass_over(self, element: Element, place: Place) -> None:
        """Warns of an element that is not read, unless it is known to show nothing."""
        name = name_of(element)
        is_empty_extension = name.startswith(("?", "w14")) and not len(element) and not element.text
        if name not in SHOW_NOTHING and name not in DELETED and not is_empty_extension:
            unknown = f'content of an unknown kind ("{name.partition(":")[2][:40]}")'
            self._reading.unread(UNREAD.get(name, unknown), place)

    def _text(self, run: Element, setting: Setting) -> str:
        return "".join(piece for piece in self._run(run, setting) if isinstance(piece, str))

    def _run(self, run: Element, setting: Setting) -> Iterator[Piece]:
        look, place = self.look(find(run, "w:rPr"), setting), setting.place
        is_blended = look.blends_into(place.ground) and (bool(look.fill) or not _may_lie_on_a_drawing(run))
        for child in _contents(run):
            name = name_of(child)
            if name == "w:fldChar":
                text = self._turn_field(child, place)
                yield "" if look.is_hidden or look.is_struck else text
            elif name == "w:instrText" or self.is_in_code:
                if self._fields and not self._fields[-1].has_result:
                    self._fields[-1].code += child.text or ""
            elif self._fields and self._fields[-1].choice is not None:
                continue
            elif name in ("w:drawing", "w:pict", "w:object") and not look.is_hidden:
                yield from [] if look.is_struck and not is_floating(child) else self._drawing(child, place)
            elif look.is_hidden or (is_blended and name in ("w:t", "m:t", "w:sym")):
                if (child.text or "").strip() or name in ("w:sym", "w:drawing", "w:pict", "w:object"):
                    self._reading.hidden("hidden text", place)
                yield "" if look.is_hidden else " "
            elif not look.is_struck or name in ("w:br", "w:cr"):
                yield from self._content(child, look, setting)

    def _content(self, element: Element, look: Look, setting: Setting) -> Iterator[Piece]:
        match name := name_of(element):
            case "w:t" | "m:t":
                text = self._known(signs(element.text or "", look.font), setting.place)
                text = text.encode().upper().decode() if look.is_capitals else text
                yield raised(text) if look.is_raised else text
            case "w:sym":
                code = attribute(element, "w:char")
                number = int(code, 16) if re.fullmatch("[0-9A-Fa-f]{1,5}", code) else 0
                yield self._known(sign(number, attribute(element, "w:font") or look.font), setting.place)
            case "w:footnoteReference" | "w:endnoteReference":
                yield from self._citation(element, setting.place)
            case "w:commentReference":
                self._comment(attribute(element, "w:id"), setting.place)
            case "w:ruby":
                yield from self.pieces(element, setting)
            case _ if name in CHARACTERS:
                yield CHARACTERS[name]
            case _:
                self.pass_over(element, setting.place)

    def _known(self, text: str, place: Place) -> str:
        if has_unknown_sign(text):
            self._reading.unread("a sign from a font of symbols", place)
        return text

    def _drawing(self, element: Element, place: Place) -> Iterator[Piece]:
        blocks = list(self._drawings.read(element, place))
        if is_floating(element):
            yield Floating(blocks)
        elif len(blocks) == 1 and isinstance(blocks[0], Paragraph) and not blocks[0].source.ocr:
            yield f" {blocks[0].text} "
        else:
            yield from blocks

    def _citation(self, element: Element, place: Place) -> Iterator[Piece]:
        """Every note's mark is a raised number, so that none can be taken for part of a value."""
        key = (name_of(element).removeprefix("w:").removesuffix("Reference"), attribute(element, "w:id"))
        marks = self._reading.marks
        if key in marks:
            yield marks[key]
        elif key in self._reading.notes:
            has_own_mark = attribute(element, "w:customMarkFollows") not in ("", *OFF)
            marks[key] = "" if has_own_mark else raised(str(len(marks) + 1))
            yield from (marks[key], Citation(*self._reading.notes[key], marks[key]))
        else:
            self._reading.unread("a note that is missing from the file", place)

    def _comment(self, key: str, place: Place) -> None:
        if held := self._reading.notes.pop(("comment", key), None):
            words = tidy(" ".join(words_in(one, "w:t") for one in find_all(held[1], ".//w:p")))
            self._reading.unread(f'the comment "{words[:_LONGEST_COMMENT]}"', place)

    def _turn_field(self, mark: Element, place: Place) -> str:
        kind = value(mark, ".", "w:fldCharType")
        if kind == "begin":
            self._fields.append(Field(mark))
        elif kind == "separate" and self._fields:
            self._fields[-1].has_result = True
        return self._close_field(place) if kind == "end" else ""

    def _close_field(self, place: Place) -> str:
        field = self._fields.pop() if self._fields else None
        if field is None or self.is_in_code:
            return ""
        if field.choice is not None or field.has_result:
            return field.choice or ""
        if field.is_counted:
            self._counted += 1
            return f"{self._counted}. "
        if (text := field.worked_out()) is None:
            self._reading.unread(f"a field with no stored result ({tidy(field.code)[:60]})", place)
        return self._known(text or "", place)


def _contents(run: Element) -> Iterator[Element]:
    """In an equation, a tracked insertion stands inside the run and not round it."""
    for child in run:
        if (name := name_of(child)) == "w:ins":
            yield from _contents(child)
        elif name != "w:rPr":
            yield child


def _may_lie_on_a_drawing(run: Element) -> bool:
    """White letters on a banner are seen. Only the banner's anchor nearby tells of it."""
    for holder in run.iterancestors("{*}p", "{*}tbl"):
        sides = (islice(holder.itersiblings(preceding=back), _NEAR_PARAGRAPHS) for back in (True, False))
        for near in (holder, *(one for side in sides for one in side)):
            drawings = (one for name in ("w:drawing", "w:pict") for one in find_all(near, f"w:r/{name}"))
            if any(map(is_floating, drawings)):
                return True
    return False
