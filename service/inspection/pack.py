"""Write an inspection pack."""

import json
import zipfile
from collections.abc import Callable
from datetime import UTC, date, datetime
from functools import partial
from typing import IO

from ...model.errors import CircdiffError, NotHeldError
from ...model.evidence import Cut
from ...model.inspection import Enclosure, Inspection, RegisterRow
from ...model.report import Report
from ...model.review import LogLine
from ...reports.changes.report_view import view_beside_its_number
from ...reports.formats import with_evidence
from ...reports.pages.inspection_pack import pack_pages
from ...reports.report_rows import report_sheet
from ..archive.inbox.tray_queries import without_outcome
from ..archive.inbox.trays import open_and_marked
from ..archive.incoming.arrivals import arrivals_of
from ..archive.lookup import queries
from ..archive.lookup.report_filters import merged
from ..archive.records import hash_chain, log
from ..archive.records.actions import actions_of
from ..archive.records.outcomes import outcome_of
from ..archive.records.proof_files import fetch_proof
from ..archive.store import Archive
from .period import circulars_in, moments_of
from .summed_zip import SummedZip, enclosed_name, plain_name


def write_pack(archive: Archive, first: date, last: date, who: str, cut: Cut, out: IO[bytes]) -> Inspection:
    """All as it stands at one moment. A file that is missing or altered is left out, and named as a fault."""
    if first > last:
        raise CircdiffError(f"the period begins on {first}, which is after its end")
    now, database = datetime.now(UTC), archive.db
    with archive.session(), zipfile.ZipFile(out, "w") as file:
        packer = _Packer(archive, SummedZip(file, now), cut)
        grounds = circulars_in(database, first, last)
        register = [packer.add_circular(place, *one) for place, one in enumerate(grounds.items(), 1)]
        inspection = Inspection(
            first=first,
            last=last,
            made_at=now,
            made_by=who,
            register=register,
            proof=packer.proof,
            log=_lines_on(archive, list(grounds), first, last),
            last_hash=hash_chain.last_hash(database),
            unsettled_elsewhere=without_outcome(database) - sum(not row.is_accounted_for for row in register),
            faults=[*hash_chain.breaks_in_the_chain(database), *packer.faults],
            unread=queries.failures(archive),
        )
        packer.finish(inspection)
    return inspection


class _Packer:
    def __init__(self, archive: Archive, files: SummedZip, cut: Cut) -> None:
        self._archive, self._files, self._cut = archive, files, cut
        self._reports: list[Report] = []
        self.proof: dict[int, list[Enclosure]] = {}
        self.faults: list[str] = []

    def add_circular(self, place: int, key: str, ground: str) -> RegisterRow:
        archive = self._archive
        report = archive.signed_report(key).but(as_of=date.today())
        self._reports.append(report)
        actions = actions_of(archive.db, key)
        for action in actions:
            folder = f"proof/action-{action.number}"
            self.proof[action.number] = [
                self._enclose(folder, one.name, one.sha256, partial(fetch_proof, archive, one))
                for one in action.proof
            ]
        page = with_evidence(report, self._cut).encode()
        return RegisterRow(
            key=key,
            circular=report.circulars[0],
            ground=ground,
            received=min((one.at for one in arrivals_of(archive.db, key)), default=None),
            summary=view_beside_its_number(report).headline,
            decision=outcome_of(archive.db, key),
            unsigned=len(open_and_marked(archive.db, key, report)[0].ids),
            actions=actions,
            report=self._files.add(f"reports/{place:04}-{plain_name(key)}.html", page),
            originals=[
                self._enclose("originals", name, digest, partial(self._original, digest))
                for digest, name in queries.originals_of(archive, key).items()
            ],
        )

    def finish(self, inspection: Inspection) -> None:
        period = f"{inspection.first} to {inspection.last}"
        changes = report_sheet(merged(self._reports, date.today(), period))
        for name, content in pack_pages(inspection, changes):
            self._files.add(name, content)
        hashed = [
            {
                "line": one.number,
                "hash": one.hash,
                "text": hash_chain.hashed_text(self._archive.db, one.number),
            }
            for one in inspection.log
        ]
        self._files.add("log-hashes.json", json.dumps(hashed, indent=1).encode())
        self._files.add_the_sums()

    def _original(self, digest: str) -> bytes:
        return self._archive.fetch(digest).data

    def _enclose(self, folder: str, name: str, sha256: str, fetch: Callable[[], bytes]) -> Enclosure:
        try:
            return Enclosure(
                name, sha256, self._files.add(f"{folder}/{enclosed_name(name, sha256)}", fetch())
            )
        except NotHeldError as error:
            self.faults.append(str(error))
            return Enclosure(name, sha256, None)


def _lines_on(archive: Archive, keys: list[str], first: date, last: date) -> list[LogLine]:
    """All that was done in the period, and all that was ever done on its circulars."""
    lines = [one for key in keys for one in log.of_circular(archive.db, key)]
    lines += log.between(archive.db, *moments_of(first, last))
    return sorted({one.number: one for one in lines}.values(), key=lambda one: one.number)
