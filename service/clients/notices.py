"""The changes that the archive has for clients, and a notice of those that were chosen."""

from collections.abc import Sequence
from datetime import date
from itertools import islice
from typing import NamedTuple

from ...model.clients import ToldChange
from ...model.errors import CircdiffError, ConflictError, NotHeldError
from ...model.report import Reported
from ...reports.clients.told_changes import ID_MARK, told_changes
from ...reports.phrases import listed
from ..archive.store import Archive

MOST_CHANGES = 100
_ON_A_PAGE = 10
_LATEST = "SELECT key FROM entries WHERE severity > 0 {} ORDER BY day DESC, key DESC"


class Offer(NamedTuple):
    """A circular with its changes, those that are held back among them."""

    key: str
    circular: Reported
    changes: list[ToldChange]


def offer_of(archive: Archive, number: str) -> Offer:
    with archive.session():
        key, timeline = archive.key_of(number), archive.timeline
        report = archive.signed_report(key, most_clauses=0)
        changes = told_changes(
            key,
            report,
            timeline.correctors(key),
            lambda cited: timeline.circular(timeline.key_of(cited)),
            lambda cited: timeline.deferrers(timeline.key_of(cited)),
            archive.vocabulary,
        )
    return Offer(key, report.circulars[0], changes)


def latest_offers(archive: Archive, symbol: str | None, page: int) -> tuple[list[Offer], bool]:
    """By effective date, what is yet to come first; and whether there is another page."""
    symbols = [symbol.strip().upper(), archive.vocabulary.symbol_for(symbol)] if symbol else []
    query = _LATEST.format("AND symbol IN (?, ?)" if symbol else "")
    with archive.session():
        seen: dict[str, None] = {}
        for (key,) in archive.db.execute(query, symbols):
            seen[key] = None
            if len(seen) > _ON_A_PAGE * page:
                break
    offers = [offer_of(archive, key) for key in islice(seen, _ON_A_PAGE * (page - 1), _ON_A_PAGE * page)]
    return [one for one in offers if one.changes], len(seen) > _ON_A_PAGE * page


def offers_behind(archive: Archive, ids: Sequence[str]) -> list[Offer]:
    """The circulars that these ids are of, as far as the archive still holds them."""
    offers: list[Offer] = []
    for key in dict.fromkeys(one.rpartition(ID_MARK)[0] for one in ids):
        try:
            offers.append(offer_of(archive, key))
        except NotHeldError:
            continue
    return offers


def chosen(offers: Sequence[Offer], ids: Sequence[str]) -> list[ToldChange]:
    """All of them or none, the earliest circular first. Raises ConflictError if one is not as it was."""
    if not 0 < len(wanted := set(ids)) <= MOST_CHANGES:
        raise CircdiffError(f"choose at least one change for the notice, and at most {MOST_CHANGES}")
    in_order = sorted(offers, key=lambda one: (one.circular.date or date.min, one.key))
    found = {one.id: one for offer in in_order for one in offer.changes if one.id in wanted}
    if gone := sorted(wanted - found.keys()):
        circulars = listed(one.rpartition(ID_MARK)[0] or "an unknown circular" for one in gone)
        raise ConflictError(
            f"what you chose from {circulars} has altered since, so no notice was made. "
            "Read the changes as they now stand, and choose again"
        )
    if barred := next((one for one in found.values() if one.held_back), None):
        raise ConflictError(f"a change in {barred.circular} cannot go into a notice. {barred.held_back}")
    return list(found.values())
