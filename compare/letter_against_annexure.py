"""Hold what a letter says against what its annexures show."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Literal

from ..model.base import Caution, Value
from ..model.circular import Amendment, Circular, Obligation, Passage, Spec
from ..model.quantities import figure_key, find_quantities, states_a_figure
from ..model.report import Comparison, Reported, StatedChange
from ..model.vocabulary import Vocabulary, default_vocabulary
from .outlines.text_profiles import is_more_than_a_letter
from .start_sentences import only_dates_a_revision, only_starts_its_terms, passages_among
from .terms.increment_totals import totals_within
from .terms.levy_layers import outcome_of

Verdict = Literal["agrees", "contradicts", "silent"]
_LONGEST_COVER = 9


def announced_for(circular: Circular, spec: Spec) -> list[str]:
    """The clauses announced for this contract: not those that are amended for other contracts only."""
    amended = {one.field for one in circular.amendments if not (one.entered and one.entered.kind == "add")}
    own = {
        one.field
        for one in circular.amendments
        if one.covers(spec.symbol, spec.instrument) or not one.symbols
    }
    return [field for field in circular.announced if field in own or field not in amended]


def stated_changes(circular: Circular, vocabulary: Vocabulary) -> list[StatedChange]:
    revised = [spec for spec in circular.specs if spec.role != "existing"]
    return [
        StatedChange(
            **dict(one),
            circular=circular.number,
            label=vocabulary.name_of(one.field),
            comes_to=totals,
            annexures={
                spec.symbol: verdict(spec, one, new, vocabulary) if (new := outcome_of(one)) else "silent"
                for spec in {
                    spec.symbol: spec for spec in revised if one.covers(spec.symbol, spec.instrument)
                }.values()
                if not _is_entered_for_later(one, circular)
            },
        )
        for one, totals in zip(circular.amendments, totals_within(circular, vocabulary), strict=True)
    ]


def _is_entered_for_later(one: Amendment, circular: Circular) -> bool:
    """The annexure gives the terms before that day, and so says nothing to it."""
    start = circular.effective_date or circular.date
    return bool(one.entered and one.effective_date and start and one.effective_date > start)


def verdict(spec: Spec, amendment: Amendment, value: Value, vocabulary: Vocabulary) -> Verdict:
    """What the specification says to one of an amendment's values."""
    field = spec.fields.get(amendment.field)
    if field is None or amendment.field == "additional_margin":
        return "silent"
    if value.number is None:
        if vocabulary.key(value.text) in vocabulary.key(field.text):
            return "agrees"
        other = amendment.old if value is amendment.new else amendment.new
        return (
            "contradicts" if other and vocabulary.key(other.text) in vocabulary.key(field.text) else "silent"
        )
    held = [field.terms[amendment.term]] if amendment.term in field.terms else None
    figures = held or [one.value for one in find_quantities(field.text)]
    if any(is_same_figure(figure, value) for figure in figures):
        return "agrees"
    return "contradicts" if held or any(figure.unit == value.unit for figure in figures) else "silent"


def is_same_figure(held: Value, stated: Value) -> bool:
    """A letter may leave out the unit that the specification has."""
    return figure_key(held) == figure_key(stated) or (
        None in (held.unit, stated.unit) and held.number == stated.number
    )


def contradictions(circular: Circular, stated: Sequence[StatedChange]) -> Iterator[Caution]:
    for one in stated:
        for spec in circular.specs:
            if (
                one.annexures.get(spec.symbol) == "contradicts"
                and spec.role != "existing"
                and one.field in spec.fields
            ):
                field = spec.fields[one.field]
                found = field.terms[one.term].text if one.term in field.terms else field.text
                yield Caution(
                    code="contradiction",
                    message=f"{circular.title}: the letter sets {spec.symbol}'s {one.label.lower()} to "
                    f'{(outcome_of(one) or one.new).text}, but the annexure says "{found}" ({field.source}).',
                )


def announcement_warnings(
    circular: Circular, pairs: Sequence[tuple[Spec, Comparison]], vocabulary: Vocabulary
) -> Iterator[Caution]:
    """One warning for each clause, however many contracts it concerns."""
    silent: dict[str, list[str]] = defaultdict(list)
    unchanged: dict[str, list[str]] = defaultdict(list)
    for spec, comparison in pairs:
        changes = [change for change in comparison.changes if change.severity != "routine"]
        for label in dict.fromkeys(change.label for change in changes if change.announced is False):
            silent[label].append(spec.symbol)
        entered = {key for key, clause in spec.fields.items() if clause.entered}
        for field in (one for one in announced_for(circular, spec) if one not in entered):
            if field != "additional_margin" and all(change.field != field for change in comparison.changes):
                unchanged[vocabulary.name_of(field)].append(spec.symbol)
    for label, symbols in silent.items():
        message = (
            f"{label} changed for {', '.join(symbols)}, but the letter "
            f"of {circular.title} does not mention it."
        )
        yield Caution(code="unannounced", message=message)
    for label, symbols in unchanged.items():
        message = (
            f"{circular.title} announces a revision of {label}, but the clause "
            f"is unchanged for {', '.join(symbols)}."
        )
        yield Caution(code="announced_unchanged", message=message)


def reported(circular: Circular) -> Reported:
    """The circular as a report shows it."""
    obligations = [
        one
        for one in circular.obligations
        if not dates_a_change(one, circular.amendments)
        and not only_dates_a_revision(one, circular, default_vocabulary())
    ]
    starts = [one for one in obligations if only_starts_its_terms(one, circular)]
    shown = {
        "obligations": [one for one in obligations if one not in starts],
        "passages": [*circular.passages, *passages_among(starts, circular)],
        "long_text_clauses": _long_text_clauses(circular),
    }
    return Reported.model_validate(dict(circular) | shown)


def _long_text_clauses(circular: Circular) -> int:
    """A covering letter may bear a master circular's title, and the rows of a list look like clauses."""
    is_a_holiday_list = circular.holidays and "holiday" in (circular.subject or "").lower()
    if circular.specs or circular.launches or is_a_holiday_list or len(circular.outline) <= _LONGEST_COVER:
        return 0
    return len(circular.outline) if is_more_than_a_letter(circular, default_vocabulary()) else 0


def dates_a_change(obligation: Obligation, changes: Sequence[Amendment]) -> bool:
    """The sentence that says when a change takes effect is reported with that change, and not again."""
    return any(
        one.effective_date == obligation.due and obligation.text in (one.passage or "") for one in changes
    )


def other_figures(circular: Circular) -> list[Passage]:
    """The sentences and tables that hold a figure which no fact accounts for."""
    doubted = (Passage(text=one.passage or one.new.text, source=one.source) for one in circular.proposals)
    return [one for one in (*circular.passages, *doubted) if states_a_figure(one.text)]


def letter_differences(old: Circular, new: Circular, vocabulary: Vocabulary) -> Iterator[Caution]:
    """A charge or a limit may stand in the letter alone, where no comparison of clauses would see it."""
    before, after = ({vocabulary.key(one.text): one for one in other_figures(side)} for side in (old, new))
    if old.paragraphs and new.paragraphs and before.keys() != after.keys():
        gone, came = (
            [str(side[key].source) for key in side if key not in other]
            for side, other in ((before, after), (after, before))
        )
        yield Caution(
            code="letter_differs",
            message=f"The letters of {old.title} and {new.title} state different figures outside the "
            f"specification. Read {'; '.join([*gone, *came])}.",
        )
