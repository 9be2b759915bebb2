"""What the archive knows. Nothing here reads a file's content, so nothing here imports a reader."""

import calendar
from dataclasses import dataclass, replace
from datetime import date
from itertools import islice

from ....compare.terms.events import Contract
from ....compare.terms.history import history_of, terms_in_force
from ....model.archive import Failure, History, Listed, Listing, TermsInForce
from ....model.base import Caution
from ....model.circular import Triage
from ....model.dates import spoken
from ....model.errors import CircdiffError, NotHeldError
from ....model.outcomes import OutcomeState
from ....model.report import SEVERITIES, Report, Severity
from ....reports.changes.report_view import view_beside_its_number
from ....reports.phrases import counted
from ..inbox.my_contracts import IS_FOLDED
from ..incoming.arrivals import arrivals_of
from ..records import stored_entries
from ..records.outcomes import outcome_of
from ..store import Archive
from .report_filters import Selection, merged, selected
from .warnings_on_terms import doubts_about
from .word_index import search_tests

# How an item that could not be collected is named among the failures.
AWAITED_NAME = "title || ' (' || label || ')'"
_OF_KEY = "WHERE hash IN (SELECT hash FROM readings WHERE key = ?)"
_HAS_ISSUER = (
    "SELECT 1 FROM circulars WHERE issuer = ?1 COLLATE NOCASE "
    "UNION ALL SELECT 1 FROM contracts WHERE exchange = ?1 COLLATE NOCASE"
)
_CONTRACTS = (
    "SELECT exchange, symbol, instrument FROM contracts c WHERE EXISTS (SELECT 1 FROM events e "
    "WHERE (e.exchange, e.symbol, e.instrument) = (c.exchange, c.symbol, c.instrument))"
)


@dataclass(frozen=True, slots=True)
class Sieve:
    """Which circulars to list. Every word of `search` must occur; the days are those of issue."""

    search: str | None = None
    issuer: str | None = None
    triage: Triage | None = None
    first: date | None = None
    last: date | None = None
    outcome: OutcomeState | None = None


def listing(archive: Archive, sieve: Sieve | None = None, limit: int | None = None, page: int = 1) -> Listing:
    """The circulars, the latest first."""
    sieve = sieve or Sieve()
    filters = {
        "issuer = ?": sieve.issuer,
        "triage = ?": sieve.triage,
        "outcome = ?": sieve.outcome,
        "date >= ?": sieve.first,
        "date <= ?": sieve.last,
    }
    tests = search_tests(sieve.search or "")
    tests += [(test, [str(value)]) for test, value in filters.items() if value]
    values = [value for _, given in tests for value in given]
    query = (
        f"SELECT key, attention FROM circulars WHERE {' AND '.join(test for test, _ in tests) or 1} "
        "ORDER BY date DESC, key DESC LIMIT ? OFFSET ?"
    )
    window = (limit + 1, limit * (page - 1)) if limit else (-1, 0)
    with archive.session():
        rows = archive.db.execute(query, (*values, *window)).fetchall()
        return Listing(
            circulars=[
                _listed(archive, key, attention, archive.report(key, most_clauses=0))
                for key, attention in rows[:limit]
            ],
            failures=[] if tests else failures(archive),
            more=bool(limit and len(rows) > limit),
            alerts_waiting=archive.alerts_waiting(),
        )


def issuers(archive: Archive) -> list[str]:
    """One look-up for each, however many circulars it has issued."""
    query = (
        "WITH RECURSIVE names (name) AS (SELECT '' UNION ALL "
        "SELECT (SELECT min(issuer) FROM circulars WHERE issuer > name) FROM names WHERE name IS NOT NULL) "
        "SELECT name FROM names WHERE name > ''"
    )
    with archive.session():
        return [name for (name,) in archive.db.execute(query)]


def originals_of(archive: Archive, key: str) -> dict[str, str]:
    """The names of a circular's files, by hash."""
    return dict(archive.db.execute(f"SELECT hash, name FROM originals {_OF_KEY} ORDER BY name, hash", (key,)))


def failures(archive: Archive) -> list[Failure]:
    rows = archive.db.execute(
        "SELECT path, failure FROM files INDEXED BY files_failed WHERE failure IS NOT NULL"
    )
    awaited = archive.db.execute(
        f"SELECT {AWAITED_NAME}, cause FROM awaited WHERE NOT is_dismissed ORDER BY rowid"
    )
    return [Failure(file=name, reason=reason) for name, reason in (*sorted(rows), *awaited)]


def changes(
    archive: Archive,
    selection: Selection,
    today: date,
    limit: int | None = None,
    page: int = 1,
    most_clauses: int | None = None,
    *,
    folds: bool = False,
) -> Report:
    """The reports of the circulars that have something wanted, by effective date, the latest first.

    With `folds`, it leaves out those that My contracts folds away.
    """
    selection = _under_their_symbols(archive, selection)
    conditions, values = _wanted_entries(selection)
    conditions += [f"NOT {IS_FOLDED}"] if folds else []
    with archive.session():
        query = f"SELECT key FROM entries WHERE {' AND '.join(conditions)} ORDER BY day DESC, key DESC"
        seen: dict[str, None] = {}
        for (key,) in archive.db.execute(query, values):
            seen[key] = None
            if limit and len(seen) > limit * page:
                break
        keys = islice(seen, limit * (page - 1), limit * page) if limit else seen
        report = merged(
            [selected(archive.signed_report(key, most_clauses), selection) for key in keys],
            today,
            str(selection),
        )
        warnings = [
            Caution(
                code="unread_file",
                message=f"{one.file} is not in this report, because it was not read: {one.reason}.",
            )
            for one in failures(archive)
        ]
        warnings += [
            Caution(code="unknown_symbol", message=f"No circular in the archive names {symbol}.")
            for symbol in selection.symbols
            if not archive.db.execute("SELECT 1 FROM entries WHERE symbol = ?", (symbol,)).fetchone()
        ]
        warnings += [
            Caution(code="unknown_issuer", message=f"The archive has no circular from {issuer}.")
            for issuer in selection.issuers
            if not archive.db.execute(_HAS_ISSUER, (issuer,)).fetchone()
        ]
    if seen and not report.circulars:
        raise NotHeldError(f"there is no page {page}: {counted(len(seen), 'circular')} in all")
    if limit and len(seen) > limit * page:
        message = f"This is page {page}, of {limit} circulars. Earlier ones are on page {page + 1}."
        warnings.append(Caution(code="more", message=message))
    return report.but(warnings=[*warnings, *report.warnings])


def count_folded(archive: Archive, selection: Selection, most: int) -> int:
    """How many circulars that have something wanted are folded away. It stops counting at `most`."""
    conditions, values = _wanted_entries(selection)
    wanted = " AND ".join(conditions)
    # Go through whichever are the fewer: the entries yet to start, or else the folded circulars.
    if selection.upcoming_on:
        query = f"SELECT DISTINCT key FROM entries INDEXED BY entries_by_start WHERE {wanted} AND {IS_FOLDED}"
    else:
        own = f"SELECT 1 FROM entries INDEXED BY entries_by_key WHERE {wanted} AND key = circulars.key"
        query = f"SELECT key FROM circulars WHERE is_folded AND EXISTS ({own})"
    with archive.session():
        return len(archive.db.execute(f"{query} LIMIT {most}", values).fetchall())


def contracts(archive: Archive) -> list[Contract]:
    with archive.session():
        return sorted(Contract(*row) for row in archive.db.execute(_CONTRACTS))


def find_contract(
    archive: Archive, symbol: str, exchange: str | None = None, instrument: str | None = None
) -> Contract:
    """The futures, unless there are only options. Raises CircdiffError unless exactly one fits."""
    query = f"{_CONTRACTS} AND symbol = ?"
    wanted = archive.vocabulary.symbol_for(symbol)
    with archive.session():
        rows = (
            archive.db.execute(query, (symbol.upper(),)).fetchall()
            or archive.db.execute(query, (wanted,)).fetchall()
        )
        for market, other in stored_entries.symbols_meant_by(archive.db, wanted).items():
            rows += archive.db.execute(f"{query} AND exchange = ?", (other, market)).fetchall()
        found = [
            Contract(*row)
            for row in dict.fromkeys(rows)
            if not exchange or row[0].upper() == exchange.upper()
        ]
        found = [one for one in found if one.instrument == (instrument or "futures")] or (
            [] if instrument else found
        )
        if len(found) > 1:
            exchanges = " and ".join(one.exchange or "an unknown exchange" for one in found)
            raise CircdiffError(f"{symbol} is on {exchanges}; name the exchange")
        if not found:
            held = [one for (one,) in archive.db.execute("SELECT DISTINCT symbol FROM contracts")]
            name = " ".join(filter(None, [exchange, symbol, instrument]))
            raise NotHeldError(f"the archive holds no terms for {name}{_suggestion(wanted, held)}")
    return found[0]


def spec(
    archive: Archive, contract: Contract, today: date, as_of: date | None = None, expiry: str | None = None
) -> TermsInForce:
    """With an expiry and no day, the terms on the last day of that month."""
    if expiry and not as_of:
        year, month = map(int, expiry.split("-"))
        as_of = date(year, month, calendar.monthrange(year, month)[1])
    day = as_of or today
    with archive.session():
        if terms := terms_on(archive, contract, day, expiry):
            return terms.but(warnings=[*terms.warnings, *doubts_about(terms, contract, archive)])
    raise NotHeldError(
        f"the archive holds no terms for {contract.symbol} that were in force on {spoken(day)}"
    )


def terms_on(archive: Archive, contract: Contract, day: date, expiry: str | None) -> TermsInForce | None:
    lines = [archive.timeline.line(contract, is_levy=levy, before=(f"{day}~", "")) for levy in (False, True)]
    return terms_in_force(contract, day, expiry, lines, archive.vocabulary)


def history(archive: Archive, contract: Contract) -> History:
    with archive.session():
        events = [event for levy in (False, True) for event in archive.timeline.line(contract, is_levy=levy)]
    return history_of(
        contract, sorted(events, key=lambda event: (event.order, event.owner)), archive.vocabulary
    )


def _wanted_entries(selection: Selection) -> tuple[list[str], list[str | int]]:
    """Conditions on `entries`, and their values."""
    conditions = ["day <= ?2", "(day >= ?1 OR starts BETWEEN ?1 AND ?2)", "severity >= ?", "starts >= ?"]
    start = date.fromordinal(selection.upcoming_on.toordinal() + 1) if selection.upcoming_on else date.min
    values = [
        str(selection.first or date.min),
        str(selection.last or date.max),
        SEVERITIES.index(selection.severity),
        str(start),
    ]
    if selection.symbols:
        conditions.append(f"symbol IN ({', '.join('?' * len(selection.symbols))})")
        values += selection.symbols
    if selection.issuers:
        marks = ", ".join("?" * len(selection.issuers))
        conditions.append(f"(issuer IN ({marks}) OR exchange IN ({marks}))")
        values += [*selection.issuers, *selection.issuers]
    return conditions, values


def _under_their_symbols(archive: Archive, selection: Selection) -> Selection:
    """A name that stands for another contract on one exchange may be a contract itself on another."""
    symbols: list[str] = []
    with archive.session():
        for name in selection.symbols:
            others = stored_entries.symbols_meant_by(archive.db, name).values()
            is_held = archive.db.execute("SELECT 1 FROM entries WHERE symbol = ?", (name,)).fetchone()
            symbols += [name, *others] if is_held or not others else others
    return replace(selection, symbols=list(dict.fromkeys(symbols)))


def _listed(archive: Archive, key: str, attention: Severity | None, report: Report) -> Listed:
    originals, decision = originals_of(archive, key), outcome_of(archive.db, key)
    codes = list(dict.fromkeys(warning.code for warning in report.warnings))
    return Listed.model_validate(
        dict(report.circulars[0])
        | {
            "summary": view_beside_its_number(report).headline,
            "attention": attention,
            "reissued": "reissue" in codes,
            "ocr": "ocr" in codes,
            "warnings": codes,
            "key": key,
            "outcome": decision.in_force,
            "decision": decision,
            "files": sorted(set(originals.values())),
            "originals": originals,
            "arrivals": arrivals_of(archive.db, key),
            "notes": [
                text
                for (text,) in archive.db.execute(f"SELECT text FROM notes {_OF_KEY} ORDER BY rowid", (key,))
            ],
        }
    )


def _suggestion(symbol: str, held: list[str]) -> str:
    from difflib import get_close_matches

    close = get_close_matches(symbol, held, n=4)
    return f"; it has {', '.join(close)}" if close else ""
