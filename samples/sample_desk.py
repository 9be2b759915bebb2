"""Fill an archive with the samples and a little work on them: python samples/sample_desk.py FOLDER

It is made in FOLDER/desk, once. One more notice is left in FOLDER, to be dropped on the inbox.
"""

import sys
import tempfile
from datetime import date
from pathlib import Path

from circdiff.model.hand_entries import Draft
from circdiff.service.archive.inbox.tasks import tasks_of
from circdiff.service.archive.readings import read_for_archive
from circdiff.service.archive.records import firm_choices
from circdiff.service.archive.store import Archive, Arrival
from circdiff.service.review import action_steps, approvals, assigning, entries, outcomes
from circdiff.service.review.accounts import system_user
from make_pdfs import typeset
from recent_notices import Notices

ONE, OTHER = "Sample reviewer", "Sample approver"


def fill(archive: Archive, notices: Notices) -> None:
    files = {path.name: path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.pdf"))}
    recent = [
        notices.specification(),
        notices.lot_size(),
        notices.holidays(),
        notices.margin_in_steps(),
        *notices.routine(),
        notices.margin_with_a_question(),
    ]
    files |= {f"exmx-{serial}.pdf": typeset(text) for serial, text in enumerate(recent, 200)}
    for name, data in files.items():
        archive.take_in(Arrival(name, data), read_for_archive(data, name, archive.vocabulary))


def work(archive: Archive, notices: Notices) -> None:
    """The second approver is off again at the end, so that one person can try all without logging in."""
    _second_approver(archive, "on")
    _decide(archive, "EXMX/OPS/014/2025", "for information", "The first terms of the contract.")
    _decide(archive, "EXMX/RISK/077/2025", "applicable", "Both steps are in the margin system.")
    _answer_a_question(archive, "EXMX/RISK/091/2025")
    _decide(archive, "EXMX/RISK/091/2025", "applicable", "")
    _decide(archive, notices.number("OPS", 200), "for information", "")
    _decide(archive, key := notices.number("OPS", 201), "applicable", "")
    by = assigning.Assigner(ONE, notices.today, None)
    assigning.add(
        archive, by, key, title="Tell clients of the new lot", owner=system_user(), due=notices.day(-1)
    )
    done = assigning.add(archive, by, key, title="Set the new lot for orders", owner=ONE, due=notices.day(11))
    proof = action_steps.Attachment("lot-setting.txt", b"ORICHALCUM: 30 kg a lot\n")
    action_steps.work_on(
        archive,
        done.number,
        ONE,
        note="Set, and tried with an order.",
        files=[proof],
        state="done",
        seen=done.seen,
    )
    _second_approver(archive, "off")


def _decide(archive: Archive, key: str, outcome: outcomes.OutcomeName, note: str) -> None:
    unsigned = [one.id for one in tasks_of(archive.signed_report(key)) if one.is_open]
    outcomes.decide(archive, key, ONE, outcome, note, seen=0, sign=unsigned)


def _answer_a_question(archive: Archive, key: str) -> None:
    (question,) = (one for one in entries.of_circular(archive, key).facts if one.kind == "proposal")
    why = "The margin was 2% before, so it is 4% now."
    day = date(2025, 5, 7)
    draft = Draft(
        kind="edit",
        circular=key,
        item=question.id,
        old="2%",
        new="4%",
        increment=False,
        effective_date=day,
        why=why,
    )
    (entry,) = entries.enter(archive, draft, ONE).entries
    approvals.decide(archive, [entry.number], OTHER, "", approves=True)


def _second_approver(archive: Archive, state: str) -> None:
    with archive.session(writes=True):
        firm_choices.put(
            archive.db, OTHER, "second_approver", state == "on", f"The second approver is turned {state}"
        )


def main(folder: Path) -> None:
    notices, to_drop = Notices(date.today()), folder / "new-notice.pdf"
    if not (folder / "desk").exists():
        folder.mkdir(parents=True, exist_ok=True)
        # It gets its name only when it is whole.
        with tempfile.TemporaryDirectory(dir=folder) as draft:
            with Archive(Path(draft, "desk")) as archive:
                fill(archive, notices)
                work(archive, notices)
            to_drop.write_bytes(typeset(notices.still_to_arrive()))
            Path(draft, "desk").rename(folder / "desk")
    print(f"To see a notice arrive, drop {to_drop} on the inbox. To start afresh, remove {folder / 'desk'}.")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
