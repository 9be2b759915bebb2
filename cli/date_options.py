"""Days and months, as options give them."""

import calendar
import re
from datetime import date

from ..model.errors import CircdiffError


def days_of(option: str, written: str) -> tuple[date, date]:
    """The first and last day of a day or a month."""
    try:
        if re.fullmatch(r"\d{4}-\d\d", written):
            first = date.fromisoformat(f"{written}-01")
            return first, first.replace(day=calendar.monthrange(first.year, first.month)[1])
        return date.fromisoformat(written), date.fromisoformat(written)
    except ValueError:
        raise CircdiffError(
            f'{option} takes a day such as 2025-03-31 or a month such as 2025-03, not "{written}"'
        ) from None
