"""Choose among the versions of a mail's text, and notice where they do not say the same."""

import html
import re
from collections import Counter
from collections.abc import Sequence

from .bodies_and_files import Body, Mail

_NO_WORDS = re.compile(r"<(style|script)\b[^<]*+</\1>", re.I)
_INLINE_TAG = re.compile(r"</?(?:span|b|i|u|a|font|strong|em|sup|sub)\b[^<>]*>", re.I)
# What a mail program writes into plain text in place of links, pictures and numbered lists.
_STAND_INS = re.compile(r"<[^<>\s]*>|\[[^\[\]]*\]|\b(?:https?|mailto|cid):\S+|^[>\s]*+\w{1,3}[.)]\s", re.M)
_FIGURE = re.compile(r"\d+(?:[.,]\d+)*")
_WORD = re.compile(r"[a-z]{2,}")
_MOSTLY, _LONGEST_POINTER = 0.8, 25


def one_of(versions: Sequence[Mail]) -> Mail:
    """The last version, as mail programs show, unless it is a mere pointer to another. All files are kept."""
    mail = Mail()
    for version in versions:
        mail.attached += [one for one in version.attached if one not in mail.attached]
        mail.unread += version.unread
    written = [one.bodies for one in versions if _words_of(one.bodies).strip()]
    if not written:
        return mail
    fullest = max(written, key=lambda bodies: len(_words_of(bodies).split()))
    length = len(_words_of(written[-1]).split())
    is_a_pointer = length < _LONGEST_POINTER and length * 3 < len(_words_of(fullest).split())
    mail.bodies = fullest if is_a_pointer else written[-1]
    for other in written:
        if other is not mail.bodies and (missing := _only_in(_words_of(other), _words_of(mail.bodies))):
            listed = ", ".join(missing[:5])
            mail.unread.append(f"its text is in two versions, and the one that was not read has {listed}")
    return mail


def _words_of(bodies: Sequence[Body]) -> str:
    return "\n".join(
        html.unescape(re.sub(r"<[^<>]*>", " ", _INLINE_TAG.sub("", _NO_WORDS.sub("", one.text))))
        if one.kind == "html"
        else _STAND_INS.sub(" ", one.plain or one.text)
        for one in bodies
    ).casefold()


def _only_in(other: str, shown: str) -> list[str]:
    """Its figures that are not shown; and its words, unless it only says to look at the other version."""
    figures = Counter[str](_FIGURE.findall(other)) - Counter[str](_FIGURE.findall(shown))
    words = set[str](_WORD.findall(other))
    missing = words.difference(_WORD.findall(shown))
    is_the_same_text = len(missing) <= (1 - _MOSTLY) * len(words)
    return sorted(figures) + sorted(missing if is_the_same_text else ())
