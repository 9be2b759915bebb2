"""The clauses that a letter says are revised, whether or not it gives their values."""

from collections.abc import Iterator, Sequence

from ..spec.labels import field_of
from .roles.figure_roles import is_history, verbs_of_change
from .roles.phrases import phrases_of
from .spans.sentences import Sentence

_IS_REVISED = (
    r"specification|clause|parameter|decided|"
    r"(?:is|are|been|stands?|be) (?:\w+ )?(?:revised|modified|amended|changed)"
)
_ONLY_CITES = "read as|mentioning|titled|regarding the"


def read_announced(sentences: Sequence[Sentence]) -> Iterator[str]:
    """Clauses named in a sentence that says that they are revised, or listed below one."""
    listing = False
    for sentence in sentences:
        if listing and (field := field_of(sentence.text.strip("•-–;,. "), sentence.lexicon.vocabulary)):
            yield field
            continue
        phrases = phrases_of(sentence) if sentence.cued("changes") else []
        revising = [
            phrases[one.start] for one in verbs_of_change(sentence) if not phrases[one.start].denies(one.end)
        ]
        if (
            not revising
            or is_history(revising[0])
            or sentence.cued("example", "proposes")
            or sentence.says(_ONLY_CITES)
        ):
            listing = False
            continue
        listing = sentence.text.endswith((":", "-")) or bool(sentence.cued("follows"))
        for one in sentence.clauses if sentence.says(_IS_REVISED) else []:
            is_a_name = one.end - one.start > 1 or sentence.tokens[one.start][0].isupper()
            if is_a_name and not phrases[one.start].denies(one.start):
                yield one.key
