"""The fields of the forms for entries: filled in from what was read, and read back as a draft."""

import datetime as dt
from collections.abc import Mapping

from pydantic import ValidationError

from ....model.errors import CircdiffError
from ....model.facts import Fact
from ....model.hand_entries import Draft
from ....model.vocabulary import Vocabulary
from ....reports.phrases import term_name
from ...review.drafts.typed_parts import OTHER_TERMS

Typed = Mapping[str, str]
Choices = list[tuple[str, str]]

LABELS = {
    "field": "Clause",
    "term": "Which figure",
    "symbols": "Contracts",
    "only": "Only for these contracts",
    "instrument": "Futures or options",
    "side": "Side",
    "old": "Old value",
    "new": "New value",
    "in_words": "The value is wording, not a figure",
    "increment": "It comes on top of what is in force",
    "effective_date": "Takes effect on",
    "from_expiry": "First expiry",
    "text": "What must be done",
    "due": "Due on",
    "number": "Number",
    "issued": "Date of issue",
    "same_as": "It is the same contract as",
    "why": "Reason",
}
_TICKS = ("in_words", "increment")
_LISTS = ("symbols", "only")
_DAYS = ("effective_date", "due", "issued")
# Emptying one of these takes away what was read. No other can be taken away.
_MAY_BE_EMPTIED = ("old", "from_expiry", *_TICKS)
_OF_THE_ITEM = ("circular", "item", "entry", "name", "exchange")
_NEED_NO_VALUES = ("reject", "strike", "withdraw")


def filled_from(fact: Fact | None) -> dict[str, str]:
    """Every field, with the fact's values in those that it has."""
    blank = dict.fromkeys(LABELS, "")
    if not fact:
        return blank
    day = str(fact.day or "")
    if fact.kind == "deadline":
        return blank | {"text": fact.words, "due": day}
    if fact.kind == "heading":
        return blank | {"number": fact.where or "", "issued": fact.words, "effective_date": day}
    return blank | {
        "field": fact.field or "",
        "term": fact.term or "",
        "symbols": ", ".join(fact.symbols),
        "instrument": "both" if fact.instruments[1:] else "".join(fact.instruments),
        "side": fact.side or "",
        "old": fact.old.text if fact.old else "",
        "new": fact.new.text if fact.new else "",
        "increment": "yes" if fact.increment else "",
        "effective_date": day,
        "from_expiry": fact.expiry or "",
    }


def as_typed(form: Typed, fact: Fact | None) -> dict[str, str]:
    """A browser sends nothing for a box that is not ticked."""
    sent = {name: form[name].replace("\r\n", "\n") for name in LABELS if name in form}
    return filled_from(fact) | (dict.fromkeys(_TICKS, "") if "new" in form else {}) | sent


def draft_of(form: Typed, fact: Fact | None) -> Draft:
    """It has only what the person altered. To confirm with any such value is to edit."""
    read, typed = filled_from(fact), as_typed(form, fact)
    altered = {name: text.strip() for name, text in typed.items() if text.split() != read[name].split()}
    asides = {name: altered.pop(name) for name in ("why", "only") if name in altered}
    kind = form.get("kind", "")
    if altered.get("term") == "":
        del altered["term"]
    if kind in _NEED_NO_VALUES:
        altered = {}
    elif emptied := [name for name, text in altered.items() if not text and name not in _MAY_BE_EMPTIED]:
        raise CircdiffError(f'"{LABELS[emptied[0]]}" cannot be left empty, since a value was read for it')
    values = {name: _value(name, text) for name, text in (altered | asides).items()}
    item = {name: form[name] for name in _OF_THE_ITEM if form.get(name)}
    try:
        return Draft.model_validate(
            {"kind": "edit" if kind == "confirm" and altered else kind} | item | values
        )
    except ValidationError as error:
        name = str(error.errors()[0]["loc"][0])
        raise CircdiffError(f'"{LABELS.get(name, name)}" has a value that the form does not offer') from error


def clause_choices(vocabulary: Vocabulary, chosen: str) -> Choices:
    keys = {key for key, one in vocabulary.fields.items() if not one.identifies and key != "calendar"} | (
        {chosen} - {""}
    )
    return [
        ("", "Choose a clause"),
        *sorted(((key, vocabulary.name_of(key)) for key in keys), key=lambda one: one[1]),
    ]


def term_choices(vocabulary: Vocabulary, chosen: str) -> Choices:
    """Of the clauses that have several figures, and the one that was read."""
    terms = {
        term for key, others in OTHER_TERMS.items() for term in (vocabulary.clause(key).term, *others) if term
    }
    terms |= {chosen} - {""}
    return [("", "The main figure"), *((one, term_name(one).capitalize()) for one in sorted(terms))]


def _value(name: str, text: str) -> object:
    if name in _TICKS:
        return bool(text)
    if name in _LISTS:
        return [one.strip() for one in text.split(",") if one.strip()]
    try:
        return dt.date.fromisoformat(text) if name in _DAYS else text
    except ValueError:
        raise CircdiffError(f'"{LABELS[name]}" is not a date: "{text}". Write it as 2025-03-31') from None
