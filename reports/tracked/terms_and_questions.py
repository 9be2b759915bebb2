"""What a report finds besides the clauses of a long text: changes to terms, questions and deadlines."""

from collections.abc import Iterator

from ...model.report import edits_of
from ..changes.one_change import Detail, Entry
from ..changes.report_view import View
from ..phrases import signed
from .markup import Markup, Row

_ANNOUNCED = {True: "announced", False: "NOT ANNOUNCED", None: ""}
_HEADS = {"Applies to": 16, "Clause": 19, "Change": 43, "From": 22}


def findings(markup: Markup, view: View) -> Iterator[str]:
    if view.entries:
        yield markup.text("Differences" if view.side_by_side else "Changes to terms", "Heading1")
        yield _side_by_side(markup, view) if view.side_by_side else _changes(markup, view)
    yield from map(markup.text, view.also)
    yield from _questions(markup, view)
    if view.holidays:
        yield markup.text("Holidays", "Heading1")
        yield markup.plain_table([["Day", "What the circular declares"], *map(list, view.holidays)])
    if view.deadlines:
        yield markup.text("Deadlines", "Heading1")
        rows = [
            [one.when, _lines(f"{one.text} ({one.source})", one.by_hand), _lines(one.circular, one.flag)]
            for one in view.deadlines
        ]
        yield markup.plain_table([["Due", "What the circular asks", "Circular"], *rows])
    if view.by_hand:
        yield markup.text("Entered by a person", "Heading1")
        rows = [[str(one.number), _lines(one.told, one.circular), one.signature] for one in view.by_hand]
        yield markup.plain_table([["Entry", "What it does", "Who, when and why"], *rows])
    for circular in view.to_read:
        yield markup.text(f"To read in {circular.title}", "Heading1")
        yield from (markup.text(f"{one.text} ({one.source})", "Quote") for one in circular.passages)
        if not circular.passages:
            yield markup.text(f"No passage could be singled out. Read the whole of {circular.source.file}.")


def _lines(*lines: str | None) -> str:
    return "\n".join(filter(None, lines))


def _side_by_side(markup: Markup, view: View) -> str:
    """Neither contract revises the other, so nothing is tracked."""
    rows = [
        [_lines(entry.label, detail.title, *entry.flags), detail.old or "none", detail.new or "none"]
        for entry in view.entries
        for detail in entry.details
    ]
    return markup.plain_table([["Clause", *view.sides], *rows])


def _changes(markup: Markup, view: View) -> str:
    head = Row([markup.text(name, "TableHead") for name in _HEADS], is_head=True)
    return markup.table([head, *(_row(markup, entry, view) for entry in view.entries)], list(_HEADS.values()))


def _row(markup: Markup, entry: Entry, view: View) -> Row:
    sources = dict.fromkeys(str(one) for place in entry.places for one in (place.old, place.new) if one)
    notes = [
        *entry.by_hand,
        *entry.remarks,
        entry.passage and f"The letter says: “{entry.passage}”",
        signed(entry.review),
        "; ".join(sources),
    ]
    change = [block for detail in entry.details for block in _detail(markup, detail)]
    standing = _lines(entry.severity, "" if entry.marks else _ANNOUNCED[entry.announced])
    return Row(
        [
            markup.text(", ".join(entry.contracts), "TableText"),
            markup.text(entry.label, "TableHead") + markup.text(standing, "TableText"),
            "".join([*change, *(markup.text(note, "TableNote") for note in notes if note)]),
            markup.text(
                _lines((view.start_together and entry.start) or entry.when, *entry.flags), "TableText"
            )
            + markup.text(entry.circular or "", "TableNote"),
        ]
    )


def _detail(markup: Markup, detail: Detail) -> Iterator[str]:
    """A figure, and then the words that it stands in."""
    if title := ", ".join(filter(None, [detail.title, detail.movement])):
        yield markup.text(title[0].upper() + title[1:], "TableNote")
    if not detail.is_figure:
        yield markup.redline(detail.old, detail.new, "TableText")
        return
    if edits_of(detail.redline) != [(detail.old, detail.new)]:
        yield markup.paragraph(markup.runs([("removed", detail.old), ("added", detail.new)]), "TableText")
    if detail.redline:
        yield markup.paragraph(markup.runs((run.op, run.text) for run in detail.redline), "TableText")


def _questions(markup: Markup, view: View) -> Iterator[str]:
    circular = None
    for group in view.questions:
        if group.circular != circular:
            circular = group.circular
            yield markup.text(f"Questions on {circular}", "Heading1")
            yield markup.text("These are not facts. Check each against the circular.", "Note")
        yield from map(markup.text, group.lines)
        yield markup.text(f"{group.passage} ({group.source})", "Quote")
