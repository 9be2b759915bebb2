"""The names in one sentence that its own words show to be contracts'."""

from collections.abc import Iterator

from .runs_of_capitals import BODIES, SHORT_TICKER, TICKER, TRADED, Runs
from .sentences import Sentence
from .spacy_matchers import Mention, longest

_TICKER_LABELS = frozenset({"security", "symbol", "scrip"})
_ANCHORS = TRADED | _TICKER_LABELS | {"variants"}
# "The limits for the Harvest Festival" name an occasion, and no contract.
_OCCASIONS = frozenset({"day", "festival", "holiday", "holidays", "eve"})
JOINS = frozenset({",", "and", "&", "/", "or"})


def are_listed_together(sentence: Sentence, end_of_first: int, start_of_second: int) -> bool:
    """True for "Zinc futures and Lead", and not for "Zinc, and for Lead"."""
    between = sentence.lower[end_of_first:start_of_second]
    glue = (
        JOINS | TRADED | {"(", ")", "all", "variants", "as", "well", "index", "the", "both", "rate", "rates"}
    )
    return all(word in glue or sentence.tag(at) == "MONTH" for at, word in enumerate(between, end_of_first))


def may_name_a_contract(sentence: Sentence, others: set[str]) -> bool:
    """False if the sentence has nothing by which `Names` could be sure of a name, as most have not."""
    return bool(
        sentence.known_contracts
        or sentence.clauses
        or "MONTH" in sentence.tags
        or not _ANCHORS.isdisjoint(sentence.lower)
        or any(
            TICKER.fullmatch(token) or (len(token) == 2 and SHORT_TICKER.fullmatch(token))
            for token in filter(str.isupper, sentence.tokens)
            if token not in others
        )
    )


class Names(Runs):
    """The names in one sentence that its own words show to be contracts'."""

    def find(self) -> list[Mention]:
        runs = list(self.runs())
        sure = [
            self._with_its_ticker(run) or (self._named(run) if self._is_anchored(run) else None)
            for run in runs
        ]
        for order in (range(1, len(runs)), range(len(runs) - 2, -1, -1)):
            for at in order:
                beside = sure[at - order.step]
                if (
                    beside
                    and not sure[at]
                    and not self._goes_on_in_a_title(runs[at])
                    and are_listed_together(
                        self.sentence, min(beside.end, runs[at].end), max(beside.start, runs[at].start)
                    )
                ):
                    sure[at] = self._named(runs[at])
        known = [self._with_its_ticker(one) or one for one in self.known]
        found = {(one.start, one.end): one for one in (*filter(None, sure), *known)}
        return longest([*found.values(), *self._labelled_tickers()])

    def _named(self, run: Mention) -> Mention:
        known = next((one for one in self.known if (one.start, one.end) == (run.start, run.end)), None)
        return known or run._replace(
            key=self.vocabulary.symbol_for(self.sentence.between(run.start, run.end))
        )

    def _goes_on_in_a_title(self, run: Mention) -> bool:
        """The "Port" of "Coffee and Port Differentials" begins something else."""
        after = self.sentence.tokens[run.end : run.end + 1]
        return (
            any(
                word.istitle() and word.casefold() not in TRADED | {"index", "ltd", "limited"}
                for word in after
            )
            and self.sentence.tag(run.end) == "WORD"
        )

    def _is_anchored(self, run: Mention) -> bool:
        """Whatever can anchor a name here must also satisfy `may_name_a_contract`."""
        sentence = self.sentence
        if any(
            word in BODIES and sentence.tokens[at].istitle()
            for at, word in enumerate(sentence.lower[run.end : run.end + 2], run.end)
        ):
            return False
        if self.is_sure and "(" not in sentence.lower[: run.start]:
            return True
        if any(run.start <= one.start and one.end <= run.end for one in self.known):
            return True
        is_a_label = sentence.word(run.end) == ":" and len(sentence.tokens) == 2
        if (
            run.end - run.start == 1
            and TICKER.fullmatch(sentence.tokens[run.start])
            and not (self.is_shouted or is_a_label)
        ):
            return True
        after = run.end
        while sentence.tag(after) == "MONTH" or sentence.word(after) in (
            "index",
            "expiry",
            "ltd",
            "limited",
            ".",
        ):
            after += 1
        after = next((one.end for one in sentence.cued("series", start=after, end=after + 1)), after)
        if sentence.word(after) in TRADED or sentence.tag(run.end) == "MONTH":
            return True
        if sentence.lower[run.end : run.end + 3] == ["(", "all", "variants"]:
            return True
        before = run.start - 1 - (sentence.word(run.start - 1) == "the")
        follows_a_clause = any(
            one.end == before and not (self.vocabulary.clause(one.key).place or one.key.endswith("_premium"))
            for one in sentence.clauses
        )
        if not _OCCASIONS.isdisjoint(sentence.lower[run.start : run.end + 1]):
            return False
        is_of = follows_a_clause or sentence.word(before - 1) in (*TRADED, "variants")
        return is_of and sentence.word(before) in ("on", "of", "for", "in")

    def _with_its_ticker(self, name: Mention) -> Mention | None:
        at = name.end
        while self.sentence.word(at) in (*TRADED, "index", "ltd", "limited", "."):
            at += 1
        ticker = self.ticker_after(at)
        return ticker and Mention(name.start, ticker.end, ticker.key)

    def _labelled_tickers(self) -> Iterator[Mention]:
        """One of two letters counts only after a word such as "symbol"."""
        sentence = self.sentence
        for at, token in enumerate(sentence.tokens if _TICKER_LABELS.intersection(sentence.lower) else ()):
            label = sentence.word(at - 1 - (sentence.word(at - 1) == ":"))
            if label in _TICKER_LABELS and len(token) == 2 and SHORT_TICKER.fullmatch(token):
                yield Mention(at, at + 1, token)
