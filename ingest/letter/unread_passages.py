"""The sentences and tables in which a figure or a change was not understood, for a person to read."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from ...model.circular import Passage
from .changes.all_changes import Changes
from .changes.running_contracts import provides_for_running
from .changes.statements import Stretch
from .roles.date_roles import days_in
from .roles.figure_roles import verbs_of_change
from .roles.figures import Figure
from .roles.phrases import Phrase, finite_verbs, phrases_of
from .spans.clause_names import clause_names
from .spans.sentences import Sentence, once_for_a_sentence
from .structure import Layout, Placed
from .tables.cells import Cells
from .tables.column_roles import UNCHANGED, column_roles

# With one of these roles a figure is no change, and nobody need look at it.
EXPLAINED = frozenset({"history", "kept", "penalty", "example", "market", "reference"})


def left_overs(layout: Layout, changes: Changes, read: set[str]) -> Iterator[Passage]:
    """`read` are the texts of the sentences that gave a deadline, a launch, a correction or a deferral."""
    used = {figure for one in changes.settled for figure in one.figures}
    stating = {one.placed for one in changes.settled}
    is_of_terms = bool(changes.drafts) or any(_is_of_the_trade(one) for one in layout.subject)
    has_further = any(one.change.further_provisions for one in changes.drafts)
    for above, placed in pairwise([None, *layout.pieces]):
        assert placed
        if has_further and provides_for_running(placed):
            yield _passage(placed)
            continue
        if changes.settings[placed].role in ("example", "penalty"):
            continue
        is_near = is_of_terms or any(_is_of_the_trade(one) for one in (*placed.lead_ins, *placed.headings))
        if sentence := placed.sentence:
            loose = [one for one in changes.figures[placed] if one not in used and _is_open(sentence, one)]
            loose = [one for one in loose if placed not in stating or not _is_a_contrast(sentence, one)]
            is_own = _is_of_the_trade(sentence) or bool(sentence.contracts and sentence.cued("changes"))
            is_own = is_own or bool(
                changes.drafts
                and sentence.cued("future")
                and sentence.cued("instead", "changes")
                and not sentence.says("members? (?:are|shall|must|should)")
            )
            is_read = placed in stating or sentence.text in read
            has_a_figure = any(
                is_own or (is_near and (one.value.unit or one.role != "stated" or sentence.contracts))
                for one in loose
            )
            is_a_lost_row = (
                is_own and not finite_verbs(sentence) and above in stating and bool(above and above.table)
            )
            if (
                has_a_figure
                or is_a_lost_row
                or (is_own and not is_read and _says_more(sentence, placed, layout))
            ):
                yield _passage(placed)
        elif (table := placed.table) and table.text not in read:
            is_own = placed in changes.lists_of_terms or any(map(_is_of_the_trade, table.sentences[:40]))
            if (is_near or is_own) and _has_loose_cells(table, changes, placed):
                yield _passage(placed)


def _passage(placed: Placed) -> Passage:
    if placed.table:
        return Passage(text=placed.table.text, source=placed.table.table.source)
    assert placed.sentence
    return Passage(text=placed.sentence.text, source=placed.sentence.source)


@once_for_a_sentence
def _is_of_the_trade(sentence: Sentence) -> bool:
    triggers = sentence.lexicon.vocabulary.pattern("triggers")
    return bool(triggers.search(sentence.text)) or any(one.key for one in clause_names(sentence))


def _is_open(sentence: Sentence, figure: Figure) -> bool:
    """A role that explains a figure away does not count in a phrase that says that something will change."""
    phrase = phrases_of(sentence)[figure.start]
    will_change = (
        phrase.cued("changes", "levies") and phrase.cued("future", "present") and not phrase.cued("not")
    )
    if figure.role == "kept" and _is_laid_down(phrase, figure):
        return True
    return figure.role not in EXPLAINED or bool(will_change and figure.role in ("market", "kept", "history"))


def _is_laid_down(phrase: Phrase, figure: Figure) -> bool:
    """In "will be 900 MT, the same as the overnight limit" it may be something else that stays as it is."""
    sentence = phrase.sentence
    if not phrase.cued("future", end=figure.start) or phrase.cued("keeps", "not", end=figure.start):
        return False
    return not any(
        not any(word.isalnum() for word in sentence.lower[figure.end : one.start])
        and not sentence.word(one.end).isalnum()
        for one in phrase.cued("keeps", start=figure.end)
    )


def _is_a_contrast(sentence: Sentence, figure: Figure) -> bool:
    """True for the one figure of "(as against an overnight limit of 200 MT)", which sets nothing."""
    opening = max((at for at in range(figure.start) if sentence.word(at) in ("(", ")")), default=None)
    if opening is None or sentence.word(opening) != "(" or ")" not in sentence.lower[figure.end :][:2]:
        return False
    is_alone = not any(opening < at < figure.start for at, _ in sentence.figures())
    return is_alone and any(one.start == opening + 1 for one in sentence.cued("instead"))


def _says_more(sentence: Sentence, placed: Placed, layout: Layout) -> bool:
    """True for a date with no role, a change in words, and a word on which contracts keep their terms."""
    said = Stretch(sentence)
    is_a_lead = sentence.text.endswith(":") or sentence.cued("follows") or placed.is_heading
    changes = any(
        one.start in said.places
        for one in (*verbs_of_change(sentence), *sentence.cued("withdraws", "instead"))
    )
    brings_in = bool(said.cued("future") and said.cued("levies", "revised", "carries") and sentence.clauses)
    is_annexed = bool(sentence.lexicon.specs) and sentence.says("specification|annex")
    spares = sentence.cued("keeps", "not", "except") and (
        sentence.tagged("MONTH") or sentence.says("existing|running")
    )
    has_a_loose_day = any(one.role in (None, "until") for one in days_in(sentence))
    return bool(has_a_loose_day or spares or ((changes or brings_in) and not is_a_lead and not is_annexed))


def _has_loose_cells(table: Cells, changes: Changes, placed: Placed) -> bool:
    """True unless each value in it was read as new, or is an old one, or is the same as the old one."""
    roles = column_roles(table)
    read = {(one.source, one.near[0].sentence) for one in changes.settled if one.placed is placed}
    if roles.count("old") > roles.count("new") + roles.count("stated"):
        return True
    if not read:
        is_own = any(one.contracts or _is_of_the_trade(one) for one in table.sentences[:200])
        values = (word for one in table.sentences for _, word in one.tagged_words)
        return "new" in roles or any(
            is_own or word.tag != "QTY" or getattr(word.meaning, "unit", None) for word in values
        )
    return any(
        (source, table.heads[at]) not in read
        and _is_loose(cells[at], [cells[n] for n, role in enumerate(roles) if role == "old"])
        for cells, source in table.lines
        for at, role in enumerate(roles)
        if role in ("new", "stated", "total")
        or (role == "words" and any(value.unit for _, value in cells[at].figures()))
    )


def _is_loose(cell: Sentence, olds: Sequence[Sentence]) -> bool:
    return not UNCHANGED.fullmatch(cell.text) and all(cell.text != one.text for one in olds)
