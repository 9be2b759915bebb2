"""Tell a list's markers from figures and letters that mean something."""

import re

_MARKER = re.compile(r"(?<![^\s:;])\(?(?P<name>\d{1,2}|[a-zA-Z]|[ivx]{2,4})(?P<close>[.)])(?=\s+\S)")
_ROMAN = ("i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii")
_CITES_BEFORE = re.compile(
    r"\b(?:in|at|is|be|by|per|see|under|clauses?|paras?|items?|points?|grade|type|annexure|no\.?)\s+$", re.I
)
_CITES_AFTER = re.compile(r"\s+(?:and|or|to|above|below)\b")


def find_list_markers(text: str) -> list[tuple[int, int]]:
    """Spans of markers: those that count up from the first, and one that opens the text.

    A lone "5." that ends a sentence, or the "(b)" of "see (b) above", is no marker.
    """
    # In a text of capitals, the markers may have been small letters.
    if text.isupper() and len(text.lower()) == len(text):
        text = text.lower()
    candidates = [match for match in _MARKER.finditer(text) if not _is_citation(text, match)]
    spans = {match.span() for match in candidates if match.start() == 0 and match["name"] in "1aAi"}
    open_runs: dict[tuple[str, str], tuple[int, re.Match[str]]] = {}
    for match in candidates:
        for style, place in _readings(match):
            last_place, last = open_runs.get((style, match["close"]), (0, None))
            # Word processors skip letters when a list is pasted in; they do not skip numbers.
            if last and (place == last_place + 1 or (style == "a" and 0 < place - last_place <= 2)):
                spans |= {last.span(), match.span()}
            elif place != 1 and not (style == "a" and place <= 3):
                continue
            open_runs[style, match["close"]] = (place, match)
    return sorted(spans)


def _is_citation(text: str, match: re.Match[str]) -> bool:
    before = text[max(0, match.start() - 12) : match.start()]
    return bool(_CITES_BEFORE.search(before) or _CITES_AFTER.match(text, match.end()))


def _readings(match: re.Match[str]) -> list[tuple[str, int]]:
    name = match["name"]
    if name.isdigit():
        return [("1", int(name))]
    readings = [("i", _ROMAN.index(name) + 1)] if name in _ROMAN else []
    if len(name) == 1:
        readings.append(("a" if name.islower() else "A", ord(name.lower()) - ord("a") + 1))
    return readings
