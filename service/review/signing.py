"""Signing off a circular's tasks."""

from collections.abc import Sequence

from ...model.errors import CircdiffError
from ...model.report import Report
from ...model.review import Verdict
from ..archive.inbox.clause_tasks import clause_tasks, with_words
from ..archive.inbox.tasks import tasks_of
from ..archive.inbox.trays import file_in_trays
from ..archive.records import log, sign_offs
from ..archive.store import Archive


class AlteredError(CircdiffError):
    """What was to be signed is no longer what the archive holds."""


def sign(archive: Archive, key: str, ids: Sequence[str], reviewer: str, verdict: Verdict, note: str) -> None:
    """An entry in the log for each of the circular's tasks with these ids: for all of them, or for none."""
    note = tidy_note(note)
    with archive.session(writes=True):
        report = archive.report(key, most_clauses=0)
        append_sign_offs(archive, key, report, ids, reviewer, verdict, note)
        file_in_trays(archive.db, key, report)


def tidy_note(note: str) -> str:
    return log.checked_note(" ".join(note.split()))


def append_sign_offs(
    archive: Archive, key: str, report: Report, ids: Sequence[str], reviewer: str, verdict: Verdict, note: str
) -> None:
    """Within the caller's transaction, who then files the circular in its trays."""
    wanted = set(ids)
    tasks = {task.id: (task.words, task.matters) for task in tasks_of(report)}
    chosen = [one for one in clause_tasks(archive.db, key, []) if one.id in wanted]
    _, clauses = with_words(archive.db, key, chosen)
    tasks |= {one.task.id: (one.words, [one.task.stub.matter]) for one in clauses}
    if not tasks.keys() >= wanted:
        raise AlteredError(
            f"the report on {key} changed while it was open, so nothing was signed. Read it again"
        )
    for words, matters in (tasks[one] for one in dict.fromkeys(ids)):
        sign_offs.append(archive.db, reviewer, verdict, note, circular=key, change=words, matters=matters)
