"""Mend words in which a font joins two letters into one sign and does not say which they are."""

import re
from functools import lru_cache
from itertools import product

LOST = "\ufffd"
# Word's PDFs give the last two for the joined letters of Calibri.
_SIGN = "[\x00\x01\x03-\x08\x0b\x0c\x0e-\x1f\ue000-\uefff\uf001\uf002\uf100-\uf8ff\ufffd\u019f\u01a9]"
_SIGNS = re.compile(_SIGN)
_IN_A_WORD = re.compile(rf"(?<=[A-Za-z\d]){_SIGN}|{_SIGN}(?=[a-z\d%])")
_BROKEN_WORD = re.compile(rf"[A-Za-z]*+{LOST}[A-Za-z{LOST}]*")
_JOINED = ("fi", "fl", "ff", "ffi", "ffl", "ti", "tt", "ft", "tti", "tf")
_MOST_SIGNS = 2
# In letters: by how much one spelling must be better known than the next.
_LEAD = 3
# Words and parts of words that hold joined letters. A dash stands for the start or the end of the word.
_KNOWN = """
    -fictio -fifte -fift -figur -file -filing -fill -final -financ -find -fine- -fines- -fineness -finish
    -firm -first -fiscal -fit- -five -fix -field -fibre -fiber -filter -fiduci -fire- ific ified
    ifier benefi confi defin defici profi refin affirm affili affix affida offic effici suffic suffix diffic
    traffic prefix fulfil satisfi unfit -flag -flat -flex -float -floor -flow -fluct -flour -flake -flaw
    inflat influ reflec conflic inflow outflow overflow workflow briefl offlin affect afford affair effect
    effort differ offer -off- offset offence offshor -staff tariff suffer buffer coffee cutoff payoff
    ation ition ction ption ntion ution etion otion stion rtion ative ctive itive utive ntive ntial rtial
    itial ities rties ntit ntic ntif rtif notif notic ctic stic atic rticl rticip rticul ntin -until -time
    -timing -tick -title -tier -tin- -till- multi ultima estim activ ating cting sting tting rting nting
    iting eting uting lting -utili latil ratio ratif satis entire intima stitu stipul vestig negoti commoditi
    settl letter matter better mitted mittee mittanc attach atten attrib attract cotton bottom written
    specifies notifies certifies verifies modifies qualifies clarifies identifies critic
    pattern -after hereafter draft shift -left- -soft -lift -often portfol platform
"""
_PARTS = tuple(_KNOWN.split())


def with_lost_signs_marked(text: str) -> str:
    """As long as the text, with `LOST` for each sign in a word or figure that stands for no letter."""
    return _IN_A_WORD.sub(LOST, text) if _SIGNS.search(text) else text


def mended(text: str) -> str:
    """A word keeps its `LOST` unless one choice of letters clearly makes a known word of it."""
    return _BROKEN_WORD.sub(lambda word: _whole(word[0]), text)


@lru_cache(maxsize=1000)
def _whole(word: str) -> str:
    first, *rest = word.split(LOST)
    if len(rest) > _MOST_SIGNS or not word.strip(LOST):
        return word
    fits: list[tuple[int, str]] = [(0, word)]
    for choice in product(_JOINED, repeat=len(rest)):
        spelt, places = first, list[tuple[int, int]]()
        for letters, piece in zip(choice, rest, strict=True):
            places.append((len(spelt) + 1, len(spelt) + 1 + len(letters)))
            spelt += letters + piece
        fits.append((min(_known_length(f"-{spelt.lower()}-", *place) for place in places), spelt))
    (second, _), (best, spelt) = sorted(fits)[-2:]
    return spelt if best >= second + _LEAD else word


def _known_length(word: str, start: int, end: int) -> int:
    """Of the longest known part that takes in the letters from `start` to `end`."""
    around = (one for one in _PARTS if word.find(one, max(end - len(one), 0), start + len(one)) >= 0)
    return max(map(len, around), default=0)
