"""What an archive answers."""

import datetime as dt
from typing import Literal

from .base import Caution, Frozen, Value
from .circular import Field, Instrument, Spec, Triage
from .entry_mark import AllMarks, Mark
from .outcomes import Decision, OutcomeName
from .report import Change, Severity, Status
from .sources import Arrived


class Origin(Frozen):
    """The circular that a value comes from, and since when it holds."""

    number: str | None
    issuer: str | None
    since: dt.date | None
    date_assumed: bool
    entered: Mark = None


class HeldField(Field):
    """A clause in force. `circular` set it last; `term_circulars` says so for each of its terms."""

    circular: str | None
    since: dt.date | None
    date_assumed: bool = False
    term_circulars: dict[str, str | None] = {}


class TermsInForce(Spec):
    """The JSON of `circdiff spec`. `circular` gave the specification, or else the last amendment."""

    schema_version: Literal[1] = 1
    circular: str | None
    exchange: str | None
    as_of: dt.date
    expiry: str | None = None
    fields: dict[str, HeldField]  # pyright: ignore[reportIncompatibleVariableOverride]
    warnings: list[Caution] = []


class Step(Frozen):
    """What one circular did to a contract on one day. `terms` are all those in force after it.

    `entries` are all that people entered of it, and `entered` is the last of them.
    """

    circular: str | None
    effective_date: dt.date | None
    date_assumed: bool
    from_expiry: str | None
    status: Status
    until: dt.date | None
    is_first_specification: bool
    changes: list[Change]
    terms: dict[str, dict[str, Value]]
    entered: Mark = None
    entries: AllMarks = []


class History(Frozen):
    """The JSON of `circdiff history`."""

    schema_version: Literal[1] = 1
    symbol: str
    exchange: str | None
    instrument: Instrument
    steps: list[Step]


class Listed(Frozen):
    """`attention` is how much a person should care. `reissued` if its number came with other content too.

    `key` is its number, or a name for it where it has none. `originals` are its files' names, by hash.
    `outcome` is null while it has none in force; `decision` says who gave it, and why.
    It is marked as `entered` if a person has mended its number or a date.
    """

    key: str
    number: str | None
    issuer: str | None
    date: dt.date | None
    subject: str | None
    summary: str
    triage: Triage
    effective_date: dt.date | None
    status: Status
    status_circular: str | None
    attention: Severity | None
    reissued: bool
    ocr: bool
    warnings: list[str]
    files: list[str]
    originals: dict[str, str]
    notes: list[str]
    arrivals: list[Arrived] = []
    report: str | None = None
    outcome: OutcomeName | None = None
    decision: Decision = Decision()
    entered: Mark = None


class Failure(Frozen):
    file: str
    reason: str


class Listing(Frozen):
    """The JSON of `circdiff list`. `more` if the limit left older circulars out."""

    schema_version: Literal[1] = 1
    circulars: list[Listed]
    failures: list[Failure] = []
    more: bool = False
    alerts_waiting: int = 0


class Outcome(Frozen):
    """What a file did to one circular: its own, or one whose report it changed."""

    key: str
    kind: Literal["added", "known", "reissued", "rebased", "put off"]
    summary: str


class Upload(Frozen):
    """`failure` says why the file was not read."""

    file: str
    circulars: list[Outcome] = []
    failure: str | None = None


class Uploads(Frozen):
    """The API's answer to an upload."""

    schema_version: Literal[1] = 1
    files: list[Upload]
