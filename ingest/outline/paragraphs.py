"""Join printed lines into paragraphs, and tell a clause's mark from a figure that only begins a line."""

import re
from bisect import bisect
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from ..broken_tables import is_finished, runs_on
from .clause_marks import BY_HUNDREDS, Mark, marks_at
from .lines_and_rows import Item
from .list_nesting import LEAP, Nesting
from .rule_numbers import rules_by_hundreds

_CITES = re.compile(
    r"(?:\b(?:clause|para(?:graph)?|regulation|rule|section|bye-?law|article|item|point|chapter|annexure)s?"
    r"|\b(?:nos?|rs|para|reg|sr)\.|\b(?:under|in|at|of|per|with|to|by|from|than|dated|see)|₹)$",
    re.IGNORECASE,
)
_ENDS_AN_ITEM = re.compile(r"(?:[;,] ?(?:and|or)[,;]?|[-–—\]])$")
_ENDS_A_SENTENCE = re.compile(r"[a-z]{4}\.$")
_OPENS = re.compile(
    r"Provided\b|Explanation\b|Note\s?\d*\s?:|[“\"‘'][^”\"’]{1,60}[”\"’'] (?:shall )?(?:mean|has|incl)"
)
_ENDS_A_REFERENCE = re.compile(r"[%,;]|(?:of|above|below|and|to)\b")
_VERB = re.compile(r"\b(?:shall|may|must|means|is|are|will|should|has|have|be)\b")
_ADDRESS, _REST_OF_ADDRESS = (
    re.compile(r"\W?(?:https?:|www\.)"),
    re.compile(r"^(?!http).*?(?:[/=_%#]|\.html?|\.pdf)|^\d+,\d+$"),
)
_WORD = re.compile(r"[^\W\d_]+(?:-[^\W\d_]+)*")
_LEADS_IN = re.compile(r"\b(?:following|follows|namely|below|under|requires|that)\b")
# In words. A title that ends in a colon is a label.
_LONGEST_TITLE, _LONGEST_LABEL = 24, 14
# In letters.
_NARROW_TEXT = range(40, 70)
# In lines: how far on a list's next mark is looked for.
_AHEAD = 120
# In ems: a letter, and the room that a line leaves when it plainly did not wrap.
_LETTER_WIDTH, _SHORT_LINE = 0.5, 8


@dataclass(slots=True)
class Unit:
    """A paragraph, with its mark if it has one; or the rows of a table. `depth` counts what it is within."""

    items: list[Item]
    text: str
    citation: str | None
    depth: int
    mark: Mark | None = None
    notes: list[str] = field(default_factory=list[str])


def units_of(items: Sequence[Item]) -> list[Unit]:
    """No list is open before the first item."""
    return _Joining(items).units()


def is_a_title(text: str) -> bool:
    """By its words alone, since type and spacing differ from one format to the next."""
    words = text.rstrip(":-– ")
    if not words or words.count(" ") >= _LONGEST_TITLE or words[0].islower():
        return False
    if words.endswith("?") or words.isupper():
        return True
    if words != text and (words.count(" ") >= _LONGEST_LABEL or _LEADS_IN.search(words)):
        return False
    return words[-1] not in ".;," and not (_VERB.search(words) or _ENDS_AN_ITEM.search(words))


class _Joining:
    def __init__(self, items: Sequence[Item]) -> None:
        self._items = items
        self._marks: list[tuple[list[Mark], str]] = [
            ([], "") if item.table else marks_at(item.text) for item in items
        ]
        for at, (mark, words) in rules_by_hundreds(items).items():
            self._marks[at] = [mark], words
        self._of_style: dict[tuple[str, str], list[tuple[int, Mark]]] = defaultdict(list)
        for at, (marks, _) in enumerate(self._marks):
            for mark in marks:
                self._of_style[mark.style].append((at, mark))
        self._nesting = Nesting()
        self._outermost: Unit | None = None
        self._units: list[Unit] = []

    def units(self) -> list[Unit]:
        for at, item in enumerate(self._items):
            last = self._units[-1] if self._units else None
            goes_on = bool(last and self._goes_on(last, item) and not self._is_a_heading(at))
            if mark := self._mark(at, goes_on):
                self._open(mark, at)
            elif last and goes_on:
                last.items.append(item)
                last.text = "" if item.table else self._joined(last.text, item.text)
            else:
                self._close_ended_lists(at)
                text = "" if item.table else item.text
                self._units.append(Unit([item], text, self._nesting.citation, self._nesting.depth))
            self._units[-1].notes += item.notes
        return self._units

    def _open(self, mark: Mark, at: int) -> None:
        """A clause may open with its first sub-clause: "4.2 (a) The member"."""
        rest = self._marks[at][1]
        is_led_in = bool(self._units and self._units[-1].mark)
        self._nesting.open(mark, is_titled=rest.isupper(), is_led_in=is_led_in)
        self._add(mark, rest, at)
        if len(self._nesting.lists) == 1:
            self._outermost = self._units[-1]
        inner, words = marks_at(rest)
        for one in inner:
            if one.is_first and one.is_punctuated and one.style != mark.style and self._goes_further(one, at):
                self._units[-1].text = ""
                self._nesting.open(one, is_titled=False, is_led_in=True)
                self._add(one, words, at)

    def _close_ended_lists(self, at: int) -> None:
        """A paragraph after a list's last item is the enclosing clause's, unless that item leads into it."""
        before, text = self._units[-1].text if self._units else "", self._items[at].text
        if self._is_a_heading(at) and self._ends_the_lists(at):
            self._nesting.lists.clear()
        if self._items[at].table or not before.endswith((".", ";")) or text.startswith(("Provided", "Expl")):
            return
        while len(self._nesting.lists) > 1:
            mark = self._nesting.lists[-1].mark
            if mark.kind == "figure" or self._goes_further(mark, at):
                return
            self._nesting.close()

    def _is_a_heading(self, at: int) -> bool:
        """True for a title on a line of its own after a sentence, even one that filled its last line."""
        if not (0 < at < len(self._items) - 1 and _ENDS_A_SENTENCE.search(self._items[at - 1].text[-5:])):
            return False
        item, below = self._items[at : at + 2]
        if item.table or self._marks[at][0] or not (item.text[0].isupper() and is_a_title(item.text)):
            return False
        is_whole_line = not item.printed or (below.printed and below.printed.gap) or below.table
        return bool(is_whole_line or not _had_to_wrap(item, below)) and not runs_on(item.text, below.text)

    def _ends_the_lists(self, at: int) -> bool:
        """False within a clause that has a title or a number such as 4.2, and if a list goes on below."""
        marks = [one.mark for one in self._nesting.lists]
        is_a_clause = any(len(one.path) > 1 or one.shape == BY_HUNDREDS for one in marks)
        is_titled = bool(
            marks and marks[0].kind != "bullet" and self._outermost and is_a_title(self._outermost.text)
        )
        if is_a_clause or is_titled:
            return False
        return not any(self._goes_further(one, at, reach=len(self._items)) for one in marks)

    def _add(self, mark: Mark, text: str, at: int) -> None:
        self._units.append(
            Unit([self._items[at]], text, self._nesting.citation, self._nesting.depth - 1, mark)
        )

    def _goes_on(self, unit: Unit, item: Item) -> bool:
        above = unit.items[-1]
        if above.table or item.table:
            return bool(above.table and item.table) and (above.table is item.table or above.page < item.page)
        if unit.mark and not unit.text:
            return unit.mark.kind != "part"
        before, after = above.text, item.text
        is_cut = not is_finished(before) and runs_on(before, after)
        if not (above.printed and item.printed):
            return is_cut and above.page < item.page
        if is_cut and (after[:1].islower() or not item.printed.gap) and not before.endswith(","):
            return True
        if is_finished(before) and _OPENS.match(after):
            return False
        had_to_wrap = _had_to_wrap(above, item)
        if above.page != item.page:
            return after[:1].islower() or (
                _room(above) < _LETTER_WIDTH if is_finished(before) else had_to_wrap
            )
        if item.printed.gap:
            return is_cut and had_to_wrap
        # A narrow column of text wraps well before the page's margin.
        is_narrow = _room(above) < _SHORT_LINE if above.page else len(before) in _NARROW_TEXT
        is_cut |= is_narrow and not is_finished(before) and not is_a_title(unit.text)
        return is_cut or (had_to_wrap and not (unit.text.isupper() and not after.isupper()))

    def _mark(self, at: int, goes_on: bool) -> Mark | None:
        marks, rest = self._marks[at]
        if not marks:
            return None
        if marks[0].shape == BY_HUNDREDS:
            return marks[0]
        before = self._items[at - 1].text if goes_on else ""
        is_mid_sentence = goes_on and not (is_finished(before) or _ENDS_AN_ITEM.search(before[-8:]))
        if _CITES.search(before[-14:]) and marks[0].kind != "bullet" and not self._stands_off(at):
            return None
        if marks[0].kind == "bullet":
            return None if is_mid_sentence and marks[0].printed in "-–*" else marks[0]
        if marks[0].kind == "part":
            return None if is_mid_sentence or (goes_on and self._items[at].text.endswith(".")) else marks[0]
        return self._in_sequence(marks, at, goes_on) or (None if goes_on else self._stray(marks, rest, at))

    def _stands_off(self, at: int) -> bool:
        above, item = self._items[at - 1 : at + 1]
        is_set_apart = item.printed and (item.printed.gap or len(item.printed.spans) == 2)
        return bool(is_set_apart) or (_room(above) > _SHORT_LINE and not _had_to_wrap(above, item))

    def _in_sequence(self, marks: Sequence[Mark], at: int, goes_on: bool) -> Mark | None:
        """The reading that goes on with an open list, or that opens one."""
        rest = self._marks[at][1]
        if not marks[0].is_punctuated and not _may_follow_a_bare_number(rest, marks[0]):
            return None
        opening = next((one for one in marks if one.is_first and self._goes_further(one, at)), None)
        places = [(place, one) for one in marks if (place := self._nesting.continued(one)) is not None]
        if not places or (opening and len(marks) > 1):
            return opening
        mark = max(places)[1]
        opens_a_sentence = rest[:1].isupper() and _ENDS_A_SENTENCE.search(self._items[at - 1].text[-5:])
        is_doubtful = (goes_on and not opens_a_sentence) or not (mark.is_punctuated or len(mark.path) > 1)
        return None if is_doubtful and self._comes_again(mark, at) else mark

    def _stray(self, marks: Sequence[Mark], rest: str, at: int) -> Mark | None:
        """A paragraph's mark that is out of sequence. A figure needs a neighbour, or it may be a value."""
        is_a_path = len(marks[0].path) > 1 and _may_follow_a_bare_number(rest, marks[0])
        if not (marks[0].is_punctuated or is_a_path):
            return None
        for mark in marks:
            if self._nesting.continued(mark, LEAP) is not None and not marks[0].is_first:
                return mark
        for mark in marks:
            if self._goes_further(mark, at, LEAP) or (mark.is_first and mark.is_punctuated):
                return mark
        if marks[0].kind == "figure":
            return marks[0] if len(marks[0].path) > 2 else None
        is_an_initial = marks[0].shape == ".A" and not rest.isupper()
        return None if is_an_initial else min(marks, key=lambda one: one.path)

    def _ahead(self, mark: Mark, at: int, reach: int = _AHEAD) -> Iterator[Mark]:
        alike = self._of_style[mark.style]
        start, end = (bisect(alike, place, key=lambda one: one[0]) for place in (at, at + reach - 1))
        return (alike[place][1] for place in range(start, end))

    def _goes_further(self, mark: Mark, at: int, leap: int = 1, reach: int = _AHEAD) -> bool:
        """True if the next mark of its style follows it."""
        following = (
            one
            for one in self._ahead(mark, at, reach)
            if one.is_punctuated or len(one.path) > 1 or not mark.is_punctuated
        )
        return any(one.follows(mark, leap) for _, one in zip(range(leap), following, strict=False))

    def _comes_again(self, mark: Mark, at: int) -> bool:
        following = next(self._ahead(mark, at), None)
        return bool(following and following.path == mark.path)

    @cached_property
    def _words(self) -> set[str]:
        return set(_WORD.findall(" ".join([item.text for item in self._items]).casefold()))

    def _joined(self, before: str, after: str) -> str:
        """A hyphen at a line's end goes if the text has the word whole elsewhere, and nowhere with it."""
        if _ADDRESS.match(before.rpartition(" ")[2]) and _REST_OF_ADDRESS.search(after.partition(" ")[0]):
            return before + after
        if not (before[-1:] in ("-", "/") and before[-2:-1].strip()):
            return f"{before} {after}".strip()
        head, tail = _WORD.findall(before[-40:])[-1:], _WORD.match(after)
        if before[-1] == "-" and before[-2].isalpha() and head and tail and after[:1].islower():
            whole, hyphened = (f"{head[0]}{sign}{tail[0]}".casefold() for sign in ("", "-"))
            if whole in self._words and hyphened not in self._words:
                return before[:-1] + after
        return before + after


def _room(line: Item) -> float:
    """In ems, between its end and the margin."""
    return (line.printed.margin - line.printed.spans[-1].right) / (line.em or 1) if line.printed else 0


def _had_to_wrap(line: Item, following: Item) -> bool:
    return _room(line) < (len(following.text.partition(" ")[0]) + 2) * _LETTER_WIDTH


def _may_follow_a_bare_number(words: str, mark: Mark) -> bool:
    """False for the rest of "12.5 of the Regulations", "2.5 per cent" and "5 March"."""
    if len(mark.path) == 1:
        return is_a_title(words) and words[0].isalpha() and not any(map(str.isdigit, words))
    if not words or _ENDS_A_REFERENCE.match(words):
        return not words
    return len(mark.path) > 2 or not (words[0].islower() or words[0].isdigit())
