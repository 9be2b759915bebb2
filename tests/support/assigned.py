"""Short ways to add actions and to work on them."""

from datetime import date

from circdiff.service.archive.inbox.tasks import tasks_of
from circdiff.service.archive.records import actions
from circdiff.service.review import action_steps, approvals, assigning

KEY = "EXMX/RISK/1/2025"
ISSUED, DUE = date(2025, 2, 1), date(2025, 3, 10)


def assign(archive, task=None, *, key=KEY, today=ISSUED, rules=None, **more):
    """`task` is the place of one of the circular's tasks."""
    given = {"title": "Raise the margin", "owner": "risk", "due": DUE} | more
    id = None if task is None else tasks_of(archive.report(key))[task].id
    return assigning.add(archive, assigning.Assigner("officer", today, rules), key, task=id, **given)


def held(archive, number=1):
    return actions.action(archive.db, number)


def move(archive, state, number=1, who="risk", **more):
    return action_steps.work_on(archive, number, who, state=state, seen=held(archive, number).seen, **more)


def change(archive, number=1, *, today=ISSUED, rules=None, **changes):
    by = assigning.Assigner("officer", today, rules)
    return assigning.change(archive, by, number, changes.pop("seen", held(archive, number).seen), **changes)


def open_accounts(archive, *names, role="reviewer"):
    """With no password, whose hashing is slow by design."""
    archive.db.executemany("INSERT INTO accounts VALUES (?, '', '', ?)", [(one, role) for one in names])


def with_a_second_approver(archive):
    open_accounts(archive, "officer", "risk")
    approvals.set_second_approver(archive, "officer", wanted=True)
