"""The mark on whatever a person entered."""

import datetime as dt
from typing import Annotated, Literal

from pydantic import Field

from .base import Frozen

EntryKind = Literal[
    "confirm", "edit", "reject", "correct", "strike", "add", "deadline", "mend", "merge", "withdraw"
]


class Entered(Frozen):
    """Who entered something, when and why. `number` is its line in the log; `words` say what it did."""

    number: int
    kind: EntryKind
    who: str
    at: dt.datetime
    why: str
    approved_by: str | None = None
    words: str = ""


def _is_unmarked(mark: object) -> bool:
    return not mark


# What circdiff read for itself has no such key in JSON.
Mark = Annotated[Entered | None, Field(exclude_if=_is_unmarked)]
Marks = Annotated[dict[str, Entered], Field(exclude_if=_is_unmarked)]
AllMarks = Annotated[list[Entered], Field(exclude_if=_is_unmarked)]
