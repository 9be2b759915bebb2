"""What a circular says."""

import datetime as dt
from typing import Literal

from .base import Caution, Frozen, Source, Value
from .entry_mark import Entered, Mark, Marks

Instrument = Literal["futures", "options"]
Triage = Literal["changes", "read", "notice"]
HolidayKind = Literal["trading", "settlement", "special_session"]
Grid = list[list[str]]


class Field(Frozen):
    """One clause of a specification.

    If a table has merged cells, `tables_in_full` has the tables again, with the text in each merged place.
    It is marked as `entered` while any of it is a person's; `term_entries` says which terms are.
    """

    label: str
    text: str
    terms: dict[str, Value] = {}
    tables: list[Grid] = []
    tables_in_full: list[Grid] = []
    notes: list[str] = []
    source: Source
    notes_source: Source | None = None
    entered: Mark = None
    term_entries: Marks = {}

    def mark_on(self, term: str | None) -> Entered | None:
        """With no term, the mark on its words."""
        return self.term_entries.get(term) if term else None if self.term_entries else self.entered


class CalendarRow(Frozen):
    """When one expiry is launched. Each is a month, or a day where the calendar gives days."""

    launch: str | None
    expiry: str
    other: dict[str, str] = {}
    source: Source


class Spec(Frozen):
    """A contract's specification. `role` is set where a circular prints the old one beside the new."""

    symbol: str
    name: str
    instrument: Instrument = "futures"
    role: Literal["existing", "revised"] | None = None
    from_expiry: str | None = None
    fields: dict[str, Field]
    calendar: list[CalendarRow] = []


class Reference(Frozen):
    """Another circular that this one cites. `builds_on` if this one amends or continues it."""

    number: str
    date: dt.date | None = None
    builds_on: bool = False


class Launch(Frozen):
    """`expiry` is empty for a new product whose months are not named. Trading opens on `first_day`."""

    symbol: str
    expiry: str
    spec_circular: str | None = None
    first_day: dt.date | None = None
    source: Source


class Amendment(Frozen):
    """A change that the letter states. With `increment`, `new` comes on top of what is in force.

    `total` is what the letter says that they come to together. `contract_class` describes contracts that
    have no symbols here, such as "all stock contracts". With `new_contracts_only`, those that are already
    listed keep the old term, unless the letter has `further_provisions` for some of them, which a person
    must read.
    """

    field: str
    term: str | None = None
    symbols: list[str]
    instrument: Instrument | Literal["both"] | None = None
    scope: str | None = None
    side: Literal["long", "short", "both"] | None = None
    old: Value | None
    new: Value
    increment: bool = False
    total: Value | None = None
    contract_class: str | None = None
    new_contracts_only: bool = False
    further_provisions: bool = False
    from_expiry: str | None = None
    to_expiry: str | None = None
    effective_date: dt.date | None = None
    passage: str | None = None
    source: Source
    entered: Mark = None

    def covers(self, symbol: str, instrument: Instrument) -> bool:
        return symbol in self.symbols and instrument in self.instruments

    @property
    def instruments(self) -> tuple[Instrument, ...]:
        """Futures, unless the circular speaks of options or of both."""
        return ("futures", "options") if self.instrument == "both" else (self.instrument or "futures",)


class Proposal(Amendment):
    """What looks like a change, and is a question for a person. `doubt` says why it is not a fact."""

    field: str | None  # pyright: ignore[reportIncompatibleVariableOverride]
    doubt: str


def questions_warning(number: str | None, count: int) -> Caution:
    what = "a possible change needs" if count == 1 else f"{count} possible changes need"
    return Caution(code="unread_change", message=f"{number or 'The letter'}: {what} a person's answer.")


class Obligation(Frozen):
    """A sentence that tells the reader to act by a day, or from one. `due` is null if no day follows."""

    text: str
    due: dt.date | None
    source: Source
    entered: Mark = None


class Holiday(Frozen):
    """A day without trading or without settlement, or a special session on such a day.

    `open` and `closed` name sessions, where the circular tells them apart. It may take the place of the
    holiday on the day `instead_of`. With `is_cancelled`, the day is no holiday after all.
    """

    date: dt.date
    kind: HolidayKind
    name: str = ""
    open: list[str] = []
    closed: list[str] = []
    instead_of: dt.date | None = None
    is_cancelled: bool = False
    source: Source

    @property
    def is_for_part_of_the_day(self) -> bool:
        return bool(self.open) or len(self.closed) == 1


class Correction(Frozen):
    """Words of an earlier circular that "should be read as" other words."""

    circular: str | None
    field: str | None
    old: str
    new: str
    source: Source


class Deferral(Frozen):
    """An earlier circular put off (to a day, or with no end) or withdrawn, for `symbols` if it names any."""

    circular: str
    kind: Literal["deferred", "withdrawn"]
    until: dt.date | None = None
    symbols: list[str] = []
    source: Source


class Passage(Frozen):
    text: str
    source: Source


def is_an_issuers_own(number: str) -> bool:
    """True for EXMX/OPS/12/2031 and 20310709-12. Any issuer may have a 12/2031 or a "[2031] No. 12"."""
    return number[:1].isalpha() or number[:8].isdigit()


class Section(Frozen):
    """A heading or a numbered clause of a long text.

    `text` is all its own words, and none of its sub-clauses': its `heading`, its paragraphs, the rows of its
    `tables` with " | " between cells, and its footnotes. `number` is its own mark as printed, such as "(a)",
    and `citation` is how one would cite it, such as "4.2(a)". `chapter` is the title of its part.
    Where a contract is stated in prose, `fields` are those of `symbol`'s specification that hold its words.
    """

    number: str | None = None
    heading: str | None = None
    text: str
    source: Source
    citation: str | None = None
    chapter: str | None = None
    depth: int = 0
    tables: list[Grid] = []
    symbol: str | None = None
    fields: list[str] = []


class Heading(Frozen):
    """What identifies a circular. `exchange` is whose contracts it speaks of.

    `other_numbers` are its own too, as where a clearing corporation and its exchange each number it.
    It is marked as `entered` if a person has mended its number or a date.
    """

    number: str | None = None
    other_numbers: list[str] = []
    issuer: str | None = None
    exchange: str | None = None
    date: dt.date | None = None
    subject: str | None = None
    effective_date: dt.date | None = None
    triage: Triage = "notice"
    source: Source
    entered: Mark = None

    @property
    def numbers(self) -> list[str]:
        return [number for number in (self.number, *self.other_numbers) if number]

    @property
    def title(self) -> str:
        return self.number or (
            f"“{self.subject}”" if self.subject else f"unnumbered sheet in {self.source.file}"
        )

    def is_of_the_same_market_as(self, other: "Heading") -> bool:
        """True unless both name their exchange, and differently."""
        return len({one.casefold() for one in (self.exchange, other.exchange) if one}) < 2

    def is_meant_by(self, number: str | None, citing: "Heading") -> bool:
        """True if the number is one of its own. A short one means it only in a circular of its market."""
        if not number or number not in self.numbers:
            return False
        return is_an_issuers_own(number) or self.is_of_the_same_market_as(citing)


class Circular(Heading):
    """`paragraphs` is the whole letter; `passages` are those of them that a person should read.

    `outline` is a long text's clauses in order, or those of a contract circular's prose annexures.
    """

    references: list[Reference] = []
    launches: list[Launch] = []
    announced: list[str] = []
    amendments: list[Amendment] = []
    proposals: list[Proposal] = []
    obligations: list[Obligation] = []
    holidays: list[Holiday] = []
    corrections: list[Correction] = []
    defers: list[str] = []
    deferrals: list[Deferral] = []
    specs: list[Spec] = []
    outline: list[Section] = []
    paragraphs: list[Passage] = []
    passages: list[Passage] = []
    warnings: list[Caution] = []

    @property
    def is_in_prose(self) -> bool:
        """True if its specifications were read from its outline."""
        return any(section.fields for section in self.outline)

    @property
    def from_ocr(self) -> bool:
        return any(warning.code == "ocr" for warning in self.warnings)


class Parsed(Frozen):
    """The JSON of `circdiff parse`."""

    schema_version: Literal[1] = 1
    circulars: list[Circular]
