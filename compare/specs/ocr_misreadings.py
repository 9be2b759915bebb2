"""Tell a difference that OCR's usual confusions explain from a change."""

from functools import cache

from ...model.report import Change, Comparison, edits_of

# What is printed, and what OCR makes of it. No digit stands for another digit, or for nothing.
_SIGNS = {
    "0": "o O D Q",
    "1": "l I i | ! ]",
    "2": "Z z",
    "5": "S s",
    "6": "b G",
    "7": "T ?",
    "8": "B &",
    "9": "g q",
    "O": "0",
    "I": "1 l | !",
    "l": "1 I | !",
    "S": "5 $",
    "B": "8",
    "Z": "2",
    "/": "I l | I/ /I l/ /l",
    "±": "+ t",
    "≥": ">",
    "≤": "<",
    "₹": "% = z Z €",
}
# One letter for another makes another grade or class, so these count only in a word of some length.
_LETTERS = {
    "a": "o e",
    "b": "o h",
    "c": "e o",
    "cl": "d",
    "d": "cl",
    "e": "c o",
    "f": "t",
    "h": "b n",
    "i": "l j 1",
    "l": "i t",
    "m": "rn nn in",
    "n": "r ri",
    "o": "0 c e",
    "rn": "m",
    "t": "f l",
    "u": "v",
    "v": "y",
    "w": "vv",
    "y": "v",
    "C": "G",
    "G": "C",
    "O": "Q D",
    "Q": "O",
}
# What OCR makes of a bullet, a speck or the remains of a rule.
_SPECKS = "=_|~«»¢°"
_SHORTEST_WORD, _LONGEST_EDIT = 3, 80


def with_misreadings_apart(comparison: Comparison) -> Comparison:
    """Those changes move to `to_check` in which every edit may be a misreading of a picture."""
    to_check = [change for change in comparison.changes if _may_be_misread(change)]
    return comparison.but(
        changes=[one for one in comparison.changes if one not in to_check], to_check=to_check
    )


def is_misreading(printed: str, read: str) -> bool:
    """True if OCR's usual confusions turn the one into the other."""
    printed, read = "".join(printed.split()), "".join(read.split())
    if max(len(printed), len(read)) > _LONGEST_EDIT:
        return False
    tables = (_SIGNS, _LETTERS) if len(printed) >= _SHORTEST_WORD else (_SIGNS,)
    slips = [(true, one) for table in tables for true, false in table.items() for one in false.split()]
    slips += [("", speck) for speck in _SPECKS]

    @cache
    def explains(at: int, to: int) -> bool:
        if (at, to) == (len(printed), len(read)):
            return True
        if (
            at < len(printed)
            and printed[at].lower() == read[to : to + 1].lower()
            and explains(at + 1, to + 1)
        ):
            return True
        return any(
            printed.startswith(true, at)
            and read.startswith(false, to)
            and explains(at + len(true), to + len(false))
            for true, false in slips
        )

    return explains(0, 0)


def _may_be_misread(change: Change) -> bool:
    old_is_ocr, new_is_ocr = (bool(one and one.ocr) for one in (change.old_source, change.new_source))
    edits = edits_of(change.redline)
    return bool(edits) and all(
        (new_is_ocr and is_misreading(old, new)) or (old_is_ocr and is_misreading(new, old))
        for old, new in edits
    )
