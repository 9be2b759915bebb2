"""Read a whole letter: its facts, its proposals and what is left over."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from ...model.base import Source
from ...model.circular import (
    Amendment,
    Correction,
    Deferral,
    Launch,
    Obligation,
    Passage,
    Proposal,
    Reference,
)
from ..document import Block
from .announced_clauses import read_announced
from .changes.all_changes import read_changes
from .changes.subject_and_lead_ins import effective_date, setting_of_letter
from .deadlines import read_obligations, without_its_number
from .earlier_circulars import read_corrections, read_deferrals, read_references
from .launches import read_launches
from .spans.lexicon import Lexicon
from .spans.sentences import Sentence
from .structure import Layout, lay_out
from .tables.restored_tables import with_tables_restored
from .unread_passages import left_overs


@dataclass(slots=True)
class Letter:
    effective_date: date | None
    references: list[Reference]
    launches: list[Launch]
    announced: list[str]
    amendments: list[Amendment]
    proposals: list[Proposal]
    corrections: list[Correction]
    deferrals: list[Deferral]
    obligations: list[Obligation]
    left_overs: list[Passage]


def read_letter(blocks: Sequence[Block], subject: str | None, lexicon: Lexicon) -> Letter:
    layout = lay_out(with_tables_restored(blocks, lexicon.vocabulary), subject, lexicon)
    sentences, tables = layout.sentences, [one.table for one in layout.tables]
    effective = effective_date([*sentences, *layout.subject])
    launches = read_launches(layout)
    is_of_a_launch = bool(launches) and any(one.cued("launches") for one in layout.subject)
    changes = read_changes(layout, setting_of_letter(layout, effective, launches=is_of_a_launch))
    amendments = [one.fact for one in changes.drafts if one.is_fact]
    corrections = list(read_corrections(sentences))
    deferrals = list(read_deferrals([*layout.subject, *sentences]))
    opened = [(one.source, one.first_day) for one in launches]
    obligations = [
        one
        for one in read_obligations(sentences, tables, lexicon.issued, effective)
        if (one.source, one.due) not in opened
    ]
    places = set[Source](one.source for one in (*launches, *corrections, *deferrals))
    duties = {one.text for one in obligations}
    read = {one.text for one in sentences if one.source in places or without_its_number(one.text) in duties}
    read |= {one.text for one in layout.tables if any(line.source in places for line in one.lines)}
    letter = Letter(
        effective_date=effective,
        references=_references(layout, [*corrections, *deferrals], lexicon),
        launches=launches,
        announced=list(dict.fromkeys([*read_announced(sentences), *(one.field for one in amendments)])),
        amendments=amendments,
        proposals=[one.change for one in changes.drafts if not one.is_fact],
        corrections=corrections,
        deferrals=list({one.circular: one for one in deferrals}.values()),
        obligations=obligations,
        left_overs=list(left_overs(layout, changes, read)),
    )
    layout.let_go()
    return letter


def _references(layout: Layout, acts: Sequence[Correction | Deferral], lexicon: Lexicon) -> list[Reference]:
    rows = [row for one in layout.tables for row in one.table.rows if "/" in row.text]
    references: dict[str, Reference] = {}
    for sentence in (*layout.sentences, *(Sentence(row.text, row.source, lexicon) for row in rows)):
        for one in read_references(sentence):
            known = references.get(one.number, one)
            builds_on = known.builds_on or one.builds_on or any(act.circular == one.number for act in acts)
            references[one.number] = known.but(date=known.date or one.date, builds_on=builds_on)
    return [one for number, one in references.items() if number != lexicon.number]
