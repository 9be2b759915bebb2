"""The one thing that a person should do next about a circular."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from ...model.actions import Action
from ...model.outcomes import Decision
from ...model.report import Report
from ...model.review import LogLine
from ..archive.inbox.clause_tasks import ClauseTask
from ..archive.inbox.tasks import Task, tasks_of
from ..archive.records.outcomes import outcome_of
from ..archive.store import Archive

StepName = Literal["approve", "answer", "decide", "act", "wait", "assign", "nothing", "look"]
_ANSWERS = ("confirm", "edit", "reject")


@dataclass(frozen=True, slots=True)
class NextStep:
    """So many of the `unsigned` tasks are `changes`. `who` is None for a reader."""

    key: str
    who: str | None
    decision: Decision
    unsigned: list[Task | ClauseTask]
    changes: int
    questions: int
    needs_action: bool
    actions: list[Action]
    waiting: list[LogLine]

    @property
    def to_approve(self) -> list[LogLine]:
        return [one for one in self.waiting if self.who and not one.is_by(self.who)]

    @property
    def action(self) -> Action | None:
        """The one that is due first."""
        return min((one for one in self.actions if one.is_to_do), key=lambda one: one.due, default=None)

    @property
    def needs_an_outcome(self) -> bool:
        return bool(not self.decision.outcome or self.decision.why_back or self.unsigned)

    @property
    def name(self) -> StepName:
        applies: dict[StepName, object] = {
            "look": not self.who,
            "approve": self.to_approve,
            "answer": self.questions and self.needs_an_outcome,
            "decide": self.needs_an_outcome,
            "act": self.action,
            "assign": self.decision.action_to_follow or (self.needs_action and not self.actions),
            "wait": self.waiting,
        }
        found: list[StepName] = [name for name, holds in applies.items() if holds]
        return found[0] if found else "nothing"


def next_step(
    archive: Archive,
    key: str,
    report: Report,
    open_clauses: Sequence[ClauseTask],
    who: str | None,
    *,
    actions: list[Action],
    history: Sequence[LogLine],
) -> NextStep:
    """Within a session. The report has its sign-offs, and `history` is the circular's lines of the log."""
    tasks = tasks_of(report)
    unsigned = [one for one in tasks if one.is_open]
    answered = sum(one.state == "waiting" and one.kind in _ANSWERS for one in report.entries)
    return NextStep(
        key=key,
        who=who,
        decision=outcome_of(archive.db, key),
        unsigned=[*unsigned, *open_clauses],
        changes=sum(bool(one.entry) for one in unsigned) + len(open_clauses),
        questions=max(len(report.circulars[0].proposals) - answered, 0),
        needs_action=any(one.review.state == "needs action" for one in tasks),
        actions=actions,
        waiting=[one for one in history if one.awaits],
    )
