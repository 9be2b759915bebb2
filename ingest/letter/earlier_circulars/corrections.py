"""Words of an earlier circular that "should be read as" other words."""

import re
from collections.abc import Iterator, Sequence

from ....model.circular import Correction
from ..spans.sentences import Sentence
from ..spans.spacy_matchers import Mention
from .references import LastCited

_READ_AS = "should|shall|may|must|will|is|are|to to|please|now|kindly|henceforth|instead* be? read as :?"
_WRONGLY = re.compile(
    r".*\b(?:(?:stated|mentioned|given|printed|shown|specified|written|"
    r"appearing)\b[^,]*?\bas|the words?|the figure)\s+",
    re.I,
)
_QUOTED = re.compile(r"[\"“‘']([^\"“”]+?)[\"”’'](?!\w)")
_INSTEAD = re.compile(r",?\s+(?:instead of|in place of|and not(?: as)?)\s+", re.IGNORECASE)


def read_corrections(sentences: Sequence[Sentence]) -> Iterator[Correction]:
    last_cited = LastCited(sentences)
    for index, sentence in enumerate(sentences):
        for found in sentence.find(_READ_AS)[:1] if sentence.says("read as") else []:
            new = sentence.between(found.end, None) or "".join(
                one.text for one in sentences[index + 1 : index + 2]
            )
            new, *instead = _INSTEAD.split(new, maxsplit=1)
            old = _unquoted(instead[0]) if instead else _corrected_words(sentence, found)
            # The mistake may be told in one sentence and put right in the next.
            told = sentences[index - 1] if index and not old else sentence
            old = old or _corrected_words(told, Mention(len(told.tokens), len(told.tokens))).removesuffix(".")
            cited = [
                number
                for at, number in sentence.tagged("REF", 0, found.start)
                if sentence.tokens[at] not in old
            ]
            fields = [one.key for one in told.clauses if told is not sentence or one.end <= found.start]
            target = next(iter(cited), None) or last_cited.before(index)
            if new:
                field = fields[0] if fields else None
                yield Correction(
                    circular=target, field=field, old=old, new=_unquoted(new), source=sentence.source
                )


def _corrected_words(sentence: Sentence, read_as: Mention) -> str:
    before = sentence.between(0, read_as.start or 1)
    if quoted := _QUOTED.findall(before):
        return quoted[-1]
    if wrongly := _WRONGLY.match(before):
        return re.split(r"\s+in\s+(?:the\s+)?(?:\w+\s+)?(?:circular|annexure)", before[wrongly.end() :])[
            0
        ].strip(" ,")
    values = [
        at for at, word in enumerate(sentence.words[: read_as.start]) if word.tag not in ("WORD", "REF")
    ]
    stated = [at for at in values if not sentence.says(r"(?:dated|clause|para|item|annexure)$", 0, at)]
    return sentence.tokens[stated[-1]] if stated else ""


def _unquoted(text: str) -> str:
    quoted = _QUOTED.match(text.strip())
    return quoted[1] if quoted else text.strip().removesuffix(".")
