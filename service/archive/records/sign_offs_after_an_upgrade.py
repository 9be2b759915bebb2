"""Keep sign-offs on their changes when a better reader words, numbers or details them differently."""

import zlib
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress

from pydantic import ValidationError

from ....model.report import Report
from ....model.review import Matter, Reviews, SignOff
from ..inbox.tasks import tasks_of
from ..inbox.trays import file_in_trays
from ..store import Archive
from ..stored_reports import stubs
from . import log, sign_offs

Signed = list[tuple[Matter, SignOff | None]]

# Whoever signed for the whole letter has read all of these.
_IN_A_LETTER = ("proposal", "deadline", "unread_change")
_SIGNED_KEYS = (
    "SELECT key FROM circulars WHERE report IS NOT NULL "
    "AND key IN (SELECT circular FROM sign_offs UNION SELECT key FROM carried)"
)


def signed_matters(archive: Archive) -> dict[str, Signed]:
    """The matters of each circular that has sign-offs, with the one that holds for each."""
    signed: dict[str, Signed] = {}
    for (key,) in archive.db.execute(_SIGNED_KEYS).fetchall():
        # A damaged report must not stop the rebuild that mends it.
        with suppress(zlib.error, ValidationError):
            signed[key] = matters_of(archive, key)
    return signed


def matters_of(archive: Archive, key: str) -> Signed:
    report = archive.signed_report(key, most_clauses=0)
    reviews = Reviews(report.sign_offs)
    return [(one, reviews.standing_for(one)) for task in _tasks(archive, key, report) for one in task]


def keys_by_original(archive: Archive) -> dict[str, list[str]]:
    keys: dict[str, list[str]] = {}
    for digest, key in archive.db.execute("SELECT hash, key FROM readings ORDER BY id"):
        keys.setdefault(digest, []).append(key)
    return keys


def note_former_keys(archive: Archive, keys: Mapping[str, list[str]]) -> None:
    """`keys` are from before the originals were read again. One that is still in use stays its circular's."""
    after = keys_by_original(archive)
    in_use = {key for own in after.values() for key in own}
    for was, heirs in _heirs(keys, after).items():
        for key in () if was in in_use else heirs:
            rows = [(key, former) for former in log.keys_of(archive.db, was) if former != key]
            archive.db.executemany("INSERT OR IGNORE INTO former_keys VALUES (?, ?)", rows)


def carry_over(archive: Archive, signed: Mapping[str, Signed], keys: Mapping[str, list[str]]) -> None:
    """`signed` and `keys` are from before the originals were read again."""
    heirs = _heirs(keys, keys_by_original(archive))
    for old_key, matters in signed.items():
        for key in heirs.get(old_key, []):
            carry_to(archive, key, matters)


def carry_to(archive: Archive, key: str, matters: Signed) -> None:
    """Each sign-off goes to the matter of this circular that is still the one that was signed."""
    report = archive.signed_report(key, most_clauses=0)
    reviews = Reviews(report.sign_offs)
    tasks = (one for one in _tasks(archive, key, report) if not all(map(reviews.standing_for, one)))
    for matter, sign_off in (pair for task in tasks for pair in _inherited(task, matters)):
        if not reviews.standing_for(matter):
            sign_offs.carry(archive.db, sign_off, key, matter)
    file_in_trays(archive.db, key, report)


def _tasks(archive: Archive, key: str, report: Report) -> list[Sequence[Matter]]:
    return [*(one.matters for one in tasks_of(report)), *([one.matter] for one in stubs(archive.db, key))]


def _heirs(before: Mapping[str, list[str]], after: Mapping[str, list[str]]) -> dict[str, set[str]]:
    """What each circular is called now. Those of one file that got other numbers are paired in order."""
    heirs: dict[str, set[str]] = {}
    for digest, old in before.items():
        new = after.get(digest, [])
        gone, came = [key for key in old if key not in new], [key for key in new if key not in old]
        pairs = [(key, key) for key in old if key in new]
        pairs += zip(gone, came, strict=True) if len(gone) == len(came) else []
        for was, now in pairs:
            heirs.setdefault(was, set()).add(now)
    return heirs


def _inherited(task: Sequence[Matter], signed: Signed) -> Iterator[tuple[Matter, SignOff]]:
    """A change that was signed in the annexure stays signed when it is found in the letter too."""
    earlier = {one.id: [entry for was, entry in signed if _stands_for(was, one)] for one in task}
    for matter in task:
        entries = earlier[matter.id]
        if not entries and matter.gist[0] == "stated":
            twins = (one for one in task if one.gist[0] == "found" and one.topic == matter.topic)
            entries = [entry for one in twins for entry in earlier[one.id] or [None]]
        if sign_off := sign_offs.last_word(entries):
            yield matter, sign_off


def _stands_for(was: Matter, now: Matter) -> bool:
    return was.is_still(now) or (was.gist[0] == "letter" and now.gist[0] in _IN_A_LETTER)
