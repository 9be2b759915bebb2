"""What an Excel workbook's styles do to the words of a cell."""

from openpyxl.styles.numbers import BUILTIN_FORMATS

from ...characters import raised
from .markup import Element, attribute, every, first, name_of, words_of
from .visible_cells import Look

# The numbered formats that follow the reader's own country are given as India writes them.
_BUILT_IN = {
    **dict.fromkeys((*range(27, 32), 36, *range(50, 59)), "d-m-yyyy"),
    **dict.fromkeys(range(32, 36), "h:mm"),
    **BUILTIN_FORMATS,
    **{number: BUILTIN_FORMATS[number].replace('"$"', "") for number in (5, 6, 7, 8, 42)},
    44: "#,##0.00;(#,##0.00);-",
}
_WHITE = "FFFFFF"
_NAMED_COLOURS = {"theme 0": _WHITE, "indexed 1": _WHITE, "indexed 9": _WHITE, "theme 1": "000000"}


def built_in_format(number: int) -> str:
    return _BUILT_IN.get(number, "General")


class Styles:
    def __init__(self, root: Element | None) -> None:
        codes = {attribute(one, "numFmtId"): attribute(one, "formatCode") for one in every(root, "numFmts/*")}
        fonts, fills = dict(enumerate(every(root, "fonts/*"))), dict(enumerate(every(root, "fills/*")))
        self._changes = dict(enumerate(every(root, "dxfs/dxf")))
        self._looks: dict[int, Look] = {}
        for at, style in enumerate(every(root, "cellXfs/xf")):
            number = attribute(style, "numFmtId", "0")
            font = fonts.get(int(attribute(style, "fontId", "0")))
            ink = _colour(first(font, "color"))
            paper = _paper(fills.get(int(attribute(style, "fillId", "0"))))
            code = codes.get(number) or built_in_format(int(number))
            self._looks[at] = Look(code, _is_struck(font), bool(ink) and ink == paper)

    def look(self, style: int) -> Look:
        return self._looks.get(style, Look())

    def alters_text(self, rule: Element) -> bool:
        """Whether a rule of conditional formatting does more than colour a cell."""
        change = (
            first(rule, "dxf")
            if rule.get("dxfId") is None
            else self._changes.get(int(rule.get("dxfId") or 0))
        )
        is_white = _colour(first(change, "font/color")) == _WHITE and first(change, "fill") is None
        code = attribute(first(change, "numFmt"), "formatCode", "General")
        return _is_struck(first(change, "font")) or is_white or code != "General"


def runs_of(string: Element, look: Look) -> tuple[str, bool]:
    """The words that are not struck out, and whether all were. A run's own font overrides the cell's."""
    kept, has_struck = list[str](), False
    for run in string:
        if name_of(run) not in ("t", "r"):
            continue
        font = first(run, "rPr") if len(run) else None
        text = words_of(first(run, "t")) if len(run) else run.text or ""
        if look.is_struck if font is None else _is_struck(font):
            has_struck = True
        else:
            is_raised = font is not None and attribute(first(font, "vertAlign"), "val") == "superscript"
            kept.append(raised(text) if is_raised else text)
    return "".join(kept), has_struck and not "".join(kept).strip()


def _is_struck(font: Element | None) -> bool:
    strike = first(font, "strike")
    return strike is not None and attribute(strike, "val") not in ("0", "false")


def _colour(colour: Element | None) -> str:
    """Equal for two colours that are surely the same. Empty where none is given."""
    named = next((f"{way} {at}" for way in ("theme", "indexed") if (at := attribute(colour, way))), "")
    tint = float(attribute(colour, "tint", "0"))
    return (attribute(colour, "rgb")[-6:].upper() or _NAMED_COLOURS.get(named, named)) + (
        str(tint) if tint else ""
    )


def _paper(fill: Element | None) -> str:
    pattern = attribute(first(fill, "patternFill"), "patternType", "none")
    if pattern == "solid":
        return _colour(first(fill, "patternFill/fgColor"))
    return _WHITE if pattern == "none" and first(fill, "gradientFill") is None else ""
