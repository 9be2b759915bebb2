"""Pictures, frames and scripts: what a page shows that is not in its own words."""

import base64
import binascii
import re
from collections.abc import Iterator, Mapping
from urllib.parse import unquote_to_bytes

from .cascade import Element, pixels
from .form_controls import words_in
from .shown_elements import Shown

FRAMES = {
    "iframe": "a frame", "frame": "a frame", "object": "an embedded document", "video": "a video",
    "embed": "an embedded document", "applet": "an embedded program",
    "canvas": "a drawing that a script makes",
}  # fmt: skip
_ORNAMENT = re.compile(
    r"(?<![a-z])(?:logo|icon|ico|banner|spacer|bullet|arrow|emblem|seal|sign|signature|letterhead|header"
    r"|footer|divider|pixel|blank|print|facebook|twitter|linkedin|youtube|instagram)s?(?![a-z])|logo",
    re.IGNORECASE,
)
# In pixels.
_SMALLEST_WITH_WORDS, _SMALLEST_TABLE = 8, (200, 60)
_WRITES = re.compile(
    r"\.(?:inner(?:HTML|Text)|outerHTML|textContent|value)\s*\+?=(?!=)"
    r"|\.(?:html|text|load|append|appendChild|insertRow|insertAdjacent\w+|replaceChildren|[dD]ataTable)\("
)
_WRITES_IN_PLACE = re.compile(r"document\.write(?:ln)?\((?!.{0,40}(?:<scr|%3Cscr|Date\(|getFullYear))")
_NAMED = re.compile(r"""["'#.]([A-Za-z][\w-]*)(?=["' ])""")
_APPLICATIONS = frozenset(["root", "app", "__next", "__nuxt", "app-root"])
_FEWEST_LETTERS = 80


def data_of(address: str) -> bytes | None:
    """The bytes in a data: address. None for any other."""
    head, _, body = address.strip().partition(",")
    if not head.lower().startswith("data:"):
        return None
    data = unquote_to_bytes(body)
    try:
        return base64.b64decode(data + b"==") if head.lower().endswith("base64") else data
    except binascii.Error:
        return b""


def is_speck(element: Element, shown: Shown) -> bool:
    return any(side is not None and side < _SMALLEST_WITH_WORDS for side in _size(element, shown))


def may_hold_words(picture: Element, shown: Shown) -> bool:
    """For a picture that is kept elsewhere, so that only its name, size and place can tell."""
    name = picture.get("src", "").partition("?")[0].rpartition("/")[2]
    names = " ".join([name, *(picture.get(one, "")[:200] for one in ("alt", "class", "id"))])
    if is_speck(picture, shown) or _ORNAMENT.search(names):
        return False
    sides = zip(_size(picture, shown), _SMALLEST_TABLE, strict=True)
    is_small = any(side is not None and side < least for side, least in sides)
    around = {one.tag for one in picture.iterancestors()}
    return not is_small or ("a" not in around and bool(around & {"td", "p", "li"}))


def is_site_margin(element: Element) -> bool:
    return next(element.iterancestors("header", "footer", "aside"), None) is not None


def _size(element: Element, shown: Shown) -> list[float | None]:
    return [pixels(shown.style.get(side) or element.get(side, "")) for side in ("width", "height")]


def filled_by_scripts(root: Element, shown: Mapping[Element, Shown]) -> Iterator[Element]:
    """The places whose words a script may write. A script that counts visits or opens menus has none."""
    scripts = [one for one in root.iter("script") if "json" not in one.get("type", "")]
    if not scripts:
        return
    if len("".join(words_in(root).split())) < _FEWEST_LETTERS and root.find(".//table") is None:
        yield scripts[0]
    codes = [one.text or "" for one in scripts]
    for script, code in zip(scripts, codes, strict=True):
        parent = script.getparent()
        if parent in shown and _WRITES_IN_PLACE.search(code) and not is_site_margin(script):
            yield script
    named = {name for code in codes if _WRITES.search(code) for name in _NAMED.findall(code)}
    for element, own in shown.items():
        names = {element.get("id", ""), *element.get("class", "").split()}
        is_named = bool(names & named) or element.tag in named & {"table", "tbody", "td"}
        is_mount = element.tag == "tbody" or bool({element.get("id"), element.tag} & _APPLICATIONS)
        if (is_named or is_mount) and not own.appearance.is_hidden and not is_site_margin(element):
            words = words_in(element).strip()
            is_waiting = not words or words.lower().startswith(("loading", "please wait", "…", "..."))
            if is_waiting or (is_named and (element.tag in ("td", "table") or re.search(r"\d", words))):
                yield element
