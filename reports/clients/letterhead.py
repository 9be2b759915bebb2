"""A firm's Word letterhead, with its placeholders filled in and all else as it was."""

import re
from collections.abc import Iterator, Mapping, Sequence
from copy import deepcopy
from typing import Literal, NamedTuple

from lxml import etree

from ...model.errors import UnreadableError
from ..tracked.markup import legible
from .letterhead_parts import Element, parsed, read_parts, serialised, story_names, zipped

PLACEHOLDERS = ("changes", "firm", "title", "date", "opening", "closing", "disclaimer")
_W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
_PLACEHOLDER = re.compile(r"\{\{\s*([^{}]{0,60}?)\s*\}\}")
_SPACE = "{http://www.w3.org/XML/1998/namespace}space"
# Word insists on the order of properties. Each of ours goes before the first of those that follow it.
_AFTER_SIZE = ("szCs", "highlight", "u", "effect", "bdr", "shd", "vertAlign", "rtl", "cs", "lang")
_AFTER_SPACING = ("ind", "contextualSpacing", "jc", "textAlignment", "outlineLvl", "rPr")
# In half points.
_SIZES = {"title": "28", "source": "17", "small": "16"}


class Line(NamedTuple):
    text: str
    kind: Literal["plain", "title", "change", "source", "small"] = "plain"


class Letterhead:
    def __init__(self, name: str, data: bytes) -> None:
        """Raises UnreadableError unless it is a Word file with no macros and one place for the changes."""
        self._name, self._parts = name, read_parts(name, data)
        stories = self._stories()
        found = [(one, mark[1].lower()) for story in stories.values() for one, mark in _marks(story)]
        self.placeholders = {word for _, word in found}
        if unknown := sorted(self.placeholders.difference(PLACEHOLDERS)):
            cause = (
                f"it has the placeholder {{{{ {unknown[0]} }}}}; those known are {', '.join(PLACEHOLDERS)}"
            )
            raise UnreadableError(name, cause)
        places = [one for one, word in found if word == "changes"]
        if len(places) != 1 or not _is_a_paragraph_of_the_body(places[0]):
            raise UnreadableError(
                name,
                "it must have {{ changes }} once, as a paragraph of its own, and not in a header, "
                "a footer or a text box",
            )

    def filled(self, lines: Sequence[Line], texts: Mapping[str, str]) -> bytes:
        """`lines` take the place of {{ changes }}, in its font; `texts` are for the other placeholders."""
        stories = self._stories()
        for story in stories.values():
            # From the end, so that the places of the earlier ones hold.
            for paragraph, mark in reversed(list(_marks(story))):
                if (word := mark[1].lower()) == "changes":
                    _replace_paragraph(paragraph, lines)
                else:
                    _replace_words(paragraph, mark.span(), texts[word])
        return zipped(self._parts | {name: serialised(story) for name, story in stories.items()})

    def _stories(self) -> dict[str, Element]:
        return {one: parsed(self._name, self._parts[one]) for one in story_names(self._name, self._parts)}


def _texts(paragraph: Element) -> list[Element]:
    """Not those of a text box that is anchored in it."""
    return [one for one in paragraph.iter(f"{_W}t") if next(one.iterancestors(f"{_W}p")) is paragraph]


def _words(paragraph: Element) -> str:
    """Word splits a word into runs wherever it was edited or spell-checked."""
    return "".join(one.text or "" for one in _texts(paragraph))


def _marks(story: Element) -> Iterator[tuple[Element, re.Match[str]]]:
    return ((one, mark) for one in story.iter(f"{_W}p") for mark in _PLACEHOLDER.finditer(_words(one)))


def _is_a_paragraph_of_the_body(paragraph: Element) -> bool:
    around = {one.tag for one in paragraph.iterancestors()}
    is_alone = _PLACEHOLDER.fullmatch(_words(paragraph).strip())
    return bool(is_alone) and f"{_W}body" in around and f"{_W}txbxContent" not in around


def _replace_words(paragraph: Element, span: tuple[int, int], text: str) -> None:
    (start, end), at = span, 0
    for node in _texts(paragraph):
        own = node.text or ""
        before, after = own[: max(start - at, 0)], own[max(end - at, 0) :]
        if at <= start < at + len(own):
            _set_text(node, before + legible(text) + after)
        elif start < at < end:
            _set_text(node, after)
        at += len(own)


def _set_text(node: Element, text: str) -> None:
    node.text, *more = text.split("\n")
    node.set(_SPACE, "preserve")
    for line in reversed(more):
        following = etree.Element(f"{_W}t", {_SPACE: "preserve"})
        following.text = line
        node.addnext(following)
        node.addnext(etree.Element(f"{_W}br"))


def _replace_paragraph(place: Element, lines: Sequence[Line]) -> None:
    """The paragraph itself stays, emptied, if a logo is anchored in it or it ends a section."""
    texts = _texts(place)
    run = next(one for one in texts if (one.text or "").strip()).getparent()
    font = run.find(f"{_W}rPr") if run is not None else None
    for line in lines:
        place.addprevious(_paragraph(line, place.find(f"{_W}pPr"), font))
    for one in texts:
        one.text = ""
    holds_more = any(True for _ in place.iter(f"{_W}drawing", f"{_W}pict", f"{_W}sectPr", f"{_W}br"))
    if not holds_more and (parent := place.getparent()) is not None:
        parent.remove(place)


def _paragraph(line: Line, layout: Element | None, font: Element | None) -> Element:
    paragraph = etree.Element(f"{_W}p")
    layout = etree.Element(f"{_W}pPr") if layout is None else deepcopy(layout)
    font = etree.Element(f"{_W}rPr") if font is None else deepcopy(font)
    for own in (*layout.findall(f"{_W}sectPr"), *layout.findall(f"{_W}pageBreakBefore")):
        layout.remove(own)
    _property(layout, "spacing", _AFTER_SPACING).set(f"{_W}after", "40" if line.kind == "change" else "180")
    if line.kind in _SIZES:
        _property(font, "sz", _AFTER_SIZE).set(f"{_W}val", _SIZES[line.kind])
    paragraph.append(layout)
    run = etree.SubElement(paragraph, f"{_W}r")
    run.append(font)
    _set_text(etree.SubElement(run, f"{_W}t"), legible(line.text))
    return paragraph


def _property(properties: Element, name: str, followers: Sequence[str]) -> Element:
    if (found := properties.find(_W + name)) is not None:
        return found
    tags = {_W + one for one in followers}
    place = next((at for at, one in enumerate(properties) if one.tag in tags), len(properties))
    properties.insert(place, made := etree.Element(_W + name))
    return made
