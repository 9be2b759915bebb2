"""Take in a file that came over the network. Its name is only ever a label."""

from ...ingest.pool import SharedPool
from ...model.archive import Outcome, Upload
from ...model.errors import UnreadableError
from ...reports.changes.report_view import view_beside_its_number
from ...reports.safe_text import file_label
from ..alerts.queue import AlertRules
from ..archive.lookup.queries import AWAITED_NAME
from ..archive.readings import Reading
from ..archive.store import UPLOADED, Archive, Arrival


def take_upload(
    archive: Archive, read: SharedPool[list[Reading]], name: str, data: bytes, rules: AlertRules | None
) -> Upload:
    label = file_label(name)
    arrival = Arrival(label, data, way="upload")
    try:
        readings = [] if archive.holds(arrival) else read(data, label)
    except UnreadableError as error:
        archive.record_failure(
            arrival._replace(path=f"{UPLOADED}{label} ({arrival.hash[:6]})"), error.cause, rules
        )
        return Upload(file=label, failure=error.cause)
    effects = archive.take_in(arrival, readings, rules=rules)
    outcomes = [
        Outcome(key=one.key, kind=one.kind, summary=view_beside_its_number(one.report).headline)
        for one in effects
    ]
    return Upload(file=label, circulars=outcomes)


def dismiss_failure(archive: Archive, file: str) -> None:
    """A failed upload or download has no file to take away. One in a folder stays as long as its file."""
    with archive.session(writes=True):
        archive.db.execute(f"UPDATE awaited SET is_dismissed = 1 WHERE {AWAITED_NAME} = ?", (file,))
    if file.startswith(UPLOADED):
        with archive.session(writes=True):
            archive.db.execute("DELETE FROM files WHERE path = ? AND failure IS NOT NULL", (file,))
