"""The labels that Word puts before numbered paragraphs, counted as Word counts them."""

import re
from functools import cache
from typing import NamedTuple

from .inline.symbol_fonts import signs
from .markup import Element, attribute, find, find_all, is_on, value, whole_number
from .numerals import numeral
from .styles import Styles

_LEVELS = range(9)
_LONGEST_PATTERN = 255
# A tick or a box before a line says something. Any other bullet only marks the line.
_TELLING_BULLETS = frozenset("✓✔✗✘☐☑☒")


class _Level(NamedTuple):
    """`restarts_after` is the deepest level, counted from 1, whose paragraphs start this one again."""

    kind: str
    pattern: str
    start: int
    restarts_after: int
    is_legal: bool
    style: str | None


class _List(NamedTuple):
    """Lists with one `definition` share their counts. `restarts` holds for a level's first use here."""

    definition: str
    levels: dict[int, _Level]
    restarts: dict[int, int]


class Numbering:
    def __init__(self, root: Element | None, styles: Styles) -> None:
        self._styles = styles
        self._definitions = {
            attribute(one, "w:abstractNumId"): one for one in find_all(root, "w:abstractNum")
        }
        self._instances = {attribute(one, "w:numId"): one for one in find_all(root, "w:num")}
        self._list = cache(self._read_list)
        self._counts: dict[str, dict[int, int]] = {}

    def next_label(self, properties: Element | None) -> str:
        """Counts a paragraph with these properties, and gives its label: "" if it has none."""
        chain = self._styles.chain(value(properties, "w:pStyle"), "paragraph")
        holders = [find(properties, "w:numPr"), *(find(style, "w:pPr/w:numPr") for style in chain)]
        key, depth = (
            next(filter(None, (value(one, n) for one in holders)), "") for n in ("w:numId", "w:ilvl")
        )
        if not (found := self._list(key)):
            return ""
        level = whole_number(depth)
        if value(holders[0], "w:ilvl") is None:
            names = [attribute(style, "w:styleId") for style in chain]
            level = next((n for name in names for n, one in found.levels.items() if one.style == name), level)
        return _label(found, level, self._count(found, level)) if level in found.levels else ""

    def _count(self, found: _List, level: int) -> dict[int, int]:
        counts = self._counts.setdefault(found.definition, {})
        following = counts[level] + 1 if level in counts else found.levels[level].start
        counts[level] = found.restarts.pop(level, following)
        for other, one in found.levels.items():
            if other < level and other not in counts:
                counts[other] = found.restarts.pop(other, one.start)
            elif other > level and level < one.restarts_after:
                counts.pop(other, None)
        return counts

    def _read_list(self, key: str) -> _List | None:
        if key == "0" or (instance := self._instances.get(key)) is None:
            return None
        name = value(instance, "w:abstractNumId") or ""
        if link := value(self._definitions.get(name), "w:numStyleLink"):
            style = next(iter(self._styles.chain(link, "numbering")), None)
            lender = self._instances.get(value(style, "w:pPr/w:numPr/w:numId") or "")
            name = value(lender, "w:abstractNumId") or name
        written = [
            *find_all(self._definitions.get(name), "w:lvl"),
            *find_all(instance, "w:lvlOverride/w:lvl"),
        ]
        levels = {_depth(one): _level(one) for one in written if _depth(one) in _LEVELS}
        restarts = {
            _depth(one): whole_number(start)
            for one in find_all(instance, "w:lvlOverride")
            if (start := value(one, "w:startOverride")) and _depth(one) in levels
        }
        levels |= {depth: levels[depth]._replace(start=start) for depth, start in restarts.items()}
        return _List(name, levels, restarts)


def _depth(element: Element) -> int:
    return whole_number(attribute(element, "w:ilvl"))


def _level(element: Element) -> _Level:
    kind, pattern = value(element, "w:numFmt") or "decimal", value(element, "w:lvlText") or ""
    if kind == "custom" and (value(element, "w:numFmt", "w:format") or "").startswith("0"):
        kind = "decimalZero"
    if kind == "bullet" and pattern.strip():
        drawn = signs(pattern, value(element, "w:rPr/w:rFonts", "w:ascii") or "")
        pattern = drawn if drawn in _TELLING_BULLETS or re.search(r"\w[\w.)]", drawn) else "•"
    return _Level(
        kind,
        "" if is_on(element, "w:rPr/w:vanish") else pattern[:_LONGEST_PATTERN],
        whole_number(value(element, "w:start")),
        whole_number(value(element, "w:lvlRestart"), len(_LEVELS)),
        is_on(element, "w:isLgl"),
        value(element, "w:pStyle"),
    )


def _label(found: _List, level: int, counts: dict[int, int]) -> str:
    own = found.levels[level]

    def shown(place: re.Match[str]) -> str:
        if (depth := int(place[1]) - 1) not in counts or depth not in found.levels:
            return ""
        kind = found.levels[depth].kind
        return numeral(counts[depth], "decimal" if own.is_legal and kind != "decimalZero" else kind)

    return re.sub("%([1-9])", shown, own.pattern).strip()
