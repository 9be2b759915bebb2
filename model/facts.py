"""Anything in a circular that a person can answer, correct or strike out, in one shape."""

import datetime as dt
from typing import Literal

from pydantic import computed_field

from .base import Frozen, Source, Value, digest
from .circular import Amendment, Deferral, Heading, Instrument, Launch, Obligation, Proposal, Spec
from .entry_mark import Entered

FactKind = Literal["proposal", "amendment", "found", "term", "launch", "deferral", "deadline", "heading"]


class Fact(Frozen):
    """What something means and where it stands, by which it is known again in a later reading.

    A change is "found" by comparing specifications. A "term" is a figure in a specification, or with no
    `term` a clause's words. `entry` is the number of the entry that made it, if a person did.
    """

    kind: FactKind
    field: str | None = None
    term: str | None = None
    symbols: list[str] = []
    instruments: list[Instrument] = []
    side: str | None = None
    scope: str | None = None
    where: str | None = None
    old: Value | None = None
    new: Value | None = None
    increment: bool = False
    day: dt.date | None = None
    expiry: str | None = None
    words: str = ""
    source: Source | None = None
    entry: int | None = None

    @computed_field
    @property
    def id(self) -> str:
        """Differs as soon as the fact does, so that nobody answers for what they were not shown."""
        return digest(self.model_dump(mode="json", exclude={"id", "source"}))[:20]


def fact_of(one: Amendment | Launch | Deferral | Obligation | Heading) -> Fact:
    if isinstance(one, Amendment):
        return Fact(
            kind="proposal" if isinstance(one, Proposal) else "amendment",
            field=one.field,
            term=one.term,
            symbols=one.symbols,
            instruments=list(one.instruments),
            side=one.side,
            scope=one.scope,
            where=one.contract_class,
            old=one.old,
            new=one.new,
            increment=one.increment,
            day=one.effective_date,
            expiry=one.from_expiry,
            words=one.passage or "",
            source=one.source,
            entry=number_of(one.entered),
        )
    if isinstance(one, Launch):
        return Fact(
            kind="launch", symbols=[one.symbol], expiry=one.expiry, day=one.first_day, source=one.source
        )
    if isinstance(one, Deferral):
        return Fact(
            kind="deferral",
            symbols=one.symbols,
            where=one.circular,
            words=one.kind,
            day=one.until,
            source=one.source,
        )
    if isinstance(one, Obligation):
        return Fact(
            kind="deadline", words=one.text, day=one.due, source=one.source, entry=number_of(one.entered)
        )
    issued = str(one.date or "")
    return Fact(kind="heading", where=one.number, words=issued, day=one.effective_date, source=one.source)


def terms_of(spec: Spec, field: str) -> list[Fact]:
    """Each figure of the clause, and last its words."""
    clause = spec.fields[field]
    return [
        Fact(
            kind="term",
            field=field,
            term=term,
            symbols=[spec.symbol],
            instruments=[spec.instrument],
            new=value,
            expiry=spec.from_expiry,
            source=clause.source,
            entry=number_of(clause.mark_on(term)),
        )
        for term, value in (*clause.terms.items(), (None, Value(text=clause.text)))
    ]


def number_of(mark: Entered | None) -> int | None:
    return mark.number if mark else None
