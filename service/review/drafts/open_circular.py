"""A circular as a person has it before them, with all in it that they can change."""

from collections.abc import Iterator
from difflib import get_close_matches
from functools import cached_property

from ....compare.by_hand.contract_names import circular_under, names_on
from ....model.circular import Amendment, Circular
from ....model.errors import CircdiffError, ConflictError, NotHeldError
from ....model.facts import Fact, fact_of, terms_of
from ....model.hand_entries import HandEntry
from ...archive.records import stored_entries
from ...archive.store import Archive

_FROM_A_FILE = "SELECT DISTINCT key FROM readings JOIN originals USING (hash) WHERE name = ?"


class Opened:
    """Make and use it within one session."""

    def __init__(self, archive: Archive, number: str) -> None:
        self.archive, self.vocabulary = archive, archive.vocabulary
        self.key, self.circular = _found(archive, number.strip())
        self.report = archive.report(self.key, most_clauses=0)
        self.names = names_on(self.circular.exchange, stored_entries.on_names(archive.db))

    @cached_property
    def facts(self) -> list[Fact]:
        """As its report shows them, then the terms of its specifications, and last its heading."""
        (shown,) = self.report.circulars
        found = [pair.fact_of(one) for pair in self.report.comparisons for one in pair.changes]
        changes = map(fact_of, (*shown.proposals, *self.report.amendments))
        acts = map(fact_of, (*shown.launches, *shown.deferrals, *shown.obligations))
        return [*changes, *found, *acts, *terms_in(self.circular), fact_of(shown)]

    @property
    def stated(self) -> list[Amendment]:
        return [*self.circular.amendments, *self.circular.proposals]

    @property
    def as_read(self) -> Circular:
        return circular_under(self.names, self.archive.timeline.reading(self.key) or self.circular)

    def entry(self, number: int) -> HandEntry:
        return next(one for one in self.report.entries if one.number == number)

    def chosen(self, item: str | None) -> Fact:
        """Raises ConflictError if it is no longer as the person saw it."""
        if not item:
            raise CircdiffError(f"say which item is meant; see: circdiff entries {self.circular.title}")
        if fact := next((one for one in self.facts if one.id == item), None):
            return fact
        told = "Open the circular again to see how it stands"
        if in_force := [one for one in self.report.entries if one.state == "in force"]:
            last = next((one for one in in_force if one.item == item), in_force[-1])
            told = f"In entry {last.number}, {last.who} entered: {last.words} {told}"
        raise ConflictError(f"this item is no longer as you saw it, so nothing was saved. {told}")

    def amendment_of(self, shown: Fact) -> Amendment:
        """A report gives a change the day that it takes effect, which need not be the one that was read."""
        bare: dict[str, object] = {"day": None, "symbols": []}
        alike = [
            one
            for one in self.stated
            if fact_of(one).but(**bare).id == shown.but(**bare).id and set(shown.symbols) <= set(one.symbols)
        ]
        return next((one for one in alike if one.effective_date == shown.day), alike[0])


def terms_in(circular: Circular) -> Iterator[Fact]:
    revised = (spec for spec in circular.specs if spec.role != "existing")
    return (fact for spec in revised for field in spec.fields for fact in terms_of(spec, field))


def _found(archive: Archive, number: str) -> tuple[str, Circular]:
    """By any of its numbers, or by the name of a file that holds it alone."""
    in_file = [key for (key,) in archive.db.execute(_FROM_A_FILE, (number,))]
    for key in (archive.key_of(number), archive.key_of(number.upper()), *in_file[: len(in_file) == 1]):
        if circular := archive.timeline.circular(key):
            return key, circular
    held = [
        one
        for (one,) in archive.db.execute("SELECT key FROM circulars UNION SELECT number FROM other_numbers")
    ]
    close = in_file or get_close_matches(number.upper(), held, n=3)
    hint = f"it has {', '.join(close)}" if close else "see: circdiff list"
    raise NotHeldError(f'the archive holds no circular "{number}"; {hint}')
