"""The differences between two launch calendars."""

from collections import Counter
from collections.abc import Iterator, Sequence

from ...model.base import Source, Value
from ...model.circular import CalendarRow
from ...model.dates import spoken
from ...model.report import Change, Severity
from ...model.vocabulary import Vocabulary

Rows = Sequence[CalendarRow]


def compare_calendars(old: Rows, new: Rows, vocabulary: Vocabulary) -> Iterator[Change]:
    """Rows that leave at the start or join at the end are routine. Any other difference is material."""
    if not old or not new:
        if old or new:
            yield _change(old, new, _span(old), _span(new), "material")
        return
    before, after = _by_month(old), _by_month(new)
    gone = {key: row for key, row in before.items() if key not in after}
    came = {key: row for key, row in after.items() if key not in before}
    pairs: list[tuple[CalendarRow | None, CalendarRow | None]] = [
        (before[key], row)
        for key, row in after.items()
        if key in before and _differ(before[key], row, vocabulary)
    ]
    for key, row in list(came.items()):
        if twin := next(
            (k for k, other in gone.items() if other.launch and other.launch == row.launch), None
        ):
            pairs.append((gone.pop(twin), came.pop(key)))
    first, last = max(min(before), min(after)), min(max(before), max(after))
    is_cut_short = min(after) >= min(before)
    pairs += [(gone.pop(key), None) for key in list(gone) if first <= key and (key <= last or is_cut_short)]
    pairs += [(None, came.pop(key)) for key in list(came) if first <= key <= last]
    for was, now in pairs:
        where = f"{spoken((was or now or old[0]).expiry[:7])} contract"
        yield _change([was] if was else old, [now] if now else new, _row(was), _row(now), "material").but(
            where=where
        )
    if gone or came:
        yield _change(old, new, _span(old), _span(new), "routine")


def _by_month(rows: Rows) -> dict[tuple[str, int], CalendarRow]:
    seen: Counter[str] = Counter()
    keyed: dict[tuple[str, int], CalendarRow] = {}
    for row in sorted(rows, key=lambda row: (row.expiry, row.launch or "")):
        seen[row.expiry[:7]] += 1
        keyed[row.expiry[:7], seen[row.expiry[:7]]] = row
    return keyed


def _differ(old: CalendarRow, new: CalendarRow, vocabulary: Vocabulary) -> bool:
    others = [[vocabulary.key(text) for text in row.other.values()] for row in (old, new)]
    return (old.launch, old.expiry) != (new.launch, new.expiry) or others[0] != others[1]


def _row(row: CalendarRow | None) -> Value | None:
    if row is None:
        return None
    launch = [f"launch {spoken(row.launch)}"] if row.launch else []
    return Value(
        text=", ".join([*launch, f"expiry {spoken(row.expiry)}", *(f"{k} {v}" for k, v in row.other.items())])
    )


def _span(rows: Rows) -> Value | None:
    months = sorted(row.expiry[:7] for row in rows)
    return Value(text=f"expiries {spoken(months[0])} to {spoken(months[-1])}") if months else None


def _source(rows: Rows) -> Source | None:
    return rows[0].source.through(*(row.source for row in rows[1:])) if rows else None


def _change(old: Rows, new: Rows, was: Value | None, now: Value | None, severity: Severity) -> Change:
    return Change(
        field="calendar",
        label="Launch calendar",
        part="calendar",
        old=was,
        new=now,
        severity=severity,
        old_source=_source(old),
        new_source=_source(new),
    )
