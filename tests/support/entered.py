"""Short ways to make entries, and to have a file read differently afterwards."""

from datetime import date

from circdiff.model.hand_entries import Draft
from circdiff.model.vocabulary import default_vocabulary
from circdiff.service.archive.readings import read_for_archive
from circdiff.service.archive.verification import problems
from circdiff.service.intake.rebuilding import rebuild
from circdiff.service.review import entries
from filed import notice, start

MARCH = date(2025, 3, 10)
RAISED = notice(3, f"The initial margin of TIN futures is revised from 4% to 8% {start(3)}.")
ASKED = notice(3, f"The initial margin is revised from 4% to 8% {start(3)}.")
SILENT = notice(3, "Members are asked to keep their contact details up to date.")


def number(month):
    return f"EXMX/OPS/{month}/2025"


def enter(archive, kind, on=None, month=3, who="Compliance", **typed):
    """`on` is the kind of the fact to choose: the first of them."""
    item = fact(archive, on, month).id if on else None
    draft = Draft(**{"kind": kind, "circular": number(month), "item": item, "why": "Paragraph 2"} | typed)
    return entries.enter(archive, draft, who).entries[0]


def record(archive, new, field="initial_margin", month=3, **typed):
    given = {"symbols": ["TIN"], "effective_date": date(2025, month, 10), "why": "Paragraph 2"} | typed
    draft = Draft(kind="correct", circular=number(month), field=field, new=new, **given)
    return entries.record(archive, draft, "Compliance")


def fact(archive, kind, month=3):
    return next(one for one in entries.of_circular(archive, number(month)).facts if one.kind == kind)


def report(archive, month=3):
    return archive.signed_report(archive.key_of(number(month)))


def trays(archive, key):
    """Those in which it has tasks."""
    rows = archive.db.execute("SELECT tray FROM trays WHERE key = ?", (key,))
    return {tray for (tray,) in rows} - {"routine"}


class _Reader:
    def __init__(self, swaps):
        self._swaps = swaps

    def run(self, jobs):
        for job in jobs:
            data = self._swaps.get(job.data.decode(), job.data.decode()).encode()
            yield job, read_for_archive(data, job.name, default_vocabulary())


def read_again(archive, swaps=None):
    """A rebuild by a reader that takes each text in `swaps` for another."""
    assert rebuild(archive, _Reader(swaps or {}), lambda names, _: names) == []
    assert list(problems(archive)) == []
