"""The contracts that a new value applies to."""

from collections.abc import Sequence
from typing import NamedTuple

from .statements import Statement, Stretch
from .wider_context import Outward

_CONTRACTS = r"(?:contracts|commodities|products|securities|stocks|scrips|indices|symbols)\b"
_THOSE_ABOVE = rf"(?:these|above|aforesaid|said)(?:[ -]mentioned)? {_CONTRACTS}"
_BOTH = rf"both (?:of )?(?:the |these )?(?:above |said )?{_CONTRACTS}"


class Contracts(NamedTuple):
    """`listed` gives each symbol's first expiry, where a list has it. `is_close` if no search was needed."""

    listed: dict[str, str | None]
    contract_class: str | None = None
    doubt: str | None = None
    is_close: bool = False


def contracts_for(statement: Statement, fields: Sequence[str], outward: Outward) -> Contracts:
    around = outward.around(statement.placed)
    found = _named_close_by(statement, around, outward) or _named_elsewhere(
        statement, fields, around, outward
    )
    own = statement.near[0]
    place, count = own.rank
    if (
        1 < count == len(found.listed)
        and not own.symbols
        and not any(len(one) > 1 for one in own.sentence_lists)
    ):
        return found._replace(listed=dict([list(found.listed.items())[place]]))
    return found


def _named_close_by(statement: Statement, around: Sequence[Stretch], outward: Outward) -> Contracts | None:
    """In its own words, in the list below it, or in the lead-in or heading above it."""
    near, vocabulary = statement.near, statement.near[0].sentence.lexicon.vocabulary
    below = outward.listed_below(statement.placed)
    own = next((one.symbols for one in near if one.symbols), list[str]())
    is_a_group = own in vocabulary.groups.values()
    if statement.contract_class:
        return Contracts({}, statement.contract_class)
    if below and (not own or is_a_group or set(own) == set(below)):
        return Contracts(below, is_close=True)
    if own:
        return Contracts(
            outward.listed if is_a_group and outward.listed else dict.fromkeys(own), is_close=True
        )
    described = next((one.contract_class for one in near if one.contract_class), None)
    governing = next((one.topic for one in around if one.topic), list[str]())
    is_named = governing or any(one.symbols for one in outward.subject)
    if described and (not is_named or (described.casefold().startswith("all ") and near[0].cued("class"))):
        return Contracts({}, described)
    return Contracts(dict.fromkeys(governing), is_close=True) if governing else None


def _named_elsewhere(
    statement: Statement, fields: Sequence[str], around: Sequence[Stretch], outward: Outward
) -> Contracts:
    said = statement.near[0]
    if said.sentence.says(_THOSE_ABOVE) and (listed := outward.listed_above(statement.placed)):
        return Contracts(listed)
    if outward.listed:
        return Contracts(outward.listed)
    above, specs = outward.above(statement.placed), statement.near[0].sentence.lexicon.specs
    titled = [symbol for one in outward.subject for symbol in one.symbols]
    about = list(dict.fromkeys(spec.symbol for spec in specs)) or titled
    earlier = [one.topic for one in above if one.topic]
    named = dict[str, str | None].fromkeys(symbol for one in reversed(earlier) for symbol in one)
    if not specs and len(named) == 2 and said.sentence.says(_BOTH):
        return Contracts(named)
    if not specs and (same := _with_the_same_clause(above, fields)):
        return Contracts(dict.fromkeys(same))
    is_plural = len(earlier[0] if earlier else about) == 1 and statement.near[0].sentence.says(
        "these|both|each of"
    )
    if about and earlier and not specs and set(earlier[0]) < set(about) and not is_plural:
        is_next = above[0].topic == earlier[0]
        doubt = "It names no contract, and the words above it name only some of the subject's."
        return Contracts(
            dict.fromkeys(earlier[0]), doubt=None if is_next and _points_back(statement) else doubt
        )
    if about:
        is_split = not specs and any(
            one.lists_of_contracts > 1 and len(one.clauses) > 1 for one in outward.subject
        )
        doubt = "It names no contract, and the subject names different ones for different clauses."
        return Contracts(dict.fromkeys(about), doubt=doubt if is_split else None, is_close=len(about) == 1)
    if earlier:
        is_one_list = all(set(one) <= set(earlier[0]) for one in earlier)
        doubt = "It names no contract, and the words above it name several."
        return Contracts(dict.fromkeys(earlier[0]), doubt=None if is_one_list else doubt)
    described = next(
        (one.contract_class for one in (*around, *outward.subject, *above) if one.contract_class), None
    )
    return Contracts({}, described, None if described else "No contract is named for it.")


def _with_the_same_clause(above: Sequence[Stretch], fields: Sequence[str]) -> list[str]:
    """The contracts of the one earlier sentence on this clause, as where a letter recalls what it levied."""
    whole = (Stretch.whole(one.sentence) for one in above)
    named = [
        one.symbols
        for one in whole
        if one.symbols
        and not one.cued("keeps", "not")
        and any(name.key in fields for name in one.sentence.clauses)
    ]
    return named[0] if named and all(one == named[0] for one in named) and not above[0].symbols else []


def _points_back(statement: Statement) -> bool:
    return statement.near[0].sentence.says(
        r"(?:said|this|these|that|those|same) (?:\w+ )?(?:contract|commodit|product)"
    )
