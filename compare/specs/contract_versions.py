"""Compare one version of a contract with another."""

from collections.abc import Iterator
from typing import NamedTuple

from ...model.archive import Origin, TermsInForce
from ...model.base import Caution
from ...model.circular import Circular, Heading, Spec
from ...model.quantities import figure_key
from ...model.report import Comparison
from ...model.vocabulary import Vocabulary
from ..letter_against_annexure import announced_for, verdict
from .clauses import compare_specs
from .prose_terms import told_once


class Version(NamedTuple):
    circular: Circular
    spec: Spec

    @property
    def contract(self) -> tuple[str, str]:
        return self.spec.symbol, self.spec.instrument


def compare_versions(
    earlier: Heading | Origin, old: Spec, new: Version, vocabulary: Vocabulary, *, side_by_side: bool = False
) -> Comparison:
    circular, spec = new
    changes = compare_specs(old, spec, vocabulary)
    changed = {change.field for change in changes}
    if circular.is_in_prose:
        changes = told_once(changes, vocabulary)
    is_successor = not side_by_side and not is_a_copy(earlier, circular)
    if circular.announced and is_successor:
        announced = announced_for(circular, spec)
        changes = [
            one if one.severity == "routine" or one.entered else one.but(announced=one.field in announced)
            for one in changes
        ]
    if side_by_side:
        # Another exchange may put in words what this one gives as a figure. The texts show both.
        changes = [one for one in changes if not one.term or (one.old and one.new)]
        changed = {change.field for change in changes}
    shared = [key for key in spec.fields if key in old.fields]
    equal_terms = {
        key: {
            name: value
            for name, value in spec.fields[key].terms.items()
            if name in old.fields[key].terms and figure_key(old.fields[key].terms[name]) == figure_key(value)
        }
        for key in shared
        if side_by_side
    }
    return Comparison(
        symbol=spec.symbol,
        instrument=spec.instrument,
        old_symbol=old.symbol,
        old_circular=earlier.number,
        new_circular=circular.number,
        old_issuer=earlier.issuer,
        new_issuer=circular.issuer,
        effective_date=circular.effective_date if is_successor else None,
        from_expiry=spec.from_expiry if is_successor else None,
        side_by_side=side_by_side,
        changes=[
            one.but(severity="material") if side_by_side and one.severity == "routine" else one
            for one in changes
        ],
        unchanged=[key for key in shared if key not in changed],
        equal_terms={key: terms for key, terms in equal_terms.items() if terms},
    )


def compare_terms(old: TermsInForce, new: TermsInForce, vocabulary: Vocabulary) -> Comparison:
    """Side by side, even for one contract on two days: no one circular stands for all that differs."""
    source = next(iter(new.fields.values())).source
    earlier = Heading(number=old.circular, issuer=old.exchange, source=source)
    later = Circular(number=new.circular, issuer=new.exchange, source=source)
    found = compare_versions(earlier, old, Version(later, new), vocabulary, side_by_side=True)
    return found.but(old_as_of=old.as_of, new_as_of=new.as_of)


def is_a_copy(earlier: Heading | Origin, later: Heading) -> bool:
    """True for one circular read twice, as from its text and its PDF."""
    return isinstance(earlier, Heading) and earlier is not later and earlier.number == later.number


def doubts_about_order(old: Version, new: Version, vocabulary: Vocabulary) -> Iterator[Caution]:
    earlier, later, symbol = old.circular, new.circular, new.spec.symbol
    if earlier.date and later.date and earlier.date > later.date:
        yield Caution(
            code="reversed",
            message=f"OLD ({earlier.title}, {earlier.date}) is dated after "
            f"NEW ({later.title}, {later.date}). "
            "The changes read backwards: were the files given in the wrong order?",
        )
        return
    if is_a_copy(earlier, later):
        return
    for one in later.amendments:
        applies = one.old and one.covers(symbol, new.spec.instrument)
        if one.old and applies and verdict(old.spec, one, one.old, vocabulary) == "contradicts":
            yield Caution(
                code="old_value_differs",
                message=f"{later.title} gives {symbol}'s {vocabulary.name_of(one.field).lower()} as "
                f"{one.old.text} before the change, which is not what {earlier.title} says.",
            )
    if earlier.number != later.number and not _follows_directly(old, new):
        yield Caution(
            code="not_predecessor",
            message=f"{earlier.title} may not be the direct predecessor of "
            f"{later.title}, which does not cite it. "
            "A change shown here may date from a circular in between.",
        )


def _follows_directly(old: Version, new: Version) -> bool:
    """True if the new circular cites the old, or launches the very next expiry."""
    if any(reference.number in old.circular.numbers for reference in new.circular.references):
        return True
    launched = [
        [one.expiry for one in side.circular.launches if one.symbol == side.spec.symbol]
        for side in (old, new)
    ]
    expiries = sorted({row.expiry[:7] for side in (old, new) for row in side.spec.calendar})
    if not all(launched):
        return False
    return next((month for month in expiries if month > max(launched[0])), None) == min(launched[1])
