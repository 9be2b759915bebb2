import hashlib
from datetime import date

import built
import pytest
from assigned import DUE, ISSUED, KEY, assign, change, held, move, open_accounts, with_a_second_approver
from circdiff.model.circular import Deferral
from circdiff.model.errors import CircdiffError, ConflictError, NotAllowedError, NotHeldError
from circdiff.model.vocabulary import default_vocabulary
from circdiff.service.archive.inbox.clause_tasks import clause_tasks
from circdiff.service.archive.inbox.tasks import tasks_of
from circdiff.service.archive.readings import reading_of
from circdiff.service.archive.records import actions, log, sign_offs
from circdiff.service.archive.records.due_dates import offers_of
from circdiff.service.archive.records.proof_files import fetch_proof, proof_path
from circdiff.service.archive.verification import problems
from circdiff.service.intake.rebuilding import rebuild
from circdiff.service.review import accounts, action_purposes, approvals, assigning, signing
from circdiff.service.review.action_steps import Attachment, work_on
from filed import file
from rule_books import master, rules, within

PROOF = Attachment("margins.csv", b"TIN,8\r\n\0")


def two_levies(**more):
    """Two changes to one clause of one contract, which differ only in their figures and days."""
    return built.circular(1, built.levy("2%", "03-10"), built.levy("3%", "03-17"), **more)


@pytest.fixture(autouse=True)
def circular(archive):
    built.store(archive, two_levies(effective_date=DUE))


def states(archive, key=KEY):
    return [one.review.state for one in tasks_of(archive.signed_report(key))]


def flag_all(archive):
    ids = [one.id for one in tasks_of(archive.report(KEY))]
    signing.sign(archive, KEY, ids, "officer", "needs action", "")


def unowned(archive):
    return [len(one.purposes) for one in action_purposes.unowned(archive)]


def put_off(archive, kind="deferred", until=None):
    deferral = Deferral(circular=KEY, kind=kind, until=until, source=built.SOURCE)
    built.store(archive, built.circular(2, deferrals=[deferral], defers=[KEY]))


class Readers:
    """Reads every original as this circular."""

    def __init__(self, circular):
        self._readings = [reading_of(circular, default_vocabulary())]

    def run(self, jobs):
        return [(job, self._readings) for job in jobs]


def test_change_needs_action_until_all_its_actions_are_done(archive):
    assign(archive, 0), assign(archive, 0, title="Tell the branches"), assign(archive, 1)
    move(archive, "done", 1)
    assert states(archive) == ["needs action", "needs action"]
    move(archive, "done", 2, who="branches")
    last = archive.signed_report(KEY).sign_offs[-1]
    assert states(archive) == ["reviewed", "needs action"]
    assert (last.reviewer, last.note) == ("branches", "All its actions are done: action 1 and action 2")
    move(archive, "open", 1, note="The figure was mistyped")
    assert (states(archive), list(problems(archive))) == (["needs action", "needs action"], [])


def test_what_needs_action_has_no_owner_until_an_action_is_under_way(archive):
    flag_all(archive)
    assert unowned(archive) == [2]
    assign(archive, 0)
    assert unowned(archive) == [1]
    move(archive, "cancelled", note="Added twice")
    assert (unowned(archive), states(archive)) == ([2], ["needs action"] * 2)
    assign(archive)
    assert unowned(archive) == []
    move(archive, "done", 2)
    assert states(archive) == ["reviewed"] * 2


def test_earlier_action_does_not_answer_a_later_call_for_action(archive):
    assign(archive, 0), move(archive, "done")
    assign(archive, 0), move(archive, "cancelled", 2, note="For the wrong desk")
    assert (states(archive)[0], unowned(archive)) == ("needs action", [1])


def test_action_for_the_whole_circular_signs_nothing_that_nobody_has_read(archive):
    assign(archive)
    move(archive, "done")
    assert states(archive) == ["open", "open"]


def test_done_awaits_somebody_else_and_is_sealed_meanwhile(archive):
    with_a_second_approver(archive)
    assign(archive, 0)
    line = move(archive, "done", files=[PROOF]).seen
    with pytest.raises(NotAllowedError):
        approvals.decide(archive, [line], "Risk", "", approves=True)
    assert work_on(archive, 1, "officer", note="Looking at it").state == "awaiting approval"
    assert states(archive)[0] == "needs action"
    for _ in ("waiting", "given"):
        for alter in (
            lambda: change(archive, title="Other"),
            lambda: work_on(archive, 1, "risk", files=[PROOF]),
        ):
            with pytest.raises(ConflictError, match="Reopen it"):
                alter()
        if not held(archive).approved_by:
            approvals.decide(archive, [line], "officer", "", approves=True)
    done = held(archive)
    assert (done.state, done.done_by, done.approved_by) == ("done", "risk", "officer")
    assert (done.history[-1].kind, states(archive)[0], list(problems(archive))) == (
        "approval",
        "reviewed",
        [],
    )
    assert move(archive, "open", note="More proof").approved_by is None


def test_refusal_reopens_it_and_reopening_takes_back_the_request(archive):
    with_a_second_approver(archive)
    assign(archive)
    approvals.decide(archive, [move(archive, "done").seen], "officer", "No proof", approves=False)
    back = change(archive, title="Raise it again")
    assert (back.state, back.sent_back_by, back.reason, back.done_by) == ("open", "officer", "No proof", None)
    line = move(archive, "done").seen
    move(archive, "open", note="Too early")
    with pytest.raises(ConflictError):
        approvals.decide(archive, [line], "officer", "", approves=True)
    assert (log.count_waiting(archive.db), list(problems(archive))) == (0, [])


def test_second_editor_gets_a_conflict_but_notes_and_proof_cause_none(archive):
    seen = assign(archive).seen
    work_on(archive, 1, "risk", note="Begun", files=[PROOF])
    change(archive, seen=seen, owner="operations")
    with pytest.raises(ConflictError, match="officer entered: Action 1 is changed: its owner is operations"):
        work_on(archive, 1, "risk", note="Finished", state="done", seen=seen)
    assert [one.text for one in work_on(archive, 1, "risk", note="Late", seen=seen).notes] == [
        "Begun",
        "Late",
    ]


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"title": " "}, "needs a title"),
        ({"title": "x" * 201}, "limit of 200"),
        ({"owner": "auditor"}, "no account auditor that may review; these may: risk"),
        ({"due": date(25, 3, 10)}, "the year 25"),
        ({"note": "x" * 2001}, "limit of 2000"),
    ],
)
def test_bad_action_is_refused_whole(archive, given, message):
    open_accounts(archive, "risk"), open_accounts(archive, "auditor", role="reader")
    with pytest.raises(CircdiffError, match=message):
        assign(archive, 0, **given)
    assert log.latest(archive.db, 1) == []


def test_cancelling_needs_a_reason(archive):
    assign(archive)
    with pytest.raises(CircdiffError, match="say in the note why"):
        move(archive, "cancelled")
    assert move(archive, "cancelled", note="We do not trade it").reason == "We do not trade it"


def test_proof_is_kept_under_its_hash_and_verified(archive):
    assign(archive)
    work_on(archive, 1, "risk", files=[PROOF, PROOF])
    (proof,) = held(archive).proof
    assert (proof.sha256, fetch_proof(archive, proof)) == (hashlib.sha256(PROOF.data).hexdigest(), PROOF.data)
    proof_path(archive, proof.sha256).write_bytes(b"other")
    assert "the proof margins.csv of action 1 has been altered" in next(problems(archive))
    with pytest.raises(NotHeldError, match="altered"):
        fetch_proof(archive, proof)
    proof_path(archive, proof.sha256).unlink()
    assert "is missing" in next(problems(archive))


def test_lists_and_their_counts(archive):
    for day, owner in ((12, "risk"), (9, "Risk"), (8, "desk"), (1, "risk")):
        assign(archive, owner=owner, due=date(2025, 3, day))
    move(archive, "done", 4)
    found = {
        view: [one.number for one in actions.listed(archive.db, view, "RISK", date(2025, 3, 9), 9).actions]
        for view in ("mine", "overdue", "open", "done")
    }
    assert found == {"mine": [2, 1], "overdue": [3], "open": [3, 2, 1], "done": [4]}
    assert actions.counts(archive.db, "risk", date(2025, 3, 9)) == {view: len(found[view]) for view in found}
    assert [one.number for one in actions.due_between(archive.db, date(2025, 3, 1), DUE)] == [3, 2]


def test_due_date_is_offered_from_stated_days_and_says_which(archive):
    owed = [built.deadline(date(2025, 2, day)) for day in (4, 20)]
    built.store(archive, built.circular(3, built.levy("1%", None), obligations=owed))
    offers = offers_of(archive.report("EXMX/RISK/3/2025"), date(2025, 2, 5))
    assert [(one.day.day, one.source) for one in offers] == [
        (day, "the deadline “Members shall file a return”") for day in (20, 4)
    ]
    assert [one.day.day for one in offers_of(archive.report(KEY), ISSUED)] == [10, 17]
    assert assign(archive).due_from == "the day on which the circular takes effect"
    assert change(archive, due=date(2025, 3, 11)).due_from is None


@pytest.mark.parametrize("kind", ["deferred", "withdrawn"])
def test_action_says_that_its_circular_is_put_off_and_signs_off_no_altered_change(archive, kind):
    assign(archive, 0)
    put_off(archive, kind)
    assert held(archive).cautions == [f"{KEY} is {kind} by EXMX/RISK/2/2025."]
    move(archive, "done")
    assert "reviewed" not in states(archive)


def test_moved_date_is_told_until_the_due_date_is_set_again(archive):
    assign(archive, 0)
    put_off(archive, until=date(2025, 4, 1))
    assert held(archive).cautions == [f"{KEY} is deferred by EXMX/RISK/2/2025 to 1 April 2025."]
    assert change(archive, due=date(2025, 4, 1)).cautions == []


def test_clause_of_a_long_text_waits_for_its_action(archive):
    clauses, key = rules(12), "EXMX/OPS/1/2024"
    file(archive, master(2023, clauses), master(2024, within(clauses, {2: 7, 5: 7})))
    first = clause_tasks(archive.db, key, [])[0].id
    by = assigning.Assigner("officer", ISSUED)
    assigning.add(archive, by, key, title="Mend the manual", owner="risk", due=DUE, task=first)

    def standing():
        return [
            one.review.state for one in clause_tasks(archive.db, key, sign_offs.of_circular(archive.db, key))
        ]

    assert standing() == ["needs action", "open"]
    move(archive, "done")
    assert standing() == ["reviewed", "open"]


def test_actions_of_a_removed_account_stay_and_say_so(archive):
    open_accounts(archive, "Risk")
    assert not assign(archive).owner_is_gone
    accounts.remove(archive, "risk")
    assert (held(archive).owner, held(archive).owner_is_gone) == ("Risk", True)


def test_action_survives_a_rebuild_that_reads_its_circular_under_another_number(archive):
    assign(archive, 0, note="Ask the vendor")
    archive.db.execute("DELETE FROM actions")
    assert "action 1 is not listed as the log has it" in next(problems(archive))
    other = "EXMX/RISK/001/2025"
    rebuild(archive, Readers(two_levies(effective_date=DUE).but(number=other)), lambda done, _total: done)
    (found,) = actions.actions_of(archive.db, other)
    assert (found.circular, found.notes[0].text, unowned(archive)) == (other, "Ask the vendor", [])
    move(archive, "done")
    assert (states(archive, other).count("reviewed"), list(problems(archive))) == (1, [])
