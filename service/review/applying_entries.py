"""Bring the archive in step with an entry that was made, approved, sent back or withdrawn."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from datetime import date

from ...model.facts import number_of
from ...model.hand_entries import HandEntry
from ...model.report import Report
from ...model.review import LogLine, Matter, Reviews
from ...reports.changes.marks_of_entries import note_of_signing
from ...reports.changes.matters_to_sign import Matters, of_obligation
from ..archive.inbox.trays import file_in_trays, fold_anew
from ..archive.records import sign_offs, stored_entries
from ..archive.records.sign_offs_after_an_upgrade import carry_to, matters_of
from ..archive.records.sign_offs_between_versions import carry_between_versions
from ..archive.store import Archive
from .drafts.same_contract import keys_naming


def take_effect(archive: Archive, line: LogLine) -> HandEntry:
    """Call within the session that wrote the line or the decision. Sign-offs stay on what is unchanged."""
    entry = meant = stored_entries.numbered(archive.db, line.number)
    while meant.withdraws:
        meant = stored_entries.numbered(archive.db, meant.withdraws)
    keys = keys_naming(meant.contract, archive) if meant.contract else [archive.key_of(meant.circular)]
    keys = [key for key in keys if archive.timeline.reading(key)]
    signed = {key: matters_of(archive, key) for key in keys if sign_offs.of_circular(archive.db, key)}
    changed = archive.timeline.settle(keys)
    carry_between_versions(archive.db, changed, archive.vocabulary)
    for key in signed.keys() & changed.keys():
        renamed = _renamed(meant, *changed[key])
        carry_to(archive, key, [(_as_now_named(one, meant, renamed), by) for one, by in signed[key]])
    if meant.contract:
        fold_anew(archive.db)
    if keys and entry.state == "in force" and (entry.change or entry.deadline):
        _sign_what_was_entered(archive, keys[0], entry)
    return entry


def _renamed(entry: HandEntry, before: Report | None, after: Report) -> dict[str, str]:
    if entry.contract:
        return {entry.contract.name: entry.contract.symbol} if entry.state == "in force" else {}
    return {before.circulars[0].title: after.circulars[0].title} if before else {}


def _as_now_named(matter: Matter, entry: HandEntry, renamed: Mapping[str, str]) -> Matter:
    """A warning names its circular among other words. A mended date alters no change's substance."""

    def named(part: object) -> object:
        for was, now in renamed.items():
            if isinstance(part, str) and (part == was or entry.heading):
                return part.replace(was, now)
        return part

    days = (None if entry.heading and isinstance(one, date) else one for one in matter.particulars)
    return replace(matter, gist=tuple(map(named, matter.gist)), particulars=tuple(days))


def _sign_what_was_entered(archive: Archive, key: str, entry: HandEntry) -> None:
    """Whoever entered a change has reviewed it. One that needed action still does."""
    report = archive.signed_report(key, most_clauses=0)
    reviews = Reviews(report.sign_offs)
    if matters := [one for one in _entered_matters(report, entry.number) if not reviews.standing_for(one)]:
        earlier = reviews.of(matters).sign_off
        verdict = earlier.verdict if earlier else "reviewed"
        note = note_of_signing(entry.number)
        sign_offs.append(
            archive.db, entry.who, verdict, note, circular=key, change=entry.words, matters=matters
        )
        file_in_trays(archive.db, key, report)


def _entered_matters(report: Report, number: int) -> Iterator[Matter]:
    matters, (circular,) = Matters(report), report.circulars
    for one in report.amendments:
        if number_of(one.entered) == number:
            yield from (matters.of_amendment(one, symbol) for symbol in one.symbols or [""])
    for pair in report.comparisons:
        yield from (matters.of_change(pair, one) for one in pair.changes if number_of(one.entered) == number)
    yield from (
        of_obligation(circular, one) for one in circular.obligations if number_of(one.entered) == number
    )
