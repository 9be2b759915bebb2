"""Work out once, in the page's order, how each of its elements is shown."""

from typing import NamedTuple

from .appearance import WHITE, Appearance, takes_no_room, with_variables
from .cascade import Element, Style, styles_of
from .list_labels import Counters

# These show nothing, or only a site's menus and buttons.
NOT_TEXT = frozenset(
    "head title script style noscript noframes noembed template nav button datalist rp xml map param "  # noqa: SIM905
    "defs desc metadata symbol clippath mask annotation annotation-xml mphantom".split()
)


class Shown(NamedTuple):
    appearance: Appearance
    style: Style
    takes_room: bool
    marker: str = ""
    before: str = ""
    after: str = ""


def shown_elements(root: Element) -> dict[Element, Shown]:
    """Every element but those in NOT_TEXT and inside them."""
    styles, counters, shown = styles_of(root), Counters(), dict[Element, Shown]()

    def generated(element: Element, pseudo: str, around: Appearance, variables: Style) -> str:
        style = styles.get(element, {}).get(pseudo, {})
        if "content" not in style or around.is_gone:
            return ""
        style, _ = with_variables(style, variables)
        counters.apply(style, element)
        return counters.content(style["content"], element) if around.within(None, style).shows_words else ""

    def visit(element: Element, around: Appearance, variables: Style, is_counted: bool) -> None:
        own = styles.get(element, {})
        style, variables = with_variables(_presentation(element) | own.get(None, {}), variables)
        appearance, marker = around.within(element, style), ""
        takes_room = not takes_no_room(element, style)
        if is_counted := is_counted and takes_room:
            counters.enter(element, style)
        if (
            element.tag == "li"
            and style.get("display", "list-item") == "list-item"
            and appearance.shows_words
        ):
            marker = generated(element, "marker", appearance, variables).strip()
            marker = marker or counters.marker(element, appearance.list_style)
        before = generated(element, "before", appearance, variables)
        for child in element:
            if child.tag not in NOT_TEXT or _is_more_than_a_menu(child):
                visit(child, appearance, variables, is_counted)
        after = generated(element, "after", appearance, variables)
        counters.leave(element)
        shown[element] = Shown(appearance, style, takes_room, marker, before, after)

    # A style sheet that is kept elsewhere may put any colour behind white letters.
    is_styled_elsewhere = any("stylesheet" in link.get("rel", "").lower() for link in root.iter("link"))
    visit(root, Appearance(paper=None if is_styled_elsewhere else WHITE), {}, True)
    return shown


def _is_more_than_a_menu(element: Element) -> bool:
    """One that was never closed has the rest of the page inside it."""
    return element.tag in ("nav", "button") and element.find(".//table") is not None


def _presentation(element: Element) -> Style:
    """SVG gives these as attributes."""
    if element.tag not in ("svg", "g", "text", "tspan"):
        return {}
    names = ("display", "visibility", "opacity", "text-decoration")
    return {name: value for name in names if (value := element.get(name))}
