"""What a content control shows where that is not the text stored inside it."""

import re
from collections.abc import Iterable

from ..markup import Element, attribute, find, is_on, words_in

# Only a plain path is followed, since an expression from a file could take any time.
_PLAIN_PATH = re.compile(r"(?:/@?[\w.:-]+(?:\[\d+\])?)+")
_PREFIX = re.compile(r"""xmlns:([\w.-]+)=['"]([^'"]+)['"]""")


def is_prompt(control: Element) -> bool:
    """Whether it is not filled in, and only asks for a value."""
    return is_on(control, "w:sdtPr/w:showingPlcHdr")


def is_bound(control: Element) -> bool:
    return all(find(control, f"w:sdtPr/{name}") is not None for name in ("w:text", "w:dataBinding"))


def bound_value(control: Element, stores: Iterable[Element]) -> str | None:
    """The value in the file's own data, which Word shows in place of the stored text."""
    binding = find(control, "w:sdtPr/w:dataBinding")
    path, prefixes = (
        attribute(binding, "w:xpath"),
        dict(_PREFIX.findall(attribute(binding, "w:prefixMappings"))),
    )
    if not _PLAIN_PATH.fullmatch(path) or not set(re.findall(r"([\w.-]+):", path)) <= set(prefixes):
        return None
    values = {str(store.xpath(f"string({path})", namespaces=prefixes)) for store in stores} - {""}
    return values.pop() if len(values) == 1 else None


def undrawn_box(control: Element) -> str | None:
    """The sign for a check box that has none stored."""
    box = find(control, "w:sdtPr/w14:checkbox")
    if box is None or words_in(control, "w:t") or find(control, ".//w:sym") is not None:
        return None
    return "☒" if is_on(box, "w14:checked", "w14:val") else "☐"
