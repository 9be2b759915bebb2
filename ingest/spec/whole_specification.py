"""Make a typed specification of a section's rows, notes and calendar."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import chain, count

from ...model.base import Caution
from ...model.circular import CalendarRow, Field, Instrument, Spec
from ...model.limits import CELL_LENGTH
from ...model.vocabulary import Vocabulary
from ..document import Row, Table
from .boundaries import Section
from .contract_columns import by_contract, commodity_in, read_title
from .footnotes import Footnote, carriers, read_footnotes
from .labels import Label, read_label
from .launch_calendar import read_calendar
from .mended_rows import Clause, clauses_of
from .terms import garbled_figure, read_terms, unread_figure

# Four accented letters in a row are another alphabet in the wrong code page.
_BROKEN_CHARACTERS = re.compile(r"\ufffd|\(cid:\d+\)|[¡-ÿ]{4}")


def read_specs(section: Section, vocabulary: Vocabulary) -> Iterator[tuple[Spec, list[Caution]]]:
    title = read_title(section.heading, vocabulary)
    calendar: list[CalendarRow] = []
    unread: list[Row] = []
    for table in section.calendars:
        rows, left = read_calendar(table)
        calendar, unread = calendar + rows, unread + left
    tables = [*section.other_tables, *([Table(unread)] if unread else [])]
    for column_name, rows in by_contract(section.rows, vocabulary):
        clauses = [one for one in clauses_of(rows, vocabulary) if not _is_furniture(one, vocabulary)]
        keyed = _keyed(clauses, vocabulary)
        fields = {key: _field(key, label, clause, vocabulary) for key, (label, clause) in keyed.items()}
        marks = {key: label.marks for key, (label, _) in keyed.items()}
        fields = _with_notes(fields, marks, read_footnotes(section.notes), tables)
        name = column_name or title.name or _text(fields, "commodity", "underlying", "symbol")
        spec = Spec(
            symbol=_symbol(fields, name, vocabulary),
            name=name,
            instrument=_instrument(fields, name, vocabulary),
            role=title.role,
            from_expiry=title.from_expiry,
            fields=fields,
            calendar=calendar,
        )
        yield spec, [*_cautions(spec, {key: clause for key, (_, clause) in keyed.items()}, unread)]


def _is_furniture(clause: Clause, vocabulary: Vocabulary) -> bool:
    """True for a section's heading and for the head of the table."""
    value = " ".join(row.text for row in clause.rows).strip()
    if not value and not any(row.filled for row in clause.rows):
        return not clause.label or vocabulary.is_only("sections", clause.label)
    return vocabulary.is_only("label_heads", clause.label) and vocabulary.is_only("value_heads", value)


def _keyed(clauses: Sequence[Clause], vocabulary: Vocabulary) -> dict[str, tuple[Label, Clause]]:
    """Every clause under a key of its own. Row order does not decide which of two rivals gets a field."""
    labels = [read_label(clause.label, vocabulary) for clause in clauses]
    rank = {at: (bool(label.aside), vocabulary.label_key(label.text)) for at, label in enumerate(labels)}
    keys: dict[int, str] = {}
    taken, numbers = {"calendar"}, defaultdict[str, Iterator[int]](lambda: count(2))
    for at in sorted(rank, key=rank.__getitem__):
        slug = vocabulary.slug(labels[at].text)
        choices = chain((labels[at].field, slug), (f"{slug}_{number}" for number in numbers[slug]))
        keys[at] = next(key for key in choices if key and key not in taken)
        taken.add(keys[at])
    return {keys[at]: (labels[at], clauses[at]) for at in range(len(labels))}


def _field(key: str, label: Label, clause: Clause, vocabulary: Vocabulary) -> Field:
    value = clause.value()
    text = f"{value.text} {label.aside}".strip()
    CELL_LENGTH.check(len(text))
    # "Lot size (kg): 30" states 30 kg.
    unit = re.sub(r"[()]|\bin\b", "", label.aside).strip()
    stated = f"{value.text} {unit}" if re.fullmatch(r"[\d,.]+", value.text) else value.text
    field = Field(
        label=label.text or "Unlabelled",
        text=text,
        terms=read_terms(key, stated, vocabulary),
        source=clause.source,
    )
    return _with_tables(field, value.tables)


def _with_tables(field: Field, tables: Sequence[Table]) -> Field:
    if not tables:
        return field
    plain = [*field.tables, *(table.grid() for table in tables)]
    in_full = [*(field.tables_in_full or field.tables), *(table.grid(in_full=True) for table in tables)]
    return field.but(tables=plain, tables_in_full=in_full if in_full != plain else [])


def _with_notes(
    fields: dict[str, Field],
    marks: dict[str, tuple[str, ...]],
    notes: Sequence[Footnote],
    tables: Sequence[Table],
) -> dict[str, Field]:
    """Each footnote goes to the fields that carry its mark. All else goes to the field `notes`."""
    fields = dict(fields)
    texts = {key: field.text for key, field in fields.items()}
    for note in notes:
        owners = carriers(note.mark, marks, texts)
        for key in owners:
            first = fields[key].notes_source or note.source
            fields[key] = fields[key].but(
                notes=[*fields[key].notes, note.text], notes_source=first.through(note.source)
            )
        if not owners:
            general = fields.get("notes") or Field(label="General notes", text="", source=note.source)
            text = f"{general.text}\n{note.text}".strip()
            fields["notes"] = general.but(text=text, source=general.source.through(note.source))
    for table in tables:
        general = fields.get("notes") or Field(label="General notes", text="", source=table.source)
        fields["notes"] = _with_tables(general, [table])
    return fields


def _text(fields: dict[str, Field], *keys: str) -> str:
    return next(
        (fields[key].text.partition("\n")[0] for key in keys if key in fields and fields[key].text), ""
    )


def _symbol(fields: dict[str, Field], name: str, vocabulary: Vocabulary) -> str:
    stated = re.sub(r"[(<,;].*", "", _text(fields, "symbol", "product_code"))
    if stated and stated.count(" ") < 3:
        return re.sub(r"[^\w&-]", "", stated).upper()
    return vocabulary.symbol_for(commodity_in(name)) or "UNNAMED"


def _instrument(fields: dict[str, Field], name: str, vocabulary: Vocabulary) -> Instrument:
    described = f"{name} {_text(fields, 'instrument_type')} {_text(fields, 'description')}"
    is_named = re.search(r"\boptions?\b|\bOPT[A-Z]{3}\b", described, re.IGNORECASE)
    return "options" if is_named or any(vocabulary.clause(key).options for key in fields) else "futures"


def _cautions(spec: Spec, clauses: dict[str, Clause], unread: Sequence[Row]) -> Iterator[Caution]:
    for key, clause in clauses.items():
        field = spec.fields[key]
        where = f"{spec.symbol}, {field.label} ({field.source})"
        if clause.stutters or _BROKEN_CHARACTERS.search(field.text):
            message = f"{where}: the text is damaged here, and may be nearby too. Check the original."
            yield Caution(code="damaged_text", message=message)
        if unread_figure(key, field.text, field.terms):
            figure = f'"{garbled}"' if (garbled := garbled_figure(field.text)) else "no figure"
            verb = "could not" if garbled else "could"
            message = f"{where}: {figure} {verb} be read as a term. The clause is compared as text."
            yield Caution(code="unread_figure", message=message)
    if unread:
        message = (
            f"{spec.symbol} ({unread[0].source}): {len(unread)} row(s) of the launch calendar give no dates."
        )
        yield Caution(code="unread_figure", message=f"{message} They are compared under General notes.")
