"""The rows of a table that a sentence refers to by their serial numbers."""

import re

_ROW = r"\d{1,3}\b(?![.,]\d| ?%)"
_ROWS = rf"{_ROW}(?: ?(?:to|[-–]) ?{_ROW})?"
_CITED = re.compile(
    rf"\b(?:s|sr|sl|serial)\W*(?:nos?|numbers?)\W*({_ROWS}(?:(?:[ ,&]|and)+{_ROWS})*)", re.IGNORECASE
)


def rows_cited(text: str) -> set[int]:
    """Rows 1, 4, 5 and 6 for "at Sl. Nos. 1 and 4 to 6"."""
    runs = (re.findall(r"\d+", run) for cited in _CITED.findall(text) for run in re.findall(_ROWS, cited))
    return {row for ends in runs for row in range(int(ends[0]), int(ends[-1]) + 1)}


def is_a_cited_row(text: str, at: int) -> bool:
    """Whether the number that begins at this character is a row's, and so no value."""
    return any(cited.start(1) <= at < cited.end(1) for cited in _CITED.finditer(text))
