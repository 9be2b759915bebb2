"""The query parameters that pages and the API share."""

import datetime as dt
from dataclasses import replace
from typing import Annotated, Self

from pydantic import BaseModel, ConfigDict, Field, model_validator

from ...model.calendar import EventKind
from ...model.circular import Instrument, Triage
from ...model.outcomes import OutcomeState, Tray
from ...model.report import Severity
from ..archive.calendar.periods import Wanted
from ..archive.inbox.tray_queries import InboxFilter
from ..archive.lookup.queries import Sieve
from ..archive.lookup.report_filters import Selection, names_in

Page = Annotated[int, Field(ge=1, le=1_000_000)]
Words = Annotated[str | None, Field(max_length=500)]


class Parameters(BaseModel):
    """A mistyped name is refused: passed over, it would give an answer to another question."""

    model_config = ConfigDict(extra="forbid")

    @model_validator(mode="before")
    @classmethod
    def _without_blanks(cls, given: dict[str, object]) -> dict[str, object]:
        """A form sends its empty fields too."""
        return {name: value for name, value in given.items() if value != ""}


class Days(Parameters):
    first: dt.date | None = Field(None, alias="from")
    last: dt.date | None = Field(None, alias="to")

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.first and self.last and self.first > self.last:
            raise ValueError(f"the period begins on {self.first}, which is after its end")
        return self


class Period(Days):
    page: Page = 1


class WhichCirculars(Period):
    search: Words = Field(None, description='All of these words. It takes "a phrase" and prefix*.')
    issuer: Words = None
    triage: Triage | None = None
    outcome: OutcomeState | None = None

    @property
    def sieve(self) -> Sieve:
        return Sieve(self.search, self.issuer, self.triage, self.first, self.last, self.outcome)


class WhichWaiting(Period):
    tray: Tray | None = None
    search: Words = Field(None, description='All of these words. It takes "a phrase" and prefix*.')
    issuer: Words = Field(None, description="An exchange includes its clearing corporation.")
    severity: Severity | None = Field(None, description="Just this one.")
    symbol: Words = Field(None, description="One or more, with commas between.")

    @property
    def wanted(self) -> InboxFilter:
        symbols = names_in([self.symbol or ""])
        return InboxFilter(self.search, self.issuer, self.severity, symbols, self.first, self.last)

    @property
    def filters(self) -> dict[str, object]:
        """As a query has them."""
        return self.model_dump(
            by_alias=True, include={"search", "issuer", "severity", "symbol", "first", "last"}
        )


class WhichChanges(Period):
    symbol: Words = Field(None, description="One or more, with commas between.")
    issuer: Words = Field(None, description="One or more. An exchange includes its clearing corporation.")
    severity: Severity = Field("routine", description="The least to show.")
    upcoming: bool = Field(False, description="Only what is yet to take effect.")

    @property
    def selection(self) -> Selection:
        symbols, issuers = (names_in([one or ""]) for one in (self.symbol, self.issuer))
        upcoming_on = dt.date.today() if self.upcoming else None
        return Selection(self.first, self.last, symbols, issuers, self.severity, upcoming_on)


class WhichEvents(Parameters):
    symbol: Words = Field(None, description="One or more, with commas between.")
    kind: EventKind | None = None

    @property
    def events(self) -> Wanted:
        return Wanted(symbols=names_in([self.symbol or ""]), kinds=[self.kind] if self.kind else [])


class WhichDays(WhichEvents, Days):
    def wanted(self, start: dt.date) -> Wanted:
        """From `start` on, if neither end is given."""
        return replace(self.events, first=self.first if self.first or self.last else start, last=self.last)


class WhichContract(Parameters):
    exchange: Words = Field(None, description="Needed where two exchanges have the symbol.")
    instrument: Instrument | None = Field(None, description="By default, the futures.")


class WhichTerms(WhichContract):
    as_of: dt.date | None = Field(None, description="By default today, or the last day of `expiry`.")
    expiry: Annotated[str, Field(pattern=r"^[12][0-9]{3}-(0[1-9]|1[0-2])$")] | None = None


class WhichNumbers(Parameters):
    issuer: str | None = None
    year: Annotated[int, Field(ge=1900, le=2999)] | None = None
