"""Form fields and annotations: each is drawn into its page, read from its value, or remarked on."""

import re
import textwrap
from dataclasses import dataclass, field

from ..attached_files import AttachedFiles
from ..geometry import Box, Remark, Upright, Word
from ..pdfium import Handle, api, string_of
from ..unpacked_size import Traits


def _kinds(names: str) -> frozenset[int]:
    return frozenset(getattr(api, f"FPDF_ANNOT_{name}") for name in names.split())


_SHOW_NOTHING = _kinds("LINK POPUP PRINTERMARK TRAPNET")
_MARKS = _kinds("TEXT UNDERLINE SQUIGGLY FILEATTACHMENT")
_SHAPES = _kinds("SQUARE CIRCLE POLYGON HIGHLIGHT")
_TYPED = _kinds("FREETEXT STAMP WATERMARK")
_STRIKES = _kinds("STRIKEOUT REDACT")
_NOT_SHOWN = api.FPDF_ANNOT_FLAG_HIDDEN | api.FPDF_ANNOT_FLAG_NOVIEW
_BOXES = (api.FPDF_FORMFIELD_CHECKBOX, api.FPDF_FORMFIELD_RADIOBUTTON)
_NO_VALUE = (api.FPDF_FORMFIELD_PUSHBUTTON, api.FPDF_FORMFIELD_SIGNATURE)
_SHOWS_TEXT = re.compile(r"[^(<][)>]\s*(?:Tj|')|\]\s*TJ|\bDo\b")
# In points: the type that a value with no appearance is taken to have.
_LINE, _LETTER, _PADDING = 11.0, 4.5, 1.0


@dataclass(slots=True)
class Annotations:
    """Boxes are as the file has them. With `are_drawn_in`, the page must be loaded again to show them."""

    typed: list[tuple[str, Box]] = field(default_factory=list[tuple[str, Box]])
    strikes: list[Box] = field(default_factory=list[Box])
    remarks: list[Remark] = field(default_factory=list[Remark])
    are_drawn_in: bool = False

    def words(self, upright: Upright) -> list[Word]:
        return [word for text, box in self.typed for word in _set_in(text, upright(*box))]


class Annotator:
    """`form` is PDFium's view of the fields. Files that are pinned to the page go to `attached`."""

    def __init__(self, page: Handle, form: Handle, traits: Traits, attached: AttachedFiles) -> None:
        self._page, self._form, self._traits, self._attached = page, form, traits, attached
        self._found = Annotations()

    def settle(self) -> Annotations:
        """Changes the open document, so it is done once for a page."""
        page = self._page
        count = api.FPDFPage_GetAnnotCount(page)
        is_drawn: list[bool] = []
        for index in range(count):
            note = api.FPDFPage_GetAnnot(page, index)
            is_drawn.append(bool(note) and self._take(note))
            api.FPDFPage_CloseAnnot(note)
        if any(is_drawn):
            for index in reversed(range(count)):
                if not is_drawn[index]:
                    api.FPDFPage_RemoveAnnot(page, index)
            self._draw_in()
        return self._found

    def _draw_in(self) -> None:
        page = self._page
        # Rendering gives an appearance to shapes that have none. Flattening overlooks inherited boxes.
        page.render(scale=8 / max(page.get_size())).close()
        box = page.get_bbox()
        page.set_mediabox(*box)
        page.set_cropbox(*box)
        self._found.are_drawn_in = api.FPDFPage_Flatten(page, api.FLAT_NORMALDISPLAY) == api.FLATTEN_SUCCESS

    def _take(self, note: Handle) -> bool:
        """True if its own appearance is to be drawn into the page."""
        kind = api.FPDFAnnot_GetSubtype(note)
        if kind in _SHOW_NOTHING:
            return False
        if kind == api.FPDF_ANNOT_FILEATTACHMENT:
            self._attached.add_from(note)
        said = string_of(api.FPDFAnnot_GetStringValue, note, b"Contents").strip()
        if api.FPDFAnnot_GetFlags(note) & _NOT_SHOWN:
            if said or self._value(note):
                self._remark("hidden_text", "a hidden field or comment was left out")
            return False
        if api.FPDFAnnot_HasKey(note, b"OC"):  # PDFium does not say whether an annotation's layer is on.
            self._remark("unread_content", "a field or note is in a layer that may be switched off")
        if kind == api.FPDF_ANNOT_WIDGET:
            return self._field(note)
        if kind in _TYPED:
            return self._typed(note, kind, said)
        if said and kind != api.FPDF_ANNOT_FILEATTACHMENT:
            self._comment(said, is_grave=kind == api.FPDF_ANNOT_CARET)
        if kind in _STRIKES:
            self._found.strikes += _quads(note)
            if kind == api.FPDF_ANNOT_REDACT:
                self._remark("unread_content", "words that are marked to be blacked out were left out")
        elif kind == api.FPDF_ANNOT_LINE:
            self._line(note)
        elif kind not in _MARKS | _SHAPES and not said:
            self._remark("unread_content", "handwriting or another added mark was not read")
        return kind in _SHAPES or kind == api.FPDF_ANNOT_INK

    def _field(self, note: Handle) -> bool:
        kind = api.FPDFAnnot_GetFormFieldType(self._form, note)
        state = string_of(api.FPDFAnnot_GetStringValue, note, b"AS")
        if kind in _NO_VALUE:
            return False
        if kind in _BOXES or (state and kind < 0):
            is_on = state != "Off" if state else api.FPDFAnnot_IsChecked(self._form, note)
            self._found.typed.append(("☒" if is_on else "☐", _rect(note)))
            return False
        value, look = self._value(note), _appearance(note)
        is_current = _SHOWS_TEXT.search(look) and (not self._traits.has_stale_fields or f"({value})" in look)
        if not value or (is_current and kind != api.FPDF_FORMFIELD_LISTBOX):
            return bool(look)
        self._found.typed.append((value, _rect(note)))
        return False

    def _value(self, note: Handle) -> str:
        """Of a list, the words that are shown for the choice, which need not be those that are stored."""
        form = self._form
        chosen = [
            string_of(api.FPDFAnnot_GetOptionLabel, form, note, at)
            for at in range(api.FPDFAnnot_GetOptionCount(form, note))
            if api.FPDFAnnot_IsOptionSelected(form, note, at)
        ]
        stored = string_of(api.FPDFAnnot_GetFormFieldValue, form, note)
        return (", ".join(chosen) or stored or string_of(api.FPDFAnnot_GetStringValue, note, b"V")).strip()

    def _typed(self, note: Handle, kind: int, said: str) -> bool:
        if _appearance(note):
            return True
        if kind == api.FPDF_ANNOT_FREETEXT:
            rich = re.sub(r"<[^<>]*>", " ", string_of(api.FPDFAnnot_GetStringValue, note, b"RC"))
            self._found.typed.append((said or rich, _rect(note)))
        elif name := said or string_of(api.FPDFAnnot_GetStringValue, note, b"Name"):
            self._comment(name)
        return False

    def _line(self, note: Handle) -> None:
        """A level line may strike words out. Any other may cross them out or point at them."""
        start, end = api.FS_POINTF(), api.FS_POINTF()
        api.FPDFAnnot_GetLine(note, start, end)
        (left, right), (bottom, top) = sorted((start.x, end.x)), sorted((start.y, end.y))
        if top - bottom < _LINE / 3:
            self._found.strikes.append((left, bottom, right, top))
        else:
            self._remark("unread_content", "handwriting or another added mark was not read")

    def _comment(self, said: str, *, is_grave: bool = False) -> None:
        """One with a figure may correct the page, so a person must read it."""
        code = "unread_content" if is_grave or re.search(r"\d", said) else "hidden_comment"
        self._found.remarks.append(Remark.quoting(code, "a comment was not read as part of the text", said))

    def _remark(self, code: str, what: str) -> None:
        self._found.remarks.append(Remark(code, what))


def _appearance(note: Handle) -> str:
    return string_of(api.FPDFAnnot_GetAP, note, api.FPDF_ANNOT_APPEARANCEMODE_NORMAL)


def _rect(note: Handle) -> Box:
    rect = api.FS_RECTF()
    api.FPDFAnnot_GetRect(note, rect)
    (left, right), (bottom, top) = sorted((rect.left, rect.right)), sorted((rect.bottom, rect.top))
    return left, bottom, right, top


def _quads(note: Handle) -> list[Box]:
    quad = api.FS_QUADPOINTSF()
    boxes: list[Box] = []
    for number in range(api.FPDFAnnot_CountAttachmentPoints(note)):
        api.FPDFAnnot_GetAttachmentPoints(note, number, quad)
        xs, ys = (quad.x1, quad.x2, quad.x3, quad.x4), (quad.y1, quad.y2, quad.y3, quad.y4)
        boxes.append((min(xs), min(ys), max(xs), max(ys)))
    return boxes or [_rect(note)]


def _set_in(text: str, box: Box) -> list[Word]:
    """The text in lines that stay inside the box, and clear of the words on either side."""
    left, top, right, bottom = box
    is_one_line = bottom - top < 2 * _LINE
    letters = len(text) if is_one_line else int((right - left) / _LETTER)
    parts = [text] if is_one_line else text.splitlines()
    lines = [line for part in parts for line in textwrap.wrap(part, max(letters, 1), break_long_words=False)]
    height = min(_LINE, (bottom - top) / max(len(lines), 1))
    top = (top + bottom - height) / 2 if is_one_line else top
    start, end = left + 2 * _PADDING, right - 2 * _PADDING
    return [
        Word(line, start, top + at * height, min(start + len(line) * _LETTER, end), top + (at + 1) * height)
        for at, line in enumerate(lines)
    ]
