"""The text of an Outlook message that is kept as RTF, which mostly wraps HTML or plain text (MS-OXRTFEX)."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from ...characters import decode
from .bodies_and_files import Body

_TOKEN = re.compile(r"\\([a-zA-Z]+)(-?\d{1,9})? ?|((?:\\'[0-9a-fA-F]{2})+)|\\(.)|([{}])|([^\\{}\r\n]+)", re.S)
# What only a word processor can set out: tables, pictures, fields, lists, and struck or hidden text.
_LAID_OUT = re.compile(r"\\(?:trowd|pict|object|shp|footnote|super|strike|striked1|v|deleted|ls\d+|pn)\b")
_NO_TEXT = frozenset(["fonttbl", "colortbl", "stylesheet", "info", "pntext", "mhtmltag", "pict"])
_CHARACTERS = {
    "par": "\n", "line": "\n", "\n": "\n", "tab": "\t", "cell": "\t", "row": "\n",
    "emdash": "—", "endash": "–", "bullet": "•",
    "lquote": "‘", "rquote": "’", "ldblquote": "“", "rdblquote": "”", "~": " ", "_": "-",
    "emspace": " ", "enspace": " ", "\\": "\\", "{": "{", "}": "}",
}  # fmt: skip


@dataclass(slots=True)
class _Group:
    is_skipped: bool = False
    is_for_rtf_only: bool = False
    stand_ins: int = 1


def body_of(rtf: str) -> Body:
    """The HTML or the plain text in it; or the RTF itself, if its layout bears on what it says."""
    is_html = "\\fromhtml" in rtf[:200]
    text = "".join(_pieces(rtf)).encode("utf-16", "surrogatepass").decode("utf-16", "replace")
    if not is_html and _LAID_OUT.search(rtf):
        return Body(rtf, "rtf", text)
    return Body(text.rstrip("\0"), "html" if is_html else "plain")


def _pieces(rtf: str) -> Iterator[str]:
    page = re.search(r"\\ansicpg(\d+)", rtf[:200])
    groups, to_skip = [_Group()], 0
    for token in _TOKEN.finditer(rtf):
        word, number, escaped, symbol, brace, text = token.groups()
        group = groups[-1]
        if brace:
            groups.append(replace(group)) if brace == "{" else groups.pop()
            if not groups:
                return
        elif word in _NO_TEXT or (symbol == "*" and not rtf.startswith("\\htmltag", token.end())):
            group.is_skipped = True
        elif word == "htmlrtf":
            group.is_for_rtf_only = number != "0"
        elif word == "uc":
            group.stand_ins = int(number or 0)
        elif group.is_skipped or group.is_for_rtf_only:
            continue
        elif word == "u" and number:
            yield chr(int(number) % 2**16)
            to_skip = group.stand_ins
            continue
        elif escaped:
            coded = bytes.fromhex(escaped.replace("\\'", ""))[to_skip:]
            yield decode(coded, f"cp{page[1] if page else 1252}") or ""
        else:
            yield text[to_skip:] if text else _CHARACTERS.get(word or symbol, "")
        to_skip = 0
