"""All the changes that a letter states, as facts and as proposals."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from ....model.circular import Proposal
from ....model.quantities import figure_key
from ....model.units import unit_kind
from ..roles.figure_roles import Setting, give_roles
from ..roles.figures import Figure, figures_in
from ..roles.phrases import cut_between
from ..spans.sentences import Sentence, once_for_a_sentence
from ..structure import Layout, Placed
from .extended_contracts import with_extensions
from .facts_and_proposals import Draft, assemble, told_apart
from .from_sentences import read_sentence, with_one_unit
from .from_tables import read_table
from .running_contracts import with_running_contracts
from .statements import LEVY, WITHDRAWN, Statement, Stretch
from .subject_and_lead_ins import setting_of
from .which_clause import clauses_for, named_in
from .wider_context import Outward


@dataclass(slots=True)
class Changes:
    """`figures` are those of each sentence, with their roles.

    `settled` say what is said elsewhere, or is no change. `lists_of_terms` are the tables whose rows, in a
    letter on clauses, may each be an unknown one.
    """

    drafts: list[Draft]
    figures: dict[Placed, list[Figure]]
    settings: dict[Placed, Setting]
    settled: list[Statement]
    lists_of_terms: set[Placed]


def read_changes(layout: Layout, letter: Setting) -> Changes:
    settings = {placed: setting_of(placed, letter) for placed in layout.pieces}
    figures: dict[Placed, list[Figure]] = {}
    statements: list[Statement] = []
    for placed, setting in settings.items():
        if sentence := placed.sentence:
            about = set[str]().union(*map(_clauses_meant, (*placed.lead_ins[:1], *layout.subject)))
            figures[placed] = figures_in(sentence, about)
            give_roles(sentence, figures[placed], setting)
            statements += read_sentence(sentence, figures[placed], placed) if not setting.role else []
        elif placed.table and not setting.role:
            statements += read_table(placed.table, placed, setting)
    outward = Outward(layout, statements, only_recalls=letter.only_recalls)
    same = [
        one
        for one in statements
        if one.old and not one.increment and figure_key(one.old) == figure_key(one.new)
    ]
    drafts = [draft for one in statements if one not in same for draft in assemble(one, outward)]
    drafts = [one for one in drafts if not _is_a_consequence(one, drafts)]
    settled = [*same, *(one.statement for one in drafts)]
    drafts = told_apart(list(_with_old_values(_without_workings(drafts), figures, outward)))
    drafts = _without_answered(list(with_extensions(drafts, layout)))
    lists = {one.placed for one in statements if one.row_label and len(one.column_kinds) > 1}
    lists = {one for one in lists if any(each.clauses for each in outward.above(one))}
    return Changes(with_running_contracts(drafts, layout), figures, settings, settled, lists)


@once_for_a_sentence
def _clauses_meant(sentence: Sentence) -> set[str]:
    return named_in([Stretch(sentence)], sentence.lexicon.vocabulary)


def _is_a_consequence(draft: Draft, drafts: Sequence[Draft]) -> bool:
    """A margin in money, beside a new rate or lot, only shows what that comes to."""
    one = draft.change
    if not (one.field or "").endswith("_margin") or unit_kind(one.new.unit) != "money" or len(drafts) > 500:
        return False
    others = (
        each.change for each in drafts if set(each.change.symbols) & set(one.symbols) or not one.symbols
    )
    return any(
        each.field == "trading_unit"
        or (each.field == one.field and each.new.unit == "%" and each.new != WITHDRAWN)
        for each in others
    )


def _without_workings(drafts: Sequence[Draft]) -> list[Draft]:
    """Dates in an annexure only work out, contract by contract, a rule that the letter has changed."""
    in_letter = {one.change.field for one in drafts if not one.statement.placed.in_annexure}
    return [
        one
        for one in drafts
        if not (
            one.statement.placed.in_annexure and one.statement.kind == "day" and one.change.field in in_letter
        )
    ]


def _without_answered(drafts: Sequence[Draft]) -> list[Draft]:
    """No question is asked about a change that the letter also states in full."""
    facts = [one.change for one in drafts if one.is_fact]

    def is_answered(draft: Draft) -> bool:
        one = draft.change
        alike = [
            fact
            for fact in facts
            if one.field in (None, fact.field) and (not one.symbols or set(one.symbols) & set(fact.symbols))
        ]
        if any(figure.role == "difference" for figure in draft.statement.figures):
            return any(
                fact.old and abs((fact.new.number or 0) - (fact.old.number or 0)) == one.new.number
                for fact in alike
            )
        return any(fact.new == one.new and one.old in (None, fact.old) for fact in alike)

    return [one for one in drafts if one.is_fact or not is_answered(one)]


def _with_old_values(
    drafts: Sequence[Draft], figures: dict[Placed, list[Figure]], outward: Outward
) -> Iterator[Draft]:
    """The old value may stand in a sentence of its own: "The margin is now 4%. It will be 6%."."""
    used = {figure for one in drafts if one.is_fact for figure in one.statement.figures}
    standing = [
        (placed, figure)
        for placed, own in figures.items()
        for figure in own
        if figure not in used
        and (figure.role == "old" or (figure.role == "history" and figure is _last_amount(own)))
    ][:200]
    seen: dict[tuple[object, ...], Proposal] = {}
    for draft in (each for whole in drafts for each in _one_by_one(whole, seen)):
        one = draft.change
        what = _subject_of(one)
        earlier, is_first = seen.get(what), what not in seen
        seen |= {what: one} if draft.is_fact else {}
        if earlier and not one.old and _follows_on(earlier, draft):
            yield draft.but(increment=True) if _comes_on_top(earlier, draft) else draft.but(old=earlier.new)
            continue
        olds = (
            [figure for placed, figure in standing if _stood_for(figure, placed, draft, outward)]
            if is_first and not one.old
            else []
        )
        if len({figure_key(figure.value) for figure in olds}) == 1 and figure_key(
            olds[0].value
        ) != figure_key(one.new):
            draft.statement.figures += olds
            old, new = with_one_unit(olds[0].value, one.new)
            yield draft.but(old=old, new=new)
        else:
            yield draft


def _subject_of(one: Proposal) -> tuple[object, ...]:
    return one.field, one.term, tuple(one.symbols), one.contract_class, one.scope, one.from_expiry


def _one_by_one(draft: Draft, seen: dict[tuple[object, ...], Proposal]) -> list[Draft]:
    """A later step for several contracts is one for each, where each has had a step of its own."""
    if draft.change.old or len(draft.change.symbols) < 2:
        return [draft]
    parts = [draft.but(symbols=[symbol]) for symbol in draft.change.symbols]
    earlier = (seen.get(_subject_of(part.change)) for part in parts)
    return parts if all(one and _follows_on(one, draft) for one in earlier) else [draft]


def _follows_on(earlier: Proposal, draft: Draft) -> bool:
    """True for the second step of "raised to 6% from Monday, and restored to 4% from Friday"."""
    one = draft.change
    is_later = earlier.effective_date and one.effective_date and earlier.effective_date < one.effective_date
    is_whole = not (earlier.increment or one.increment or earlier.doubt) and one.side in (None, earlier.side)
    return bool(is_later and is_whole and not draft.statement.placed.table and earlier.new != one.new)


def _comes_on_top(earlier: Proposal, draft: Draft) -> bool:
    """A second levy that is "further" levied, or is smaller than the first, does not replace it."""
    one, said = draft.change, draft.statement.near[0]
    if (
        one.field != LEVY
        or one.new == WITHDRAWN
        or said.cued("changes", "total", "revised")
        or not said.cued("levies")
    ):
        return False
    return said.sentence.says("further|in addition") or (one.new.number or 0) < (earlier.new.number or 0)


def _last_amount(figures: Sequence[Figure]) -> Figure | None:
    """Of "was raised from 4% to 6%" it is the 6% that stands."""
    return next((one for one in reversed(figures) if one.role == "history" and one.value.unit), None)


def _words_of(figure: Figure, sentence: Sentence) -> Stretch:
    """Those of the sentence that go with this figure, and not with the one before or after it."""
    amounts = [at for at, value in sentence.figures() if value.unit]
    if "respectively" in sentence.lower and figure.start in amounts and _are_one_list(amounts, sentence):
        rank = (amounts.index(figure.start), len(amounts))
        return Stretch(sentence, set(range(len(sentence.words))), amounts[0], rank)
    others = [at for at in amounts if at != figure.start]
    before, after = (
        max((at for at in others if at < figure.start), default=None),
        min((at for at in others if at > figure.start), default=None),
    )
    start = before and cut_between(sentence, before, figure.start)
    end = after and cut_between(sentence, figure.end, after)
    return Stretch(sentence, set(range(start or 0, end or len(sentence.tokens))), figure.start)


def _are_one_list(places: Sequence[int], sentence: Sentence) -> bool:
    return all(
        {",", "and", "&"}.issuperset(sentence.lower[one + 1 : later]) for one, later in pairwise(places)
    )


def _stood_for(figure: Figure, placed: Placed, draft: Draft, outward: Outward) -> bool:
    one, sentence = draft.change, placed.sentence
    if not sentence or figure.kind != draft.statement.kind or figure.value.unit not in (None, one.new.unit):
        return False
    if figure.kind == "place" and sentence.cued("withdraws"):
        return False
    if figure.role == "history" and (
        figure.value.unit is None
        or (
            sentence.says(r"by\b|further", figure.start - 6, figure.start)
            and sentence.cued("changes", "extra")
        )
    ):
        return False
    own = _words_of(figure, sentence)
    was = Statement(
        figure.value,
        figure.kind,
        [own, Stretch.whole(sentence, figure.start)],
        placed,
        sentence.text,
        sentence.source,
    )
    is_same = clauses_for(was, outward.around(placed), outward.subject).fields == [one.field]
    is_another_levy = (
        one.field == LEVY
        and not one.increment
        and not draft.statement.near[-1].cued("changes", "withdraws", "total")
        and one.new != WITHDRAWN
    )
    return (
        is_same
        and not is_another_levy
        and own.holder in (None, (one.term or "").split("_")[0])
        and (set(one.symbols) <= set(own.symbols) or not own.symbols)
    )
