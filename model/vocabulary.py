"""What circdiff knows of exchanges: labels, spellings, contract names and issuers."""

import re
import tomllib
from collections.abc import Mapping
from functools import cache, cached_property
from importlib.resources import files
from itertools import groupby
from typing import Any, Literal, cast

from pydantic import BaseModel, ConfigDict, ValidationError
from rapidfuzz import process
from rapidfuzz.distance import OSA

from .errors import CircdiffError, first_problem
from .quantities import any_of
from .quick_search import in_small_letters
from .screened_patterns import Screened
from .wording import Token, key_of, tokens

Additions = Mapping[str, Any]

_LABEL_WORD = re.compile(r"[^\W_]+")
_FILLERS = frozenset({"of", "the", "for", "and", "or", "on", "in", "at", "s"})
# One slip of the keyboard in a shorter label could make another label.
_SHORTEST_MISSPELT_LABEL = 10
# One slip leaves so many letters as they were, at one end of such a label or at the other.
_END = _SHORTEST_MISSPELT_LABEL // 2 - 1


class _Entry(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")


class Clause(_Entry):
    """`labels` head its row; `phrases` name it in a sentence, as its labels of two words or more do.

    `short` are words such as "limit", which mean it once a letter has named it in full.
    `headings` head its clause in a contract that is stated in prose, as its labels do.
    """

    name: str | None = None
    labels: list[str] = []
    headings: list[str] = []
    phrases: list[str] = []
    short: list[str] = []
    term: str | None = None
    units: list[Literal["%", "day", "minute", "money", "size", "number"]] = []
    place: bool = False
    options: bool = False
    identifies: bool = False


class Issuer(_Entry):
    """`numbers` are patterns for its circulars' numbers. `exchange` is whose contracts it clears.

    `series` are patterns for the numbers that run in a row, which may be the row of `counts_with`.
    """

    names: list[str] = []
    numbers: list[re.Pattern[str]] = []
    exchange: str | None = None
    series: list[re.Pattern[str]] = []
    counts_with: str | None = None


class Vocabulary(_Entry):
    fields: dict[str, Clause]
    contracts: dict[str, list[str]]
    groups: dict[str, list[str]]
    issuers: dict[str, Issuer]
    spellings: dict[str, str]
    words: dict[str, list[str]]

    def __hash__(self) -> int:
        """By identity, so that a vocabulary can be part of a cache's key."""
        return id(self)

    def extended(self, additions: Additions) -> "Vocabulary":
        """A vocabulary with these entries too. Lists grow; a label that is given again moves."""
        merged = _merged(self.model_dump(mode="json"), additions)
        for key, clause in Vocabulary.model_validate({**_EMPTY, **additions}).fields.items():
            taken = {self.label_key(label) for label in clause.labels}
            for other, entry in merged["fields"].items():
                if other != key and "labels" in entry:
                    entry["labels"] = [one for one in entry["labels"] if self.label_key(one) not in taken]
        return Vocabulary.model_validate(merged)

    def tokens(self, text: str) -> list[Token]:
        return tokens(text, self.spellings)

    def key(self, text: str) -> str:
        """Equal for two texts exactly when they say the same, by the first of the design rules."""
        return key_of(self.tokens(text))

    def label_words(self, label: str) -> list[str]:
        words = self._respelt(label)
        return [
            word if word.endswith("ss") else word.removesuffix("s") for word in words if word not in _FILLERS
        ]

    def label_key(self, label: str) -> str:
        """The same however a label's words are ordered, spelt or punctuated."""
        return " ".join(sorted(self.label_words(label)))

    def field_for(self, label: str) -> str | None:
        """The field that has this label, allowing for broken words and one slip of the keyboard."""
        return self._by_words.get(self.label_key(label)) or self._misspelt(label)

    def slug(self, label: str) -> str:
        """The key of a row that is no known field."""
        return "_".join(self._respelt(label.casefold().replace("(s)", ""))) or "unlabelled"

    def clause(self, field: str) -> Clause:
        return self.fields.get(field) or Clause()

    def name_of(self, field: str) -> str:
        return self.clause(field).name or field.replace("_", " ").capitalize()

    def symbol_for(self, name: str) -> str:
        """A contract's symbol: the one listed for its name, or else the name in capitals, unspaced."""
        squeezed = re.sub(r"[^\w&-]", "", name).upper()
        return self._by_contract_name.get(squeezed, squeezed)

    def issuer_of(self, number: str) -> str | None:
        """The issuer whose format this number has."""
        for form, issuer in self._number_forms:
            if form.match(number):
                return issuer
        return None

    def exchange_of(self, issuer: str | None) -> str | None:
        return (self.issuers[issuer].exchange or issuer) if issuer in self.issuers else issuer

    def pattern(self, name: str) -> re.Pattern[str]:
        """Matches any entry of one of the word lists, as whole words. A final * allows any ending."""
        if name not in self._patterns:
            self._patterns[name] = re.compile(self._any_entry(name), re.IGNORECASE)
        return self._patterns[name]

    def screened(self, name: str) -> Screened:
        """As `pattern`, for a short list that is sought all through many texts and is in few."""
        if name not in self._screened:
            self._screened[name] = Screened(self._any_entry(name), any_case=True)
        return self._screened[name]

    def is_only(self, name: str, text: str) -> bool:
        """True if the text is an entry of the word list and no more."""
        return bool(self.pattern(name).fullmatch(text.strip(" \n.:*#")))

    def _any_entry(self, name: str) -> str:
        choice = any_of(map(in_small_letters, self.words[name])).replace(r"\*", r"\w*")
        return rf"(?<!\w){choice}(?!\w)"

    def _respelt(self, label: str) -> list[str]:
        return [self.spellings.get(word) or word for word in _LABEL_WORD.findall(label.casefold())]

    def _misspelt(self, label: str) -> str | None:
        letters = _letters(label)
        if letters in self._by_letters or len(letters) < _SHORTEST_MISSPELT_LABEL:
            return self._by_letters.get(letters)
        if self._ends.isdisjoint((letters[:_END], letters[-_END:])) or any(map(str.isdigit, letters)):
            return None
        as_long = [one for size in range(-1, 2) for one in self._by_length.get(len(letters) + size, ())]
        close = process.extract(letters, as_long, scorer=OSA.distance, score_cutoff=1)
        near = {self._by_letters[known] for known, _, _ in close}
        return near.pop() if len(near) == 1 else None

    @cached_property
    def _by_words(self) -> dict[str, str]:
        return {self.label_key(label): key for key, clause in self.fields.items() for label in clause.labels}

    @cached_property
    def _by_letters(self) -> dict[str, str]:
        return {_letters(label): key for key, clause in self.fields.items() for label in clause.labels}

    @cached_property
    def _ends(self) -> set[str]:
        return {end for label in self._by_letters for end in (label[:_END], label[-_END:])}

    @cached_property
    def _by_length(self) -> dict[int, list[str]]:
        return {size: list(labels) for size, labels in groupby(sorted(self._by_letters, key=len), len)}

    @cached_property
    def _number_forms(self) -> list[tuple[re.Pattern[str], str]]:
        return [(form, key) for key, issuer in self.issuers.items() for form in issuer.numbers]

    @cached_property
    def _by_contract_name(self) -> dict[str, str]:
        return {_letters(name).upper(): symbol for symbol, names in self.contracts.items() for name in names}

    @cached_property
    def _patterns(self) -> dict[str, re.Pattern[str]]:
        return {}

    @cached_property
    def _screened(self) -> dict[str, Screened]:
        return {}


_EMPTY: dict[str, Any] = {name: {} for name in Vocabulary.model_fields}


@cache
def default_vocabulary() -> Vocabulary:
    data: dict[str, Any] = {}
    for name in ("clauses", "contracts", "circular_headers", "issuers", "prose", "words"):
        data = _merged(
            data, tomllib.loads((files("circdiff.model") / "data" / f"{name}.toml").read_text("utf-8"))
        )
    return Vocabulary.model_validate(data)


def vocabulary_with(additions: Additions | None) -> Vocabulary:
    try:
        return default_vocabulary().extended(additions) if additions else default_vocabulary()
    except ValidationError as error:
        raise CircdiffError(f"not a vocabulary: {first_problem(error)}") from error


def _letters(text: str) -> str:
    return "".join(filter(str.isalnum, text.casefold()))


def _merged(base: Any, more: Any) -> Any:
    if isinstance(base, dict) and isinstance(more, Mapping):
        known, added = cast("dict[str, Any]", base), cast("Mapping[str, Any]", more)
        return known | {key: _merged(known.get(key), value) for key, value in added.items()}
    if isinstance(base, list) and isinstance(more, list):
        return list(dict.fromkeys(cast("list[Any]", [*base, *more])))
    return more
