"""Saved web pages, and the pieces of HTML that PDF-to-text tools leave in their output."""

# lxml's stubs leave its HTML elements untyped.
# pyright: reportUnknownMemberType=false, reportUnknownVariableType=false, reportPrivateUsage=false

import re

from lxml import etree

from ....model.base import Source
from ....model.limits import ELEMENTS
from ...document import Block, Document
from ..characters import decode
from .web.cascade import Element
from .web.text_flow import Flow, Locate

_CHARSET = re.compile(rb"charset\s*=\s*[\"']?([\w-]+)", re.IGNORECASE)
# A browser shows what follows these, and lxml drops it.
_END_OF_PAGE = re.compile(r"</(?:body|html) *>", re.IGNORECASE)


def read_html(data: bytes, file: str) -> Document:
    declared = _CHARSET.search(data[:4000])
    name = declared[1].decode().lower() if declared else None
    # Browsers read Latin-1 as Windows-1252, so pages that declare the one are written in the other.
    markup = decode(data, "cp1252" if name in ("iso-8859-1", "latin1") else name) or ""

    def locate(element: Element) -> Source:
        last = element
        while (child := next(last.iterchildren(reversed=True), None)) is not None:
            last = child
        first, end = (line if isinstance(line := one.sourceline, int) else 1 for one in (element, last))
        return Source(file=file, lines=(first, max(first, end)))

    root = _parsed(markup)
    flow = Flow(root, locate, numbers_lists=True)
    blocks = flow.blocks(root)
    return Document(file, blocks, warnings=flow.warnings(), is_web_page=True)


def blocks_of(markup: str, locate: Locate) -> list[Block]:
    """The paragraphs and tables in a piece of markup. A list's numbers are already in its words."""
    root = _parsed(markup)
    return Flow(root, locate, numbers_lists=False).blocks(root)


def _parsed(markup: str) -> Element:
    # Without `huge_tree`, lxml silently drops all that follows a picture of 10 MB or 256 open elements.
    parser = etree.HTMLParser(encoding="utf-8", remove_comments=True, remove_pis=True, huge_tree=True)
    root = etree.fromstring(_END_OF_PAGE.sub("", markup).encode("utf-8", "replace") or b" ", parser)
    if root is None:  # pyright: ignore[reportUnnecessaryComparison]
        return etree.Element("html")
    _check_depth(root)
    return root


def _check_depth(root: Element) -> None:
    depth = 0
    for event, _ in etree.iterwalk(root, events=("start", "end")):
        depth += 1 if event == "start" else -1
        ELEMENTS.check(depth)
