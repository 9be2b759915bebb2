"""Results other than change reports, as a plain page of facts, clauses and tables."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby

from ...model.base import Caution, Source, Value, plain
from ...model.circular import Circular, Field, Grid, Spec
from ...model.dates import spoken
from ...model.report import Report, Reported, StatedChange
from ...model.vocabulary import default_vocabulary
from ..changes.grouping import entries_of
from ..changes.questions_and_deadlines import deadlines_of, questions_of, to_read
from ..long_texts.clause_changes import NO_CHAPTER
from ..phrases import counted, launched, listed, term_name

# In clauses: a longer text is given by its chapters.
_LONGEST_LETTER = 40


@dataclass(slots=True)
class ClauseView:
    label: str
    text: str
    terms: list[str]
    tables: list[Grid]
    notes: list[str]
    source: str
    by_hand: list[str]


@dataclass(slots=True)
class Section:
    """`table` has its head first. `links` give, for a table's cell with that text, where it leads.

    In a terminal, the cells of the `long_column` go on lines of their own.
    """

    heading: str
    is_major: bool = False
    facts: list[tuple[str, str]] = field(default_factory=list[tuple[str, str]])
    warnings: list[Caution] = field(default_factory=list[Caution])
    paragraphs: list[str] = field(default_factory=list[str])
    clauses: list[ClauseView] = field(default_factory=list[ClauseView])
    table: Grid = field(default_factory=list[list[str]])
    long_column: int | None = None
    links: dict[str, str] = field(default_factory=dict[str, str])


@dataclass(slots=True)
class Page:
    """`sheet` is the same result as one table, for CSV and XLSX."""

    title: str
    sections: list[Section]
    sheet: Grid


SPEC_COLUMNS = [
    "circular",
    "symbol",
    "instrument",
    "field",
    "label",
    "term",
    "number",
    "unit",
    "text",
    "source",
]


def circulars_page(circulars: Sequence[Circular]) -> Page:
    sections = [section for circular in circulars for section in _circular_sections(circular)]
    sheet = [row for circular in circulars for row in _circular_rows(circular)]
    return Page(
        circulars[0].title if len(circulars) == 1 else counted(len(circulars), "circular"),
        sections,
        [SPEC_COLUMNS, *sheet],
    )


def clause_view(clause: Field, source: str, by_hand: Iterable[str] = ()) -> ClauseView:
    terms = [f"{term_name(name)} = {standard(value)}" for name, value in clause.terms.items()]
    return ClauseView(clause.label, clause.text, terms, clause.tables, clause.notes, source, list(by_hand))


def calendar_sections(spec: Spec) -> Iterator[Section]:
    rows = [[spoken(row.launch) if row.launch else "", spoken(row.expiry)] for row in spec.calendar]
    if rows:
        yield Section(f"Launch calendar of {spec.symbol}", table=[["Launch", "Expiry"], *rows])


def clause_rows(circular: str | None, spec: Spec, key: str) -> Iterator[list[str]]:
    clause = spec.fields[key]
    start = [circular or "", spec.symbol, spec.instrument, key, clause.label]
    tables = ["\n".join(" | ".join(row) for row in table) for table in clause.tables]
    yield [*start, "", "", "", "\n".join([clause.text, *tables, *clause.notes]), str(clause.source)]
    for name, value in clause.terms.items():
        yield [*start, name, figure(value), value.unit or "", value.text, str(clause.source)]


def figure(value: Value | None) -> str:
    return plain(value.number) if value and value.number is not None else ""


def standard(value: Value) -> str:
    if value.number is None:
        return value.text
    unit = value.unit or ""
    unit += "s" if unit in ("day", "minute") and value.number != 1 else ""
    return f"{value.number:,f}{'' if unit == '%' else ' '}{unit}".strip()


def _circular_sections(circular: Circular) -> Iterator[Section]:
    facts = [(name, text) for name, text in _facts(circular) if text]
    yield Section(circular.title, is_major=True, facts=facts, warnings=circular.warnings)
    for heading, lines in _left_for_a_person(circular):
        if lines:
            yield Section(heading, paragraphs=[text for text, _ in lines])
    is_long = not circular.specs and len(circular.outline) > _LONGEST_LETTER
    if circular.paragraphs and not is_long:
        yield Section("Letter", paragraphs=[one.text for one in circular.paragraphs])
    for spec in circular.specs:
        heading = f"{spec.symbol} {spec.instrument}" + (f" ({spec.role})" if spec.role else "")
        heading += f", from the {spoken(spec.from_expiry)} expiry" if spec.from_expiry else ""
        places = {
            key: str(one.source).removeprefix(f"{circular.source.file}, ") for key, one in spec.fields.items()
        }
        yield Section(heading, clauses=[clause_view(one, places[key]) for key, one in spec.fields.items()])
        yield from calendar_sections(spec)
    if is_long or (circular.specs and circular.outline):
        title = f"Outline of {counted(len(circular.outline), 'clause')}" + ("" if is_long else " in prose")
        yield Section(title, table=[["Chapter", "Clauses", "Where"], *_chapter_rows(circular)])


def _chapter_rows(circular: Circular) -> Iterator[list[str]]:
    for chapter, own in groupby(circular.outline, lambda one: one.chapter):
        first, *rest = (one.source for one in own)
        place = str(first.through(*rest)).removeprefix(circular.source.file).removeprefix(", ")
        yield [chapter or NO_CHAPTER, str(len(rest) + 1), place]


def _left_for_a_person(circular: Circular) -> Iterator[tuple[str, list[tuple[str, Source]]]]:
    shown = Reported.model_validate(dict(circular))
    questions = [
        (
            "\n".join(
                [*group.lines, f"The circular says: {group.passage}"] if group.passage else group.lines
            ),
            group.source,
        )
        for group in questions_of(shown)
    ]
    yield "Questions", questions
    yield "Deadlines", [(f"{one.when}: {one.text}", one.source) for one in deadlines_of([shown])]
    yield "Passages to read", [(one.text, one.source) for left in to_read([shown]) for one in left.passages]


def _facts(circular: Circular) -> Iterator[tuple[str, str]]:
    vocabulary = default_vocabulary()
    yield "Subject", circular.subject or ""
    yield "Also numbered", ", ".join(circular.other_numbers)
    yield "Issuer", circular.issuer or ""
    yield "Date", spoken(circular.date) if circular.date else ""
    yield "Takes effect", spoken(circular.effective_date) if circular.effective_date else ""
    yield "Triage", circular.triage
    yield "Launches", launched(circular.launches)
    yield "Announces", listed(vocabulary.name_of(key).lower() for key in circular.announced)
    for entry in entries_of(_statements(circular)):
        told = f"{entry.details[0].brief}, for {listed(entry.contracts)} ({entry.when})"
        yield entry.label, ". ".join([told, " ".join(entry.remarks)]) if entry.remarks else told
    yield "Cites", ", ".join(one.number for one in circular.references)
    yield "Source", str(circular.source)


def _statements(circular: Circular) -> Report:
    name_of = default_vocabulary().name_of
    stated = [
        StatedChange(**dict(one), circular=circular.number, label=name_of(one.field))
        for one in circular.amendments
    ]
    return Report(circulars=[Reported.model_validate(dict(circular))], amendments=stated)


def _circular_rows(circular: Circular) -> Iterator[list[str]]:
    number = circular.number or ""
    for name, text in _facts(circular):
        if text:
            yield [number, "", "", "", name, "", "", "", text, str(circular.source)]
    for heading, lines in _left_for_a_person(circular):
        yield from ([number, "", "", "", heading, "", "", "", text, str(source)] for text, source in lines)
    for warning in circular.warnings:
        yield [number, "", "", "", "Warning", warning.code, "", "", warning.message, str(circular.source)]
    for spec in circular.specs:
        for key in spec.fields:
            yield from clause_rows(circular.number, spec, key)
        for row in spec.calendar:
            text = f"launch {row.launch or 'not stated'}, expiry {row.expiry}"
            yield [
                number,
                spec.symbol,
                spec.instrument,
                "calendar",
                "Launch calendar",
                "",
                "",
                "",
                text,
                str(row.source),
            ]
