"""Make a specification of each contract that an outline states."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from ....model.base import Caution
from ....model.circular import Circular, Field, Section, Spec
from ....model.quantities import figure_key
from ....model.vocabulary import Vocabulary
from .clauses import Clause, clauses_in
from .stated_terms import may_state_a_term, stated_terms
from .titles import contract_named, titles_of

_FEWEST_FIELDS = 3
_OWN_TO_A_CONTRACT = ("trading_unit", "tick_size")
_OPTIONS = re.compile(r"\boptions?\b", re.IGNORECASE)
_NOT_THE_GOODS = re.compile(r"\([^()]*\)|\b(?:futures?|options?)\b(?:\s+(?:on|in)\b)?", re.IGNORECASE)


def with_prose_specs(circular: Circular, page_edges: Sequence[str], vocabulary: Vocabulary) -> Circular:
    """A contract has a title that names it, clauses on its unit and its tick, and a figure in one of them.

    Each section of the outline that a field holds then says so.
    """
    if circular.specs or vocabulary.pattern("compilations").search(circular.subject or ""):
        return circular
    outline = list(circular.outline)
    specs: list[Spec] = []
    for name, places in _contracts(outline, titles_of(circular, page_edges), vocabulary):
        fields, chosen = _fields(list(clauses_in(outline, places, vocabulary)), outline, vocabulary)
        own = [fields.get(key) for key in _OWN_TO_A_CONTRACT]
        if len(fields) < _FEWEST_FIELDS or not all(own) or not any(one and one.terms for one in own):
            continue
        symbol = _symbol(name, fields, vocabulary)
        instrument = "options" if _OPTIONS.search(name) else "futures"
        specs.append(Spec(symbol=symbol, name=name, instrument=instrument, fields=fields))
        for key, clause in chosen.items():
            for at in clause.places:
                outline[at] = outline[at].but(symbol=symbol, fields=[*outline[at].fields, key])
    if not specs:
        return circular
    if not (circular.number or circular.date):
        circular = _without_a_letter(circular)
    return circular.but(
        subject=specs[0].name if circular.subject in (None, circular.issuer) else circular.subject,
        specs=specs,
        outline=outline,
        triage="changes",
        warnings=[*circular.warnings, *(one for spec in specs for one in _cautions(spec))],
    )


def _without_a_letter(circular: Circular) -> Circular:
    """A standing rule such as "the margin rises in the last week" is no news of a change."""
    warnings = [one for one in circular.warnings if one.code != "unread_change"]
    return circular.but(amendments=[], proposals=[], obligations=[], passages=[], warnings=warnings)


def _contracts(
    outline: Sequence[Section], titles: Sequence[str], vocabulary: Vocabulary
) -> list[tuple[str, range]]:
    """The whole text under its title; or, where it has several contracts, each chapter under its own."""
    name = contract_named(titles, vocabulary)
    starts = [at for at, one in enumerate(outline) if not at or one.chapter != outline[at - 1].chapter]
    chapters = [
        (own, range(start, end))
        for start, end in pairwise([*starts, len(outline)])
        if (own := contract_named([outline[start].chapter or ""], vocabulary))
        and any("tick_size" in one.fields for one in clauses_in(outline, range(start, end), vocabulary))
    ]
    return [(name, range(len(outline)))] if name and len(chapters) < 2 else chapters


def _fields(
    clauses: Sequence[Clause], outline: Sequence[Section], vocabulary: Vocabulary
) -> tuple[dict[str, Field], dict[str, Clause]]:
    """Of several clauses on one field, the first that has terms. A term on which they differ is left out."""
    fields: dict[str, Field] = {}
    chosen: dict[str, Clause] = {}
    for key in dict.fromkeys(key for one in clauses for key in one.fields):
        rivals = [(_field(key, one, outline, vocabulary), one) for one in clauses if key in one.fields]
        # A heading such as "Quantity" may be of anything, where another says "Contract Size".
        rivals = [rival for rival in rivals if " " in rival[0].label] or rivals
        field, chosen[key] = min(rivals, key=lambda rival: not rival[0].terms)
        disputed = {
            name
            for rival, _ in rivals
            for name, value in rival.terms.items()
            if name in field.terms and figure_key(value) != figure_key(field.terms[name])
        }
        fields[key] = field.but(terms={}) if disputed else field
    return fields, chosen


def _field(key: str, clause: Clause, outline: Sequence[Section], vocabulary: Vocabulary) -> Field:
    first, *rest = (outline[at] for at in clause.places)
    text = clause.text(outline)
    return Field(
        label=clause.label,
        text=text,
        terms=stated_terms(key, text, vocabulary),
        source=first.source.through(*(one.source for one in rest)),
    )


def _symbol(name: str, fields: dict[str, Field], vocabulary: Vocabulary) -> str:
    for key in ("symbol", "product_code"):
        text = fields[key].text if key in fields else ""
        if code := re.fullmatch(r"(?:.* (?:is|be) )?[“\"]?([A-Z][A-Z\d]{1,11})[”\".]*", text):
            return code[1]
    return vocabulary.symbol_for(_NOT_THE_GOODS.sub("", name)) or vocabulary.symbol_for(name)


def _cautions(spec: Spec) -> Iterator[Caution]:
    for key, field in spec.fields.items():
        if not field.terms and may_state_a_term(key, field.text):
            message = (
                f"{spec.symbol}, {field.label} ({field.source}): no figure could be read as a term for sure. "
                "The clause is compared as text."
            )
            yield Caution(code="unread_figure", message=message)
