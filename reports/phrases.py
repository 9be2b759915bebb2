"""The small phrases that reports are made of."""

import re
from collections.abc import Iterable, Mapping, Sequence
from datetime import UTC, date, datetime
from decimal import Decimal

from ..model.base import Value, plain
from ..model.circular import Amendment, Launch
from ..model.dates import spoken
from ..model.quantities import states_a_figure
from ..model.report import Run
from ..model.review import Review
from ..model.units import unit_key

_CONTEXT_WORDS = 10
NOT_KNOWN = "earlier value not known"
_LONGEST_QUOTE = 44
_EDITS_IN_BRIEF = 2


def counted(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"


def listed(names: Iterable[str]) -> str:
    *others, last = [*dict.fromkeys(names)] or [""]
    return f"{', '.join(others)} and {last}" if others else last


def contract_name(symbol: str, instrument: str | None) -> str:
    return f"{symbol} options" if instrument == "options" else symbol


def contracts_of(one: Amendment) -> list[str]:
    """Its contracts by name, or their class in words. Empty if it names neither."""
    names = [contract_name(symbol, one.instrument) for symbol in one.symbols]
    return names or [words for words in [one.contract_class or one.scope] if words]


def which_contracts(one: Amendment) -> str:
    """A note for a change that is not for all that are listed. Empty for any other."""
    if one.further_provisions:
        return "new contracts, with further provisions for those already listed"
    return "new contracts only" if one.new_contracts_only else ""


def launched(launches: Iterable[Launch], day: date | None = None) -> str:
    """What is launched, and from when. `day` is for those that have no first day of their own."""
    by_day: dict[date | None, list[str]] = {}
    for one in launches:
        name = f"{one.symbol} {spoken(one.expiry)}" if one.expiry else one.symbol
        by_day.setdefault(one.first_day or day, []).append(name)
    return "; ".join(
        listed(names) + (f" from {spoken(first)}" if first else "") for first, names in by_day.items()
    )


def term_name(term: str | None) -> str:
    return (term or "").replace("_", " ").replace("pay in", "pay-in").replace("cooling off", "cooling-off")


def qualifier(term: str | None) -> str:
    """The term's name, unless it is a clause's main figure, which needs none."""
    return "" if term in ("size", "days", "amount") else term_name(term)


def figures(terms: Mapping[str, Value]) -> str:
    return ", ".join(f"{qualifier(name)} {value.text}".strip() for name, value in terms.items())


def when(
    day: date | None, first: str | None = None, last: str | None = None, *, assumed: bool = False
) -> str:
    """From when a change applies, as exactly as the circular says."""
    expiries = ""
    if first and last:
        expiries = (
            f"the {spoken(first)} expiry only"
            if first == last
            else f"expiries {spoken(first)} to {spoken(last)}"
        )
    elif first:
        expiries = f"the {spoken(first)} expiry"
    if day and assumed and expiries:
        return f"{expiries} (issued {spoken(day)}; no effective date stated)"
    dated = (f"{spoken(day)} (date of issue, assumed)" if assumed else spoken(day)) if day else ""
    if dated and expiries:
        return f"{dated}, for {expiries}{'' if last else ' onwards'}"
    return dated or expiries or "date not stated"


def stated_start(day: date | None, first: str | None, last: str | None = None, *, assumed: bool) -> str:
    """As `when`, less all that was assumed."""
    day = None if assumed else day
    return when(day, first, last) if day or first else ""


def when_due(due: date, today: date) -> str:
    if due == today:
        return "due today"
    return f"overdue since {spoken(due)}" if due < today else f"due on {spoken(due)}"


def moment(at: datetime) -> str:
    return f"{at.astimezone(UTC):%Y-%m-%d %H:%M} UTC"


def signed(review: Review) -> str:
    """Where a change stands with its reviewers, in a sentence. Empty if none has signed it."""
    if not (one := review.sign_off):
        return ""
    by = f"by {one.reviewer} on {spoken(one.at.date())} at {one.at:%H:%M} UTC"
    if review.state == "reopened":
        return f"Reopened: this has been altered since it was signed {by}."
    verdict = "Reviewed" if one.verdict == "reviewed" else "Marked as needing action"
    return f"{verdict} {by}" + (f": {one.note}" if one.note else ".")


def movement(old: Value | None, new: Value | None) -> str:
    """The direction and size of a change between two figures, such as "up 4 points, +100%"."""
    if (
        not (old and new)
        or old.number is None
        or new.number is None
        or unit_key(old.unit) != unit_key(new.unit)
    ):
        return ""
    step = new.number - old.number
    if not step:
        return ""
    unit = {"%": "point", None: ""}.get(new.unit, new.unit or "")
    unit += "s" if unit in ("point", "day", "minute") and abs(step) != 1 else ""
    share = f", {step / old.number:+.0%}" if old.number and abs(step / old.number) >= Decimal("0.01") else ""
    return f"{'up' if step > 0 else 'down'} {Decimal(plain(abs(step))):,f} {unit}".rstrip() + share


def arrow(old: Value | None, new: Value | None, *, missing: str = "none") -> str:
    return f"{clipped(old.text, 70) if old else missing} → {clipped(new.text, 70) if new else missing}"


def clipped(text: str, length: int = _LONGEST_QUOTE) -> str:
    text = " ".join(text.split())
    return text if len(text) <= length else text[:length].rsplit(" ", 1)[0] + " …"


def in_brief(edits: Sequence[tuple[str, str]]) -> str:
    """The first few edits in words, those of an amount before the others."""
    ranked = sorted(edits, key=lambda edit: not states_a_figure(" ".join(edit)))
    told = [
        f"“{clipped(old)}” → “{clipped(new)}”"
        if old and new
        else f"no longer says “{clipped(old)}”"
        if old
        else f"adds “{clipped(new)}”"
        for old, new in ranked[:_EDITS_IN_BRIEF]
    ]
    rest = len(edits) - len(told)
    return "; ".join(told) + (f"; {counted(rest, 'more edit')}" if rest else "")


def excerpt(runs: Sequence[Run], context: int = _CONTEXT_WORDS) -> list[Run]:
    """The redline with long unchanged stretches cut down to the words around the edits."""
    cut: list[Run] = []
    for index, run in enumerate(runs):
        words = re.split(r"\s+", run.text)
        head = words[:context] if index else []
        tail = words[-context:] if index + 1 < len(runs) else []
        is_long = run.op == "same" and len(words) > len(head) + len(tail) + 3
        cut.append(run.but(text=" ".join([*head, "…", *tail])) if is_long else run)
    return cut
