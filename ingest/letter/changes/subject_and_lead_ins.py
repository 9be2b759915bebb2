"""What a letter's subject and lead-ins make of the figures below them, and the day that it takes effect."""

from collections.abc import Sequence
from datetime import date
from enum import IntEnum, auto

from ..earlier_circulars.deferring_verbs import acts_in
from ..roles.date_roles import Day, days_in, days_in_force
from ..roles.figure_roles import Setting, is_history, subject_role
from ..roles.figures import Role
from ..roles.phrases import phrases_of
from ..spans.clause_names import clause_names
from ..spans.sentences import Sentence, once_for_a_sentence
from ..structure import Layout, Placed
from ..tables.cells import Cells
from ..tables.column_roles import column_roles
from .statements import Stretch

_BRINGS_IN = ("changes", "levies", "sets", "revised", "withdraws")


class Sureness(IntEnum):
    """How surely a sentence gives the day of the letter's changes, the surest first."""

    OF_ITSELF = auto()
    PLAIN = auto()
    OF_A_CHANGE = auto()
    LOOSE = auto()
    ASIDE = auto()
    # Contracts that are already listed may be moved over later than the change begins.
    OF_RUNNING_CONTRACTS = auto()


def setting_of_letter(layout: Layout, effective: date | None, *, launches: bool) -> Setting:
    """The terms of a contract that is being launched are no change."""
    subject = layout.subject[0] if layout.subject else None
    if subject and subject.cued("example", "proposes", "consults"):
        return Setting("example" if subject.cued("example") else "suggestion")
    changes = bool(subject and (subject.cued(*_BRINGS_IN) or subject.says("review")) and not launches)
    if subject and subject.cued("charge") and not any(one.key for one in clause_names(subject)):
        return Setting("charge")
    is_a_reminder = bool(subject and subject.cued("keeps", "penalty"))
    if subject and subject.says("defer|postpon|abeyance") and not subject.says("expir"):
        return Setting(puts_off=True)
    is_of_a_change = not is_a_reminder and not launches and (changes or effective is not None)
    return Setting(is_of_a_change=is_of_a_change, only_recalls=is_a_reminder)


def setting_of(placed: Placed, letter: Setting) -> Setting:
    if placed.is_example:
        return Setting("example")
    recalls = letter.puts_off and placed.sentence and not placed.sentence.says(r"now\b|however")
    if placed.sentence and (is_put_off(placed.sentence) or (recalls and placed.sentence.tagged("REF"))):
        return Setting("history")
    role = letter.role or next(filter(None, map(_role_below, placed.lead_ins[:2])), None)
    has_own_verb = placed.sentence and placed.sentence.cued("future", "changes")
    has_own_heads = placed.table and "new" in column_roles(placed.table)
    if role in ("kept", "history", "market") and (has_own_verb or has_own_heads):
        role = None
    if role == "charge" and (has_own_verb or (placed.table and _names_a_clause(placed.table))):
        role = None
    if placed.table and (letter.only_recalls or any(head.cued("penalty") for head in placed.table.heads)):
        role = role or (None if _names_a_clause(placed.table) else "charge")
    leads = [Stretch(one) for one in placed.lead_ins]
    enacts = (
        any(one.cued("changes", "revised") for one in leads)
        or (
            letter.is_of_a_change
            and bool(placed.table or any(one.cued(*_BRINGS_IN, "future") for one in leads))
        )
        or any(one.cued("levies") and one.cued("future") and one.clauses for one in leads)
    )
    if placed.table:
        enacts = enacts or any(head.cued("effective") and not head.clauses for head in placed.table.heads)
    return letter._replace(role=role, enacts=enacts and not role)


def is_put_off(sentence: Sentence) -> bool:
    """The "increase from 6% to 8%" that a sentence defers is not one that it makes."""
    is_of_a_day = any(one.key == "last_trading_day" for one in sentence.clauses) and not sentence.tagged(
        "REF"
    )
    return (
        sentence.says("defer|postpon|abeyance|on hold")
        and not is_of_a_day
        and any(one.kind == "defers" for one in acts_in(sentence))
    )


def timing_of(sentence: Sentence) -> list[tuple[Sureness, Day]]:
    """The days from which the sentence brings something in."""
    found: list[tuple[Sureness, Day]] = []
    for day in days_in_force(sentence):
        if found and sentence.cued("except", end=day.at):
            break
        phrase = phrases_of(sentence)[day.at]
        is_a_request = sentence.says(
            r"(?:are|is) (?:\w+ )?(?:advised|requested|required)|must\b|should\b", 0, day.at
        )
        acts = sentence.cued(*_BRINGS_IN, "future", "launches", "effective")
        if (
            is_history(phrase)
            or (phrase.kind == "if" and not day.is_plain)
            or sentence.cued("example")
            or is_put_off(sentence)
            or not (day.is_plain or acts)
        ):
            continue
        if sentence.says(r"(?:this|the) (?:circular|notice) (?:shall|will|comes?|is)"):
            found.append((Sureness.OF_ITSELF, day))
        elif (
            is_a_request or phrase.cued("keeps") or sentence.says("purge|delet|cancel|files? will", 0, day.at)
        ):
            found += [(Sureness.ASIDE, day)] if day.is_plain else []
        elif not day.is_plain and sentence.says(r"(?:existing|running) (?:\w+ ){0,3}contracts", 0, day.at):
            found.append((Sureness.OF_RUNNING_CONTRACTS, day))
        elif day.is_plain or sentence.says(
            r"appl(?:y|ies|icable)|available|enforced|govern|hold good", 0, day.at
        ):
            found.append((Sureness.PLAIN, day))
        elif (
            phrase.cued("future", "present")
            and phrase.cued("instead", "changes", "withdraws")
            and sentence.clauses
        ):
            found.append((Sureness.OF_A_CHANGE, day))
        elif sentence.says("from", 0, day.at) or (phrase.has_a_verb and phrase.cued(*_BRINGS_IN)):
            found.append((Sureness.LOOSE, day))
    return found


def effective_date(sentences: Sequence[Sentence]) -> date | None:
    """The day that the circular gives for itself, or else the first that it gives for anything new."""
    found = [one for sentence in sentences if days_in(sentence) for one in timing_of(sentence)]
    ranked = [
        (Sureness.PLAIN if sureness == Sureness.OF_A_CHANGE else sureness, day.day) for sureness, day in found
    ]
    return min(ranked, key=lambda one: one[0])[1] if ranked else None


def _names_a_clause(table: Cells) -> bool:
    """In the head of a column of values, or as the whole label of a row."""
    heads = [head for head, role in zip(table.heads, column_roles(table), strict=True) if role != "words"]
    labels = [cell.text for cells, _ in table.lines for cell in cells[:2]]
    return any(head.clauses for head in heads) or any(map(table.lexicon.vocabulary.field_for, labels))


@once_for_a_sentence
def _role_below(lead: Sentence) -> Role | None:
    """What a lead-in makes of the list or table that it introduces."""
    at = next((one.start for one in lead.cued("follows")), len(lead.tokens) - 1)
    if at < 0:
        return None
    phrase = phrases_of(lead)[at]
    is_a_lead = bool(lead.cued("follows")) or lead.text.endswith(":")
    if lead.cued("example") and not lead.says("annex"):
        return "example"
    if not is_a_lead:
        return None
    if role := subject_role(phrase, len(lead.tokens)):
        return None if role == "market" and lead.clauses else role
    if lead.cued("proposes") and not lead.says("confirm|approved|decided"):
        return "suggestion"
    if is_history(phrase):
        return "history"
    is_current = phrase.cued("existing") and not lead.cued(*_BRINGS_IN, "future")
    return "kept" if phrase.denies(at) or is_current else None
