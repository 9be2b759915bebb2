"""The statements of a sentence: each new value with its old one, and the words that are its own."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from ....model.base import Value
from ....model.quantities import read_value
from ....model.units import unit_kind
from ..roles.figure_roles import is_history, subject_role
from ..roles.figures import Figure
from ..roles.phrases import Phrase, cut_between, phrases_of
from ..spans.clause_names import clause_names, other_words
from ..spans.sentences import Sentence
from ..structure import Placed
from .statements import WITHDRAWN, Statement, Stretch, affirmed, expiry_of_a_moved_day

_RISES = ("raised", "increased", "enhanced", "rises", "increases")
_FALLS = ("lowered", "reduced", "decreased", "falls", "decreases")


@dataclass(slots=True)
class _Step:
    """Several `new` values are a list, as in "to 5% and 7% respectively". None is a withdrawal."""

    new: list[Figure]
    start: int
    end: int
    old: list[Figure] = field(default_factory=list[Figure])
    others: list[Figure] = field(default_factory=list[Figure])

    def take(self, figures: Sequence[Figure], into: list[Figure]) -> None:
        into += figures
        self.start, self.end = min(self.start, figures[0].start), max(self.end, figures[-1].end)


def read_sentence(sentence: Sentence, figures: Sequence[Figure], placed: Placed) -> Iterator[Statement]:
    """`figures` have their roles."""
    steps = _steps(sentence, _lists(sentence, figures))
    cuts = [cut_between(sentence, one.end, later.start) or later.start for one, later in pairwise(steps)]
    bounds = list(pairwise([0, *cuts, len(sentence.tokens)]))
    said = affirmed(sentence) if steps else set[int]()
    for at, step in enumerate(steps):
        pivot = step.new[0].start if step.new else step.start
        phrase = phrases_of(sentence)[pivot]
        order = [at, *range(at - 1, -1, -1), *range(at + 1, len(steps))]
        for rank, new in enumerate(step.new or [None]):
            count = len(step.new) or 1
            near = [
                Stretch(
                    sentence,
                    (said | phrase.places) & set(range(*bounds[other])),
                    pivot if other == at else steps[other].start,
                    (rank, count),
                )
                for other in order
            ]
            yield _statement(
                step, new, rank, [*near, Stretch(sentence, set(range(pivot)), pivot)], phrase, placed
            )


def with_one_unit(old: Value, new: Value) -> tuple[Value, Value]:
    """In "from 5 to 3 days" and "from 5 days to 3" the unit is said once."""

    def like(bare: Value, full: Value) -> Value:
        return read_value(re.sub(r"\d[\d,.]*|^[a-zA-Z]+(?=\s)", bare.text, full.text, count=1))

    if old.number is None or new.number is None or (old.unit is None) == (new.unit is None):
        return old, new
    return (like(old, new), new) if old.unit is None else (old, like(new, old))


def _lists(sentence: Sentence, figures: Sequence[Figure]) -> list[list[Figure]]:
    """Figures of one role with only a comma or "and" between them."""
    lists: list[list[Figure]] = []
    for figure in (one for one in figures if one.role != "reference"):
        last = lists[-1][-1] if lists else None
        between = sentence.lower[last.end : figure.start] if last else []
        is_listed = between in ([","], ["and"], [",", "and"], ["&"], ["/"])
        is_own = sentence.word(figure.end) in ("for", "on", "in", "from") and not sentence.says(
            "respectively"
        )
        if last and is_listed and (last.role, last.kind) == (figure.role, figure.kind) and not is_own:
            lists[-1].append(figure)
        else:
            lists.append([figure])
    return lists


def _steps(sentence: Sentence, lists: Sequence[list[Figure]]) -> list[_Step]:
    steps = {
        at: _Step(one, one[0].start, one[-1].end)
        for at, one in enumerate(lists)
        if one[0].role in ("new", "extra")
    }
    for at, figures in enumerate(lists):
        role = figures[0].role
        is_aside = role == "history" and phrases_of(sentence)[figures[0].start].kind == "aside"
        if (role == "old" or is_aside) and (step := _step_of(sentence, figures[0], at, steps)):
            step.take(figures, step.old)
        elif role in ("total", "difference"):
            step = (
                steps.get(at + 1)
                if role == "difference"
                else next((steps[n] for n in (at - 1, at - 2) if n in steps), None)
            )
            if step:
                step.take(figures, step.others)
            elif role == "difference" or sentence.cued("future", "changes"):
                steps[at] = _Step(figures, figures[0].start, figures[-1].end)
    taken = {one for step in steps.values() for one in step.old}
    left = [one for one in lists if one[0].role == "old" and one[0] not in taken]
    return sorted([*steps.values(), *_withdrawals(sentence, left)], key=lambda step: step.start)


def _step_of(sentence: Sentence, old: Figure, at: int, steps: dict[int, _Step]) -> _Step | None:
    """The new value beside an old one with the least between them."""
    if phrases_of(sentence)[old.start].cued("withdraws"):
        return None
    rivals = [
        step
        for step in (steps.get(at + 1), steps.get(at - 1), steps.get(at + 2), steps.get(at - 2))
        if step and not step.old and _are_alike(old, step.new[0])
    ]

    def distance(step: _Step) -> tuple[bool, int]:
        start, end = (old.end, step.start) if old.start < step.start else (step.end, old.start)
        return {"and", ";", "while"}.isdisjoint(sentence.lower[start:end]) is False, end - start

    return min(rivals, key=distance, default=None)


def _are_alike(old: Figure, new: Figure) -> bool:
    units = {unit_kind(one.value.unit) for one in (old, new) if one.value.unit}
    return old.kind == new.kind and len(units) < 2


def _withdrawals(sentence: Sentence, olds: Sequence[list[Figure]]) -> Iterator[_Step]:
    for phrase in dict.fromkeys(phrases_of(sentence)[one.start] for one in sentence.cued("withdraws")):
        verb = phrase.cued("withdraws")[0]
        is_denied = (
            phrase.denies(verb.start)
            or is_history(phrase)
            or sentence.cued("if", "proposes", "example", end=verb.start)
        )
        is_denied = is_denied or (
            sentence.says("phase|steps|stages|tranche|gradual") and not sentence.tagged("DATE")
        )
        is_lone = sentence.word(verb.start).endswith(("al", "ing")) and not sentence.tagged("DATE")
        if phrase.kind != "main" or is_denied or is_lone or subject_role(phrase, verb.start):
            continue
        own = [one for one in olds if _is_its_subject(phrase, one[0]) and one[0].kind in ("amount", "place")]
        yield from (_Step([], one[0].start, one[-1].end, one) for one in own)
        if not own:
            yield _Step([], verb.start, verb.end)


def _is_its_subject(phrase: Phrase, figure: Figure) -> bool:
    """Also in "the levy of 2% has served its purpose and will be withdrawn"."""
    sentence, opening = phrase.sentence, min(phrase.places)
    shares_it = sentence.word(opening) == "and" and sentence.cued(
        "future", "present", start=opening + 1, end=opening + 2
    )
    return figure.start in phrase.places or bool(
        shares_it and figure.start < opening and len(sentence.figures()) == 1
    )


def _statement(
    step: _Step, new: Figure | None, rank: int, near: list[Stretch], phrase: Phrase, placed: Placed
) -> Statement:
    sentence = phrase.sentence
    olds = step.old if len(step.old) in (1, len(step.new)) or not new else []
    was = olds[min(rank, len(olds) - 1)].value if olds else None
    kind = new.kind if new else olds[0].kind if olds else "amount"
    now = new.value if new else WITHDRAWN if kind == "amount" else Value(text=WITHDRAWN.text)
    if new and len(step.new) > 1:
        now = with_one_unit(now, step.new[-1].value)[0]
    was, now = with_one_unit(was, now) if was and new else (was, now)
    totals = [one.value for one in step.others if one.role == "total"]
    own = near[0]
    is_on_top = any(
        sentence.says(r"additional|special|levy|levied|\d", one.end, one.end + 5)
        and (was or sentence.says("existing|already|earlier", one.end))
        and not sentence.says("initial|normal|regular|other|applicable", one.end, one.end + 4)
        for one in own.cued("on_top")
    )
    pivot = new.start if new else step.start
    return Statement(
        new=now,
        kind=kind,
        near=near,
        placed=placed,
        passage=sentence.text,
        source=sentence.source,
        old=None if own.cued("on_top") and not is_on_top else was,
        total=totals[0] if totals else None,
        increment=bool(
            new
            and (
                new.role == "difference"
                or (new.role == "extra" and not own.cued("instead"))
                or is_on_top
                or totals
            )
        )
        and not (new and sentence.word(new.start - 1) == "to"),
        is_marked=bool(was or not new or new.role != "new" or phrase.cued("changes", "levies", "revised")),
        label=_unknown_subject(own, phrase, step.start),
        expiries=_own_expiry(sentence, [*olds, *filter(None, [new])]),
        apart=_telling_words(own, step),
        figures=[
            *filter(None, [new]),
            *(one for one in olds if was and one.value.number == was.number and one.value.text in was.text),
            *step.others,
        ],
        doubt="It does not apply to the same side of all its contracts."
        if any(one.has_mixed_sides for one in near)
        else _doubt(step, new, phrase, pivot),
    )


def _own_expiry(sentence: Sentence, figures: Sequence[Figure]) -> tuple[str | None, str | None]:
    days = [iso for one in figures for _, iso in sentence.tagged("DATE", one.start, one.end)]
    return expiry_of_a_moved_day(days[0]) if days else (None, None)


def _telling_words(own: Stretch, step: _Step) -> list[str]:
    """Those that may tell one value of a clause from another, such as a place, a slab or "close"."""
    sentence = own.sentence
    places = {*other_words(sentence), *(one.start for one in clause_names(sentence) if one.short)}
    places |= {at for at, _ in sentence.figures() if not step.start <= at < step.end and at > 1}
    places |= {
        at for at, word in enumerate(sentence.lower) if word in ("near", "far", "spot", "other", "overall")
    }
    return [sentence.tokens[at] for at in sorted(places & own.places)]


def _unknown_subject(own: Stretch, phrase: Phrase, start: int) -> str | None:
    """What the phrase is about, where that is no clause's name, no contract and no "it"."""
    sentence = own.sentence
    if any(one.start in own.places for one in clause_names(sentence)):
        return None
    verbs = [
        one.start for one in phrase.cued("future", "present", "changes", end=start) if one.start in own.places
    ]
    opening = max(
        (at for at in range(min(verbs, default=start)) if sentence.word(at) in (",", "that")), default=0
    )
    words = [at for at in other_words(sentence, opening, min(verbs, default=start)) if at in own.places]
    return " ".join(sentence.lower[at] for at in words[:4]) or None


def _doubt(step: _Step, new: Figure | None, phrase: Phrase, at: int) -> str | None:
    sentence = phrase.sentence
    if new and new.role == "difference" and not any(one.role == "total" for one in step.others):
        return "It gives the size of the change, and not the value that results."
    if any(
        sentence.word(one.start) not in ("failing", "once", "when")
        and not (
            sentence.word(one.start) == "where"
            and sentence.word(one.start - 1).endswith((",", "ing", "of", "is"))
        )
        for one in sentence.cued("if", start=at, end=max(phrase.places) + 2)
    ):
        return "It holds only under a condition."
    if step.old and len(step.old) not in (1, len(step.new)) and new:
        return "Its old and new values are not as many."
    if new and _has_an_alternative(new, sentence):
        return "It gives two values, one or the other."
    if new and len(step.old) == len(step.new) == 1 and _moves_against_its_verb(step.old[0], new, sentence):
        return "Its words and its figures move in opposite directions."
    return None


def _has_an_alternative(new: Figure, sentence: Sentence) -> bool:
    """True for "8% or 9%". In "8% or 9% of open interest, whichever is higher" both hold."""
    others = (value for at, value in sentence.figures() if at == new.end + 1)
    is_rival = any(one.unit == new.value.unit and one.number != new.value.number for one in others)
    return sentence.word(new.end) == "or" and is_rival and not sentence.says("whichever|higher|lower")


def _moves_against_its_verb(old: Figure, new: Figure, sentence: Sentence) -> bool:
    """True for "reduced from 4% to 8%", where the verb or a figure is a misprint."""
    was, now, start = old.value.number, new.value.number, min(old.start, new.start)
    if was is None or now is None or old.value.unit != new.value.unit:
        return False
    verb = sentence.word(start - 2)
    return verb in _FALLS if now > was else verb in _RISES and now < was
