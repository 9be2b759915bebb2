"""A person's entries: what is asked for, and what the log keeps."""

import datetime as dt
from typing import Literal

from pydantic import ConfigDict

from .base import Frozen
from .circular import Amendment, Instrument, Obligation
from .entry_mark import Entered, EntryKind
from .facts import Fact

EntryState = Literal["in force", "waiting", "sent back", "withdrawn"]


class Draft(Frozen):
    """An entry as a person types it. What is left out stays as it was read.

    `item` is the id of the fact to confirm, edit, reject, correct or strike; `only` limits the entry to
    some of that fact's contracts. An empty `old` or `from_expiry` takes away the one that was read.
    With `in_words`, `new` is the clause's wording and not a figure.
    A deadline has `text` and `due`. To mend, give `number`, `issued` or `effective_date`. To merge, say
    that the contract `name` is the `same_as` another. To withdraw, give the number of the `entry`.
    """

    # FastAPI warns of a request's body whose building is deferred.
    model_config = ConfigDict(extra="forbid", defer_build=False)

    kind: EntryKind
    circular: str = ""
    why: str = ""
    item: str | None = None
    only: list[str] = []
    field: str | None = None
    term: str | None = None
    symbols: list[str] = []
    instrument: Instrument | Literal["both"] | None = None
    side: Literal["long", "short", "both"] | None = None
    old: str | None = None
    new: str | None = None
    in_words: bool = False
    increment: bool | None = None
    effective_date: dt.date | None = None
    from_expiry: str | None = None
    text: str | None = None
    due: dt.date | None = None
    number: str | None = None
    issued: dt.date | None = None
    name: str | None = None
    same_as: str | None = None
    exchange: str | None = None
    entry: int | None = None


class MendedHeading(Frozen):
    number: str | None = None
    issued: dt.date | None = None
    effective_date: dt.date | None = None


class OneContract(Frozen):
    """On this exchange, the contract called `name` is the one called `symbol`."""

    exchange: str
    name: str
    symbol: str


class Ruling(Frozen):
    """What an entry does. The log keeps this, so a key may be added and never renamed.

    It `overrules` some facts, the chosen one first, and leaves alone those of the same clause that stood
    `beside` them. A `change` that `is_a_term` mends a specification, and is no amendment.
    `item` is the id of the chosen fact, as the person was shown it.
    """

    kind: EntryKind
    item: str | None = None
    overrules: list[Fact] = []
    beside: list[Fact] = []
    change: Amendment | None = None
    is_a_term: bool = False
    deadline: Obligation | None = None
    heading: MendedHeading | None = None
    contract: OneContract | None = None
    withdraws: int | None = None


class HandEntry(Ruling, Entered):
    """An entry as it stands. Only one "in force" has any effect."""

    circular: str
    state: EntryState

    @property
    def mark(self) -> Entered:
        return Entered.model_validate(dict(self))


class HandEntries(Frozen):
    """The JSON of `circdiff record` and `circdiff entries`. `facts` are one circular's."""

    schema_version: Literal[1] = 1
    entries: list[HandEntry]
    facts: list[Fact] = []
    remarks: list[str] = []
    more: bool = False
