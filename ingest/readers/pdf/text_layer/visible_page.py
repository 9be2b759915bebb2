"""The words and rules that a person sees on a page, taken from its text and not from its image."""

import re

from ..geometry import PageContent, Remark, Rules, Upright, Word, upright_view
from ..layout.ruled_tables import merged
from ..pdfium import Handle, text_page_of
from ..scans.pictures_among_text import may_stand_in_a_line
from .annotations import Annotations
from .drawn_letters import spell_something
from .hidden_text import HiddenText
from .ligatures import LOST
from .painted_objects import PageObjects
from .rules_and_shapes import Drawing
from .stamps import lies_across, remark_on, signatures
from .words import TextLayer

A_SCAN = "it is a scan"

# A scan may carry a stamp or a page number as text.
_FEW_LETTERS, _STAMP_LETTERS = 40, 300
_MANY_CURVES, _MANY_SHAPES = 1500, 200
_HIDDEN = Remark("hidden_text", "text that cannot be seen on the page was left out")
_OUTLINES = Remark("unread_content", "letters or figures that are drawn as shapes were not read")
# A letterhead in a script whose font gives only codes is no loss.
_WITH_A_LOST_SIGN = re.compile(rf"[a-z]{LOST}[a-z]|[a-z]{{2}}{LOST}|{LOST}[a-z]{{2}}|\d{LOST}|{LOST}[\d%]")


def seen_on(page: Handle, added: Annotations, *, has_layers: bool, word_by_word: bool = False) -> PageContent:
    objects = PageObjects(page, annotated=added.are_drawn_in)
    left, bottom, right, top = box = page.get_bbox()
    hidden = HiddenText(page, objects, box, has_layers=has_layers)
    area = max((right - left) * (top - bottom), 1)
    has_scanners_text = hidden.share > 0.5 and objects.picture_area() > area / 2
    remarks = list(added.remarks)
    if not has_scanners_text and hidden.take_off():
        remarks.append(_HIDDEN)
    with text_page_of(page) as text_page:
        layer = TextLayer(text_page)
        if places := hidden.letters(text_page):
            layer.leave_out(places)
        upright, width, height = upright_view(box, layer.quarter_turns)
        drawing = Drawing(objects, upright, added.strikes)
        rules = merged(drawing.rules)
        word_by_word = word_by_word or may_stand_in_a_line(drawing.pictures)
        words = _unstamped(layer, upright, rules, remarks, word_by_word=word_by_word) + added.words(upright)
        content = PageContent(width, height, words, rules, quarter_turns=layer.quarter_turns, remarks=remarks)
        content.ocr = has_scanners_text
        content.doubt = A_SCAN if has_scanners_text else _doubt(layer, drawing, objects, area)
    content.pictures, content.picture_objects = drawing.pictures, list(drawing.picture_objects)
    if content.doubt:
        remarks += (
            [Remark("unread_content", "fields or notes typed on the scan were not read")]
            if added.typed
            else []
        )
    else:
        remarks += [_OUTLINES] if spell_something(drawing.letter_shapes, height) else []
        if lost := [word.text for word in words if LOST in word.text and _WITH_A_LOST_SIGN.search(word.text)]:
            said = " ".join(piece for text in lost for piece in text.split() if LOST in piece)
            remarks.append(
                Remark.quoting("unread_content", "a font does not say which letters it draws", said)
            )
    return content


def _unstamped(
    layer: TextLayer, upright: Upright, rules: Rules, remarks: list[Remark], *, word_by_word: bool
) -> list[Word]:
    walls = Rules(rules.level, []) if word_by_word else rules
    for signature in signatures(layer.text):
        layer.leave_out(signature)
    words = layer.words(upright, walls)
    for lines in layer.added_lines():
        if lies_across(stamp := [word for line in lines.values() for word in line], words, rules):
            remarks.append(remark_on(stamp))
            layer.leave_out(at for places in lines for at in places)
            words = layer.words(upright, walls)
    return words


def _doubt(layer: TextLayer, drawing: Drawing, objects: PageObjects, area: float) -> str | None:
    letters = len(layer.text)
    if layer.is_unmapped():
        return "its fonts do not say which letters they draw"
    pictured = objects.picture_area() / area if letters < _STAMP_LETTERS else 0
    if (letters < _FEW_LETTERS and pictured > 0.15) or (letters < _STAMP_LETTERS and pictured > 0.6):
        return A_SCAN
    is_all_shapes = letters < _FEW_LETTERS and drawing.count_curves() > _MANY_CURVES
    if is_all_shapes or len(drawing.letter_shapes) > max(2 * letters, _MANY_SHAPES):
        return "its text is drawn as shapes"
    return None
