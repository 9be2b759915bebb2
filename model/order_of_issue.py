"""Keys by which circulars sort."""

import re
from datetime import date

from .circular import Heading


def in_order_of_issue(circular: Heading) -> tuple[date, str]:
    return circular.date or date.min, in_natural_order(circular.number)


def in_natural_order(number: str | None) -> str:
    """A key by which number 9 sorts before number 10."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(9), number or "")
