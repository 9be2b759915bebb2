"""The circulars that a letter cites."""

from collections.abc import Iterator, Sequence
from datetime import date

from ....model.circular import Reference
from ..spans.sentences import Sentence

_BUILDS_ON = r"(?:continuation|modification|amendment|supersession|partial|further to|corrigendum)\b"


def read_references(sentence: Sentence) -> Iterator[Reference]:
    if not (cited := sentence.tagged("REF")):
        return
    dated = {
        one.start: sentence.tagged("DATE", one.start, one.end)[0][1]
        for one in sentence.find("REF ,|(? dated|dt|of? .? DATE")
    }
    for at, number in cited:
        day = date.fromisoformat(dated[at]) if at in dated else None
        yield Reference(number=number, date=day, builds_on=sentence.says(_BUILDS_ON, at - 12, at))


def own_citations(sentence: Sentence) -> list[tuple[int, str]]:
    """Only its own issuer can put a circular off; one from a regulator is cited as the reason."""
    lexicon = sentence.lexicon
    issuer = lexicon.vocabulary.issuer_of(lexicon.number or "")
    cited = [(at, number) for at, number in sentence.tagged("REF") if number != lexicon.number]
    return [(at, number) for at, number in cited if lexicon.vocabulary.issuer_of(number) == issuer]


class LastCited:
    """The circular that "the said circular" means. Each sentence is looked at once, and only if need be."""

    def __init__(self, sentences: Sequence[Sentence]) -> None:
        self._sentences, self._read = sentences, 0
        self._number: str | None = None

    def before(self, index: int) -> str | None:
        unread, self._read = reversed(self._sentences[self._read : index]), index
        self._number = next((cited[0][1] for one in unread if (cited := own_citations(one))), self._number)
        return self._number
