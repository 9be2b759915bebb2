"""Which earlier text a new one replaces, and the comparisons that follow from it."""

from collections.abc import Callable, Iterator, Sequence
from datetime import date, timedelta
from itertools import pairwise
from typing import NamedTuple

from ...model.base import Caution
from ...model.circular import Circular
from ...model.report import DocumentComparison, Report, Reported
from ...model.vocabulary import Vocabulary
from ..circulars import heading_of
from ..specs.prose_terms import without_followed_references
from . import are_versions, compare_documents
from .need_of_reading import read_by_comparing
from .text_profiles import Profile, is_a_book, is_more_than_a_letter

# Notices under one title that follow each other more closely than this are a daily or monthly series.
_A_SERIES = timedelta(days=45)
# A master circular takes in the short circulars that it rescinds, and is no version of them.
_LEAST_SHARE_OF_LENGTH = 0.4
_FINGERPRINTS_OF_A_TWIN = 8
_GROUNDS_OF_A_GUESS = (
    "its title, its file's name or its text gives a later time",
    "its number is higher",
    "its edition is higher",
    "it is longer",
)


class Earlier(NamedTuple):
    """A text to compare with. `symbols` are set where it is an earlier circular of these contracts."""

    key: str
    circular: Circular
    symbols: Sequence[str] = ()


class Sought(NamedTuple):
    found: Earlier | None = None
    warnings: Sequence[Caution] = ()


def earlier_version(
    circular: Circular, own: Profile, candidates: Sequence[Profile], held: Callable[[str], Circular | None]
) -> Sought:
    """The latest of the candidates that it replaces. Only those that their profiles allow are read."""
    candidates = sorted(candidates, key=lambda one: one.order, reverse=True)
    is_of_a_series = any(one.title == own.title and _are_close(one, own) for one in candidates)
    for other in candidates:
        is_named = _names(own, other)
        if not (is_named or _may_replace(own, other, is_of_a_series=is_of_a_series)):
            continue
        old = held(other.key)
        if old and old.is_of_the_same_market_as(circular) and are_versions(old, circular):
            doubts = [] if is_named else _doubts_about_order(other, own, old, circular)
            return Sought(Earlier(other.key, old), doubts)
    twin = next((held(one.key) for one in candidates if _are_twins(own, one)), None)
    return Sought(None, [_resembles(circular, twin)] if twin else [])


def with_documents(
    report: Report,
    new: Earlier,
    issues: Sequence[Circular],
    sought: Sought,
    annexed: Sequence[Earlier],
    vocabulary: Vocabulary,
) -> Report:
    """The report of `new`, with every step that leads to its text, so that a reissue hides no change.

    `issues` are its earlier issues under the same number, and `annexed` its contracts' earlier circulars.
    """
    circular = new.circular
    steps = [*(one for one in issues if _is_an_issue_of(one, circular)), circular]
    annexed = [one for one in annexed if _has_like_annexures(one.circular, circular, vocabulary)]
    if annexed and not (sought.found and is_a_book(circular, vocabulary)):
        sought = Sought()
    earlier = [sought.found] if sought.found else annexed
    symbols = sorted({spec.symbol for spec in circular.specs}) if annexed and not sought.found else []
    pairs = [(one, steps[0]) for one in earlier]
    pairs += [(Earlier(new.key, was, symbols), now) for was, now in pairwise(steps)]
    (reported,) = report.circulars
    shared = {
        "new_key": new.key,
        "effective_date": reported.effective_date or reported.date,
        "date_assumed": bool(reported.date and not reported.effective_date),
    }
    documents = [_compared(old, now, vocabulary).but(**shared) for old, now in pairs]
    if sought.found and is_more_than_a_letter(circular, vocabulary):
        reported = read_by_comparing(_without_known_deadlines(reported, sought.found.circular), documents)
    return report.but(
        old_circulars=[heading_of(old.circular) for old, _ in pairs],
        circulars=[reported],
        comparisons=[without_followed_references(one, documents, vocabulary) for one in report.comparisons],
        documents=documents,
        warnings=[*report.warnings, *sought.warnings, *_doubts_about_issues(steps)],
    )


def _without_known_deadlines(circular: Reported, old: Circular) -> Reported:
    """Nobody need sign a deadline twice."""
    known = {(one.text, one.due) for one in old.obligations}
    return circular.but(obligations=[one for one in circular.obligations if (one.text, one.due) not in known])


def _compared(old: Earlier, new: Circular, vocabulary: Vocabulary) -> DocumentComparison:
    is_alike = old.circular.title == new.title
    was, now = (_called(one, with_file=is_alike) for one in (old.circular, new))
    return compare_documents(old.circular, new, vocabulary).but(
        old_key=old.key, old_title=was, new_title=now, symbols=list(old.symbols)
    )


def _called(circular: Circular, *, with_file: bool) -> str:
    if not (circular.number or circular.subject):
        return circular.source.file
    return f"{circular.title} in {circular.source.file}" if with_file else circular.title


def _names(new: Profile, old: Profile) -> bool:
    is_named = not set(new.supersedes).isdisjoint(old.numbers)
    return is_named and (bool(new.title and new.title == old.title) or _are_of_a_size(old, new))


def _may_replace(new: Profile, old: Profile, *, is_of_a_series: bool) -> bool:
    """Sister texts share most of their words, so another issuer, title or contract rules a version out."""
    if _differ(new.issuer, old.issuer) or _differ(new.title, old.title):
        return False
    if new.symbols and old.symbols and set(new.symbols).isdisjoint(old.symbols):
        return False
    if not (new.title and old.title) and not _are_of_a_size(old, new):
        return False
    if new.is_book or old.is_book:
        return True
    may_be_one = new.says_it_supersedes or (new.is_long and old.is_long)
    is_a_form = new.template == old.template and not new.states_rules
    return may_be_one and not (is_of_a_series or is_a_form)


def _differ(one: str | None, other: str | None) -> bool:
    return bool(one and other and one.casefold() != other.casefold())


def _are_of_a_size(one: Profile, other: Profile) -> bool:
    return min(one.words, other.words) >= _LEAST_SHARE_OF_LENGTH * max(one.words, other.words)


def _are_close(old: Profile, new: Profile) -> bool:
    if not (old.is_dated and new.is_dated):
        return True
    return date.fromisoformat(new.position[0]) - date.fromisoformat(old.position[0]) < _A_SERIES


def _are_twins(new: Profile, old: Profile) -> bool:
    shared = len(set(new.fingerprints) & set(old.fingerprints))
    is_renamed = _differ(new.title, old.title) and not _differ(new.issuer, old.issuer)
    return new.is_book and old.is_book and is_renamed and shared >= _FINGERPRINTS_OF_A_TWIN


def _resembles(circular: Circular, twin: Circular) -> Caution:
    return Caution(
        code="resembles",
        message=f"{circular.title} has most of the words of {twin.title}, but another title, so the two were "
        "not compared. If they are versions of one text, compare them on the desk or with circdiff diff.",
    )


def _doubts_about_order(old: Profile, new: Profile, was: Circular, now: Circular) -> list[Caution]:
    if old.is_dated and new.is_dated and old.position[:2] != new.position[:2]:
        return []
    grounds = zip(_GROUNDS_OF_A_GUESS, old.position, new.position, strict=True)
    return [_guess(was, now, next((ground for ground, one, other in grounds if one != other), None))]


def _doubts_about_issues(steps: Sequence[Circular]) -> Iterator[Caution]:
    return (_guess(was, now, None) for was, now in pairwise(steps) if was.date == now.date)


def _guess(was: Circular, now: Circular, ground: str | None) -> Caution:
    return Caution(
        code="order_guessed",
        message=f"No dates of issue tell which of {was.source.file} and {now.source.file} is the later, so "
        f"the order is a guess. {now.source.file} is taken to be the later"
        f"{f', because {ground}' if ground else ''}. If it is the earlier, the changes read backwards.",
    )


def _is_an_issue_of(other: Circular, circular: Circular) -> bool:
    """What OCR reads differently from print is no reissue of the words."""
    if not other.outline or other.from_ocr != circular.from_ocr:
        return False
    return bool(other.specs and circular.specs) or are_versions(other, circular)


def _has_like_annexures(old: Circular, new: Circular, vocabulary: Vocabulary) -> bool:
    """A master circular may print a contract's terms too, but its chapters are not that one's annexures."""
    if not old.outline:
        return False
    return not (is_a_book(old, vocabulary) or is_a_book(new, vocabulary)) or are_versions(old, new)
