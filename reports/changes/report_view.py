"""All that the templates of a change report need, worked out once."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ...model.base import Caution
from ...model.circular import Heading, questions_warning
from ...model.dates import spoken
from ...model.report import Comparison, Report, Reported
from ...model.review import SignOff
from ...model.vocabulary import default_vocabulary
from ..holidays import HolidayLine, holiday_lines
from ..long_texts.document_view import DocumentView, document_views
from ..phrases import contract_name, contracts_of, counted, figures, launched, listed
from .grouping import entries_of, is_a_register
from .headline import headline_of
from .marks_of_entries import EntryLine, entry_lines
from .one_change import Entry
from .questions_and_deadlines import Deadline, Questions, deadlines_of, misreadings_of, questions_of, to_read

_MOST_REPEATED = 3


@dataclass(slots=True)
class View:
    """`tone` is alert, clear or unknown. `entries` need attention; `routine` ones do not.

    `summary` is those of the entries that the first screen lists. With `start_together`, all of them start
    at one time under one circular, and `timing` says as much of that as the headline does not.
    `by_hand` lists people's entries, less those that stand beside a change or a deadline.
    """

    title: str
    period: str
    headline: str
    tone: str
    start_together: bool
    timing: str
    side_by_side: bool
    warnings: list[Caution]
    entries: list[Entry]
    summary: list[Entry]
    routine: list[Entry]
    documents: list[DocumentView]
    also: list[str]
    questions: list[Questions]
    deadlines: list[Deadline]
    holidays: list[HolidayLine]
    to_read: list[Reported]
    circulars: list[tuple[str, Heading]]
    sides: tuple[str, str]
    sign_offs: list[SignOff]
    by_hand: list[EntryLine]


def view_of(report: Report) -> View:
    everything = entries_of(report)
    entries = [entry for entry in everything if entry.severity != "routine"]
    routine = [entry for entry in everything if entry.severity == "routine"]
    documents = document_views(report)
    side_by_side = bool(report.comparisons) and all(one.side_by_side for one in report.comparisons)
    if side_by_side:
        pair = " and ".join(_sides(report.comparisons)) if len(report.comparisons) == 1 else "The contracts"
        headline, tone = (
            f"{pair} differ in {counted(len(entries), 'clause')}.",
            "alert" if entries else "clear",
        )
    else:
        headline, tone = headline_of(report, entries, documents)
    by_figures = side_by_side and not all(map(_is_one_contract, report.comparisons))
    if side_by_side:
        entries.sort(key=lambda entry: not _has_terms(entry))
    sides = _sides(report.comparisons) if side_by_side else ("Old", "New")
    roles = sides if report.old_circulars else ("", "")
    starts = {(one.when, one.circular) for one in entries}
    together = not (side_by_side or is_a_register(report)) and len(starts) == 1
    deadlines = deadlines_of(report.circulars)
    marks = [*(mark for one in entries for mark in one.marks), *(one.mark for one in deadlines)]
    shown = {mark.number for mark in marks if mark}
    return View(
        title="Contracts side by side"
        if side_by_side
        else "Register of changes"
        if report.selection
        else "Change report",
        period=_period(report),
        headline=headline,
        tone=tone,
        start_together=together,
        timing=_timing(entries[0], headline) if together else "",
        side_by_side=side_by_side,
        warnings=report.warnings,
        entries=entries,
        summary=[entry for entry in entries if not by_figures or _has_terms(entry)],
        routine=routine,
        documents=documents,
        also=[
            *_rolled(routine),
            *_unchanged(report),
            *_unpaired(report),
            *_launched(report),
            *_taking_effect(report, entries),
        ],
        questions=[group for one in report.circulars for group in questions_of(one)] + misreadings_of(report),
        deadlines=deadlines,
        holidays=holiday_lines(report.circulars),
        to_read=list(to_read(report.circulars)),
        circulars=[
            *((roles[0], one) for one in report.old_circulars),
            *((roles[1], one) for one in report.circulars),
        ],
        sides=sides,
        sign_offs=report.sign_offs,
        by_hand=entry_lines(one for one in report.entries if one.number not in shown),
    )


def view_beside_its_number(report: Report) -> View:
    """For a row or a page that names the one circular already."""
    view, under = view_of(report), f" under {report.circulars[0].number}"
    view.timing = view.timing and _timing(view.entries[0], view.headline + under)
    view.headline = view.headline.replace(under, "")
    return view


def less_the_call_for_answers(report: Report) -> list[Caution]:
    """Its warnings, for a page that shows the questions themselves."""
    calls = [questions_warning(one.number, len(one.proposals)) for one in report.circulars if one.proposals]
    return [one for one in report.warnings if one not in calls]


def _timing(entry: Entry, headline: str) -> str:
    under = f"under {entry.circular}" if entry.circular and entry.circular not in headline else ""
    if entry.when == "date not stated":
        told = "no date is stated"
    elif not entry.start or entry.start not in headline:
        told = f"from {entry.when}"
    elif entry.day and entry.start != entry.when:
        told = f"issued on {spoken(entry.day)}; no effective date is stated"
    else:
        told = ""
    line = ", ".join(filter(None, [under, told]))
    return line and f"{line[0].upper()}{line[1:]}."


def _has_terms(entry: Entry) -> bool:
    return any(detail.is_term for detail in entry.details)


def _period(report: Report) -> str:
    return ", ".join(filter(None, [report.selection, report.as_of and f"as of {spoken(report.as_of)}"]))


def _sides(comparisons: Sequence[Comparison]) -> tuple[str, str]:
    one = comparisons[0]
    if len(comparisons) > 1:
        return "First", "Second"
    first, second = (
        f"{issuer or ''} {symbol}".strip()
        + (f" on {spoken(day)}" if day and one.old_as_of != one.new_as_of else "")
        for issuer, symbol, day in (
            (one.old_issuer, one.old_symbol, one.old_as_of),
            (one.new_issuer, one.symbol, one.new_as_of),
        )
    )
    return (first, second) if first != second else (f"{first} (first)", f"{second} (second)")


def _rolled(routine: Sequence[Entry]) -> Iterator[str]:
    for entry in routine:
        yield f"{listed(entry.contracts)}: launch calendar {entry.details[0].brief} (routine)."


def _unchanged(report: Report) -> Iterator[str]:
    name_of = default_vocabulary().name_of
    for one in report.comparisons:
        if one.side_by_side:
            for key, terms in one.equal_terms.items():
                if key not in one.unchanged or not _is_one_contract(one):
                    yield f"Equal figures in {name_of(key).lower()}: {figures(terms)}."
            yield from () if _is_one_contract(one) else _other_differences(one)
            if one.unchanged:
                yield f"The same in both: {listed(name_of(key).lower() for key in one.unchanged)}."
    successive = [one for one in report.comparisons if not one.side_by_side]
    if successive and not report.as_of and not report.incomplete:
        names = listed(contract_name(one.symbol, one.instrument) for one in successive)
        if any(one.sections for one in report.documents):
            names = f"the specification of {names}"
        lead = (
            "Nothing else changed"
            if any(one.changes or one.to_check for one in successive)
            else "Nothing changed"
        )
        yield (
            f"{lead} in {names}: {counted(sum(len(one.unchanged) for one in successive), 'clause')} "
            "as before."
        )


def _is_one_contract(pair: Comparison) -> bool:
    return (pair.old_issuer, pair.old_symbol) == (pair.new_issuer, pair.symbol)


def _other_differences(pair: Comparison) -> Iterator[str]:
    in_figures = {change.field for change in pair.changes if change.term}
    first, second = pair.sides
    kinds: dict[str, list[str]] = {"Differ in words": [], f"Only in {first}": [], f"Only in {second}": []}
    for change in pair.changes:
        is_whole = (
            change.part in ("clause", "calendar") and not change.where and not (change.old and change.new)
        )
        kind = f"Only in {second if change.new else first}" if is_whole else "Differ in words"
        kinds[kind] += [] if change.field in in_figures else [change.label.lower()]
    yield from (f"{kind}: {listed(labels)}." for kind, labels in kinds.items() if labels)


def _unpaired(report: Report) -> Iterator[str]:
    name_of = default_vocabulary().name_of
    new = [one for one in report.unpaired if one.side == "new"]
    amended = {(one.circular, one.field) for one in report.amendments}
    if new and (report.old_circulars or report.as_of or not amended):
        # In a register, a later circular on the same contract may have been compared.
        named = (
            contract_name(one.symbol, one.instrument)
            + (f" in {one.circular}" if report.selection and one.circular else "")
            for one in new
        )
        names = list(dict.fromkeys(named))
        stated = {name for one in report.amendments for name in contracts_of(one)}
        is_said = len(names) > _MOST_REPEATED and set(names) == stated
        whom = f"These {len(names)} contracts" if is_said else listed(names)
        yield f"{whom} {'have' if names[1:] else 'has'} no earlier version here, so nothing was compared."
    for one in new:
        if fields := [
            name_of(field).lower() for field in one.announced if (one.circular, field) not in amended
        ]:
            yield f"{one.symbol}: {one.circular or 'the letter'} announces a revision of {listed(fields)}."
    if old := [contract_name(one.symbol, one.instrument) for one in report.unpaired if one.side == "old"]:
        yield f"Only in the old file: {listed(old)}."


def _taking_effect(report: Report, entries: Sequence[Entry]) -> Iterator[str]:
    """A specification with no change to show has nowhere else to say when it starts."""
    dated = {(one.circular, one.day) for one in entries}
    with_terms = {one.circular for one in report.unpaired} | {one.new_circular for one in report.comparisons}
    for one in report.circulars if len(report.circulars) == 1 else ():
        is_told = one.launches or (one.number, one.effective_date) in dated or one.status != "standing"
        if one.effective_date and one.number in with_terms and not is_told:
            yield f"{one.title} takes effect on {spoken(one.effective_date)}."


def _launched(report: Report) -> Iterator[str]:
    for circular in report.circulars:
        if circular.launches:
            yield f"{circular.title} launches {launched(circular.launches, circular.effective_date)}."
