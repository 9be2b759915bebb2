"""A page's paragraphs and tables in the order that a browser shows them, and what could not be read."""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from .....model.base import Caution, Source
from .....model.limits import NESTING
from ....document import Block, Cell, Paragraph, Table
from ...characters import raised, tidy
from ...embedded_pictures import read_picture
from ...layout.merged_cells import Spanning, lay_out
from .cascade import Element
from .form_controls import control_text, formula_text
from .pictures_and_frames import FRAMES, data_of, filled_by_scripts, is_site_margin, is_speck, may_hold_words
from .shown_elements import shown_elements

Locate = Callable[[Element], Source]

_BLOCKS = (
    "p div br li ul ol dl dt dd h1 h2 h3 h4 h5 h6 hr pre blockquote section article header footer main aside "
    "center caption address form details summary figure figcaption fieldset legend dialog menu hgroup text"
)
_DISPLAYS = {
    **dict.fromkeys(_BLOCKS.split(), "block"),
    **dict.fromkeys(("td", "th"), "table-cell"),
    "tr": "table-row",
    "table": "table",
}
_GROUP_ORDER = {"thead": 0, "tfoot": 2}
_LONGEST_QUOTE = 60


class _Marker(NamedTuple):
    """A list item's number, which waits for the item's first words."""

    text: str


# An element among the pieces ends a paragraph and owns the next.
_Piece = str | _Marker | Block | Element


class Flow:
    def __init__(self, root: Element, locate: Locate, *, numbers_lists: bool) -> None:
        self._root, self._locate, self._numbers_lists = root, locate, numbers_lists
        self._shown = shown_elements(root)
        self._warnings: list[Caution] = []

    def blocks(self, element: Element) -> list[Block]:
        blocks: list[Block] = []
        words, markers, owner = list[str](), list[str](), element
        for piece in (*self._pieces(element), element):
            if isinstance(piece, str):
                words.append(piece)
            elif isinstance(piece, _Marker):
                markers = [*markers, piece.text] if piece.text else []
            else:
                if text := tidy("".join(words)):
                    blocks.append(Paragraph(" ".join([*markers, text]), self._locate(owner)))
                    markers = []
                words = []
                if isinstance(piece, Paragraph | Table):
                    blocks.append(piece)
                else:
                    owner = piece
        return blocks

    def warnings(self) -> list[Caution]:
        """Ask after `blocks`."""
        if (place := next(filled_by_scripts(self._root, self._shown), None)) is not None:
            self._unread(place, "unread_content", "what a script writes into the page")
        hidden = [
            (element, words)
            for element, shown in self._shown.items()
            if shown.appearance.is_hidden and not is_site_margin(element)
            if (
                words := " ".join("".join([element.text or "", *(one.tail or "" for one in element)]).split())
            )
        ]
        if not hidden:
            return self._warnings
        element, words = next((one for one in hidden if re.search(r"\d", one[1])), hidden[0])
        message = f"words that the page hides were left out, such as “{words[:_LONGEST_QUOTE]}”."
        return [*self._warnings, Caution(code="hidden_text", message=f"{self._locate(element)}: {message}")]

    def _unread(self, element: Element, code: str, what: str) -> None:
        advice = "Open the page in a browser and print it to PDF."
        message = f"{self._locate(element)}: {what} was not read. {advice}"
        self._warnings.append(Caution(code=code, message=message))

    def _display(self, element: Element) -> str:
        """A table's own elements keep their parts, however a style lays them out."""
        usual = _DISPLAYS.get(element.tag, "inline")
        if usual.startswith("table") or element.tag == "br":
            return usual
        return self._shown[element].style.get("display", usual)

    def _children(self, element: Element) -> list[Element]:
        return [one for one in element if one in self._shown and self._shown[one].takes_room]

    def _pieces(self, element: Element, but: frozenset[Element] = frozenset()) -> Iterator[_Piece]:
        shown = self._shown[element]
        shows_words = shown.appearance.shows_words
        yield shown.before + (element.text or "") * shows_words
        for child in element:
            if child in self._shown and child not in but and not self._shown[child].appearance.is_gone:
                yield from self._pieces_of_child(child, element, but)
            yield (child.tail or "") * shows_words
        yield shown.after

    def _pieces_of_child(self, child: Element, parent: Element, but: frozenset[Element]) -> Iterator[_Piece]:
        shown, display = self._shown[child], self._display(child)
        if child.tag in FRAMES or child.tag in (
            "img",
            "image",
            "input",
            "select",
            "math",
            "m:math",
            "mml:math",
        ):
            yield from self._replaced(child) if shown.appearance.shows_words else ()
        elif display in ("table", "inline-table"):
            yield from self._table(child, parent)
        elif child.tag == "sup" or shown.style.get("vertical-align") == "super":
            yield from (raised(one) if isinstance(one, str) else one for one in self._pieces(child, but))
        elif display.startswith(("inline", "contents")):
            gap = " " * (child.tag == "textarea" or display not in ("inline", "contents"))
            yield from (gap, *self._pieces(child, but), gap)
        elif shown.marker and self._numbers_lists:
            yield from (child, _Marker(shown.marker), *self._pieces(child, but), parent, _Marker(""))
        else:
            yield from (child, *self._pieces(child, but), parent)

    def _replaced(self, element: Element) -> Iterator[_Piece]:
        if element.tag in ("input", "select"):
            text = control_text(element)
            yield f" {text} " if text in ("☐", "☒") else text
        elif element.tag.endswith("math"):
            yield formula_text(element)
        elif element.tag not in FRAMES:
            yield from self._picture(element)
        elif not (is_speck(element, self._shown[element]) or is_site_margin(element)):
            self._unread(element, "unread_content", FRAMES[element.tag])

    def _picture(self, element: Element) -> Iterator[_Piece]:
        address = next(
            filter(None, map(element.get, ("src", "href"))), dict(element.items()).get("xlink:href", "")
        )
        shown, data, description = self._shown[element], data_of(str(address)), element.get("alt", "")
        # A picture that an e-mail holds has been put in its place. One that it lacks shows nothing.
        if is_speck(element, shown) or str(address).lower().startswith("cid:"):
            return
        if data is not None and b"<svg" not in data[:1000]:
            blocks, warnings = read_picture(data, self._locate(element))
            self._warnings += warnings
            yield from blocks
            if blocks:
                return
        elif may_hold_words(element, shown) and not is_site_margin(element):
            self._unread(element, "unread_picture", "a picture that may hold words or a table")
        else:
            return
        if re.search(r"\d\s?%|[\d₹]\s\w|^\s*[\d.,]+\s*$", description):
            yield description

    def _table(self, table: Element, parent: Element) -> Iterator[_Piece]:
        """A caption, and whatever else stands in no cell, is shown above the table."""
        around = (one for one in table.iterancestors() if self._display(one) == "table")
        NESTING.check(1 + sum(1 for _ in around))
        groups = sorted(self._children(table), key=lambda one: _GROUP_ORDER.get(one.tag, 1))
        rows = [(row, list(self._find("table-cell", self._children(row)))) for row in self._rows(groups)]
        yield from (
            table,
            *self._pieces(table, frozenset(cell for _, cells in rows for cell in cells)),
            parent,
        )
        laid = lay_out(([self._cell(cell) for cell in cells], self._locate(row)) for row, cells in rows)
        if laid:
            self._blank_collapsed_columns(table, laid)
            yield laid

    def _rows(self, groups: list[Element]) -> Iterator[Element]:
        """Cells that stand in no row make one of their parent."""
        has_bare_cells = False
        for element in groups:
            display, parent = self._display(element), element.getparent()
            if display == "table-row":
                yield element
            elif display == "table-cell" and not has_bare_cells and parent is not None:
                has_bare_cells = True
                yield parent
            elif not display.endswith(("table", "table-cell")):
                yield from self._rows(self._children(element))

    def _find(self, display: str, elements: list[Element]) -> Iterator[Element]:
        for element in elements:
            if (own := self._display(element)) == display:
                yield element
            elif own not in ("table", "table-row"):
                yield from self._find(display, self._children(element))

    def _cell(self, element: Element) -> Spanning:
        cell = Cell([one.text if isinstance(one, Paragraph) else one for one in self.blocks(element)])
        across, down = (_span(element, name) for name in ("colspan", "rowspan"))
        return Spanning(cell, across, down)

    def _blank_collapsed_columns(self, table: Element, laid: Table) -> None:
        start = 0
        for column in (*table.findall("col"), *table.findall("colgroup/col")):
            end = start + _span(column, "span")
            if self._shown[column].style.get("visibility") == "collapse":
                for row in laid.rows:
                    row.cells[start:end] = [Cell() for _ in row.cells[start:end]]
                message = f"{self._locate(column)}: a column that the page hides was left out."
                self._warnings.append(Caution(code="hidden_columns", message=message))
            start = end


def _span(element: Element, name: str) -> int:
    found = re.match(r"\s*([0-9]{1,9})", element.get(name, ""))
    return int(found[1]) if found else 1
