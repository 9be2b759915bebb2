"""The marks that number a clause or name a part, and which of them follows which."""

import re
from typing import Literal, NamedTuple

Kind = Literal["figure", "letter", "roman", "bullet", "part"]
# A number and what was inserted after it: "3A" is (3, "A").
Step = tuple[int, str]

_FIGURES = re.compile(
    r"(?P<path>(?:[A-Z]\.?(?=\d+\.\d))?\d{1,3}[A-Z]{0,2}(?:\.\d{1,3}[A-Z]{0,2})*)"
    r"(?:(?P<end>\.\)|[.)])(?:\s+|$|(?=[A-Z“\"‘(][a-zA-Z]))|\s+|$)"
)
# "Rule 9.02", and the "41201.B." that runs a chapter's number into its rule's.
_RULE = re.compile(
    r"(?:(?:Rule|RULE) (?P<path>\d{1,3}\.\d{1,3})\.?|(?P<long>\d{5,6})\.(?:(?P<sub>[A-Z])\.)?)"
    r"(?:\s+(?=[A-Z])|$)"
)
# Such a number is a mark only in a text whose rules run so. `BY_HUNDREDS` is the shape of that mark.
RULE_NUMBER = re.compile(r"(?:(?:Rule|RULE) )?(?P<number>[1-9]\d{2,3})(?P<inserted>[A-Z]{0,2})\.?")
BY_HUNDREDS = "101"
_GLUED = re.compile(r"(?P<path>\d{1,3}(?:\.\d{1,3})+)(?P<end>)(?=[A-Z][a-z]{2})")
_BRACKETED = re.compile(r"\(\s?(\d{1,3}[A-Za-z]?|[a-z]{1,6}|[A-Z]{1,5})\s?\)\.?(?:\s+|$|(?=[A-Za-z“\"‘(]))")
_LETTERS = re.compile(r"([a-z]{1,6}|[A-Z]{1,5})(\.\)|[.)])(?:\s+|$|(?=[A-Z][a-z]{2}))")
_BULLET = re.compile(r"[•▪●◦■□➢➤►✓❖·\ue000-\uf8ff]\s*|[-–*o]\s+(?=[^\W\d]|[“\"‘(])")
_PARTS = {"annexure": 0, "annex": 0, "appendix": 0, "schedule": 1, "exhibit": 1, "part": 2, "chapter": 3}
_PART = re.compile(
    rf"(?P<name>(?i:{'|'.join(_PARTS)}))(?![a-zA-Z])[\s:–—-]*"
    r"(?P<number>[‘'\"“]?(?:\d{1,3}[A-Z]?(?:\.\d+)*|[IVXL]+[A-Z]?|[A-Z]\d{0,2})\b[’'\"”]?)?(?P<end>[\s:.–—-]*)"
)
_ROMAN = re.compile(r"(xc|xl|l?x{0,3})(ix|iv|v?i{0,3})")
_TENS = ("", "x", "xx", "xxx", "xl", "l", "lx", "lxx", "lxxx", "xc")
_UNITS = ("", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix")
_STEP = re.compile(r"(\d+)([A-Za-z]*)")


class Mark(NamedTuple):
    """One reading of a mark. The marks of one list have the same `kind` and `shape`."""

    printed: str
    kind: Kind
    shape: str
    path: tuple[Step, ...] = ()

    @property
    def style(self) -> tuple[Kind, str]:
        return self.kind, self.shape

    @property
    def is_first(self) -> bool:
        return not self.path or self.path[-1] in ((0, ""), (1, ""))

    @property
    def is_punctuated(self) -> bool:
        return self.printed[-1] in ".)"

    @property
    def rank(self) -> int:
        """Of a part: it stands within those of a lower rank."""
        return _PARTS[self.shape]

    def follows(self, last: "Mark", leap: int = 1) -> bool:
        """True if it comes next in that list, or opens the list below. `leap` allows for omitted ones."""
        if self.style != last.style or not self.path:
            return False
        for at, (step, was) in enumerate(zip(self.path, last.path, strict=False)):
            if step != was:
                is_next = was < step and step[0] - was[0] <= (0 if step[1] and leap == 1 else leap)
                return is_next and all(number <= leap for number, _ in self.path[at + 1 :])
        below = self.path[len(last.path) :]
        return bool(below) and all(number <= leap for number, _ in below)


def marks_at(text: str) -> tuple[list[Mark], str]:
    """Each reading of the mark that the text opens with, and the words after it. "(i)" has two readings."""
    # An amendment's bracket may open before the number of the clause that it inserts.
    bracket, bare = ("[", text[1:]) if text[:1] == "[" else ("", text)
    if found := _FIGURES.match(bare) or _GLUED.match(bare):
        path = tuple((int(number), more) for number, more in _STEP.findall(found["path"]))
        shape = ")" if ")" in (found["end"] or "") and len(path) == 1 else "."
        marks = [Mark(found[0].strip(), "figure", shape, path)]
    elif found := _RULE.match(bare):
        steps = [int(one) for one in (found["path"] or found["long"]).split(".")]
        steps += [ord(letter) - ord("A") + 1 for letter in found["sub"] or ""]
        marks = [Mark(found[0].strip(), "figure", ".", tuple((step, "") for step in steps))]
    elif found := _BRACKETED.match(bare):
        marks = _readings(found[0].strip(), found[1], "()")
    elif found := _LETTERS.match(bare):
        marks = _readings(found[0].strip(), found[1], found[2][-1])
    elif found := _BULLET.match(bare):
        marks = [Mark(found[0].strip(), "bullet", found[0].strip())]
    elif (found := _PART.match(bare)) and _names_a_part(found):
        marks = [Mark(found[0].rstrip(" :.–—-"), "part", found["name"].lower())]
    else:
        return [], text
    return marks, bracket + bare[found.end() :] if marks else text


def is_a_mark(text: str) -> bool:
    if len(text) == 1 or (text.startswith("R") and RULE_NUMBER.fullmatch(text)):
        return True
    marks, rest = marks_at(text)
    return bool(marks) and marks[0].kind != "part" and (not rest or is_a_mark(rest))


def _names_a_part(found: re.Match[str]) -> bool:
    """False for a sentence that only begins with one, such as "Annexure A lists them"."""
    rest = found.string[found.end() :]
    if not found["name"][0].isupper():
        return False
    if not found["number"]:
        return _PARTS[found["name"].lower()] < 2 and (not rest or bool(found["end"].strip()))
    return not rest or ((rest[0].isupper() or rest[0] in '([“"') and not rest.endswith((".", ";", ",")))


def _readings(printed: str, body: str, brackets: str) -> list[Mark]:
    if step := _STEP.fullmatch(body):
        return [Mark(printed, "figure", brackets, ((int(step[1]), step[2]),))]
    shape, small = brackets + ("A" if body.isupper() else "a"), body.lower()
    place = ord(small[0]) - ord("a") + 1
    steps: list[tuple[Kind, Step]] = []
    if roman := _ROMAN.fullmatch(small):
        steps.append(("roman", (10 * _TENS.index(roman[1]) + _UNITS.index(roman[2]), "")))
    if len(set(small)) == 1 and len(small) <= 2:
        steps.append(("letter", (place + 26 * (len(small) - 1), "")))
    if len(small) == 2 and brackets == "()" and body.islower() and not roman:
        steps.append(("letter", (place, small[1])))
    return [Mark(printed, kind, shape, (step,)) for kind, step in steps]
