"""Fields, such as a cross-reference or a form's box. Their result is shown, and their code is not."""

import re
from dataclasses import dataclass

from ..markup import Element, find, find_all, is_on, value, whole_number
from .symbol_fonts import sign

_SHOW_NOTHING = frozenset(
    "ADDIN ADVANCE ASK BARCODE FORMTEXT HYPERLINK NUMPAGES PAGE PAGEREF PRINT PRIVATE RD SECTION "  # noqa: SIM905
    "SECTIONPAGES SET SHAPE TA TC TOC XE".split()
)
_COUNTED = frozenset(["AUTONUM", "AUTONUMLGL", "AUTONUMOUT"])


@dataclass(slots=True)
class Field:
    """`start` is the element that opens it, which holds a form field's settings."""

    start: Element
    code: str = ""
    has_result: bool = False

    @property
    def kind(self) -> str:
        return next(iter(self.code.upper().split()), "")

    @property
    def is_counted(self) -> bool:
        return self.kind in _COUNTED

    @property
    def choice(self) -> str | None:
        """The state of a check box or of a list to choose from. None for any other field."""
        if (box := find(self.start, "w:ffData/w:checkBox")) is not None:
            state = "w:default" if find(box, "w:checked") is None else "w:checked"
            return "☒ " if is_on(box, state) else "☐ "
        if (choices := find(self.start, "w:ffData/w:ddList")) is not None:
            entries = [value(one, ".") or "" for one in find_all(choices, "w:listEntry")]
            chosen = whole_number(value(choices, "w:result") or value(choices, "w:default"))
            return entries[chosen] if 0 <= chosen < len(entries) else ""
        return None

    def worked_out(self) -> str | None:
        """What a field with no stored result shows. None if only Word can tell."""
        words = self.code.split()
        if self.kind in ("MACROBUTTON", "GOTOBUTTON"):
            return " ".join(words[2:])
        if self.kind == "SYMBOL" and (
            code := re.search(r"\s(0[xX][0-9a-fA-F]{1,5}|[0-9]{1,6})\b", self.code)
        ):
            font = re.search(r'\\f\s*(?:"([^"]*)"|(\S+))', self.code)
            number = int(code[1], 16 if "x" in code[1].lower() else 10)
            return sign(number, font[1] or font[2] or "" if font else "")
        return "" if not words or self.kind in _SHOW_NOTHING else None
