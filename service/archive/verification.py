"""Verify the archive."""

from collections.abc import Iterator

from .calendar.tables import calendar_differs
from .inbox.trays import is_filed_rightly
from .records.actions import misfiled_actions
from .records.hash_chain import breaks_in_the_chain
from .records.proof_files import damaged_proof
from .records.template_files import damaged_templates
from .store import Archive


def problems(archive: Archive) -> Iterator[str]:
    """Damage to the database, an original or the sign-off log, and all that the readings do not give."""
    with archive.session():
        damage = [line for (line,) in archive.db.execute("PRAGMA integrity_check") if line != "ok"]
        yield from (f"the database is damaged: {line}" for line in damage)
        for digest, name in archive.db.execute("SELECT hash, name FROM originals").fetchall():
            if not archive.is_intact(digest):
                fault = "has been altered" if archive.original(digest).exists() else "is missing"
                yield (
                    f"the original of {name} {fault} ({archive.original(digest)}); "
                    "add the file again to mend it"
                )
        breaks = list(breaks_in_the_chain(archive.db))
        yield from breaks
        if not (damage or breaks):
            yield from misfiled_actions(archive.db)
            yield from damaged_proof(archive)
            yield from damaged_templates(archive.db)
        query = "SELECT DISTINCT r.key, report FROM readings r LEFT JOIN circulars c ON c.key = r.key"
        for key, body in () if damage else archive.db.execute(query):
            report = archive.report(key) if body else None
            fresh = archive.timeline.work_out_report(key)
            if not (report and fresh) or report.model_dump() != fresh.model_dump():
                yield f"the report on {key} is out of date; run: circdiff check --rebuild"
            elif calendar_differs(archive.db, archive.timeline.filed(key, fresh)):
                yield f"the calendar is out of date on {key}; run: circdiff check --rebuild"
            elif not breaks and not is_filed_rightly(archive.db, key, report):
                yield f"the inbox is out of date on {key}; run: circdiff check --rebuild"
