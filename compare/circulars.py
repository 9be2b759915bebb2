"""Pair the contracts of two sets of circulars, and report on them."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import date
from itertools import compress
from typing import Literal, NamedTuple

from ..model.base import Caution, digest
from ..model.circular import Circular, Heading
from ..model.errors import CircdiffError
from ..model.garbage_collection import without_full_collections
from ..model.report import Comparison, DocumentComparison, Report, Reported, Unpaired
from ..model.vocabulary import Additions, Vocabulary, vocabulary_with
from .letter_against_annexure import (
    announced_for,
    announcement_warnings,
    contradictions,
    letter_differences,
    reported,
    stated_changes,
)
from .outlines import are_versions, compare_documents, outline_of
from .outlines.need_of_reading import read_by_comparing
from .outlines.text_profiles import is_more_than_a_letter
from .same_circular import content_digest, figures_digest
from .specs.contract_versions import Version, compare_versions, doubts_about_order, is_a_copy
from .specs.merged_cells import written_alike
from .specs.ocr_misreadings import with_misreadings_apart
from .specs.prose_terms import without_followed_references
from .terms.events import standing_of

Circulars = Circular | Sequence[Circular]


class _ComparedText(NamedTuple):
    """Two circulars whose prose was compared, and what was found."""

    old: Circular
    new: Circular
    document: DocumentComparison

    def is_of(self, old: Circular, new: Circular) -> bool:
        return self.old is old and self.new is new


def compare(
    old: Circulars,
    new: Circulars | None = None,
    *,
    pairs: Mapping[str, str] | None = None,
    vocabulary: Additions | None = None,
    clauses: bool = False,
) -> Report:
    """What changed from `old` to `new`. With one argument, what those circulars say that they change.

    `pairs` sets contracts side by side instead: a symbol of `old` to one of `new`, each of which may
    end in :futures or :options. Raises CircdiffError if a side lacks its symbol.
    `vocabulary` is the one that was given to `parse`. Two versions of one long text are compared clause by
    clause; with `clauses`, any two documents are.
    """
    return compare_circulars(old, new, vocabulary_with(vocabulary), pairs, clauses=clauses)


@without_full_collections()
def compare_circulars(
    old: Circulars,
    new: Circulars | None,
    vocabulary: Vocabulary,
    pairs: Mapping[str, str] | None = None,
    *,
    clauses: bool = False,
) -> Report:
    earlier, later = ([], _listed(old)) if new is None else (_listed(old), _listed(new))
    if clauses and (pairs or not earlier):
        raise CircdiffError(
            "a comparison clause by clause takes an old and a new document, and no pair of contracts"
        )
    if clauses:
        return _clause_by_clause(earlier, later, vocabulary)
    if pairs:
        return _side_by_side(earlier or later, later, pairs, vocabulary)
    paired, unpaired = _pair(_versions(earlier), _versions(later))
    comparisons = [
        with_misreadings_apart(
            compare_versions(
                was.circular, was.spec, now, vocabulary, side_by_side=_of_two_exchanges(was, now)
            )
        )
        for was, now in paired
    ]
    known = {_statements(one) for one in earlier}
    is_fresh = [_statements(one) not in known for one in later]
    fresh = list(compress(later, is_fresh))
    stated = [stated_changes(circular, vocabulary) for circular in fresh]
    shown = [
        _as_it_stands(one, later) if is_news else _without_its_letter(one)
        for one, is_news in zip(later, is_fresh, strict=True)
    ]
    warnings = _own_warnings(earlier, later, shown)
    successive = [
        (was, now, one) for (was, now), one in zip(paired, comparisons, strict=True) if not one.side_by_side
    ]
    for circular, changes in zip(fresh, stated, strict=True):
        own = [
            (now.spec, one)
            for was, now, one in successive
            if now.circular is circular and not is_a_copy(was.circular, circular)
        ]
        warnings += [*contradictions(circular, changes), *announcement_warnings(circular, own, vocabulary)]
    warnings += _doubts_about_pairs(successive, vocabulary)
    texts = _texts(earlier, later, [(was.circular, now.circular) for was, now, _ in successive], vocabulary)
    if earlier and not paired and not texts:
        warnings.insert(0, _no_pair(earlier, later))
    documents = [one.document for one in texts]
    shown = [_with_its_text(report, one, texts, vocabulary) for one, report in zip(later, shown, strict=True)]
    return Report(
        old_circulars=[heading_of(circular) for circular in earlier],
        circulars=shown,
        comparisons=[without_followed_references(one, documents, vocabulary) for one in comparisons],
        documents=documents,
        amendments=[one for changes in stated for one in changes],
        unpaired=unpaired,
        warnings=list(dict.fromkeys(warnings)),
    )


def _texts(
    old: Sequence[Circular],
    new: Sequence[Circular],
    successive: Sequence[tuple[Circular, Circular]],
    vocabulary: Vocabulary,
) -> list[_ComparedText]:
    """The prose is compared of the annexures of one contract's circulars, and of versions of one text."""
    texts: list[_ComparedText] = []
    for was, now in successive:
        if was is not now and (was.outline or now.outline) and not any(one.is_of(was, now) for one in texts):
            texts.append(_ComparedText(was, now, compare_documents(was, now, vocabulary)))
    for now in [circular for circular in new if all(one.new is not circular for one in texts)]:
        if was := next((one for one in reversed(old) if are_versions(one, now)), None):
            texts.append(_ComparedText(was, now, compare_documents(was, now, vocabulary)))
    return texts


def _with_its_text(
    report: Reported, circular: Circular, texts: Sequence[_ComparedText], vocabulary: Vocabulary
) -> Reported:
    """A long text that was compared whole is read by that comparison."""
    own = [one.document for one in texts if one.new is circular]
    if own and (circular.is_in_prose or not circular.specs) and is_more_than_a_letter(circular, vocabulary):
        return read_by_comparing(report, own[-1:])
    return report


def _clause_by_clause(old: Sequence[Circular], new: Sequence[Circular], vocabulary: Vocabulary) -> Report:
    """A file that holds several circulars is taken as one text."""
    was, now = (
        side[0].but(specs=[], outline=[section for one in side for section in outline_of(one)])
        for side in (old, new)
    )
    documents = [compare_documents(was, now, vocabulary)]
    shown = [_without_its_letter(one) for one in new]
    if is_more_than_a_letter(now, vocabulary):
        shown = [read_by_comparing(one, documents) for one in shown]
    return Report(
        old_circulars=[heading_of(circular) for circular in old],
        circulars=shown,
        documents=documents,
        warnings=list(dict.fromkeys(_own_warnings(old, new, shown))),
    )


def heading_of(circular: Heading) -> Heading:
    return Heading.model_validate(dict(circular))


def unpaired_contract(version: Version, side: Literal["old", "new"]) -> Unpaired:
    circular, spec = version
    announced = announced_for(circular, spec) if side == "new" else []
    return Unpaired(
        symbol=spec.symbol,
        instrument=spec.instrument,
        side=side,
        circular=circular.number,
        announced=announced,
    )


def _listed(circulars: Circulars) -> list[Circular]:
    return [circulars] if isinstance(circulars, Circular) else list(circulars)


def _versions(circulars: Iterable[Circular]) -> list[Version]:
    """Oldest first; within a circular, an existing specification before its revision."""
    ordered = sorted(circulars, key=lambda one: one.effective_date or one.date or date.min)
    return [
        Version(circular, spec)
        for circular in ordered
        for spec in sorted(circular.specs, key=lambda spec: (spec.role != "existing", spec.role == "revised"))
    ]


def _pair(
    old: Sequence[Version], new: Sequence[Version]
) -> tuple[list[tuple[Version, Version]], list[Unpaired]]:
    """Each new version with its own copy on the old side, or else with the version before it."""
    latest = {version.contract: version for version in old}
    copies: dict[object, list[Version]] = {}
    for one in old:
        copies.setdefault((one.contract, one.circular.number), []).append(one)
    counts = Counter((one.contract, id(one.circular)) for one in new)
    paired: list[tuple[Version, Version]] = []
    unpaired: list[Unpaired] = []
    for version in new:
        twins = copies.get((version.contract, version.circular.number), [])
        is_copied = twins and is_a_copy(twins[0].circular, version.circular)
        if before := twins.pop(0) if is_copied else latest.get(version.contract):
            paired.append((before, version))
        elif counts[version.contract, id(version.circular)] == 1:
            unpaired.append(unpaired_contract(version, "new"))
        latest[version.contract] = version
    contracts = {version.contract for version in new}
    return paired, unpaired + [
        unpaired_contract(one, "old") for key, one in latest.items() if key not in contracts
    ]


def _doubts_about_pairs(
    successive: Sequence[tuple[Version, Version, Comparison]], vocabulary: Vocabulary
) -> Iterator[Caution]:
    for was, now, _ in successive:
        yield from doubts_about_order(was, now, vocabulary)
    for (old, _), (new, _), comparison in successive:
        is_copy = new.number and is_a_copy(old, new)
        if is_copy and (comparison.changes or _letters_differ(old, new, vocabulary)):
            message = f"Both sides are {new.number}, and yet they differ: one is a reissue, or was misread."
            yield Caution(code="reissue", message=message)
        yield from letter_differences(old, new, vocabulary)


def _of_two_exchanges(old: Version, new: Version) -> bool:
    return len({old.circular.exchange, new.circular.exchange} - {None}) > 1


def _statements(circular: Circular) -> str:
    acts = (*circular.amendments, *circular.corrections, *circular.deferrals, *circular.launches)
    acts += (*circular.proposals, *circular.obligations)
    return digest(
        [circular.number, *(one.model_dump(mode="json", exclude={"source", "passage"}) for one in acts)]
    )


def _as_it_stands(circular: Circular, beside: Sequence[Circular]) -> Reported:
    """One file may hold a circular and the one that defers it."""
    standing = standing_of(circular, [one for one in beside if one.deferrals and one is not circular])
    return reported(circular).but(status=standing.status, status_circular=standing.by)


def _without_its_letter(circular: Circular) -> Reported:
    """One that is to be read still says what to read."""
    bare = circular.but(launches=[], corrections=[], deferrals=[], obligations=[], holidays=[])
    return reported(bare if circular.triage == "read" else bare.but(passages=[], proposals=[]))


def _own_warnings(
    old: Iterable[Circular], new: Iterable[Circular], shown: Sequence[Reported]
) -> list[Caution]:
    """`shown` has each of `new`. Where a letter's changes are not reported, its proposals leave no gap."""
    asks = [(one, False) for one in old]
    asks += [(one, bool(report.proposals)) for one, report in zip(new, shown, strict=True)]
    return [
        warning
        for circular, are_shown in asks
        for warning in circular.warnings
        if warning.code != "unread_change" or not circular.proposals or are_shown
    ]


def _letters_differ(old: Circular, new: Circular, vocabulary: Vocabulary) -> bool:
    if not (old.paragraphs and new.paragraphs):
        return False
    if old.from_ocr or new.from_ocr:
        return figures_digest(old) != figures_digest(new)
    if len(old.specs) == len(new.specs):
        pairs = [written_alike(*pair, vocabulary) for pair in zip(old.specs, new.specs, strict=True)]
        old, new = old.but(specs=[was for was, _ in pairs]), new.but(specs=[now for _, now in pairs])
    return content_digest(old, vocabulary) != content_digest(new, vocabulary)


def _symbols(circulars: Sequence[Circular]) -> str:
    names = (
        spec.symbol + (" options" if spec.instrument == "options" else "")
        for one in circulars
        for spec in one.specs
    )
    return ", ".join(dict.fromkeys(names)) or "no specification"


def _no_pair(old: Sequence[Circular], new: Sequence[Circular]) -> Caution:
    message = (
        "No contract is on both sides, so nothing was compared. OLD has "
        f"{_symbols(old)}; NEW has {_symbols(new)}."
    )
    hint = " Two contracts can be set side by side (--pair A=B)." if _versions(old) and _versions(new) else ""
    return Caution(code="no_pair", message=message + hint)


def _side_by_side(
    old: Sequence[Circular], new: Sequence[Circular], pairs: Mapping[str, str], vocabulary: Vocabulary
) -> Report:
    chosen = [(_named(old, left, "first"), _named(new, right, "second")) for left, right in pairs.items()]
    lefts, rights = (
        {id(pair[side].circular): pair[side].circular for pair in chosen}.values() for side in (0, 1)
    )
    shown = [_without_its_letter(one) for one in rights]
    return Report(
        old_circulars=[heading_of(circular) for circular in lefts],
        circulars=shown,
        comparisons=[
            compare_versions(a.circular, a.spec, b, vocabulary, side_by_side=True) for a, b in chosen
        ],
        warnings=list(dict.fromkeys(_own_warnings(lefts, rights, shown))),
    )


def _named(circulars: Sequence[Circular], name: str, side: str) -> Version:
    symbol, _, instrument = name.partition(":")
    found = [one for one in _versions(circulars) if one.spec.symbol == symbol.strip().upper()]
    wanted = [one for one in found if one.spec.instrument == (instrument.strip().lower() or "futures")]
    if not (chosen := wanted or ([] if instrument else found)):
        raise CircdiffError(f"{name} is not in the {side} file, which has {_symbols(circulars)}")
    return chosen[-1]
