"""Cut a sentence into phrases, each with a verb of its own or set off as a condition or an aside."""

from dataclasses import dataclass, field
from itertools import pairwise
from typing import Literal

from ..spans.contracts_in_a_sentence import are_listed_together
from ..spans.sentences import Sentence, once_for_a_sentence
from ..spans.spacy_matchers import Mention

_VERBS = ("future", "present", "past")


@dataclass(slots=True, eq=False)
class Phrase:
    sentence: Sentence
    kind: Literal["main", "if", "aside"] = "main"
    places: set[int] = field(default_factory=set[int])

    def cued(self, *kinds: str, start: int = 0, end: int | None = None) -> list[Mention]:
        if self.sentence.cues.keys().isdisjoint(kinds):
            return []
        return [one for one in self.sentence.cued(*kinds, start=start, end=end) if one.start in self.places]

    @property
    def has_a_verb(self) -> bool:
        return any(at in self.places for at in finite_verbs(self.sentence))

    @property
    def is_past(self) -> bool:
        """Also for what "would be" so by an earlier circular."""
        sentence = self.sentence
        ahead = [one for one in self.cued("future") if sentence.word(one.start) != "would"]
        is_reported = (
            self.cued("future")
            and sentence.tagged("REF", 0, max(self.places))
            and sentence.cued("past", end=max(self.places))
        )
        return (
            bool(self.cued("past") or is_reported)
            and not ahead
            and "now" not in sentence.lower
            and not self._is_news
        )

    @property
    def _is_news(self) -> bool:
        """True for "was raised to 8%, effective tomorrow", where no earlier circular is recalled."""
        sentence, issued = self.sentence, self.sentence.lexicon.issued
        days = [
            iso for cue in self.cued("effective") for _, iso in sentence.tagged("DATE", cue.end, cue.end + 4)
        ]
        recalls = sentence.tagged("REF") or sentence.says(
            r"(?:was|were) to|would|earlier|originally|circular"
        )
        return bool(issued and days and days[0] > issued.isoformat() and not recalls)

    @property
    def says_unaffected(self) -> bool:
        return bool(self.cued("not")) and self.sentence.says(
            "chang|affect|revis|appl|alter|cover|impact", min(self.places), max(self.places) + 1
        )

    def denies(self, at: int) -> bool:
        """True if it says that what stands at this place stays as it is, or is not so.

        In "is raised to 9%, with the limit unchanged" the last words do not reach back.
        """
        verbs = {one.end for one in self.cued(*_VERBS)}
        changed = [
            one.start
            for one in self.cued("changes", "instead", end=at)
            if self.sentence.word(one.start - 1) != "the"
        ]
        keeps = [
            one
            for one in self.cued("keeps")
            if not (changed and (changed[0] < one.start or self.sentence.word(one.start - 1) == "to"))
        ]
        nots = [one for one in self.cued("not") if one.start in verbs or one.start < min([at, *changed[:1]])]
        return bool(keeps or nots)


@once_for_a_sentence
def phrases_of(sentence: Sentence) -> list[Phrase]:
    """The phrase that each word belongs to."""
    opens = {one.start: one.key for one in sentence.cued("contrast", "if", "aside")}
    opens |= {
        one.start - 1: "aside"
        for one in sentence.cued("past", "existing")
        if sentence.word(one.start - 1) == "("
    }
    verbs = set(finite_verbs(sentence))
    main = current = Phrase(sentence)
    if not opens:
        main.places.update(range(len(sentence.tokens)))
        return _one_verb_each(sentence, [main] * len(sentence.tokens))
    owners: list[Phrase] = []
    for at, word in enumerate(sentence.lower):
        has_its_verb = current.kind == "aside" and not verbs.isdisjoint(current.places - {at - 1})
        if opens.get(at) == "contrast":
            main = current = Phrase(sentence)
        elif at in opens:
            current = Phrase(sentence, "if" if opens[at] == "if" else "aside")
        elif at in verbs and has_its_verb:
            current = main
        current.places.add(at)
        owners.append(current)
        opened_by = sentence.word(min(current.places)) if current is not main else ""
        if word == (")" if opened_by == "(" else ",") and sentence.tag(at + 1) != "DATE":
            current = main
    return _one_verb_each(sentence, owners)


@once_for_a_sentence
def finite_verbs(sentence: Sentence) -> list[int]:
    """Where a verb such as "will", "is" or "rises" stands."""
    plain = [
        one.start
        for one in sentence.cued("changes", "keeps", "carries", "levies", "sets")
        if sentence.word(one.start).endswith("s") and _has_a_subject(sentence, one.start)
    ]
    return sorted({*(one.start for one in sentence.cued(*_VERBS)), *plain})


def cut_between(sentence: Sentence, start: int, end: int, *, late: bool = False) -> int | None:
    """Where, between two places, one thing that is said ends and the next begins."""
    inside = {
        at for one in (*_lists(sentence), *sentence.cued("both_sides")) for at in range(one.start, one.end)
    }
    free = [
        at
        for at in range(start, end)
        if at not in inside and sentence.lower[start:at].count("(") <= sentence.lower[start:at].count(")")
    ]
    contrasts = {one.start for one in sentence.cued("contrast")}
    for found in (
        [at for at in free if at in contrasts],
        [at for at in free if sentence.word(at) == "and" and sentence.word(at - 1) == ","],
        [at for at in free if sentence.word(at) == "and"],
        [at for at in free if sentence.word(at) == "," and sentence.tag(at + 1) != "DATE"],
    ):
        if found:
            return found[-1 if late else 0]
    return None


def _has_a_subject(sentence: Sentence, at: int) -> bool:
    is_a_noun = sentence.word(at - 1) in ("the", "these", "following", "above", "such", "of", "all", "")
    return not is_a_noun and not sentence.word(at).endswith(("ions", "ments"))


def _lists(sentence: Sentence) -> list[Mention]:
    """What stands between two contracts, clauses or months that are listed together."""
    months = [Mention(at, at + 1) for at, _ in sentence.tagged("MONTH")]
    return [
        Mention(first.end, second.start)
        for names in (sentence.contracts, sentence.clauses, months)
        for first, second in pairwise(names)
        if are_listed_together(sentence, first.end, second.start)
    ]


def _one_verb_each(sentence: Sentence, owners: list[Phrase]) -> list[Phrase]:
    verbs = [at for at in finite_verbs(sentence) if owners[at].kind == "main"]
    for first, second in pairwise(verbs):
        phrase = owners[second]
        if owners[first] is phrase and (cut := cut_between(sentence, first, second, late=True)):
            later = Phrase(sentence, places={at for at in phrase.places if at >= cut})
            phrase.places -= later.places
            for at in later.places:
                owners[at] = later
    return owners
