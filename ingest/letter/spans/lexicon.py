"""The names of clauses and contracts that a letter may use."""

import re
from collections.abc import Iterable, Sequence
from datetime import date
from functools import cached_property, lru_cache

from ....model.circular import Spec
from ....model.vocabulary import Vocabulary
from .spacy_matchers import Phrases
from .tagged_words import WORD, Word, tagged_in

# A name is the same with or without these.
SILENT = frozenset({"/", "-", "–", "or", "of", "the"})


class Lexicon:
    """The names that one circular's letter may use: the vocabulary's, and those of its own annexures."""

    def __init__(
        self,
        vocabulary: Vocabulary,
        number: str | None,
        specs: Sequence[Spec],
        issued: date | None = None,
        issuer: str | None = None,
    ) -> None:
        initials = "".join(word[0] for word in (issuer or "").split() if word[0].isupper())
        self.own_names = {
            *(issuer or "").split()[:1],
            *(initials[:end] for end in range(2, len(initials) + 1)),
        }
        self.vocabulary, self.number, self.specs, self.issued = vocabulary, number, specs, issued
        self._tagged: dict[str, list[Word]] = {}

    def tagged_in(self, text: str) -> list[Word]:
        """A text that the letter repeats, or that two of its readers cut out, is tagged once."""
        if text not in self._tagged:
            self._tagged[text] = tagged_in(text, self.number, self.issued, self.vocabulary)
        return self._tagged[text]

    @cached_property
    def clauses(self) -> Phrases:
        vocabulary, known = self.vocabulary, _known_clauses(self.vocabulary)
        fields = {key: field.label for spec in self.specs for key, field in spec.fields.items()}
        own = [(label, key) for key, label in fields.items() if key not in vocabulary.fields and " " in label]
        return phrases_for([*_clause_names(vocabulary), *own], vocabulary, known) if own else known

    @cached_property
    def contracts(self) -> Phrases:
        """A group's key begins with @."""
        vocabulary, known = self.vocabulary, _known_contracts(self.vocabulary)
        own = {
            re.sub(r"\s*\b(?:futures?|options?)\b.*", "", spec.name, flags=re.IGNORECASE): spec.symbol
            for spec in self.specs
        }
        return phrases_for((_contract_names(vocabulary) | own).items(), vocabulary, known) if own else known


def phrases_for(
    names: Iterable[tuple[str, str]], vocabulary: Vocabulary, known: Phrases | None = None
) -> Phrases:
    """Of two names that come to the same words, the later gives the key."""
    keys = {_phrase(name, vocabulary): key for name, key in names}
    return Phrases({phrase: key for phrase, key in keys.items() if phrase}, known)


def norm(word: str, vocabulary: Vocabulary) -> str:
    return norms([word.casefold()], vocabulary)[0]


def norms(words: Iterable[str], vocabulary: Vocabulary) -> list[str]:
    """Words in small letters, each in one spelling and in the singular."""
    spelling = vocabulary.spellings.get
    return [spelling(word, word).removesuffix("s") or word for word in words]


def _phrase(name: str, vocabulary: Vocabulary) -> tuple[str, ...]:
    return tuple(one for one in norms(map(str.casefold, WORD.findall(name)), vocabulary) if one not in SILENT)


@lru_cache(maxsize=8)
def _known_clauses(vocabulary: Vocabulary) -> Phrases:
    return phrases_for(_clause_names(vocabulary), vocabulary)


@lru_cache(maxsize=8)
def _known_contracts(vocabulary: Vocabulary) -> Phrases:
    return phrases_for(_contract_names(vocabulary).items(), vocabulary)


def _clause_names(vocabulary: Vocabulary) -> list[tuple[str, str]]:
    known = vocabulary.fields
    labels = [(label, key) for key, one in known.items() if not one.identifies for label in one.labels]
    phrases = [(phrase, key) for key, one in known.items() for phrase in one.phrases]
    return [*((label, key) for label, key in labels if " " in label), *phrases]


def _contract_names(vocabulary: Vocabulary) -> dict[str, str]:
    names = {name: vocabulary.symbol_for(name) for name in vocabulary.words["commodities"]}
    names |= {name: f"@{name}" for name in vocabulary.groups}
    return names | {
        name: symbol for symbol, known in vocabulary.contracts.items() for name in (symbol, *known)
    }
