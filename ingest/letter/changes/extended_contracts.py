"""Sentences that extend a change to more contracts: "The same applies to Gold Mini"."""

from collections.abc import Iterator, Sequence

from ..structure import Layout
from .facts_and_proposals import Draft
from .statements import Stretch

_EXTENDS = (
    r"same (?:\w+ ){0,3}?(?:goes|holds|appl(?:y|ies|icable))|"
    r"(?:also|equally|likewise) (?:be )?appl|appl\w+ (?:also|equally|likewise)"
)


def with_extensions(drafts: Sequence[Draft], layout: Layout) -> Iterator[Draft]:
    """What is extended is the change of the contracts named before the verb, or else the last one stated."""
    more: dict[Draft, list[str]] = {}
    places = {placed: at for at, placed in enumerate(layout.pieces)}
    for placed in layout.pieces if drafts else []:
        sentence = placed.sentence
        if not (sentence and sentence.contracts and sentence.says(_EXTENDS)) or any(
            value.unit for _, value in sentence.figures()
        ):
            continue
        verb = next((one.start for one in sentence.cued("levies", "changes")), 0)
        named, added = (
            Stretch(sentence, Stretch(sentence).places & set(own)).symbols
            for own in (range(verb), range(verb, len(sentence.tokens)))
        )
        earlier = [
            one for one in drafts if places[one.statement.placed] < places[placed] and one.change.symbols
        ]
        last = [one for one in earlier if one.statement.placed is earlier[-1].statement.placed]
        is_one = len({tuple(one.change.symbols) for one in last}) == 1
        for draft in (
            [one for one in earlier if set(named) & set(one.change.symbols)]
            if named
            else last
            if is_one
            else []
        ):
            more.setdefault(draft, []).extend(added)
    for draft in drafts:
        yield (
            draft.but(symbols=list(dict.fromkeys([*draft.change.symbols, *more[draft]])))
            if draft in more
            else draft
        )
