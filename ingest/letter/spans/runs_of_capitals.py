"""The runs of words with capitals in one sentence, any of which may be a contract's name."""

import re
from collections import Counter
from collections.abc import Iterator

from ....model.dates import MONTHS, WEEKDAYS
from ....model.units import CURRENCY_SIGNS
from .sentences import Sentence
from .spacy_matchers import Mention, is_stop_word

TRADED = frozenset({"futures", "future", "options", "option", "contract", "contracts", "derivatives"})
TICKER = re.compile(r"[A-Z][A-Z0-9&]{2,19}|\d+[A-Z]{2}[A-Z0-9]*")
SHORT_TICKER = re.compile(r"[A-Z][A-Z0-9]?|\d[A-Z]")
_CALENDAR = frozenset({*WEEKDAYS, *(month.casefold() for month in MONTHS)})
_BRACKET_LABELS = frozenset(
    {"symbol", "ticker", "code", "commodity", "contract", "product", "trading", ":", "-"}
)
QUOTES = frozenset("\"“”‘’'")
BODIES = frozenset(
    {"exchange", "corporation", "clearing", "committee", "department", "board", "house", "rules"}
)
_NO_NAME = (
    *("to", "from", "instead", "existing", "revised", "by", "extra", "total", "future", "present", "past"),
    *("changes", "levies", "withdraws", "launches", "penalty", "charge", "effective", "series", "example"),
    *("both_sides", "place", "follows", "qualifier", "keeps", "proposes"),
)
_ADJECTIVE_ENDINGS = ("ed", "ing", "ly", "al", "ive", "ble", "id", "s")
_BEFORE_A_SMALL_NAME = frozenset({"of", "on", "for", ",", "and"})
_LONGEST_NAME = 6


class Runs:
    """`known` are the vocabulary's contracts that the sentence means."""

    def __init__(
        self, sentence: Sentence, others: set[str], numbered: Counter[tuple[str, str]], *, is_sure: bool
    ) -> None:
        """`others` are capitals that name no contract.

        `numbered` counts each word with the number after it.
        """
        self.is_sure, self.numbered = is_sure, numbered
        self.sentence, self.others, self.vocabulary = sentence, others, sentence.lexicon.vocabulary
        self.is_shouted = sentence.text.isupper() and sum(map(str.isalpha, sentence.tokens)) > 3
        taken = (*sentence.clauses, *sentence.cued(*(("series",) if is_sure else _NO_NAME)))
        self.known = [one for one in sentence.known_contracts if self._is_meant(one)]
        self.taken = {at for one in taken for at in range(one.start, one.end)}
        self.in_known = {at for one in self.known for at in range(one.start, one.end)}
        self.taken -= self.in_known
        self._parts: dict[int, bool] = {}

    def _is_meant(self, name: Mention) -> bool:
        """In small letters "lead" is a contract only where the words around it say so."""
        sentence = self.sentence
        if any(one.start < name.end and name.start < one.end for one in sentence.clauses):
            return False
        if sentence.word(name.end) in BODIES:
            return False
        after = TRADED.intersection(sentence.lower[name.end : name.end + 2]) or sentence.word(name.end) == "("
        before = sentence.word(name.start - 1) in (
            "on",
            "for",
            "in",
            "of",
            "and",
            ",",
            "the",
            "all",
            "running",
        )
        return self.is_sure or sentence.tokens[name.start][0].isupper() or bool(after) or before

    def runs(self) -> Iterator[Mention]:
        """Words with capitals, side by side. A number or a hyphen may stand among them."""
        sentence, end = self.sentence, 0
        for at in self._possible_starts():
            if at < end:
                continue
            end = at
            while end - at < _LONGEST_NAME and (self._is_part(end) or self._goes_on(at, end)):
                end += 1
            if end == at:
                continue
            is_the_issuer = end - at == 1 and sentence.tokens[at] in self.others
            if not is_the_issuer and any(
                self._is_part(place) and not self._is_a_class(place) for place in range(at, end)
            ):
                yield Mention(at, end)

    def _possible_starts(self) -> list[int]:
        """Most words are plain ones in small letters, and need no closer look."""
        sentence = self.sentence
        if self.is_sure:
            return list(range(len(sentence.tokens)))
        starts = {at for at, token in enumerate(sentence.tokens) if token[0].isupper() or token[0].isdigit()}
        starts.update(self.in_known, [at for at, _ in sentence.figures()])
        if self.known or sentence.clauses:
            starts.update(
                at for at, word in enumerate(sentence.lower[:-1], 1) if word in _BEFORE_A_SMALL_NAME
            )
        return sorted(starts)

    def _is_part(self, at: int) -> bool:
        if at not in self._parts:
            self._parts[at] = self._may_be_in_a_name(at)
        return self._parts[at]

    def _may_be_in_a_name(self, at: int) -> bool:
        sentence = self.sentence
        if sentence.tag(at) != "WORD" or at in self.taken:
            return False
        if self.is_sure and sentence.tokens[at].islower() and sentence.cued("neutral", start=at, end=at + 1):
            return False
        token, word = sentence.tokens[at], sentence.lower[at]
        if at in self.in_known:
            return True
        is_an_adverb = at == 0 and word.endswith("ly") and len(word) > 6
        if (
            word in TRADED
            or word in _CALENDAR
            or is_stop_word(word)
            or (token in self.others and token.isupper() and not self._opens_a_name(at))
            or is_an_adverb
            or "_" in word
        ):
            return False
        if len(token) == 1 and sentence.word(at + 1) not in ("-", "&"):
            return False
        is_shaped_as_a_name = (
            token[0].isupper()
            or (
                self.is_sure and token.isalpha() and sentence.word(at - 1).isalpha() and self._is_part(at - 1)
            )
            or self._is_in_small_letters(at)
            or bool(TICKER.fullmatch(token))
        )
        return is_shaped_as_a_name and not self._is_common(at)

    def _is_common(self, at: int) -> bool:
        """A currency is not, in a pair such as "USD-INR"."""
        sentence, word = self.sentence, self.sentence.lower[at]
        is_in_a_pair = (
            word in CURRENCY_SIGNS
            and {"-", "/"} & {sentence.word(at - 1), sentence.word(at + 1)}
            and sentence.tokens[at].isupper()
        )
        is_listed = self.vocabulary.is_only("common", word) or self.vocabulary.is_only("acronyms", word)
        return is_listed and not is_in_a_pair

    def _opens_a_name(self, at: int) -> bool:
        """The issuer's own capitals do in "EXMX 30" and "EXMX BANK", and not in "EXMX Gold"."""
        sentence, after = self.sentence, self.sentence.word(at + 1)
        if after.isdigit():
            return self.numbered[sentence.tokens[at], after] > 1 or self._is_traded_on(at)
        is_known = any(one.start == at + 1 for one in self.known)
        return (
            after.isalpha()
            and sentence.tokens[at + 1].isupper()
            and not is_known
            and not self.is_shouted
            and self._is_part(at + 1)
        )

    def _is_traded_on(self, at: int) -> bool:
        return self.sentence.word(at - 1) == "on" and self.sentence.word(at - 2) in TRADED

    def _is_in_small_letters(self, at: int) -> bool:
        """The last of "fuel oil and bitumen futures", and that of "the limit of bitumen futures"."""
        sentence, word = self.sentence, self.sentence.word(at)
        if sentence.word(at - 1) not in _BEFORE_A_SMALL_NAME:
            return False
        is_plain = (
            word.isalpha()
            and not word.endswith(_ADJECTIVE_ENDINGS)
            and not sentence.cued("class", "long", "short", "neutral", start=at, end=at + 1)
        )
        is_listed = any(one.end == at - 1 for one in self.known) and sentence.word(at - 1) in (",", "and")
        is_listed = is_listed or (
            sentence.word(at + 1) in (",", "and")
            and any(one.start == at + 2 for one in self.known)
            and sentence.word(at - 1) in ("of", "on", "for", ",")
        )
        is_of = sentence.word(at - 1) in ("of", "on", "for") and any(
            one.end == at - 1 for one in sentence.clauses
        )
        is_last = sentence.word(at + 1) in ("futures", "options", "contracts")
        if is_listed and sentence.word(at - 1) == "and" and sentence.word(at - 3) == ",":
            is_last = is_last or sentence.word(at + 1) in (
                ".",
                "from",
                "with",
                "will",
                "shall",
                "is",
                "are",
                "to",
            )
        return is_plain and (
            (is_of and is_last) or (is_listed and (is_last or sentence.word(at + 1) in (",", "and")))
        )

    def _goes_on(self, start: int, at: int) -> bool:
        """The 40 of "Konkan 40 futures", the "10-Year" of a bond, and the hyphen of "E-mini"."""
        sentence, word = self.sentence, self.sentence.word(at)
        if word in ("-", "/") and at > start and at + 1 < len(sentence.tokens):
            is_tight = sentence.end_of(at - 1) + 1 == sentence.starts[at + 1]
            return (
                is_tight
                and (word == "-" or len(sentence.word(at + 1)) == 3)
                and (self._is_part(at + 1) or sentence.word(at + 1) in ("year", "month"))
            )
        if word in ("year", "month"):
            return at > start and sentence.tokens[at - 1][0] in "-0123456789"
        if not word[:1].isdigit() and sentence.tag(at) != "QTY":
            return False
        if at > start and re.fullmatch(r"\d+ ?(?:grams?|gms?|kgs?)", word):
            return sentence.word(at + 1) in TRADED or self.is_sure
        if re.fullmatch(r"\d+[ -]day", word):
            return self._is_part(at + 1)
        if sentence.tag(at) != "QTY" or not word.isalnum():
            return False
        if {"year", "month"}.intersection(sentence.lower[at + 1 : at + 3]):
            return self._is_part(at + 2) or self._is_part(at + 3)
        ends_a_name = sentence.word(at + 1) in (*TRADED, "index") or self.ticker_after(at + 1)
        is_repeated = self.numbered[sentence.tokens[at - 1], sentence.tokens[at]] > 1
        is_inside = self._is_traded_on(start) or (self._is_part(at + 1) and sentence.tokens[at + 1].istitle())
        is_last = (
            self.is_sure
            or is_repeated
            or is_inside
            or ends_a_name
            or sentence.cued("series", start=at + 1, end=at + 2)
        )
        return at > start and word.isdigit() and bool(is_last)

    def _is_a_class(self, at: int) -> bool:
        return at not in self.in_known and any(
            one.start <= at < one.end for one in self.sentence.cued("class", "long", "short", "market")
        )

    def ticker_after(self, at: int) -> Mention | None:
        """The bracket of "Jeera (Symbol: JEERAUNJHA)"."""
        sentence, inside = self.sentence, at + 1
        if sentence.word(at) != "(":
            return None
        while sentence.word(inside) in _BRACKET_LABELS | QUOTES:
            inside += 1
        token = sentence.tokens[inside] if sentence.tag(inside) == "WORD" else ""
        closing = inside + 1 + (sentence.word(inside + 1) in QUOTES)
        is_ticker = TICKER.fullmatch(token) or (len(token) == 2 and SHORT_TICKER.fullmatch(token))
        if not is_ticker or token in self.others or self.vocabulary.is_only("acronyms", token):
            return None
        return (
            Mention(at, closing + 1, token)
            if sentence.word(closing) == ")" and inside not in self.taken
            else None
        )
