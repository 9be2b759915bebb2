"""Short ways to fill an archive and to question it."""

from datetime import date
from functools import cache

from circdiff.model.vocabulary import default_vocabulary
from circdiff.service.archive.lookup import queries
from circdiff.service.archive.lookup.report_filters import Selection
from circdiff.service.archive.readings import read_for_archive
from circdiff.service.archive.store import Arrival
from made import BASICS, letter

TODAY = date(2025, 12, 31)


@cache
def _readings(data, name):
    return read_for_archive(data, name, default_vocabulary())


def file(archive, *contents, name="made.txt", path=None, **options):
    """What the last of them did, as (kind, number)."""
    for content in contents:
        data = content.encode() if isinstance(content, str) else content
        effects = archive.take_in(Arrival(name, data, path), _readings(data, name), **options)
    return [(one.kind, one.report.circulars[0].number) for one in effects]


def notice(month, body, series="EXMX/OPS"):
    """Circular number `month`, issued on the first of that month."""
    return letter(body, number=f"{series}/{month}/2025", date=f"{date(2025, month, 1):%B %d, %Y}")


def start(month):
    return f"with effect from {date(2025, month, 10):%B %d, %Y}"


def tin(month, margin, more="", **options):
    clauses = f"Initial Margin\tMinimum {margin}% of value\nTender Period\tThe last 5 trading days\n{more}"
    return notice(month, f"These terms apply {start(month)}.\n\n{BASICS}{clauses}", **options)


def spec(archive, day=None, expiry=None, symbol="TIN", **options):
    contract = queries.find_contract(archive, symbol, **options)
    return queries.spec(archive, contract, TODAY, day and date.fromisoformat(day), expiry)


def margin(archive, day=None, **options):
    clause = spec(archive, day, **options).fields["initial_margin"]
    return clause.terms["minimum"].number, clause.term_circulars["minimum"]


def changes(archive, today=TODAY, **selection):
    return queries.changes(archive, Selection(**selection), today)


def listed(archive, search=None):
    return queries.listing(archive, queries.Sieve(search))
