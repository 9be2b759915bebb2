"""The signs that Symbol, Wingdings and their like draw in place of letters."""

import re

_PRIVATE = range(0xF020, 0xF100)


def _from(first: int, signs: str) -> dict[int, str]:
    return dict(enumerate(signs, first))


_SIGNS = {
    "symbol": _from(0x20, " !∀#∃%&∋()*+,-./0123456789:;<=>?≅ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ[∴]⊥_")
    | _from(0x60, "‾αβχδεφγηιϕκλμνοπθρστυϖωξψζ{|}~")
    | _from(0xA0, "€ϒ′≤/∞ƒ♣♦♥♠↔←↑→↓°±″≥×∝∂•÷≠≡≈…⏐⎯↵ℵℑℜ℘⊗⊕∅∩∪⊃⊇⊄⊂⊆∈∉∠∇®©™∏√⋅¬∧∨⇔⇐⇑⇒⇓")
    | _from(0xE0, "◊⟨®©™∑⎛⎜⎝⎡⎢⎣⎧⎨⎩⎪")
    | _from(0xF1, "⟩∫⌠⎮⌡⎞⎟⎠⎤⎥⎦⎫⎬⎭"),
    "wingdings": _from(0x20, " ✏✂✁")
    | _from(0x28, "☎✆✉✉")
    | _from(0x3F, "✍✍✌👌👍👎☜☞☝☟✋☺😐☹")
    | _from(0x6C, "●❍■□□❑❒⬧⧫◆❖•☒")
    | _from(0x80, "⓪①②③④⑤⑥⑦⑧⑨⑩⓿❶❷❸❹❺❻❼❽❾❿")
    | _from(0x9E, "·•▪○○○◉◎○•☐")
    | _from(0xAA, "✦★✶✴✹✵")
    | _from(0xD7, "⮘•")
    | _from(0xDF, "←→↑↓↖↗↙↘←→↑↓↖↗↙↘⇦⇨⇧⇩⬄⇳")
    | _from(0xFB, "✗✓☒☑"),
    "wingdings 2": _from(0x4F, "✗✓☒☑☒☒") | {0x20: " ", 0x2A: "☐", 0x97: "•", 0xA3: "☐"},
    "wingdings 3": _from(0x20, " ←→↑↓") | _from(0x70, "▲▼△▽◀▶◁▷") | {0x7D: "▶"},
    "webdings": _from(0x33, "◀▶▲▼") | {0x20: " ", 0x61: "✓", 0x63: "☐", 0x72: "✗"},
    "mt extra": {0x20: " "},
    "zapfdingbats": {0x20: " "} | _from(0x33, "✓✔✕✖✗✘"),
}
_OTHER_NAMES = {"symbolmt": "symbol", "symbol mt": "symbol", "standard symbols ps": "symbol"}
_UNKNOWN = re.compile("[\ue000-\uf8ff]")


def signs(text: str, font: str) -> str:
    """The text as the font draws it. A sign that is not known stays a private character of its own."""
    name = font.casefold().partition(";")[0]
    if (table := _SIGNS.get(_OTHER_NAMES.get(name, name))) is not None:
        return "".join(_sign(letter, table) for letter in text)
    if text.isascii():
        return text
    # Word falls back on Symbol for these where the run's own font lacks them.
    return "".join(_sign(one, _SIGNS["symbol"]) if ord(one) in _PRIVATE else one for one in text)


def sign(code: int, font: str) -> str:
    """A sign that is given by its number in a font."""
    name = font.casefold()
    if code in _PRIVATE and name and _OTHER_NAMES.get(name, name) not in _SIGNS:
        return chr(code)
    return signs(chr(code), font) if 0x20 <= code < 0xD800 or 0xE000 <= code < 0x110000 else "\uf000"


def has_unknown_sign(text: str) -> bool:
    return bool(_UNKNOWN.search(text))


def _sign(letter: str, table: dict[int, str]) -> str:
    code = ord(letter) - 0xF000 if ord(letter) in _PRIVATE else ord(letter)
    return letter if code > 0xFF or letter in "\t\n\xa0" else table.get(code, chr(0xF000 + code))
