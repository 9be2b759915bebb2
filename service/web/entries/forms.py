"""Which form suits an entry, and the piece of the original that is shown beside it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

from ....model.entry_mark import EntryKind
from ....model.evidence import Cut
from ....model.facts import Fact
from ....model.report import Run
from ....model.vocabulary import Vocabulary
from ....reports.changes.one_change import Place
from ....reports.evidence import Exhibit, evidence_at
from .fields import LABELS, Choices, clause_choices, filled_from, term_choices

Shape = Literal["change", "term", "deadline", "heading", "contract", "reason"]

_KEPT = "What was read stays on record beside your entry."
_TITLES: dict[EntryKind, tuple[str, str]] = {
    "confirm": ("Answer a question", "Mend whatever is wrong before you confirm it."),
    "correct": ("Correct or strike out", f"Mend what is wrong, or strike it out if it is not so. {_KEPT}"),
    "strike": ("Strike out", f"It will no longer count. {_KEPT}"),
    "add": ("Add a change that was missed", "It joins the terms in force, marked as entered by you."),
    "deadline": ("Add a deadline", "It joins the circular's deadlines, marked as entered by you."),
    "mend": ("Mend the number or a date", _KEPT),
    "merge": ("Say that two names are one contract", "Its terms and history will go under the other name."),
    "withdraw": ("Withdraw an entry", "It stays in the log, and no longer has any effect."),
}
_BUTTONS: dict[EntryKind, list[tuple[EntryKind, str]]] = {
    "confirm": [("confirm", "Confirm"), ("reject", "Reject")],
    "correct": [("correct", "Save the correction"), ("strike", "Strike out")],
    "strike": [("strike", "Strike out")],
    "add": [("add", "Add the change")],
    "deadline": [("deadline", "Add the deadline")],
    "mend": [("mend", "Save")],
    "merge": [("merge", "Join the two")],
    "withdraw": [("withdraw", "Withdraw")],
}
_SHAPES: dict[str, Shape] = {
    "strike": "reason",
    "withdraw": "reason",
    "merge": "contract",
    "mend": "heading",
    "deadline": "deadline",
    "term": "term",
}


@dataclass(frozen=True, slots=True)
class EntryForm:
    """`kind` is what its first button does. `hidden` says what it is on, and what the person had seen.

    `foreseen` is what confirming it as it was read would make of the terms in force.
    """

    kind: EntryKind
    fact: Fact | None
    hidden: Mapping[str, object]
    values: Mapping[str, str]
    vocabulary: Vocabulary
    has_failed: bool = False
    foreseen: Sequence[str] = ()
    labels: Mapping[str, str] = field(default_factory=LABELS.copy)

    @property
    def shape(self) -> Shape:
        return _SHAPES.get(self.kind) or _SHAPES.get(self.fact.kind if self.fact else "", "change")

    @property
    def title(self) -> str:
        return "Correct the specification" if self.shape == "term" else _TITLES[self.kind][0]

    @property
    def help(self) -> str:
        return _KEPT if self.shape == "term" else _TITLES[self.kind][1]

    @property
    def buttons(self) -> list[tuple[EntryKind, str]]:
        return _BUTTONS[self.kind][: 1 if self.shape == "term" else None]

    @property
    def clauses(self) -> Choices:
        return clause_choices(self.vocabulary, self.values["field"])

    @property
    def terms(self) -> Choices:
        return term_choices(self.vocabulary, self.values["term"])


def form_on(fact: Fact, circular: str, seen: int, vocabulary: Vocabulary) -> EntryForm:
    hidden = {"circular": circular, "item": fact.id, "seen": seen}
    return EntryForm(_kind_for(fact), fact, hidden, filled_from(fact), vocabulary)


def exhibits_of(groups: Sequence[Sequence[Fact]], cut: Cut) -> list[Exhibit | None]:
    """For each group of facts that stand in one place, that place with their values marked."""
    cuttings = cut([source for facts in groups if (source := facts[0].source)])
    shown: list[Exhibit | None] = []
    for facts in groups:
        place = Place("", None, facts[0].source, "letter", [_redline(one) for one in facts])
        found = evidence_at(place, cuttings)
        shown.append(found.new if found else place.new and Exhibit(place.new))
    return shown


def _redline(fact: Fact) -> list[Run]:
    old, new = (one.text if one else "" for one in (fact.old, fact.new))
    return [Run(op="removed", text=old if fact.kind != "found" else ""), Run(op="added", text=new)]


def _kind_for(fact: Fact) -> EntryKind:
    """A difference in a table, a footnote or a calendar has no one value to put right."""
    if fact.kind in ("proposal", "heading"):
        return "confirm" if fact.kind == "proposal" else "mend"
    has_no_value = fact.kind == "found" and not (fact.new and fact.words in ("term", "text", "clause"))
    return "strike" if has_no_value or fact.kind in ("launch", "deferral") else "correct"
