"""What a circular's page and a contract's page show of entries, and the links to make one."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from typing import NamedTuple

from ....compare.terms.events import Contract
from ....model.circular import Obligation, Proposal
from ....model.evidence import Cut
from ....model.facts import Fact, fact_of
from ....model.hand_entries import HandEntry
from ....model.report import Report
from ....reports.changes.marks_of_entries import EntryLine, entry_lines
from ....reports.changes.matters_to_sign import Matters, of_deferral
from ....reports.changes.one_change import Entry
from ....reports.changes.questions_and_deadlines import (
    Deadline,
    Questions,
    as_a_sentence,
    misreadings_of,
    question_of,
)
from ....reports.changes.report_view import View
from ....reports.evidence import Exhibit
from ...archive.lookup import queries
from ...archive.records import stored_entries
from ...archive.store import Archive
from ...review.drafts.entry_words import STOOD_AS
from ...review.drafts.open_circular import Opened
from ...review.drafts.previews import foreseen
from ...review.drafts.remarks import on_the_outcome
from ..responses import link
from .forms import EntryForm, exhibits_of, form_on

# Each form carries the list of clauses. Further questions link to a form of their own.
_MOST_FORMS = 20


class Done(NamedTuple):
    """The line that says what was just done. `place` is "questions", "entries" or a change's number."""

    place: str | int
    words: str


class Asked(NamedTuple):
    """`waits` is an answer to it that awaits approval."""

    words: str
    doubt: str
    waits: str
    form: EntryForm | None
    address: str


class AskedOf(NamedTuple):
    """A sentence or a table, and the questions that it raises."""

    words: str
    shown: Exhibit | None
    questions: list[Asked]


@dataclass(frozen=True, slots=True)
class OnThePage:
    """`facts` are by the id of the matter that each stands for."""

    lines: list[EntryLine]
    withdrawable: set[int]
    done: Done | None
    key: str = ""
    passages: Sequence[AskedOf] = ()
    misreadings: Sequence[Questions] = ()
    symbols: Sequence[str] = ()
    facts: dict[str, Fact] = field(default_factory=dict[str, Fact])

    def address_for(self, change: Entry) -> str:
        """To correct what the letter states is to correct the annexures that repeat it."""
        facts = [self.facts[one.id] for one in change.matters if one.id in self.facts]
        ids = list(dict.fromkeys(one.id for one in facts if facts[0].kind in ("found", one.kind)))
        if ids[1:]:
            return link("/entries/facts", circular=self.key, items=" ".join(ids))
        return link("/entries/new", circular=self.key, item=ids[0]) if ids else ""

    def address_for_deadline(self, one: Deadline) -> str:
        fact = fact_of(Obligation(text=one.text, due=one.due, source=one.source, entered=one.mark))
        return link("/entries/new", circular=self.key, item=fact.id)


def on_a_circular(
    archive: Archive, key: str, report: Report, view: View, cut: Cut, entered: int | None, *, can_write: bool
) -> OnThePage:
    """`entered` is the number of the entry that this person has just made."""
    made = next((one for one in report.entries if one.number == entered), None)
    done = made and Done(_place_of(made, view), _done_on(archive, key, made))
    passages = list(_passages(archive, key, report, cut, can_write=can_write))
    return replace(
        _listed(report.entries, done, can_write=can_write),
        key=key,
        passages=passages,
        misreadings=misreadings_of(report),
        symbols=symbols_held(archive) if passages and can_write else [],
        facts=dict(_by_matter(report)) if can_write else {},
    )


def on_a_contract(archive: Archive, contract: Contract, entered: int | None, *, can_write: bool) -> OnThePage:
    """The entries on its names. Those on its terms are marked beside them."""
    with archive.session():
        entries = stored_entries.on_names(archive.db)
    own = {
        entry.number
        for entry in entries
        if (one := entry.contract)
        and one.exchange == contract.exchange
        and contract.symbol in (one.name, one.symbol)
    }
    for entry in entries:
        own |= {entry.number} if entry.withdraws in own else set()
    entries = [one for one in entries if one.number in own]
    done = next((Done("entries", _done(one)) for one in entries if one.number == entered), None)
    return _listed(entries, done, can_write=can_write)


def symbols_held(archive: Archive) -> list[str]:
    return sorted({one.symbol for one in queries.contracts(archive)})


def last_of(entries: Sequence[HandEntry]) -> int:
    return max((one.number for one in entries), default=0)


def _listed(entries: Sequence[HandEntry], done: Done | None, *, can_write: bool) -> OnThePage:
    live = {
        one.number
        for one in entries
        if one.state == "waiting" or (one.state == "in force" and not one.withdraws)
    }
    live -= {one.withdraws for one in entries if one.state == "waiting"}
    return OnThePage(entry_lines(entries), live if can_write else set(), done)


def _place_of(made: HandEntry, view: View) -> str | int:
    """After an answer, the next question comes first."""
    if made.kind in ("confirm", "edit", "reject") and view.questions:
        return "questions"
    changes = enumerate(view.entries, 1)
    return next((at for at, one in changes if made.number in (mark.number for mark in one.marks)), "entries")


def _done(made: HandEntry) -> str:
    waits = " It changes nothing until a second person has approved it." * (made.state == "waiting")
    return f"Saved. {made.words.partition(STOOD_AS)[0]}{waits}"


def _done_on(archive: Archive, key: str, made: HandEntry) -> str:
    """A slip of the keyboard makes a new contract, so one that no other circular has is pointed out."""
    if made.state != "in force":
        return _done(made)
    query = "SELECT 1 FROM entries WHERE symbol = ? AND key != ? LIMIT 1"
    read = {symbol for fact in made.overrules for symbol in fact.symbols}
    with archive.session():
        remarks = list(on_the_outcome(made, Opened(archive, key), date.today()))
        remarks += [
            f"No other circular here names {symbol}. If it is misspelt, correct the entry."
            for symbol in (made.change.symbols if made.change else [])
            if symbol not in read and not archive.db.execute(query, (symbol, key)).fetchone()
        ]
    return " ".join([_done(made), *remarks])


def _passages(archive: Archive, key: str, report: Report, cut: Cut, *, can_write: bool) -> Iterator[AskedOf]:
    proposals = {fact_of(one).id: one for one in report.circulars[0].proposals}
    with_a_form = set(list(proposals)[:_MOST_FORMS])
    waiting = {
        one.item: f"{one.who} has answered. {one.words}" for one in report.entries if one.state == "waiting"
    }
    by_passage: dict[str, list[Proposal]] = {}
    for one in proposals.values():
        by_passage.setdefault(one.passage or str(one.source), []).append(one)

    def asked(one: Proposal) -> Asked:
        fact = fact_of(one)
        form = None
        if can_write and fact.id in with_a_form:
            form = form_on(fact, key, last_of(report.entries), archive.vocabulary)
            form = replace(form, foreseen=foreseen(archive, report.circulars[0], one))
        return Asked(
            question_of(one),
            as_a_sentence(one.doubt),
            waiting.get(fact.id, ""),
            form,
            link("/entries/new", circular=key, item=fact.id) if can_write else "",
        )

    groups = list(by_passage.values())
    shown = exhibits_of([[fact_of(one) for one in group] for group in groups], cut) if groups else []
    for group, exhibit in zip(groups, shown, strict=True):
        yield AskedOf(group[0].passage or "", exhibit, [asked(one) for one in group])


def _by_matter(report: Report) -> Iterator[tuple[str, Fact]]:
    matters, (circular,) = Matters(report), report.circulars
    for one in report.amendments:
        yield from ((matters.of_amendment(one, symbol).id, fact_of(one)) for symbol in one.symbols or [""])
    for pair in report.comparisons:
        yield from ((matters.of_change(pair, change).id, pair.fact_of(change)) for change in pair.changes)
    yield from ((of_deferral(circular, act).id, fact_of(act)) for act in circular.deferrals)
