"""An equation written out on one line, so that two that differ never read alike: √(3), (a+b)/2, x^2."""

import re
from collections.abc import Callable

from ..markup import Element, find, find_all, is_on, name_of, value

ReadRun = Callable[[Element], str]

# Each {name} is the child of that name, in brackets unless it is a single figure or word.
_SHAPES = {
    "m:f": "{num}/{den}",
    "m:sSup": "{e}^{sup}",
    "m:sSub": "{e}_{sub}",
    "m:sSubSup": "{e}_{sub}^{sup}",
    "m:sPre": "_{sub}^{sup} {e}",
    "m:limLow": "{e}_{lim}",
    "m:limUpp": "{e}^{lim}",
    "m:func": "{fName} {e}",
    "m:bar": "‾{e}",
}
_MARKS = {"m:acc": "\u0302", "m:groupChr": "⏟", "m:nary": "∫"}
_SINGLE = re.compile(r"[\w.]*%?|\([^()]*\)")


def equation(element: Element | None, read_run: ReadRun) -> str:
    if element is None or (name := name_of(element)).endswith("Pr") or _is_left_out(element):
        return ""

    def part(child: str) -> str:
        text = equation(find(element, f"m:{child}"), read_run).strip()
        return text if _SINGLE.fullmatch(text) else f"({text})"

    def each(child: str) -> list[str]:
        return [equation(one, read_run) for one in find_all(element, child)]

    def setting(key: str, usual: str) -> str:
        written = value(element, f"{name}Pr/m:{key}", "m:val")
        return usual if written is None else written

    match name:
        case "m:r" | "w:r":
            return read_run(element)
        case "m:f" if setting("type", "") == "noBar":
            return f"{part('num')}¦{part('den')}"
        case _ if name in _SHAPES:
            return re.sub(r"{(\w+)}", lambda child: part(child[1]), _SHAPES[name])
        case "m:rad":
            degree = "" if is_on(element, "m:radPr/m:degHide", "m:val") else part("deg")
            return f"√({degree}&{part('e')})" if degree else f"√{part('e')}"
        case "m:d":
            return setting("begChr", "(") + setting("sepChr", "|").join(each("m:e")) + setting("endChr", ")")
        case "m:nary":
            limits = (sign + text for sign, key in (("_", "sub"), ("^", "sup")) if (text := part(key)))
            return f"{setting('chr', _MARKS[name])}{''.join(limits)} {part('e')}"
        case "m:acc" | "m:groupChr":
            return part("e") + setting("chr", _MARKS[name])
        case "m:m":
            return f"[{'; '.join(each('m:mr'))}]"
        case "m:mr" | "m:eqArr":
            return (", " if name == "m:mr" else "; ").join(each("m:e"))
        case _:
            return _joined([(name_of(child), equation(child, read_run)) for child in element])


def _joined(pieces: list[tuple[str, str]]) -> str:
    """A space keeps 1 and ½ from reading as 11/2, and x² and 3 as x^23."""
    text, was_run = "", True
    for name, piece in (one for one in pieces if one[1]):
        is_run = name in ("m:r", "w:r", "w:ins")
        touches = text[-1:].isalnum() and piece[0].isalnum() and not (is_run and was_run)
        text, was_run = text + " " * touches + piece, is_run
    return text


def _is_left_out(element: Element) -> bool:
    name = name_of(element)
    if name == "m:phant":
        return value(element, "m:phantPr/m:show", "m:val") in ("0", "false", "off")
    if name == "m:borderBox":
        return any(is_on(element, f"m:borderBoxPr/m:strike{way}", "m:val") for way in ("H", "BLTR", "TLBR"))
    return name in ("w:del", "w:moveFrom") or find(element, "*/m:ctrlPr/w:del") is not None
