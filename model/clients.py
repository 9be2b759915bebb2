"""What a firm tells its clients: a notice of changes, and what a change means in money."""

import datetime as dt
from typing import Literal

from .base import Frozen, Number


class ToldChange(Frozen):
    """A change in a client's words. Its `id` differs as soon as its `words` or its `source` do.

    `source` names the circular and its date. With `held_back`, which says why, no notice can have it.
    `cautions` are for whoever chooses it, such as "not reviewed". They are no part of a notice.
    """

    id: str
    circular: str
    words: str
    source: str
    held_back: str | None = None
    cautions: list[str] = []


class ChangesToTell(Frozen):
    """The changes that a notice can be made from. `more` if there is another page."""

    schema_version: Literal[1] = 1
    changes: list[ToldChange]
    more: bool = False


class Notice(Frozen):
    """A notice for clients. `opening`, `closing` and `disclaimer` are the firm's own paragraphs."""

    schema_version: Literal[1] = 1
    firm: str
    title: str
    date: dt.date
    opening: list[str]
    changes: list[ToldChange]
    closing: list[str]
    disclaimer: list[str]


class PerLot(Frozen):
    """What a change does to the margin on one lot, or to one lot's value.

    `before` and `after` are null where only the `difference` is known. A margin that is newly imposed has
    only `after`. `working` is the arithmetic, a line at a time.
    """

    what: str
    field: str
    effective_date: dt.date | None
    before: Number | None
    after: Number | None
    difference: Number | None
    is_minimum: bool = False
    words: str
    working: list[str]
    notes: list[str] = []


class InMoney(Frozen):
    """A circular's margin and lot changes to one contract, at a price for each `per`, such as "10 grams".

    Without a `price` there are no `sums`. `currency` is null if the terms name none, and none was typed.
    """

    schema_version: Literal[1] = 1
    circular: str
    symbol: str
    currency: str | None
    per: str
    price: Number | None
    sums: list[PerLot]


class NoticeTemplate(Frozen):
    """The firm's own words and layout. `mail` is its HTML template, and `letterhead` its Word file's name.

    Send `seen` back with a change, so that nobody overwrites what they have not seen.
    """

    schema_version: Literal[1] = 1
    firm: str = ""
    opening: str = "Dear client,\n\nPlease note what the exchange has announced."
    closing: str = "Please contact us if you have a question."
    disclaimer: str = "This notice is a summary, and is not advice. The exchange's circular is the authority."
    mail: str = ""
    letterhead: str | None = None
    seen: int = 0
