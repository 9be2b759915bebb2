"""The launch, the start of the tender period and the expiry of one month of one contract."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from ....model.base import Source
from ....model.calendar import CalendarEvent, EventKind, Unfixed, event_id
from ....model.dates import spoken
from .day_rules import Rule, only_day_in, rule_in
from .filed_circular import Said
from .listed_months import EXPIRY, LAUNCH, TENDER, Clause, Listed, Month
from .working_days import NotFixedError, WorkingDays

# A clause's versions that were in force by the end of a month, the latest first.
Clauses = Callable[[str, str], Iterable[Clause]]

_WORDS: dict[str, tuple[EventKind, str]] = {
    LAUNCH: ("launch", "Trading begins in the {}"),
    TENDER: ("tender", "The tender period begins for the {}"),
    EXPIRY: ("expiry", "Last trading day of the {}"),
}
_NO_RULE = "the circulars give no day, and no rule that circdiff can follow"


class _Answer(NamedTuple):
    """A day, or `why` there is none. `rule` is the one in force, whether or not the day was printed."""

    said: Said
    source: Source
    day: date | None = None
    why: str = _NO_RULE
    rule: Rule | None = None
    is_worked_out: bool = False


@dataclass(frozen=True, slots=True)
class _Contract:
    """The `place`th of those that expire in the month. `months` are all that list it, the latest first."""

    months: Sequence[Month]
    place: int
    clauses: Clauses
    working_days: WorkingDays

    @property
    def listings(self) -> list[tuple[Month, Listed]]:
        return [(one, one.listed[self.place]) for one in self.months if self.place < len(one.listed)]


def days_of_a_month(
    months: Sequence[Month], clauses: Clauses, working_days: WorkingDays
) -> Iterator[CalendarEvent | Unfixed]:
    """`months` are all that circulars say of one contract's month, the latest first."""
    months = _still_listed(months)
    latest = next((one for one in months if not one.is_from_a_letter), months[0]) if months else None
    for place in range(len(latest.listed) if latest else 0):
        contract = _Contract(months, place, clauses, working_days)
        month = months[0].month
        expiry = _answer(contract, EXPIRY, month)
        yield _told(contract, EXPIRY, month, expiry)
        if launched := next((one.launch_month for _, one in contract.listings if one.launch_month), None):
            yield _told(contract, LAUNCH, launched, _answer(contract, LAUNCH, launched))
        tender = _answer(contract, TENDER, month, expiry)
        if tender.day or tender.why != _NO_RULE:
            yield _told(contract, TENDER, month, tender)


def _still_listed(months: Sequence[Month]) -> list[Month]:
    """A later calendar drops a month that it passes over, unless it was launched outside that calendar."""
    launched = next((one for one in months if one.is_from_a_letter), None)
    if launched and launched.is_put_off:
        return []
    kept: list[Month] = []
    for at, one in enumerate(months):
        launches = [listed.launch_month for listed in one.listed if listed.launch_month]
        is_dropped = any(
            not (later.launches and launches) or later.launches[0] <= launches[0] <= later.launches[1]
            for later in months[:at]
            if not later.listed
        )
        if one.listed and (one.is_from_a_letter or not is_dropped):
            kept.append(one)
    return kept


def _answer(contract: _Contract, field: str, month: str, expiry: _Answer | None = None) -> _Answer:
    """The last day that was printed; then each later clause that came in time to alter it."""
    printed = [(one, listed) for one, listed in contract.listings if field in listed.days]
    # A letter that launches a contract outweighs the plan in any calendar.
    listing, listed = next(
        (one for one in printed if one[0].is_from_a_letter), (printed or contract.listings)[0]
    )
    rule = rule_in(listing.clauses.get(field, ""), is_a_period=field == TENDER)
    answer = _Answer(listing.said, listed.source, listed.days.get(field), rule=rule)
    if printed and listing.is_from_a_letter:
        return answer
    for clause in _in_force(contract, field, month, listing.position if printed else ""):
        if not (answer.day and clause.since and answer.day < clause.since) or only_day_in(clause.text):
            answer = _after(answer, clause, contract, month, expiry)
    if (
        field == TENDER
        and printed
        and expiry
        and _was_moved(listed, expiry)
        and answer.source == listed.source
    ):
        return answer._replace(day=None, why="the expiry has been moved since this day was printed")
    return answer


def _was_moved(listed: Listed, expiry: _Answer) -> bool:
    return EXPIRY in listed.days and listed.days[EXPIRY] != expiry.day


def _in_force(contract: _Contract, field: str, month: str, after: str) -> list[Clause]:
    """The earliest first, from the last specification before the month."""
    expiry, found = contract.months[0].month, list[Clause]()
    for clause in contract.clauses(field, month):
        if clause.position <= after:
            break
        if clause.first <= expiry <= clause.last and str(clause.until or date.max)[:7] > month:
            found.append(clause)
            # Above a printed day, an amendment still counts when a specification has come after it.
            if not (clause.is_amendment or after) and str(clause.since or "")[:7] < month:
                break
    return found[::-1]


def _after(
    answer: _Answer, clause: Clause, contract: _Contract, month: str, expiry: _Answer | None
) -> _Answer:
    fresh = _Answer(clause.said, clause.source)
    is_one_of_several = any(len(one.listed) > 1 for one in contract.months)
    if day := only_day_in(clause.text) if clause.is_amendment else None:
        is_meant = not is_one_of_several or clause.instead_of == answer.day
        return fresh._replace(day=day, rule=answer.rule) if is_meant else answer
    rule = rule_in(clause.text, is_a_period=clause.field == TENDER)
    if clause.is_amendment and answer.rule and answer.rule.form != "of the month" and clause.count:
        rule = rule or answer.rule._replace(number=clause.count)
    if clause.is_amendment and rule and answer.rule and not rule.shift:
        rule = rule._replace(shift=answer.rule.shift)
    is_printed = answer.day and not answer.is_worked_out
    if is_printed and not clause.is_amendment and rule in (None, answer.rule):
        return answer
    if not rule or is_one_of_several:
        return fresh._replace(why="its clause has been amended") if clause.is_amendment else fresh
    try:
        day = _by_rule(rule, contract.working_days, month, expiry)
    except NotFixedError as error:
        return fresh._replace(why=str(error), rule=rule)
    if clause.is_amendment and clause.since and day < clause.since:
        return fresh._replace(why="its clause was amended in that very month", rule=rule)
    return fresh._replace(day=day, rule=rule, is_worked_out=True)


def _by_rule(rule: Rule, working_days: WorkingDays, month: str, expiry: _Answer | None) -> date:
    if rule.form == "of the month":
        return working_days.by_rule(rule, month)
    if not (expiry and expiry.day):
        raise NotFixedError(expiry.why if expiry else _NO_RULE)
    return working_days.before(expiry.day, rule.number - (rule.form == "last days"))


def _told(contract: _Contract, field: str, month: str, answer: _Answer) -> CalendarEvent | Unfixed:
    listing, (kind, words) = contract.months[0], _WORDS[field]
    name = "options" if listing.contract.instrument == "options" else "contract"
    what, symbols = words.format(f"{spoken(listing.month)} {name}"), [listing.contract.symbol]
    if not answer.day:
        shared = {"month": month, "kind": kind, "what": what, "why": answer.why, "symbols": symbols}
        return Unfixed.model_validate(dict(answer.said) | shared)
    if contract.working_days.is_closed(answer.day):
        what += " (this day is a trading holiday: look for a revised day)"
    identity = event_id(kind, *listing.contract, listing.month, contract.place)
    event = answer.said.event(identity, answer.day, kind, what, symbols, answer.source)
    return event.but(is_worked_out=answer.is_worked_out)
