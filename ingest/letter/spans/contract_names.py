"""Mark the contracts that a letter names. They are an open class: the letter shows what its names are."""

import re
from collections import Counter
from collections.abc import Container, Sequence
from itertools import compress, count, takewhile

from .contracts_in_a_sentence import JOINS, Names, may_name_a_contract
from .lexicon import phrases_for
from .runs_of_capitals import BODIES, QUOTES, TRADED
from .sentences import Sentence
from .spacy_matchers import Mention, is_stop_word, longest
from .span_marking import NameFinder

# What only an issuer does.
_SPEAKS = (
    r"(?:is \w+ing|is pleased|has (?:decided|revised|reviewed|announced|approved)|announces|"
    r"will (?:list|launch|amend))\b"
)


def mark_contracts(
    sentences: Sequence[Sentence], cells: dict[Sentence, Sentence | None], names: NameFinder
) -> None:
    """`cells` stand below a head such as "Commodity", each with the cell that gives its ticker, if any.

    A name that one sentence shows to be a contract's is one in all, and goes by the ticker given with it.
    """
    lexicon = sentences[0].lexicon
    others = _other_capitals(sentences)
    numbered = Counter(
        (one.tokens[at - 1], one.tokens[at])
        for one in sentences
        for at in compress(count(), map(str.isdigit, one.tokens))
        if at
    )
    symbols: dict[str, str] = {}
    for sentence in sentences:
        if sentence in cells or may_name_a_contract(sentence, others):
            sentence.contracts = Names(sentence, others, numbered, is_sure=sentence in cells).find()
        if (beside := cells.get(sentence)) and (tickers := _tickers_in(beside)):
            is_one = len(tickers) == 1 and sentence.tokens and sentence is not beside
            sentence.contracts = (
                [Mention(0, len(sentence.tokens), tickers[0].key)] if is_one else sentence.contracts
            )
            sentence.contracts = tickers if sentence is beside else sentence.contracts
        for one in sentence.contracts:
            name = sentence.between(one.start, one.end).partition("(")[0].strip()
            name = re.sub(r"(?i)(?:\s+(?:futures?|options?|contracts?|index|ltd\.?|limited))+$", "", name)
            for written in (name, f"{name} index", one.key):
                plain = lexicon.vocabulary.symbol_for(written)
                if symbols.get(written.casefold()) in (None, plain, f"{plain}S", plain.removesuffix("INDEX")):
                    symbols[written.casefold()] = one.key
    if symbols:
        _mark_again(sentences, cells, names, symbols)


def _mark_again(
    sentences: Sequence[Sentence], cells: Container[Sentence], names: NameFinder, symbols: dict[str, str]
) -> None:
    """Wherever the names that have been learnt stand. `symbols` has the symbol of each."""
    lexicon = sentences[0].lexicon
    symbols |= {f"{name}s": symbols[name] for name in symbols if f"{name}s" in symbols}
    symbols |= _goods_for_short(sentences, symbols)
    learnt = names.find(phrases_for([one for one in symbols.items() if len(one[0]) > 1], lexicon.vocabulary))
    for sentence, again in zip(sentences, learnt, strict=True):
        if not (again or sentence.contracts):
            continue
        own = {(one.start, one.end) for one in sentence.contracts}
        again = [
            one
            for one in again
            if (one.start, one.end) in own or (sentence not in cells and _is_written_as_a_name(sentence, one))
        ]
        kept = [
            one for one in sentence.contracts if sentence in cells or not _runs_past(sentence, one, again)
        ]
        found = {(one.start, one.end): one for one in (*kept, *again)}
        sentence.contracts = longest(found.values())


def symbols_in(sentence: Sentence, start: int = 0, end: int | None = None) -> list[str]:
    """The contracts that are named here, with their variants and less the sentence's exceptions."""
    aside = excepted(sentence)
    gone = {
        symbol for one in sentence.contracts if one.start in aside for symbol in symbols_of(sentence, one)
    }
    own = (one for one in sentence.contracts if start <= one.start and (end is None or one.start < end))
    found = (symbol for one in own if one.start not in aside for symbol in symbols_of(sentence, one))
    return [symbol for symbol in dict.fromkeys(found) if symbol not in gone]


def symbols_of(sentence: Sentence, name: Mention) -> list[str]:
    vocabulary = sentence.lexicon.vocabulary
    if name.key.startswith("@"):
        return vocabulary.groups[name.key[1:]]
    if not {"variant", "variants"}.intersection(sentence.lower):
        return [name.key]
    groups = [group for key, group in vocabulary.groups.items() if vocabulary.symbol_for(key) == name.key]
    annexed = [spec.symbol for spec in sentence.lexicon.specs if spec.symbol.startswith(name.key)]
    is_spelt_out = (
        groups and sum(one.key in groups[0] and one.key != name.key for one in sentence.contracts) > 1
    )
    return [name.key] if is_spelt_out else groups[0] if groups else [name.key, *annexed]


def excepted(sentence: Sentence) -> set[int]:
    """The places of "except Lead and Tin"."""
    places: set[int] = set()
    for cue in sentence.cued("except"):
        ends = [one.start for one in sentence.cued("future", "present", "effective", "from", start=cue.end)]
        ends += [at for at in range(cue.end, len(sentence.tokens)) if sentence.word(at) in (")", ";", "with")]
        places.update(range(cue.end, min(ends, default=len(sentence.tokens))))
    return places


def _runs_past(sentence: Sentence, name: Mention, learnt: Sequence[Mention]) -> bool:
    """In a title every word has a capital, so a name of several words may seem to go on."""
    is_ended = sentence.word(name.end) in TRADED or sentence.word(name.end - 1) == ")"
    return not is_ended and any(
        one.start == name.start and name.start + 2 < one.end < name.end for one in learnt
    )


def _goods_for_short(sentences: Sequence[Sentence], symbols: dict[str, str]) -> dict[str, str]:
    """Plain "wheat" is the letter's one "Eastern Wheat", unless it is a contract's name itself somewhere."""
    vocabulary = sentences[0].lexicon.vocabulary
    traded = {
        one.key
        for each in sentences
        for one in each.contracts
        if each.word(one.end) in TRADED or len(each.tokens) < 4
    }
    short: dict[str, str] = {}
    for name in set(vocabulary.words["commodities"]) & symbols.keys():
        longer = {
            symbol
            for other, symbol in symbols.items()
            if f" {name} " in f" {other} " and other not in (name, f"{name} index")
        }
        if len(longer) == 1 and symbols[name] == vocabulary.symbol_for(name) and symbols[name] not in traded:
            short[name] = longer.pop()
    return short


def _tickers_in(cell: Sentence) -> list[Mention]:
    """Below a head such as "Symbol", any capitals that stand alone are a ticker."""
    vocabulary, parts = cell.lexicon.vocabulary, re.split(r"\s*(?:,|/|;| and | & )\s*", cell.text)
    if not all(re.fullmatch(r"[A-Z0-9&-]*[A-Z][A-Z0-9&-]*[*#]*", part) for part in parts) or parts[0] in (
        "ALL",
        "NA",
    ):
        return []
    places = [at for at, token in enumerate(cell.tokens) if token not in JOINS]
    return [
        Mention(at, at + 1 if len(parts) > 1 else len(cell.tokens), vocabulary.symbol_for(part))
        for at, part in zip(places, parts, strict=False)
    ]


def _is_written_as_a_name(sentence: Sentence, name: Mention) -> bool:
    if any(one.start < name.end and name.start < one.end for one in sentence.clauses):
        return False
    first = sentence.tokens[name.start]
    return not first.islower() or (len(first) > 4 and name.key.casefold().startswith(first))


def _other_capitals(sentences: Sequence[Sentence]) -> set[str]:
    """Capitals that stand for the issuer, or that the letter gives as short for something else."""
    lexicon = sentences[0].lexicon
    others = {
        *lexicon.vocabulary.issuers,
        *re.findall(r"[A-Z]+", lexicon.number or ""),
        *lexicon.own_names,
        *map(str.upper, lexicon.own_names),
    }
    for sentence in sentences:
        for _, number in sentence.tagged("REF"):
            others.update(re.findall(r"^[A-Z]+", number))
        for at, token in compress(enumerate(sentence.tokens), map(str.isupper, sentence.tokens)):
            if sentence.word(at + 1) in ("is", "has", "will", "announces") and sentence.says(
                _SPEAKS, at + 1, at + 4
            ):
                others.add(token)
            opening = at - 1 - (sentence.word(at - 1) in QUOTES)
            if not (len(token) > 1 and sentence.word(opening) == "("):
                continue
            before = [word for word in sentence.lower[max(opening - 9, 0) : opening] if word.isalpha()]
            initials = "".join(word[0] for word in before if not is_stop_word(word))
            is_traded = TRADED.intersection(before[-1:]) or any(
                one.end == opening for one in sentence.known_contracts
            )
            named = list(takewhile(str.istitle, reversed(sentence.tokens[max(opening - 8, 0) : opening])))
            is_body = BODIES.intersection([*before[-3:], *map(str.casefold, named)]) or any(
                one.end == opening for one in sentence.clauses
            )
            if not is_traded and (is_body or initials.endswith(token.casefold())):
                others.add(token)
    return others - set(lexicon.vocabulary.contracts)
