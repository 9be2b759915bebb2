"""Put files in the archive, and say what each did."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from ...ingest.pool import Job, Pool
from ...model.dates import spoken
from ...model.errors import UnreadableError
from ...model.sources import Way
from ...reports.changes.report_view import view_of
from ..archive.readings import Reading
from ..archive.store import Archive, Arrival, Effect
from .folder.whole_files import NotNowError, path_key, pick_up

Readers = Pool[Arrival, list[Reading]]


class Filed(NamedTuple):
    path: str
    effects: list[Effect]
    failure: str | None = None


def add_files(
    archive: Archive, paths: Sequence[Path], readers: Readers, note: str | None = None, way: Way = "add"
) -> Iterator[Filed]:
    """A back-fill: it queues no alerts."""
    without_reading: list[Filed] = []

    def jobs() -> Iterator[Job[Arrival]]:
        for path in paths:
            try:
                arrival = pick_up(path)._replace(way=way)
            except NotNowError as error:
                without_reading.append(Filed(path_key(path), [], str(error)))
                continue
            if archive.holds(arrival):
                without_reading.append(Filed(path_key(path), archive.take_in(arrival, note=note)))
            else:
                yield Job(arrival, arrival.name, arrival.data)

    for job, outcome in readers.run(jobs()):
        if isinstance(outcome, UnreadableError):
            archive.record_failure(job.tag, outcome.cause)
            yield Filed(job.tag.path or job.name, [], outcome.cause)
        else:
            yield Filed(job.tag.path or job.name, archive.take_in(job.tag, outcome, note=note))
    yield from without_reading


def lines_about(effect: Effect) -> Iterator[str]:
    (circular,) = effect.report.circulars
    if effect.kind == "known":
        yield f"{circular.title}: already in the archive."
        return
    if effect.kind == "put off":
        moved = circular.status == "standing" and circular.effective_date
        news = (
            f"now takes effect on {spoken(circular.effective_date or '')}"
            if moved
            else f"now {circular.status}"
        )
        yield f"{circular.title}: {news}."
        return
    earlier = [one.old_circular or "an unnumbered sheet" for one in effect.report.comparisons]
    earlier += [one.old_title or "" for one in effect.report.documents if not one.symbols]
    bases = ", ".join(dict.fromkeys(earlier))
    news = {
        "added": "added",
        "reissued": "REISSUED",
        "rebased": f"report revised, now compared with {bases or 'nothing'}",
    }
    yield f"{circular.title}: {news[effect.kind]}. {view_of(effect.report).headline}"
    yield from (f"  Warning: {warning.message}" for warning in effect.report.warnings)
