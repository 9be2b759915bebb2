"""Which change in an annexure is the one that the letter states, so that it is listed once."""

from ...model.base import Value
from ...model.quantities import figure_key
from ...model.report import Change, Comparison, Report, StatedChange


class Twins:
    def __init__(self, report: Report) -> None:
        self._by_clause: dict[tuple[str | None, str], list[StatedChange]] = {}
        for one in report.amendments:
            self._by_clause.setdefault((one.circular, one.field), []).append(one)

    def of(self, pair: Comparison, change: Change) -> list[StatedChange]:
        """The letter's statements of this change. One that the annexure contradicts stays apart."""
        return [
            one
            for one in self._by_clause.get((pair.new_circular, change.field), [])
            if one.covers(pair.symbol, pair.instrument)
            and _states(one, change, one.annexures.get(pair.symbol))
        ]


def is_just_this(one: StatedChange, change: Change) -> bool:
    """True if the letter gives both figures, so that the annexure adds only its evidence."""
    return change.part == "term" and _is_same(one.old, change.old) and _is_same(one.new, change.new)


def _states(one: StatedChange, change: Change, verdict: str | None) -> bool:
    if change.severity == "routine" or verdict == "contradicts":
        return False
    if change.part != "term":
        return verdict == "agrees" or one.new.number is None
    is_that_term = one.term in (None, change.term) or _is_same(one.old, change.old)
    return is_that_term and _is_same(one.total if one.increment else one.new, change.new)


def _is_same(stated: Value | None, found: Value | None) -> bool:
    """A letter may leave out the unit."""
    if not (stated and found):
        return False
    is_bare = stated.unit is None and stated.number is not None
    return figure_key(stated) == figure_key(found) or (is_bare and stated.number == found.number)
