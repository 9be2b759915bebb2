"""The words on a page that are in force: not a watermark's, not struck out, and not drawn twice."""

import math
import re
import sys
from bisect import bisect
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from ctypes import byref, c_double
from itertools import takewhile

from .....model.limits import PAGE_CONTENT
from ...characters import raised
from ..geometry import Box, Rule, Rules, Upright, Word, strikes
from ..pdfium import (
    Handle,
    api,
    char_box,
    char_colour,
    char_matrix,
    char_origin,
    font_size,
    has_no_letter,
    pointer_to,
    utf16_of,
)
from .ligatures import LOST, mended, with_lost_signs_marked
from .painted_objects import channels_of, colour_of

# PDFium marks a hyphen at the end of a line with one of these, and leaves out the line break.
_HYPHENS = "\x02\ufffe"
_LINE = re.compile(rf"[^\s{_HYPHENS}](?:[^\r\n{_HYPHENS}]*[^\s{_HYPHENS}])?[{_HYPHENS}]?|[{_HYPHENS}]")
_WORD = re.compile(r"\S+")
_LATER_DIGITS = re.compile(r"\d\d*")
_HYPHEN = str.maketrans(dict.fromkeys(_HYPHENS, "-"))
_UNMAPPED = re.compile("[\x00\x01\x03-\x08\x0e-\x1f\ue000-\uf8ff\ufffd]")
_HYPHEN_IN_A_WORD = re.compile(f"[{_HYPHENS}](?=[a-z])")
_SAMPLES, _STAMP_LINES = 24, 5
# In quarter turns: a scan's text layer is a little askew, a watermark much more.
_ASKEW = 0.08
_QUARTER_TURN = math.pi / 2
# In points, and from 0 to 255: a watermark that is level is large and pale.
_LARGE = 30
_PALE = 140
# As shares of the size of the type.
_ASCENT, _DESCENT, _TALLEST_LETTER = 0.88, 0.27, 1.6
_RAISED = 0.2
_SAME_PLACE = 0.08
# A font may draw "ff" or "tt" as one sign, and then both letters have one place.
_JOINED_TWINS = ("f", "t")
# The hook of an f reaches over the space that follows it.
_OVERHANG = 0.08
# For each quarter turn: the signs that make the file's axes run along and down the text, and the side
# at which a letter ends.
_DIRECTIONS = ((1.0, -1.0, "right"), (1.0, 1.0, "top"), (-1.0, 1.0, "left"), (-1.0, -1.0, "bottom"))
# Makes a named tuple in half the time that its class takes.
_new: Callable[[type[Word], tuple[object, ...]], Word] = vars(tuple)["__new__"]


class TextLayer:
    def __init__(self, text_page: Handle) -> None:
        self._page = text_page
        self._rect = api.FS_RECTF()
        self._matrix = api.FS_MATRIX()
        self._x, self._y = c_double(), c_double()
        self._address = pointer_to(text_page)
        self._rect_at, self._matrix_at = byref(self._rect), byref(self._matrix)
        self._x_at, self._y_at = byref(self._x), byref(self._y)
        self.text = with_lost_signs_marked(self._with_true_hyphens(self._read()))
        places = range(0, len(self.text), len(self.text) // _SAMPLES + 1)
        self._samples = [at for at in places if not self.text[at].isspace() and self.text[at] not in _HYPHENS]
        turns = Counter(round(self._turns(at)) % 4 for at in self._samples)
        self.quarter_turns = turns.most_common(1)[0][0] if turns else 0

    def leave_out(self, places: Iterable[int]) -> None:
        letters = list(self.text)
        for at in places:
            letters[at] = "\n"
        self.text = "".join(letters)

    def is_unmapped(self) -> bool:
        """True if the fonts give codes in place of letters for much of the page."""
        codes = sum(
            has_no_letter(self._address, at) == 1 or bool(_UNMAPPED.match(self.text, at))
            for at in self._samples
        )
        return codes * 3 > len(self._samples)

    def words(self, upright: Upright, rules: Rules) -> list[Word]:
        self._upright, self._rules = upright, rules
        self._levels = [rule.at for rule in rules.level]
        x0, y0, _, _ = upright(0, 0, 0, 0)
        forwards, downwards, self._end_side = _DIRECTIONS[self.quarter_turns]
        along, down = (self._y, self._x) if self.quarter_turns % 2 else (self._x, self._y)
        self._axes = x0, forwards, along, y0, downwards, down
        self._lines = [line.span() for line in _LINE.finditer(self.text)]
        words: list[Word] = []
        for start, end in self._lines:
            whole = self._plain_run(start, end)
            if whole and self._fills_one_cell(whole):
                words.append(whole)
                continue
            if whole and not self._rules_through(whole) and (parts := self._parts_of(whole, start, end)):
                words += parts
                continue
            for one in _WORD.finditer(self.text, start, end):
                word = self._part_of(whole, one) if whole else self._plain_run(*one.span())
                words += [word] if word and not self._strikes(word) else self._letter_by_letter(*one.span())
        return words

    def added_lines(self) -> list[dict[range, list[Word]]]:
        """The first lines drawn and the last, with their places, if their type is unlike the page's own.

        It follows a call of `words`, and gives its words in the same view.
        """
        lines = self._lines
        found: list[dict[range, list[Word]]] = []
        for side in (lines[: -_STAMP_LINES - 2 : -1], lines[: _STAMP_LINES + 1]) if lines else ():
            look = self._look(side[0][0])
            alike = list(takewhile(lambda span, look=look: self._look(span[0]) == look, side))
            if len(alike) > _STAMP_LINES:
                continue
            others = [at for at in self._samples[::3] if not any(start <= at < end for start, end in alike)]
            if others and all(self._look(at) != look for at in others):
                found.append({range(*line): self._words_in(*line) for line in sorted(alike)})
        return found

    def _words_in(self, start: int, end: int) -> list[Word]:
        words = (self._plain_run(*found.span()) for found in _WORD.finditer(self.text, start, end))
        return [word for word in words if word]

    def _look(self, at: int) -> tuple[int, ...]:
        """The colour and the size of the type."""
        return *channels_of(char_colour, self._address, at), round(self._size(at) or 0)

    def _with_true_hyphens(self, text: str) -> str:
        """A sign that stands for no letter may have the very code of PDFium's hyphen."""

        def sign(found: re.Match[str]) -> str:
            return found[0] if api.FPDFText_IsHyphen(self._page, found.start()) == 1 else LOST

        return _HYPHEN_IN_A_WORD.sub(sign, text) if any(one in text for one in _HYPHENS) else text

    def _read(self) -> str:
        """One character for each of PDFium's character indices."""
        count = api.FPDFText_CountChars(self._page)
        PAGE_CONTENT.check(count)
        if count <= 0:
            return ""
        units = utf16_of(self._page, count)
        text = units.decode("utf-16-le", "replace")
        if len(text) == len(units) // 2 == count:
            return text
        # The text leaves out some characters and doubles others, so its indices are not PDFium's.
        codes = (api.FPDFText_GetUnicode(self._page, at) for at in range(count))
        return "".join(chr(min(code, sys.maxunicode)) for code in codes)

    def _turns(self, at: int) -> float:
        char_matrix(self._address, at, self._matrix_at)
        return math.atan2(self._matrix.b, self._matrix.a) / _QUARTER_TURN

    def _origin(self, at: int) -> tuple[float, float]:
        """Where the character starts, on its baseline."""
        char_origin(self._address, at, self._x_at, self._y_at)
        x0, forwards, along, y0, downwards, down = self._axes
        return x0 + forwards * along.value, y0 + downwards * down.value

    def _box(self, at: int) -> Box:
        rect = self._rect
        char_box(self._address, at, self._rect_at)
        return self._upright(rect.left, rect.bottom, rect.right, rect.top)

    def _size(self, at: int) -> float | None:
        """The size of the type; None for a watermark's."""
        turns = self._turns(at)
        size = math.hypot(self._matrix.c, self._matrix.d) * font_size(self._address, at)
        if turns and abs(turns - round(turns)) > _ASKEW:
            return None
        if size < _LARGE:
            return size
        lightness, alpha = colour_of(char_colour, self._address, at)
        return None if lightness > _PALE or alpha < 255 - _PALE / 2 else size

    def _plain_run(self, start: int, end: int) -> Word | None:
        """The characters as one piece, unless they leave their baseline or are a watermark's.

        Its height comes from the size of the type, since many fonts give no true box for a letter.
        """
        size = self._size(start)
        if size is None:
            return None
        left, base = self._origin(start)
        if abs(self._origin(end - 1)[1] - base) > _RAISED * size:
            return None
        for digits in _LATER_DIGITS.finditer(self.text, start + 1, end - 1):
            if abs(self._origin(digits.end() - 1)[1] - base) > _RAISED * size:
                return None
        last_left, top, right, bottom = self._box(end - 1)
        size = max(size, (bottom - top) / _TALLEST_LETTER)
        text = self._spelt(start, end)
        return Word(
            text, min(left, last_left), base - _ASCENT * size, max(right, left), base + _DESCENT * size
        )

    def _part_of(self, line: Word, found: re.Match[str]) -> Word | None:
        parts = self._parts_of(line, *found.span())
        return parts[0] if parts else self._plain_run(*found.span())

    def _parts_of(self, line: Word, start: int, end: int) -> list[Word] | None:
        """Words of a line that is plain at its ends and its figures. None if one leaves the line.

        It runs for every word of a page, and so calls nothing that it can do without.
        """
        _, _, top, _, bottom = line
        page, said, x_at, y_at, rect_at = self._address, self.text, self._x_at, self._y_at, self._rect_at
        x0, forwards, along, y0, downwards, down = self._axes
        rect, side = self._rect, self._end_side
        texts, end = said[start:end].split(), start
        words: list[Word] = []
        for text in texts:
            start = said.find(text, end)
            end = start + len(text)
            char_origin(page, start, x_at, y_at)
            if not top < y0 + downwards * down.value < bottom:
                return None
            char_box(page, end - 1, rect_at)
            left, right = x0 + forwards * along.value, x0 + forwards * getattr(rect, side)
            last = text[-1]
            if last == "f" and said[end : end + 1] == " ":
                right -= _OVERHANG * (bottom - top)
            if last in _HYPHENS or not text.isascii():
                text = self._spelt(start, end)
            words.append(_new(Word, (text, left, top, right if right > left else left, bottom)))
        return words

    def _spelt(self, start: int, end: int) -> str:
        text = self.text[start:end]
        if not text.isascii():
            # PDFium counts each half of a surrogate pair as a character.
            text = mended(text.encode("utf-16", "surrogatepass").decode("utf-16", "replace"))
        return text.translate(_HYPHEN) if text[-1] in _HYPHENS else text

    def _fills_one_cell(self, line: Word) -> bool:
        """A line inside a cell of a ruled table need not be taken apart, which is most of the work saved."""
        if len(self._rules.upright) <= 2:
            return False
        middle = (line.top + line.bottom) / 2
        walls = [rule.at for rule in self._rules.upright if rule.start < middle < rule.end]
        before = bisect(walls, line.left + 1)
        is_inside = len(walls) > 2 and 0 < before < len(walls) and walls[before] > line.right - 1
        return is_inside and not self._strikes(line)

    def _strikes(self, word: Word) -> list[Rule]:
        return [
            rule for rule in self._rules_through(word) if rule.start < word.right and rule.end > word.left
        ]

    def _rules_through(self, word: Word) -> list[Rule]:
        """Those at the height to strike it out, wherever across the page they are."""
        near = self._rules.level[bisect(self._levels, word.top) : bisect(self._levels, word.bottom)]
        return near and [rule for rule in near if strikes(rule, word.top, word.bottom)]

    def _letter_by_letter(self, start: int, end: int) -> list[Word]:
        if self._size(start) and round(self._turns(start)) % 4 != self.quarter_turns:
            # The head of a narrow column may be set on its side.
            lefts, tops, rights, bottoms = zip(self._box(start), self._box(end - 1), strict=True)
            middle = (min(tops) + max(bottoms)) / 2
            return [Word(self.text[start:end], min(lefts), middle - 2, max(rights), middle + 2)]
        letters = (self._plain_run(at, at + 1) for at in range(start, end))
        return list(_joined([one for one in letters if one and not self._is_struck(one)]))

    def _is_struck(self, letter: Word) -> bool:
        middle = (letter.left + letter.right) / 2
        return any(rule.start < middle < rule.end for rule in self._strikes(letter))


def _joined(letters: list[Word]) -> Iterator[Word]:
    """Letters as words: one drawn twice counts once, and a raised digit stays raised."""
    word: Word | None = None
    for index, letter in enumerate(letters):
        height = letter.bottom - letter.top
        earlier = letters[max(0, index - 30) : index]
        if earlier and earlier[-1] == letter and letter.text in _JOINED_TWINS:
            earlier.pop()
        if any(
            one.text == letter.text
            and abs(one.left - letter.left) + abs(one.top - letter.top) < _SAME_PLACE * height
            for one in earlier
        ):
            continue
        if word and -height < letter.left - word.right < height / 2 and letter.top < word.bottom:
            is_raised = word.bottom - letter.bottom > _RAISED * height
            text = word.text + (raised(letter.text) if is_raised else letter.text)
            word = Word(
                text,
                word.left,
                word.top if is_raised else letter.top,
                letter.right,
                max(word.bottom, letter.bottom),
            )
        else:
            yield from filter(None, [word])
            word = letter
    yield from filter(None, [word])
