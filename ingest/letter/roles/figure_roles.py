"""Give each figure of a sentence its role, from the few words beside it and from what its phrase is about."""

from collections.abc import Sequence
from typing import NamedTuple

from ....model.dates import WEEKDAYS
from ..spans.clause_names import clause_names
from ..spans.sentences import Sentence
from ..spans.spacy_matchers import Mention
from .date_roles import days_in
from .figures import Figure, Role
from .phrases import Phrase, cut_between, finite_verbs, phrases_of

_FILLERS = frozenset(
    {"the", "a", "an", "its", "their", "of", "on", "at", "being", "be", "is", "was", "each", "only", "just"}
    | {"minimum", "maximum", "flat", "uniform", "level", "rate", "figure", "value", "last", "first"}
    | {"t", "e", "+", "-", "–", "/", "±", "(", ":", "=", '"', "“", "‘", "'", *WEEKDAYS}
)
_NEAR = ("to", "from", "instead", "existing", "by", "bound", "on_top", "revised", "caps")
_CEILINGS = ("max_order_size", "position_limit", "quality")
_GOVERNS = frozenset(
    {"for", "of", "on", "in", "to", "at", "with", "against", "by", "per", "from", "all", "as"}
)
_DOES = ("changes", "levies", "sets", "carries", "withdraws")


class Setting(NamedTuple):
    """What the words around a sentence make of it. `enacts` below a lead-in that brings something in."""

    role: Role | None = None
    enacts: bool = False
    is_of_a_change: bool = False
    puts_off: bool = False
    only_recalls: bool = False


def give_roles(sentence: Sentence, figures: Sequence[Figure], setting: Setting) -> None:
    own = [one for one in figures if one.role != "reference"]
    for at, figure in enumerate(own):
        phrase = phrases_of(sentence)[figure.start]
        before = own[at - 1] if at else None
        figure.role = _stance(phrase, figure, setting) or _cued_role(phrase, figure, before, setting)
    for figure, after in zip(own, [*own[1:], None], strict=False):
        _look_ahead(phrases_of(sentence)[figure.start], figure, after, setting)
    for at, figure in enumerate(own):
        phrase = phrases_of(sentence)[figure.start]
        if figure.role == "stated" and _is_brought_in(phrase, figure, own[at - 1] if at else None, setting):
            figure.role = "new"


def is_history(phrase: Phrase) -> bool:
    """Past by its verb; or by a time gone by, where "raised" has no "is" or "will be" before it."""
    sentence, issued = phrase.sentence, phrase.sentence.lexicon.issued
    if phrase.is_past or phrase.cued("future", "present") or not issued:
        return phrase.is_past
    for verb in (one for one in phrase.cued("levies", "changes") if sentence.word(one.start).endswith("ed")):
        acted_on = verb.end + (sentence.word(verb.end) in ("a", "an", "the"))
        is_of_a_clause = verb.key == "levies" and any(one.start == acted_on for one in sentence.clauses)
        if is_of_a_clause or sentence.word(verb.end) in ("its", "their"):
            return True
    months = [month for at, month in sentence.tagged("MONTH") if sentence.word(at - 1) == "in"]
    is_over = any(one.day < issued and one.role != "history" for one in days_in(sentence))
    return is_over or any(month < f"{issued:%Y-%m}" for month in months)


def subject_role(phrase: Phrase, at: int) -> Role | None:
    """Where the phrase is about a penalty, a charge or the market, and so not about a clause."""
    sentence = phrase.sentence
    clauses = [one for one in clause_names(sentence) if one.start in phrase.places and one.start < at]
    named = {place for one in clauses for place in range(one.start, one.end)}
    others = [one for one in phrase.cued("penalty", "charge", "market", end=at) if one.start not in named]
    if any(one.key == "penalty" for one in others) or phrase.cued("penalty", start=at + 1, end=at + 4):
        return "penalty"
    opening = min(phrase.places)
    if not (others or clauses) and sentence.word(opening) == "and" and opening + 1 in finite_verbs(sentence):
        return subject_role(phrases_of(sentence)[opening - 1], opening) if opening else None
    nouns = sorted([*others, *(Mention(one.start, one.end) for one in clauses)])
    nouns = [one for one in nouns if not (one.key == "market" and one.end in named)]
    nouns = [
        one
        for one in nouns
        if one.key
        or not any(other.start < one.start <= other.end and other.key == "charge" for other in others)
    ]
    free = [one for one in nouns if not _is_governed(sentence, one.start)]
    head = (free or [one for one in nouns if one.key != "market"] or [Mention(0, 0)])[-1]
    return "charge" if head.key == "charge" else "market" if head.key == "market" else None


def _is_governed(sentence: Sentence, at: int) -> bool:
    """True for the "positions" of "on all open positions", which is not what the phrase is about."""
    verbs = {one.end - 1 for one in sentence.cued(*_DOES, "future", "present")}
    for before in range(at - 1, max(at - 6, -1), -1):
        if sentence.word(before) in _GOVERNS:
            return before - 1 not in verbs or sentence.word(before) not in ("in", "of")
        if (
            before in verbs
            or sentence.word(before) in (",", "that", ";", ":")
            or sentence.tag(before) == "QTY"
        ):
            return False
        if sentence.word(before) == "the" and sentence.word(before - 1) not in _GOVERNS:
            return False
    return False


def _stance(phrase: Phrase, figure: Figure, setting: Setting) -> Role | None:
    sentence, at = phrase.sentence, figure.start
    if sentence.cued("example"):
        return "example"
    if role := subject_role(phrase, at):
        return role
    if phrase.kind == "if" or any(one.start <= 3 for one in sentence.cued("if", end=at)):
        return "condition"
    if is_history(phrase):
        return "history"
    if phrase.denies(at):
        return "kept"
    return "suggestion" if sentence.cued("proposes", end=at) else setting.role


def _cued_role(phrase: Phrase, figure: Figure, before: Figure | None, setting: Setting) -> Role:
    sentence, at = phrase.sentence, figure.start
    start = before.end if before else 0
    near, reached = _cue_before(sentence, at)
    changes = verbs_of_change(sentence, at)
    if (
        before
        and before.kind == figure.kind
        and reached <= start + 1
        and not near
        and sentence.word(start) in (",", "and", "&", "/")
    ):
        return before.role
    if "bound" in near and changes and sentence.says(r"up\s?to", reached, at) and changes[-1].end == reached:
        return "new"
    if "caps" in near and any(one.key in _CEILINGS for one in sentence.clauses):
        return "stated"
    if "by" in near:
        return "difference" if changes and figure.kind == "amount" else "bound"
    if near & {"instead", "existing", "on_top"} or ("from" in near and "to" not in near):
        return "old"
    if sentence.cued("total", start=max(start, min(phrase.places)), end=at):
        return "total"
    if near & {"bound", "caps"} or sentence.says(
        r"or (?:more|less|above|below)|and (?:above|below)", figure.end, figure.end + 2
    ):
        return "bound"
    if sentence.cued("extra", start=start, end=at):
        return "extra"
    if "to" in near:
        follows_old = before is not None and before.role in ("old", "difference")
        is_a_range = before is not None and reached <= start and not follows_old
        is_arrow = sentence.word(reached) != "to"
        if is_a_range and is_arrow and before:
            before.role = "old"
        is_moved = changes or sentence.cued("changes") or setting.enacts or setting.is_of_a_change
        return "new" if is_arrow or (not is_a_range and (changes or (follows_old and is_moved))) else "bound"
    dated = phrase.cued("existing", "on_top", start=start, end=at)
    if dated and not sentence.cued("changes", "future", "revised", start=dated[-1].end, end=at):
        is_of_contracts = not sentence.word(dated[-1].start).endswith("ly") and sentence.says(
            r"contract|series|positions|expiries", dated[-1].end, dated[-1].end + 4
        )
        return "stated" if is_of_contracts else "old"
    nows = [place for place in range(max(start, at - 4), at) if sentence.word(place) == "now"]
    is_now = (
        nows
        and sentence.word(nows[0] - 1) in (",", "(", "is", "are")
        and sentence.cued("future", start=at)
        and not sentence.cued("changes", start=nows[0], end=at)
    )
    if is_now or _is_as_it_stands(phrase):
        return "old"
    return "new" if "revised" in near else "stated"


def _is_as_it_stands(phrase: Phrase) -> bool:
    """True for "the session, which now ends at 5 pm,"."""
    opening = phrase.sentence.word(min(phrase.places))
    return phrase.kind == "aside" and opening == "which" and not phrase.cued("future", "changes", "levies")


def _cue_before(sentence: Sentence, at: int) -> tuple[set[str], int]:
    """The kinds of the cue that stands just before a place, fillers and a clause's name aside, and its
    start.
    """
    cues, names = sentence.cued(*_NEAR, end=at), {one.end: one.start for one in clause_names(sentence)}
    crossed_a_verb = False
    while at > 0:
        if ending := [one for one in cues if one.end == at]:
            kinds = {one.key for one in ending}
            return (kinds & {"existing", "revised"} if crossed_a_verb else kinds), ending[0].start
        if at in names and sentence.word(at) == "of":
            if not any(
                one.end in (names[at], names[at] - 1) for one in cues if one.key not in ("to", "by", "bound")
            ):
                break
            at = names[at]
        elif sentence.word(at - 1) in _FILLERS or (
            sentence.word(at - 1) == "," and sentence.word(at - 2) in WEEKDAYS
        ):
            crossed_a_verb = crossed_a_verb or sentence.word(at - 1) in ("be", "is", "was", ":")
            at -= 1
        else:
            break
    return set(), at


def verbs_of_change(sentence: Sentence, end: int | None = None, start: int = 0) -> list[Mention]:
    """The "revised" of "the revised margin" is no verb."""
    return [
        one
        for one in sentence.cued("changes", start=start, end=end)
        if not (
            sentence.word(one.start).endswith("ed") and sentence.word(one.start - 1) in ("the", "a", "these")
        )
    ]


def _look_ahead(phrase: Phrase, figure: Figure, after: Figure | None, setting: Setting) -> None:
    """A figure with no cue is old before "is raised to" or "is withdrawn", and new before "instead of"."""
    sentence, end = phrase.sentence, after.start if after else len(phrase.sentence.tokens)
    is_replacing = (
        after and after.role == "old" and sentence.cued("instead", start=figure.end, end=figure.end + 2)
    )
    if figure.role != "stated" and not (figure.role == "bound" and is_replacing):
        return
    is_together = after is not None and after.start in phrase.places
    if phrase.cued("withdraws") or sentence.cued("existing", start=figure.end, end=figure.end + 1):
        figure.role = "old"
    elif after and after.role == "new" and is_together and verbs_of_change(sentence, end, figure.end):
        is_its_own = cut_between(sentence, figure.end, end) is None or not phrase.cued(
            "future", end=figure.start
        )
        figure.role = "old" if is_its_own else "stated"
    elif _is_what_changes(phrase, figure, after) and not (after and after.role == "old"):
        figure.role = "old"
    elif after and after.role in ("old", "history") and figure.kind == after.kind:
        is_contrasted = (
            sentence.cued("instead", start=figure.end, end=end) or phrases_of(sentence)[end].kind == "aside"
        )
        is_changed = phrase.cued("future", "changes", "revised") or setting.enacts or setting.is_of_a_change
        figure.role = "new" if is_contrasted and is_changed else "stated"


def _is_what_changes(phrase: Phrase, figure: Figure, after: Figure | None) -> bool:
    """True for the 10% of "the margin of 10% will be reduced in steps"."""
    sentence = phrase.sentence
    verbs = [one for one in verbs_of_change(sentence, start=figure.end) if one.start in phrase.places]
    if (
        after
        and sentence.says(r"become|(?:will|shall) (?:\w+ )?be$", figure.end, after.start)
        and after.start in phrase.places
    ):
        return sentence.word(figure.start - 1) == "of" and figure.value.unit == after.value.unit
    is_recalled = sentence.word(figure.end) in ("imposed", "levied", "introduced")
    if is_recalled and sentence.cued("withdraws", "changes", start=figure.end):
        return True
    if phrase.cued("existing", start=figure.end, end=figure.end + 3) and not phrase.cued("future", "changes"):
        return True
    is_passive = any(
        sentence.word(one.start - 1) in ("be", "is", "are", "will", "stands") for one in verbs[:1]
    )
    is_first = not phrase.cued("future", "present", "revised", "levies", end=figure.start)
    return is_passive and is_first and figure.kind == "amount" and sentence.word(figure.start - 1) == "of"


def _is_brought_in(phrase: Phrase, figure: Figure, before: Figure | None, setting: Setting) -> bool:
    """True for a figure with no cue of its own that the phrase sets, levies or lists under such a lead-in."""
    sentence, at = phrase.sentence, figure.start
    if figure.kind == "words" or phrase.kind != "main" or not _is_tied_to_a_clause(phrase, figure, before):
        return False
    has_own_verb = before is not None and any(before.end <= one < at for one in finite_verbs(sentence))
    if before and before.role in ("new", "extra") and not has_own_verb:
        return cut_between(sentence, before.end, at) is not None and before.kind == figure.kind
    if phrase.cued("revised"):
        return True
    does = phrase.cued(*_DOES, start=before.end if before else 0)
    is_timed = any(one.role == "in_force" for one in days_in(sentence))
    if phrase.cued("future", "caps"):
        return (
            bool(phrase.cued("levies", "sets", "changes"))
            or (before is not None and before.role == "old")
            or is_timed
            or setting.enacts
            or setting.is_of_a_change
        )
    is_done = phrase.cued("sets", "changes") or sentence.says(
        r"impos|levied|we (?:\w+ )?levy|introduc|added|decided|hereby"
    )
    if does and (is_timed or setting.enacts or (is_done and not setting.only_recalls)):
        return True
    return setting.enacts or (is_timed and setting.is_of_a_change) or bool(before and before.role == "new")


def _is_tied_to_a_clause(phrase: Phrase, figure: Figure, before: Figure | None) -> bool:
    """By "margin of 5%", "5% margin", "will be 5%", or by standing in a list."""
    sentence, at = phrase.sentence, figure.start
    start = at
    while sentence.word(start - 1) in _FILLERS | {"as", "@"}:
        start -= 1
    words = sentence.lower[start:at]
    if figure.kind == "place":
        return bool(phrase.cued("levies", "changes", start=figure.end, end=figure.end + 4)) or "be" in words
    if (
        before
        and before.role == "old"
        and before.value.unit == figure.value.unit
        and before.kind == figure.kind
        and phrase.cued("future", start=before.end, end=at)
    ):
        return True
    names = clause_names(sentence)
    if any(
        one.end == start or one.start in (figure.end, figure.end + (sentence.word(figure.end) == "as"))
        for one in names
    ):
        return True
    follows_a_verb = any(
        one.end == start for one in sentence.cued(*_DOES, "future", "present", "revised", "caps")
    )
    if follows_a_verb or {"be", "is", ":", "@", "at"}.intersection(words):
        return True
    is_listed = not phrase.has_a_verb or before is not None
    return is_listed and (
        start == 0
        or sentence.word(start - 1) in (",", "and", ")", ".", ";", "•", "*", "then", "futures", "options")
        or sentence.tag(start - 1) in ("DATE", "MONTH")
        or any(one.end == start for one in sentence.contracts)
        or ("of" in words and any(one.start < start for one in names))
    )
