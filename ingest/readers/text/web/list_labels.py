"""The numbers of lists, and the words that a style sheet puts before or after an element."""

# pyright: reportUnknownMemberType=false, reportUnknownVariableType=false, reportUnknownArgumentType=false

import re
from typing import Any, cast

import tinycss2

from .cascade import Element, Style

_TYPES = {"1": "decimal", "a": "lower-alpha", "A": "upper-alpha", "i": "lower-roman", "I": "upper-roman"}
_UNNUMBERED = frozenset(["none", "disc", "circle", "square", "disclosure-open", "disclosure-closed"])
_ROMAN = (
    (1000, "m"), (900, "cm"), (500, "d"), (400, "cd"), (100, "c"), (90, "xc"), (50, "l"), (40, "xl"),
    (10, "x"), (9, "ix"), (5, "v"), (4, "iv"), (1, "i"),
)  # fmt: skip
_COUNTER = re.compile(r"([a-z_][\w-]*)(?:\s+(-?\d{1,9}))?")
# Icon fonts draw their pictures for these.
_PRIVATE_USE = re.compile("[\ue000-\uf8ff]")


class Counters:
    """Told of each shown element in the page's order. A counter lasts until its parent is left."""

    def __init__(self) -> None:
        self._open: dict[str, list[tuple[Element | None, int]]] = {}

    def enter(self, element: Element, style: Style) -> None:
        parent = element.getparent()
        if element.tag in ("ol", "ul", "menu"):
            step = _step(element)
            start = _integer(element.get("start"), 1 if step > 0 else len(element.findall("li")))
            self._reset("list-item", element, start - step)
        elif element.tag == "li":
            self._set(
                "list-item", parent, _integer(element.get("value"), self._last("list-item") + _step(parent))
            )
        self.apply(style, parent)

    def apply(self, style: Style, parent: Element | None) -> None:
        for name, value in _COUNTER.findall(style.get("counter-reset", "")):
            self._reset(name, parent, int(value or 0))
        for name, value in _COUNTER.findall(style.get("counter-increment", "")):
            if name != "list-item":
                self._set(name, parent, self._last(name) + int(value or 1))
        for name, value in _COUNTER.findall(style.get("counter-set", "")):
            self._set(name, parent, int(value or 0))

    def leave(self, element: Element) -> None:
        for stack in self._open.values():
            while stack and stack[-1][0] is element:
                stack.pop()

    def marker(self, item: Element, list_style: str) -> str:
        """Empty for a bullet."""
        parent = next(item.iterancestors("ol", "ul", "menu"), None)
        usual = (
            "disc" if parent is None or parent.tag != "ol" else _TYPES.get(parent.get("type", ""), "decimal")
        )
        named = [word for word in list_style.split() if word not in ("inside", "outside", "inherit")]
        kind = named[0] if named else _TYPES.get(item.get("type", ""), usual)
        is_numbered = kind not in _UNNUMBERED and re.fullmatch("[a-z-]+", kind)
        return f"{_numeral(self._last('list-item'), kind)}." if is_numbered else ""

    def content(self, value: str, element: Element) -> str:
        text = ""
        for token in cast("list[Any]", tinycss2.parse_component_value_list(value)):
            if token == "/":
                break
            if token.type == "string":
                text += token.value
            elif token.type == "function":
                text += self._function(token, element)
        return _PRIVATE_USE.sub("", text)

    def _function(self, call: Any, element: Element) -> str:
        given: list[str] = [one.value for one in call.arguments if one.type in ("ident", "string")] or [""]
        name = given[0].lower()
        if call.lower_name == "attr":
            return str(dict(element.items()).get(name, ""))
        if call.lower_name == "counter":
            return _numeral(self._last(name), given[-1] if given[1:] else "")
        if call.lower_name == "counters" and given[1:]:
            kind = given[-1] if given[2:] else ""
            return given[1].join(_numeral(value, kind) for _, value in self._open.get(name, []))
        return ""

    def _last(self, name: str) -> int:
        return stack[-1][1] if (stack := self._open.get(name)) else 0

    def _reset(self, name: str, parent: Element | None, value: int) -> None:
        stack = self._open.setdefault(name, [])
        if stack and stack[-1][0] is parent:
            stack.pop()
        stack.append((parent, value))

    def _set(self, name: str, parent: Element | None, value: int) -> None:
        stack = self._open.setdefault(name, [])
        stack.append((stack.pop()[0] if stack else parent, value))


def _step(listing: Element | None) -> int:
    return 1 if listing is None or listing.get("reversed") is None else -1


def _integer(text: str | None, default: int) -> int:
    found = re.match(r"\s*(-?[0-9]{1,9})", text or "")
    return int(found[1]) if found else default


def _numeral(number: int, kind: str) -> str:
    text = ""
    if kind.endswith(("-alpha", "-latin")) and number > 0:
        while number:
            number, letter = divmod(number - 1, 26)
            text = chr(ord("a") + letter) + text
    elif kind.endswith("-roman") and 0 < number < 4000:
        for worth, letters in _ROMAN:
            count, number = divmod(number, worth)
            text += letters * count
    else:
        text = str(number).zfill(2 if kind == "decimal-leading-zero" else 1)
    return text.upper() if kind.startswith("upper") else text
