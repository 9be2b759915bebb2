"""Lift stamps off a page, so that their words do not run into the cells and lines beneath."""

import re
from collections.abc import Sequence

from ..geometry import Remark, Rules, Word, strikes

_SIGNED = re.compile(
    r"(?:Digitally signed|[Ee]-?[Ss]igned by|Signature (?:Not Verified|valid)|Validity unknown)"
    r"(?:[^\n]{0,80}\n){0,8}?[^\n]{0,40}\d\d:\d\d:\d\d[^\n]{0,16}(?:\n(?:[-+]\d\d|IST|Reason|Location)[^\n]{0,60})*"
)
_OFFICE_WORDS = """
    approved received certified true copy original verified signed digitally by confidential public internal
    final for information only on date dated inward outward no seal authorised authorized signatory checked
    jan feb mar apr may jun jul aug sep oct nov dec january february march april june july august september
    october november december
"""
_ROUTINE = frozenset(_OFFICE_WORDS.split())
# In points.
_REACH = 2.0
# As a share of a line's height.
_SPACE = 0.27


def signatures(text: str) -> list[range]:
    """Where the text holds the stamp of a digital signature: from its first words to its time."""
    if not any(cue in text for cue in ("igned", "Signature ", "Validity ")):
        return []
    return [range(*found.span()) for found in _SIGNED.finditer(text)]


def lies_across(stamp: Sequence[Word], words: Sequence[Word], rules: Rules) -> bool:
    """True if it is printed over other words or over a table's rules, as no part of the text would be."""
    if not stamp:
        return False
    said = " ".join(one.text for one in stamp)
    for phrase in _phrases(stamp):
        _, _, top, _, bottom = phrase
        near = [one for one in words if one.top < bottom and one.bottom > top and one.text not in said]
        if _is_crossed(phrase, rules) or any(_overprints(phrase, one) for one in near):
            return True
    return False


def remark_on(stamp: Sequence[Word]) -> Remark:
    """An office's routine stamp changes nothing. Any other must be read by a person."""
    said = " ".join(line.text for line in stamp)
    words = re.findall(r"[^\W\d_]+|%", said.casefold())
    code = "hidden_stamp" if words and _ROUTINE.issuperset(words) else "unread_content"
    return Remark.quoting(code, "a stamp across the text was left out", said)


def _phrases(words: Sequence[Word]) -> list[Word]:
    """Words that only a space divides. The cells of a row stand further apart."""
    phrases = [words[0]]
    for word in words[1:]:
        last = phrases[-1]
        if abs(word.top - last.top) < 1 and 0 <= word.left - last.right < _SPACE * (word.bottom - word.top):
            phrases[-1] = last._replace(right=word.right)
        else:
            phrases.append(word)
    return phrases


def _is_crossed(line: Word, rules: Rules) -> bool:
    middle = (line.top + line.bottom) / 2
    return any(
        line.left + _REACH < rule.at < line.right - _REACH and rule.start < middle < rule.end
        for rule in rules.upright
    ) or any(
        strikes(rule, line.top, line.bottom) and rule.start < line.left - 20 and rule.end > line.right
        for rule in rules.level
    )


def _overprints(line: Word, word: Word) -> bool:
    height = min(line.bottom - line.top, word.bottom - word.top)
    shared = min(line.bottom, word.bottom) - max(line.top, word.top)
    return shared > height / 2 and min(line.right, word.right) - max(line.left, word.left) > height / 2
