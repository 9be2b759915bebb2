"""Make a fact of each statement that is anchored in the text, and a proposal of the rest."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta

from ....model.circular import Amendment, Proposal
from ....model.dates import first_day
from ....model.quantities import figure_key
from ....model.vocabulary import Vocabulary
from ...spec.terms import read_terms
from ..roles.date_roles import days_in
from .statements import LEVY, WITHDRAWN, Statement, Stretch, expiry_of_a_moved_day
from .which_clause import clauses_for, named_in, term_for
from .which_contracts import Contracts, contracts_for
from .wider_context import Outward

# A table on margins often repeats these, so a column of them is new only if the letter is about it.
_DESCRIBING = frozenset({"trading_unit", "tick_size", "delivery_unit", "quotation_base", "last_trading_day"})


@dataclass(slots=True, eq=False)
class Draft:
    """A `change` whose `doubt` is empty is a fact."""

    statement: Statement
    change: Proposal

    @property
    def is_fact(self) -> bool:
        return not self.change.doubt

    @property
    def fact(self) -> Amendment:
        return Amendment(**{key: value for key, value in self.change if key != "doubt"})

    def but(self, **changes: object) -> "Draft":
        return Draft(self.statement, self.change.but(**changes))

    def doubted(self, doubt: str | None) -> "Draft":
        return self.but(doubt=self.change.doubt or doubt or "")


def assemble(statement: Statement, outward: Outward) -> Iterator[Draft]:
    """Nothing, where it does not look like a change of a contract's terms."""
    vocabulary, placed = statement.near[0].sentence.lexicon.vocabulary, statement.placed
    around, above = outward.around(placed), outward.above(placed)
    clauses = clauses_for(statement, around, [*above[:1], *outward.subject, *above[1:]])
    contracts = contracts_for(statement, clauses.fields, outward)
    if not statement.near[0].cued("future") and outward.only_recalls and not placed.table:
        return
    is_adrift = (
        not clauses.is_close and not placed.table and not statement.old and not statement.near[0].symbols
    )
    if is_adrift and not statement.near[0].cued("changes", "withdraws"):
        return
    if not statement.is_marked and (
        clauses.doubt or not _is_the_topic(clauses.fields, statement, around, outward)
    ):
        return
    if not clauses.fields and not (
        statement.old and (contracts.is_close or (placed.table and contracts.listed))
    ):
        return
    if statement.new == WITHDRAWN and (clauses.doubt or not (clauses.is_close or statement.old)):
        return
    for field in clauses.fields or [None]:
        for one in _by_term(statement, field, vocabulary):
            draft = (
                _draft(one, field, contracts, around, outward).doubted(clauses.doubt).doubted(contracts.doubt)
            )
            for each in _by_first_expiry(draft, contracts.listed, outward):
                yield from _with_its_day(each, around, outward)


def told_apart(drafts: Sequence[Draft]) -> list[Draft]:
    """Two values for the very same thing are kept apart by the words that differ, or else both are in
    doubt.
    """
    alike: dict[tuple[object, ...], list[Draft]] = defaultdict(list)
    for draft in drafts:
        one = draft.change
        what = (one.field, one.term, tuple(one.symbols), one.contract_class, one.scope, one.side)
        alike[*what, one.from_expiry, one.effective_date, draft.is_fact].append(draft)
    settled = {old: new for group in alike.values() for old, new in _settled(group)}
    return [settled[draft] for draft in drafts if draft in settled]


def _is_the_topic(
    fields: Sequence[str], statement: Statement, around: Sequence[Stretch], outward: Outward
) -> bool:
    """A column with no "revised" above it is new only in a table on such clauses."""
    if not statement.placed.table:
        return True
    vocabulary = statement.near[0].sentence.lexicon.vocabulary
    topic = named_in([*around, *outward.subject], vocabulary) - (
        {"last_trading_day"} if statement.kind == "amount" else set()
    )
    heads = named_in([Stretch(head) for head in statement.placed.table.heads], vocabulary)
    if topic & heads:
        return bool(topic & set(fields)) or not _DESCRIBING & set(fields)
    leads = [*around[:1], *outward.subject]
    is_revised = statement.day is not None or any(one.cued("changes", "revised") for one in leads)
    return bool(topic & set(fields)) or (is_revised and not any(one.sentence.clauses for one in leads))


def _by_term(statement: Statement, field: str | None, vocabulary: Vocabulary) -> Iterator[Statement]:
    """Two cells of words give figures where they differ in figures alone, and words too where more
    differs.
    """
    old, new = statement.old, statement.new
    if not field or not old or statement.kind != "words":
        yield statement
        return
    before, after = (read_terms(field, one.text, vocabulary) for one in (old, new))
    patched = old.text
    for term in after:
        if term in before and figure_key(before[term]) != figure_key(after[term]):
            yield replace(statement, old=before[term], new=after[term], term=term)
            patched = patched.replace(before[term].text, after[term].text, 1)
    if vocabulary.key(patched) != vocabulary.key(new.text):
        yield statement


def _draft(
    statement: Statement,
    field: str | None,
    contracts: Contracts,
    around: Sequence[Stretch],
    outward: Outward,
) -> Draft:
    near, lexicon = statement.near, statement.near[0].sentence.lexicon
    own = near if statement.placed.table else near[:1]
    annexed = {spec.instrument for spec in lexicon.specs}
    instruments = [
        "options" if lexicon.vocabulary.clause(field or "").options else None,
        *(one.instrument for one in (*near, *around, *outward.subject)),
        annexed.pop() if len(annexed) == 1 else None,
    ]
    first, last = next(
        filter(any, (statement.expiries, *(one.expiries for one in (*near, *around[:1])))), (None, None)
    )
    if statement.kind == "day" and (day := first_day((statement.old or statement.new).text)) and not last:
        first, last = expiry_of_a_moved_day(day.isoformat(), first)
    qualifiers = _qualifiers(own, field, lexicon.vocabulary)
    series = next((one.series for one in own if one.series), None)
    change = Proposal.model_validate(
        {
            "field": field,
            "term": term_for(field, statement, around, lexicon.vocabulary) if field else None,
            "symbols": list(contracts.listed),
            "contract_class": contracts.contract_class,
            "instrument": next(filter(None, instruments), None),
            "scope": ", ".join(dict.fromkeys(filter(None, [series, *qualifiers]))) or None,
            "side": next((one.side for one in (*near, *around) if one.side), None) if field == LEVY else None,
            "old": statement.old,
            "new": statement.new,
            "total": statement.total,
            "increment": statement.increment,
            "from_expiry": first,
            "to_expiry": last,
            "passage": statement.passage,
            "source": statement.source,
            "doubt": statement.doubt or "",
        }
    )
    return Draft(statement, change)


def _qualifiers(own: Sequence[Stretch], field: str | None, vocabulary: Vocabulary) -> list[str]:
    """The words that narrow a clause, as "intraday" does a limit. One of its own name narrows nothing."""
    name = set(vocabulary.label_words(vocabulary.name_of(field or "")))
    said = (one.sentence.between(cue.start, cue.end) for one in own for cue in one.cued("qualifier"))
    return [one.casefold() for one in said if not name.issuperset(vocabulary.label_words(one))]


def _by_first_expiry(draft: Draft, listed: dict[str, str | None], outward: Outward) -> list[Draft]:
    one, starts = draft.change, outward.first_expiries
    if one.from_expiry:
        return [draft]
    if any(listed.values()):
        return [
            draft.but(symbols=[symbol for symbol in listed if listed[symbol] == month], from_expiry=month)
            for month in dict.fromkeys(listed.values())
        ]
    if one.scope or len(set(starts.values())) < 2:
        anywhere = next(iter(starts.values()), None) if not one.scope else None
        return [draft.but(from_expiry=starts.get(one.scope) or starts.get(None) or anywhere)]
    return [draft.but(scope=series, from_expiry=month) for series, month in starts.items()]


def _with_its_day(draft: Draft, around: Sequence[Stretch], outward: Outward) -> Iterator[Draft]:
    """The change; and its withdrawal, if it is a levy that holds until a day."""
    statement, one = draft.statement, draft.change
    own = [] if statement.placed.table else statement.near
    leads = [
        each for each in around if each.sentence in (*statement.placed.lead_ins, *statement.placed.headings)
    ]
    days: list[date] = (
        [statement.day]
        if statement.day
        else next((each.days for each in (*own, *leads) if each.days), list[date]())
    )
    if not days and any(each.cued("same_day") for each in own):
        days = next((each.days[-1:] for each in outward.above(statement.placed) if each.days), list[date]())
    is_overlooked = (
        not days
        and own
        and statement.kind != "day"
        and any(each.role is None for each in days_in(own[0].sentence))
    )
    is_one_expiry = statement.kind == "day" and one.to_expiry
    if is_one_expiry and (
        not days
        or (not any(each.is_plain for one in own[:1] for each in days_in(one.sentence)) and not statement.day)
    ):
        yield draft
        return
    days = days or outward.days_for_row(statement.serial)
    if not days:
        days = outward.days_for(statement.placed, one)
        if len(days) == 1 and outward.times_only_another(days[0], statement.placed, one):
            draft = draft.doubted("The letter gives this day only for another change.")
    is_open = len(days) > 1 or (
        is_overlooked
        and days
        and days[0] not in {each.day for each in days_in(own[0].sentence)}
        and own[0].sentence.says(r"on\b")
    )
    doubt = "The letter gives more than one day from which it may apply." if is_open else None
    yield (draft := draft.but(effective_date=days[0] if len(days) == 1 else None).doubted(doubt))
    end = own[0].last_day if own and one.field == LEVY and one.new != WITHDRAWN else None
    if (
        end
        and end >= max(own[0].sentence.lexicon.issued or date.min, *days, date.min)
        and not _goes_on(statement)
    ):
        yield draft.but(
            old=None, new=WITHDRAWN, increment=False, total=None, effective_date=end + timedelta(days=1)
        )


def _goes_on(statement: Statement) -> bool:
    """True where another step follows the day on which this one ends."""
    end = statement.near[0].last_day
    return any(day > end for one in statement.near for day in one.days if end)


def _are_peers(drafts: Sequence[Draft], names: Sequence[str]) -> bool:
    """In prose, two values of one clause are both meant only if each has words of its own, and they are
    said alike.
    """
    return all(names) and len({one.change.old is None for one in drafts}) == 1


def _spans_both(group: Sequence[Draft]) -> bool:
    return len({instrument for one in group for instrument in one.change.instruments}) > 1


def _without_repeats(group: Sequence[Draft]) -> list[Draft]:
    """A letter may say in a sentence what its table says too; the saying with the old value is kept."""
    tables = {one.statement.placed.table for one in group}
    are_rows = len(tables) == 1 and None not in tables
    kept: dict[tuple[object, ...], Draft] = {}
    news: set[tuple[object, ...]] = set()
    for draft in sorted(group, key=lambda one: one.change.old is None):
        old, new = draft.change.old, (figure_key(draft.change.new), are_rows and draft.statement.source)
        if old or new not in news:
            kept.setdefault((*new, old and figure_key(old)), draft)
        news.add(new)
    return list(kept.values())


def _settled(group: Sequence[Draft]) -> Iterator[tuple[Draft, Draft]]:
    """Each draft that is kept, with what becomes of it."""
    drafts = _without_repeats(group)
    if _spans_both(group) and len({figure_key(one.change.new) for one in group}) == 1:
        yield drafts[0], drafts[0].but(instrument="both")
        return
    if len({one.change.instrument for one in drafts}) == len(drafts):
        yield from ((one, one) for one in drafts)
        return
    steps = [one for one in drafts if one.change.increment]
    if len(steps) == 1 and len(drafts) == 2:
        (total,) = (one for one in drafts if one is not steps[0])
        if (total.change.new.number or 0) > (steps[0].change.new.number or 0):
            yield steps[0], steps[0].but(total=total.change.new, old=steps[0].change.old or total.change.old)
            return
    shared = set[str].intersection(*(set(one.statement.apart) for one in drafts))
    names = [
        " ".join(words for words in one.statement.apart if words not in shared)[:80].strip() for one in drafts
    ]
    for draft, name in zip(drafts, names, strict=True):
        if len(drafts) == 1:
            yield draft, draft
        elif len(set(names)) == len(drafts) and (draft.statement.placed.table or _are_peers(drafts, names)):
            yield draft, draft.but(scope=", ".join(filter(None, [draft.change.scope, name])) or None)
        else:
            yield draft, draft.doubted("The letter gives more than one value for it.")
