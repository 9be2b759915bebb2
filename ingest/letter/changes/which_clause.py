"""The clause that a new value belongs to, and which of the clause's terms it is."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from ....model.units import unit_key, unit_kind
from ....model.vocabulary import Vocabulary
from ..spans.clause_names import ClauseName, other_words, short_words
from ..spans.sentences import Sentence
from .statements import LEVY, WITHDRAWN, Statement, Stretch

_OF_A_PLACE = re.compile(
    r"(?i:cent(?:re|er)|location|delivery point)|(?i:deliver|tender)\w*(?: \w+)? (?:at|in) (?:the )?[A-Z]"
)
_DIFFERENTIALS = ("premium", "discount", "differential")
_BOUNDS = ("limit", "tolerance", "range")
_OF_A_QUALITY = ("%", "size")
# One clause may be stated in two ways, as a limit is in tonnes and as a share.
_MOST_KINDS = 2
_NEAR_MONTH = re.compile(r"(?:near|spot|expiry|delivery)\W*month", re.IGNORECASE)


class Clauses(NamedTuple):
    """Several `fields` share the value, as in "initial margin and ELM are 5%".

    `doubt` is why they may be wrong.
    """

    fields: list[str]
    doubt: str | None = None
    is_close: bool = True


def clauses_for(statement: Statement, around: Sequence[Stretch], far: Sequence[Stretch]) -> Clauses:
    """`around` govern the statement; `far` are the subject and the sentences before."""
    vocabulary, near = statement.near[0].sentence.lexicon.vocabulary, statement.near
    everywhere = [*near, *around, *far]
    if statement.label:
        return _labelled(statement, statement.label, everywhere, vocabulary)
    unsuited: list[str] = []
    for at, stretch in enumerate(everywhere):
        for names in _candidates(stretch, statement, vocabulary, is_near=at < len(near)):
            meant = [_meant_by(name, statement, everywhere[at:], vocabulary) for name in names]
            fitting = [one for one in meant if one.fields and _suits(one.fields[0], statement, vocabulary)]
            is_borrowed = bool(fitting) and (at >= len(near) or (at > 0 and not statement.placed.table))
            if is_borrowed and (own := _name_of_its_own(statement, fitting[0].fields[0], vocabulary)):
                return _labelled(statement, own, everywhere, vocabulary)
            if fitting and at >= len(near) and len(fitting) > 1:
                return Clauses(fitting[0].fields, "The words above it name more than one clause.")
            if (
                fitting
                and at >= len(near) + len(around)
                and _is_one_of_several(stretch, fitting[0], statement, vocabulary)
            ):
                return Clauses(fitting[0].fields, "The words above it name more than one clause.")
            if fitting:
                return Clauses(
                    [one.fields[0] for one in fitting], fitting[0].doubt, at < len(near) + len(around)
                )
            if at == 0 or (statement.placed.table and at < len(near)):
                unsuited += [
                    name.key for name in names if not name.short and vocabulary.clause(name.key).units
                ]
        if at == 0 and any(
            name.short in (*_DIFFERENTIALS, "size", "quantity") for names in stretch.clauses for name in names
        ):
            break
        if unsuited and (not statement.placed.table or at == len(near) - 1):
            return Clauses(
                unsuited[:1], f"Its unit does not suit the {vocabulary.name_of(unsuited[0]).lower()}."
            )
    return Clauses([], "No clause is named for it.")


def term_for(
    field: str, statement: Statement, around: Sequence[Stretch], vocabulary: Vocabulary
) -> str | None:
    """Which of the clause's terms a stated figure is."""
    own = statement.near if statement.placed.table else statement.near[:1]
    text = " ".join(one.text for one in own)
    if statement.term or statement.new.number is None or field == "strikes":
        return statement.term
    if field == "position_limit":
        whose = next((one for one in (*statement.near, *around) if one.holder), None)
        holder, text = whose and whose.holder, f"{text} {whose.text if whose else ''}"
        share = "_share" if statement.new.unit == "%" else ""
        return holder and holder + ("_near_month" if _NEAR_MONTH.search(text) else "") + share
    if field == "daily_price_limit" and re.search(r"(?i)maximum|aggregate|total|outer", text):
        return "maximum"
    if field == "quality" and not re.search(r"(?i)purity|fineness", text):
        return None
    return vocabulary.clause(field).term


def named_in(stretches: Sequence[Stretch], vocabulary: Vocabulary) -> set[str]:
    """Every clause that these words may mean."""
    names = [name for one in stretches for names in one.clauses for name in names]
    return {key for name in names for key in (short_words(vocabulary).get(name.short) or [name.key])}


def _name_of_its_own(statement: Statement, borrowed: str, vocabulary: Vocabulary) -> str | None:
    """The words which show that it is not of the clause that other words name.

    "The fumigation interval" is no kind of margin. Nor are rows of rates, weights and days all one clause.
    """
    if statement.placed.table:
        units = vocabulary.clause(borrowed).units or _OF_A_QUALITY
        kinds = statement.column_kinds
        is_mixed = len(kinds) > _MOST_KINDS or (len(kinds) > 1 and not kinds.issubset(units))
        return statement.row_label if is_mixed else None
    own = statement.near[0]
    for name in (name for names in own.clauses for name in names if name.short and name.start < own.pivot):
        family = short_words(vocabulary)[name.short]
        is_of_its_kind = borrowed in family or borrowed.endswith(f"_{name.short}")
        is_of_its_kind = is_of_its_kind or (borrowed == "quality" and name.short in _BOUNDS)
        if not is_of_its_kind and name.start and other_words(own.sentence, name.start - 1, name.start):
            return own.sentence.between(name.start - 1, name.end).casefold()
    return None


def _is_one_of_several(
    stretch: Stretch, chosen: Clauses, statement: Statement, vocabulary: Vocabulary
) -> bool:
    keys = {name.key for names in stretch.clauses for name in names if name.key and not name.short}
    return any(
        _suits(key, statement, vocabulary) and vocabulary.clause(key).units
        for key in keys - set(chosen.fields)
    )


def _candidates(
    stretch: Stretch, statement: Statement, vocabulary: Vocabulary, *, is_near: bool
) -> list[list[ClauseName]]:
    """A clause that holds words, such as "contract months", takes a figure only close by and for want
    of another.
    """

    def is_wordy(names: list[ClauseName]) -> bool:
        return (
            statement.kind == "amount"
            and names[0].key in vocabulary.fields
            and not vocabulary.clause(names[0].key).units
            and names[0].key != "quality"
        )

    return sorted(
        (
            names
            for names in stretch.clauses
            if not is_wordy(names) or (is_near and names[0].start < stretch.pivot)
        ),
        key=is_wordy,
    )


def _meant_by(
    name: ClauseName, statement: Statement, outward: Sequence[Stretch], vocabulary: Vocabulary
) -> Clauses:
    """A word such as "limit" means the last such clause that was named in full."""
    if (
        name.key == "delivery_centre"
        and not statement.old
        and statement.near[0].sentence.says(r"add(?:ed|s|ing)?\b")
    ):
        return Clauses(["additional_delivery_centres"])
    if name.key == "strikes" and unit_key(statement.new.unit) == "point":
        return Clauses(["strike_interval"], "Points may be the interval between strikes, or their range.")
    if not name.short:
        is_unknown_margin = name.key not in vocabulary.fields and name.key.endswith("_margin")
        is_a_levy = (
            is_unknown_margin
            and statement.new.unit == "%"
            and "maintenance" not in name.key
            and any(one.cued("levies", "withdraws", "carries") for one in outward)
            and not outward[0].cued("changes")
        )
        return Clauses([LEVY if is_a_levy else name.key])
    family = short_words(vocabulary)[name.short]
    periods = [f"{one.key}_margin" for names in outward[0].clauses for one in names]
    periods += ["spread_margin"] if _is_of_spreads(outward[0].sentence) else []
    if name.short == "margin" and (period := next((key for key in periods if key in family), None)):
        return Clauses([period])
    for stretch in outward:
        for names in stretch.clauses:
            full = [
                _meant_by(one, statement, outward, vocabulary).fields[0] for one in names if not one.short
            ]
            keys = [key for key in dict.fromkeys(full) if key in family or key.endswith(f"_{name.short}")]
            if keys := [key for key in keys if _suits(key, statement, vocabulary)]:
                doubt = f'"{name.short.capitalize()}" may mean more than one clause here.'
                return Clauses(keys[:1], doubt if len(keys) > 1 else None)
    return Clauses(list(filter(None, [name.key or _only_meaning(name, statement, outward, vocabulary)])))


def _is_of_spreads(sentence: Sentence) -> bool:
    """Not where spreads are only left out, or named beside outright positions."""
    return bool(sentence.cued("spread")) and not (
        sentence.cued("except", "not", "keeps") or sentence.says("includ|outright")
    )


def _only_meaning(
    name: ClauseName, statement: Statement, outward: Sequence[Stretch], vocabulary: Vocabulary
) -> str | None:
    """What a short name must mean though the letter never gives the full one."""
    if name.short in _DIFFERENTIALS:
        is_of_a_place = any(
            _OF_A_PLACE.search(one.text)
            for one in outward
            if one.sentence.source == statement.source or statement.placed.table
        )
        is_of_a_grade = any(
            re.search(r"(?i)grade|quality|variety|purity|class|staple|growth|origin", one.text)
            for one in outward[:3]
        )
        is_of_a_grade = is_of_a_grade and not _OF_A_PLACE.search(outward[0].text)
        return "grade_premium" if is_of_a_grade else "location_premium" if is_of_a_place else None
    if name.short == "tolerance" and any(
        re.search(r"(?i)quantity|weight|loading", one.text) for one in outward[:1]
    ):
        return "quantity_variation"
    if name.short in ("levy", "content"):
        return LEVY if name.short == "levy" else "quality"
    if name.short == "limit" and any(one.holder for one in statement.near) and statement.new.unit != "%":
        return "position_limit"
    return "trading_session" if statement.kind == "time" and name.short != "trading" else None


def _labelled(
    statement: Statement, label: str, everywhere: Sequence[Stretch], vocabulary: Vocabulary
) -> Clauses:
    """Words that name no clause by themselves may with the letter's own: "Initial", in a letter on
    margins.
    """
    named = [name for one in everywhere for names in one.clauses for name in names]
    kinds = [name.short or ("margin" if name.key.endswith("_margin") else "") for name in named]
    is_in_a_head = statement.placed.table is not None
    for words in (label, *(f"{label} {kind}" for kind in dict.fromkeys(kinds) if kind)):
        if (key := vocabulary.field_for(words)) and _suits(key, statement, vocabulary):
            return Clauses([key])
    if statement.kind == "time" and "trading_session" in named_in(everywhere, vocabulary):
        return Clauses(["trading_session"], None if is_in_a_head else f'"{label}" may be another clause.')
    if not is_in_a_head or not statement.old or statement.new.number is None:
        return Clauses([], f'"{label}" is not known as a clause.')
    own = [name for names in statement.near[0].clauses for name in names]
    is_a_margin = (
        "margin" in kinds[:1] and not own and len(label.split()) == 1 and label in statement.near[0].text
    )
    suffix = own[0].short if own else "margin" if is_a_margin and not named[0].short else ""
    return Clauses([vocabulary.slug(f"{label} {suffix}")])


def _suits(field: str, statement: Statement, vocabulary: Vocabulary) -> bool:
    clause, new = vocabulary.clause(field), statement.new
    if new == WITHDRAWN:
        return field.endswith("_margin") or bool(statement.old and clause.units)
    if statement.kind in ("time", "day"):
        return field == ("trading_session" if statement.kind == "time" else "last_trading_day")
    if statement.kind == "place":
        return clause.place
    is_in_a_table = statement.placed.table is not None
    if statement.kind == "words":
        is_wordy = not clause.units and field not in ("calendar", "trading_session", "last_trading_day")
        has_a_figure = bool(re.search(r"\d", new.text))
        is_a_scheme = field == "strikes" and has_a_figure
        return is_wordy or is_a_scheme or (is_in_a_table and (statement.old is not None or has_a_figure))
    if not clause.units:
        return field not in ("calendar", "trading_session", "last_trading_day") and not clause.place
    kind = "number" if unit_key(new.unit) == "point" and "number" in clause.units else unit_kind(new.unit)
    return kind in clause.units or (kind == "number" and (is_in_a_table or statement.old is not None))
