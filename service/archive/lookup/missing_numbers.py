"""The numbers that an issuer has used, and the archive does not hold."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

from ....model.errors import NotHeldError
from ....model.sources import Gap, MissingNumbers, Series
from ....model.vocabulary import Vocabulary
from ..store import Archive

_NUMBERS = (
    "SELECT key, issuer, date, "
    "(SELECT group_concat(number, char(10)) FROM other_numbers o WHERE o.key = c.key) FROM circulars c"
)


class _Run(NamedTuple):
    issuer: str
    department: str | None
    period: str | None


def missing_numbers(archive: Archive, issuer: str | None = None, year: int | None = None) -> MissingNumbers:
    """Only where the vocabulary says how the issuer counts, and never beyond the highest number held."""
    with archive.session():
        rows = archive.db.execute(_NUMBERS).fetchall()
    held: defaultdict[_Run, set[int]] = defaultdict(set)
    asked: defaultdict[_Run, set[int]] = defaultdict(set)
    others: Counter[str] = Counter()
    whose = _counts_with(issuer.strip(), archive.vocabulary).casefold() if issuer else None

    def is_asked(name: str, when: str) -> bool:
        return whose in (None, name.casefold()) and (not year or when.startswith(str(year)))

    for key, name, day, more in rows:
        places = list(_places([key, *(more or "").splitlines()], archive.vocabulary))
        for run, serial in places:
            held[run].add(serial)
            if is_asked(run.issuer, run.period or day):
                asked[run].add(serial)
        if not places and name and is_asked(_counts_with(name, archive.vocabulary), day):
            others[name] += 1
    if issuer and not asked and not others:
        raise NotHeldError(f"the archive has no circular from {issuer}" + (f" of {year}" if year else ""))
    latest_first = sorted(asked, key=lambda run: run.period or "", reverse=True)
    return MissingNumbers(
        series=[
            _series(run, asked[run], held[run])
            for run in sorted(latest_first, key=lambda run: (run.issuer, run.department or ""))
        ],
        not_in_a_row=dict(sorted(others.items())),
    )


def _counts_with(issuer: str, vocabulary: Vocabulary) -> str:
    known = vocabulary.issuers.get(issuer) or vocabulary.issuers.get(issuer.upper())
    return (known and known.counts_with) or issuer


def _places(numbers: Iterable[str], vocabulary: Vocabulary) -> Iterator[tuple[_Run, int]]:
    for number in numbers:
        for name, issuer in vocabulary.issuers.items():
            for parts in (found.groupdict() for form in issuer.series if (found := form.fullmatch(number))):
                period = "-".join(filter(None, map(parts.get, ("year", "month", "day")))) or None
                if (serial := parts.get("serial") or "").isdecimal():
                    yield _Run(issuer.counts_with or name, parts.get("department"), period), int(serial)


def _series(run: _Run, asked: set[int], held: set[int]) -> Series:
    """A run that never starts again is taken up at the lowest number held."""
    lowest, highest = 1 if run.period else min(asked), max(asked)
    within = sorted(one for one in held if lowest <= one <= highest)
    gaps = [Gap(first=a + 1, last=b - 1) for a, b in pairwise([lowest - 1, *within]) if b - a > 1]
    missing = sum(gap.last - gap.first + 1 for gap in gaps)
    return Series(**run._asdict(), held=len(within), highest=highest, missing=missing, gaps=gaps)
