"""What a form's controls and a MathML formula show."""

from ...characters import raised
from .cascade import Element
from .shown_elements import NOT_TEXT

_WITHOUT_WORDS = frozenset(
    ["hidden", "password", "submit", "reset", "button", "image", "file", "search", "color", "range"]
)
_MARKS = {"checkbox": ("☐", "☒"), "radio": ("☐", "☒")}
_UNSEEN_OPERATORS = str.maketrans("", "", "\u2061\u2062\u2063\u2064")


def control_text(element: Element) -> str:
    if element.tag == "select":
        options = list(element.iter("option"))
        chosen = [one for one in options if one.get("selected") is not None]
        shown = chosen if element.get("multiple") is not None else chosen[-1:] or options[:1]
        return ", ".join(one.get("label") or words_in(one) for one in shown)
    kind = element.get("type", "").lower()
    if kind in _MARKS:
        return _MARKS[kind][element.get("checked") is not None]
    return "" if kind in _WITHOUT_WORDS else element.get("value", "")


def words_in(element: Element) -> str:
    inner = (("" if one.tag in NOT_TEXT else words_in(one)) + (one.tail or "") for one in element)
    return (element.text or "") + "".join(inner)


def formula_text(element: Element) -> str:
    """On one line, with brackets wherever the layout grouped terms."""
    tag = str(element.tag).rpartition(":")[2]
    parts = [formula_text(one) for one in element if str(one.tag).rpartition(":")[2] not in NOT_TEXT]
    if not parts:
        text = (element.text or "").translate(_UNSEEN_OPERATORS).strip()
        return f" {text} " if tag == "mtext" or (tag == "mo" and text not in "%(),.") else text
    base, rest = parts[0], [_grouped(part) for part in parts[1:]]
    if tag == "mfrac":
        return "/".join([_grouped(base), *rest])
    if tag == "msqrt":
        return f"√{_grouped(''.join(parts))}"
    if tag == "mroot":
        return f"{_grouped(base)}^(1/{''.join(rest)})"
    if tag in ("msup", "mover"):
        return base + _power("".join(rest))
    if tag in ("msub", "munder", "msubsup", "munderover"):
        return f"{base}_{''.join(rest[:1])}{_power(''.join(rest[1:]))}"
    if tag == "mfenced":
        return f"{element.get('open', '(')}{', '.join(parts)}{element.get('close', ')')}"
    if tag == "menclose" and "strike" in element.get("notation", ""):
        return ""
    return {"mtable": "; ", "mtr": ", "}.get(tag, "").join(parts)


def _grouped(text: str) -> str:
    text = text.strip()
    return text if text.replace(".", "").isalnum() else f"({text})"


def _power(text: str) -> str:
    return raised(text) if text.isdigit() or not text else f"^{text}"
