import pytest
from circdiff.model.errors import CircdiffError, ConflictError, NotAllowedError
from circdiff.service.archive.records import firm_choices, log, sign_offs
from circdiff.service.archive.records.hash_chain import breaks_in_the_chain
from circdiff.service.review import approvals


def note(archive, who="Operations", subject="colour", **more):
    with archive.session(writes=True):
        return log.append(archive.db, who, "setting", circular="A/1", subject=subject, words="Blue", **more)


@pytest.fixture
def two_people(archive):
    with archive.session(writes=True):
        firm_choices.put(archive.db, "Compliance", "second_approver", True, "On")


def test_stale_edit_is_a_conflict_that_names_the_other_person(archive):
    first = note(archive, seen=0)
    with pytest.raises(ConflictError, match="Operations entered: Blue"):
        note(archive, "Compliance", seen=0)
    assert note(archive, "Compliance", seen=first.number).number == 2


@pytest.mark.parametrize("change", ["details = '{}'", "subject = 'x'", "awaits = 0", "decides = 1"])
def test_chain_covers_every_part_of_a_line(archive, two_people, change):
    note(archive, details={"new": "8%"}, needs_approval=True)
    assert list(breaks_in_the_chain(archive.db)) == []
    archive.db.executescript(
        f"DROP TRIGGER sign_offs_are_not_edited; UPDATE sign_offs SET {change} WHERE number = 2"
    )
    assert list(breaks_in_the_chain(archive.db)) == [
        "sign-off 2 has been altered: it does not match its hash"
    ]


def test_other_lines_are_not_among_a_reports_sign_offs(archive):
    note(archive)
    assert (sign_offs.of_circular(archive.db, "A/1"), len(log.of_circular(archive.db, "A/1"))) == ([], 1)


def test_line_is_in_force_at_once_without_a_second_approver(archive):
    assert note(archive, needs_approval=True).is_in_force


def test_nobody_approves_their_own_line(archive, two_people):
    line = note(archive, needs_approval=True)
    with pytest.raises(NotAllowedError):
        approvals.decide(archive, [line.number], "OPERATIONS", "", approves=True)
    assert (line.is_in_force, log.waiting(archive.db)) == (False, [line])
    (line,) = approvals.decide(archive, [line.number], "Compliance", "", approves=True)
    assert (line.is_in_force, line.approved_by, log.count_waiting(archive.db)) == (True, "Compliance", 0)
    with pytest.raises(ConflictError, match="Compliance has approved it"):
        approvals.decide(archive, [line.number], "Risk", "No", approves=False)


def test_sending_back_takes_a_reason(archive, two_people):
    line = note(archive, needs_approval=True)
    with pytest.raises(CircdiffError, match="why"):
        approvals.decide(archive, [line.number], "Compliance", " ", approves=False)
    (line,) = approvals.decide(archive, [line.number], "Compliance", "It is green", approves=False)
    assert (line.is_in_force, line.awaits, line.decision_note) == (False, False, "It is green")


def test_line_that_was_replaced_cannot_be_approved_and_stops_the_others(archive, two_people):
    other = note(archive, subject="size", needs_approval=True)
    stale, fresh = note(archive, needs_approval=True), note(archive, needs_approval=True)
    with pytest.raises(ConflictError, match="changed since"):
        approvals.decide(archive, [other.number, stale.number], "Compliance", "", approves=True)
    assert log.waiting(archive.db) == [other, fresh]


def test_second_approver_needs_two_accounts(archive):
    with pytest.raises(CircdiffError, match="two accounts"):
        approvals.set_second_approver(archive, "Compliance", wanted=True)
