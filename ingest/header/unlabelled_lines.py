"""What a line with no label is, by its words: a sentence, a letterhead, an addressee or a title."""

import re

from ...model.vocabulary import Vocabulary
from ..broken_tables import runs_on
from .issue_dates import date_at
from .issuers import is_issuers_name

_VERB = re.compile(r"\b(?:is|are|shall|will|has|have|was|were|must|should)\b")
_ITEM = re.compile(r"(?:\(?\w{1,3}[.)]|[•*-])\s+")
_NOUN_FIRST = re.compile(r"(?!The |An? )(?:[\w-]+ ){1,3}(?:of|in|on|for) ")
_ADDRESS = re.compile(r"www\.|https?://|\w@\w|\S [>»›] \S|[,–-] ?\d{3} ?\d{3}\b\W*(?:India)?$|^Page \d")
_HANGS = re.compile(
    r"(?<![\w-])(?:under|on|with|from|between|against|regarding|towards|through|at|for|of|w\.e\.f\.?)$"
)
_NAMES_A_DAY = re.compile(
    r"\b(?:for|on|from|effective) (?:the )?(?:trade|business|value|record)( date)?$", re.I
)
_LONGEST_HEADLINE = 18
_LONGEST_SUBJECT, _LONGEST_WITH_FULL_STOP, _LONGEST_ADDRESSEE = 60, 24, 20


def has_verb(text: str) -> bool:
    """A capital marks a title's word, such as "Will", unless the whole line is in capitals."""
    return bool(_VERB.search(text.lower() if text.isupper() else text))


def is_sentence(text: str, vocabulary: Vocabulary) -> bool:
    """True for the words of a letter, as against a subject, which may have a verb or a full stop too."""
    words = len(text.split())
    is_closed = text.endswith((".", ":", ":-", "!"))
    if words > _LONGEST_SUBJECT or (words > 3 and opens_a_letter(text, vocabulary)):
        return True
    if has_verb(text):
        return words > _LONGEST_WITH_FULL_STOP or (is_closed and words > 3)
    if _ITEM.match(text) and all(vocabulary.pattern(one).search(text) for one in ("triggers", "revisions")):
        return True
    may_be_a_subject = text.endswith(".") and (is_in_title_case(text) or _NOUN_FIRST.match(text))
    return is_closed and words > (_LONGEST_WITH_FULL_STOP if may_be_a_subject else 7)


def is_in_title_case(text: str) -> bool:
    words = [word for word in text.split() if len(word) > 3 and word[0].isalpha()]
    return sum(word[0].isupper() for word in words) > 0.7 * len(words)


def could_be_a_sentence(text: str) -> bool:
    return bool(_VERB.search(text) or _ITEM.match(text) or text.endswith(":")) or (
        text.endswith(".") and len(text.split()) > 7
    )


def is_a_headline(text: str) -> bool:
    """True for a short line with no full stop, which can be a title even if it has a verb."""
    is_closed = text.endswith((".", ":", ":-", ",", ";")) or ". " in re.sub(r"\b\w{1,3}\. ", "", text)
    return 2 < len(text.split()) <= _LONGEST_HEADLINE and not (is_closed or _ITEM.match(text))


def is_cut_short(above: str, below: str) -> bool:
    """True if the words themselves show that a line of a header goes on in the next."""
    day = _NAMES_A_DAY.search(above)
    awaits_its_day = day and (date_at(below, 0) if day[1] else re.match(r"(?i)date\b(?! ?:)", below))
    hangs = awaits_its_day or _HANGS.search(above.lower() if above.isupper() else above)
    return bool(hangs) or (runs_on(above, below) and not above.endswith((",", ":")))


def opens_a_letter(text: str, vocabulary: Vocabulary) -> bool:
    item = _ITEM.match(text)
    return bool(vocabulary.pattern("openings").match(text, item.end() if item else 0))


def speaks_of_terms(text: str, vocabulary: Vocabulary) -> bool:
    return any(vocabulary.pattern(name).search(text) for name in ("triggers", "revisions"))


def is_letterhead(text: str, vocabulary: Vocabulary) -> bool:
    """True for an issuer's name, address or department, and for a web page's trail of links."""
    marks = list(vocabulary.screened("footers").finditer(text))
    if len(marks) > 1 or (marks and not text[: marks[0].start()].strip(" -_")):
        return True
    if is_sentence(text, vocabulary):
        return False
    is_department = len(text.split()) < 7 and re.search(
        r"^Department\b|\b(?:Department|Division)$", text, re.I
    )
    return bool(_ADDRESS.search(text) or is_department) or is_issuers_name(text, vocabulary)


def is_addressee(text: str, vocabulary: Vocabulary) -> bool:
    """True for "Dear Sir," and "All Members", and not for "All contracts to expire on Monday"."""
    words = text.split()
    if len(words) > _LONGEST_ADDRESSEE or _VERB.search(text):
        return False
    if vocabulary.pattern("salutations").match(text):
        return len(words) < 5 or not speaks_of_terms(text, vocabulary)
    is_to = re.match(r"(?:(?:Circular|Notice) )?(?:to|all|for all)\b|the\b.{,30}$", text, re.IGNORECASE)
    is_called = text.endswith((",", ":")) and len(words) < 6
    named = vocabulary.pattern("addressees").search(text)
    return bool(named and (is_to or is_called)) and not speaks_of_terms(text, vocabulary)


def names_readers(text: str, vocabulary: Vocabulary) -> bool:
    """True for "Trading and Clearing Members", which may be an addressee or a subject."""
    words = text.split()
    has_more = re.search(r"(?i)\b(?:of|for|by|on|to|in|with)\b", text) or speaks_of_terms(text, vocabulary)
    return len(words) < 7 and not has_more and vocabulary.is_only("addressees", words[-1])


def is_title(text: str, vocabulary: Vocabulary) -> bool:
    """True for a line that only says what kind of paper this is: "CIRCULAR", "Clearing Advisory Notice"."""
    words = re.findall(r"[A-Za-z&]+", text)
    kinds = list(vocabulary.screened("notice_titles").finditer(text))
    if (
        not kinds
        or len(words) > 6
        or speaks_of_terms(text, vocabulary)
        or re.search(r"\b(?:of|on|for)\b", text)
    ):
        return False
    return not re.search(r"[A-Za-z\d]", text[kinds[-1].end() :]) or (
        "".join(words).isupper() and len(words) < 3
    )
