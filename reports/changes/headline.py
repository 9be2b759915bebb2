"""A report in a line. Only facts that stand are counted as changes."""

from collections.abc import Iterator, Sequence
from enum import IntEnum

from ...model.report import DocumentComparison, Report
from ..holidays import holidays_counted
from ..long_texts.document_view import DocumentView
from ..phrases import contract_name, counted, listed
from .one_change import Entry
from .questions_and_deadlines import deadlines_of, misreadings_of, questions_of

LONGEST = 90
_MOST_NAMED = 3
_NOTHING_STATED = "No change to any contract is stated."
_ACTS = ("Correction", "Deferral", "Withdrawal")


class _Cut(IntEnum):
    """What a line gives up, in this order, until it is short enough. The report below it has them all."""

    NOTHING = 0
    DETAILS = 1
    CIRCULAR = 2
    NAMES = 3
    START = 4
    CONTRACTS = 5


def headline_of(
    report: Report, entries: Sequence[Entry], documents: Sequence[DocumentView]
) -> tuple[str, str]:
    """The line and its tone: alert, clear or unknown. `entries` are those that are not routine."""
    line = tone = ""
    for cut in _Cut:
        line, tone = _headline(report, entries, documents, cut)
        if len(line) <= LONGEST:
            break
    return line, tone


def _headline(
    report: Report, entries: Sequence[Entry], documents: Sequence[DocumentView], cut: _Cut
) -> tuple[str, str]:
    standing = [entry for entry in entries if entry.status == "standing"]
    put_off = [entry for entry in entries if entry.status != "standing"]
    if len(report.circulars) == 1 and (only := report.circulars[0]).status != "standing":
        names = [name for entry in put_off if entry.label not in _ACTS for name in entry.contracts]
        what = f"what it says of {_named(names, cut)}" if names and cut < _Cut.CONTRACTS else "it"
        return f"{only.status.capitalize()} by {only.status_circular}: {what} does not apply.", "unknown"
    changes = [_summary(standing, cut)] if standing else []
    changes += _clauses(documents, cut, are_further=bool(standing))
    line, tone = (" ".join(changes), "alert") if changes else _without_changes(report, put_off, cut)
    if holidays := holidays_counted(report.circulars):
        rest = "" if line == _NOTHING_STATED else line
        line = f"{rest} {holidays}." if changes else f"{holidays}. {rest}".strip()
    if put_off:
        fates = " or ".join(sorted({entry.status for entry in put_off}))
        line += f" Not counted: {counted(len(put_off), f'{fates} change')}."
    if struck := sum(one.kind == "strike" and one.state == "in force" for one in report.entries):
        line += f" {struck} struck out."
    if asks := listed(_asks(report, cut)):
        return f"{line} {asks}.", "alert" if tone == "clear" else tone
    return line, tone


def _clauses(documents: Sequence[DocumentView], cut: _Cut, *, are_further: bool) -> Iterator[str]:
    """A version that was replaced in its turn is counted too, since the next is compared with it."""
    material, wording = (sum(one.counts[grade] for one in documents) for grade in ("material", "wording"))
    if not material + wording:
        return
    if are_further and cut:
        yield f"{counted(material + wording, 'other clause')} changed."
        return
    grades = [f"{material} material"] * bool(material) + [f"{wording} in wording only"] * bool(wording)
    clauses = counted(material + wording, "other clause" if are_further else "clause")
    texts = [one for one in documents if one.counts["material"] or one.counts["wording"]]
    told = f"{clauses} changed{f' in {len(texts)} texts' if texts[1:] else ''}"
    yield f"{told}: {listed(grades)}." if cut < _Cut.NAMES else f"{told}."


def _same_text(documents: Sequence[DocumentComparison]) -> str:
    routine = sum(one.counts.total() for one in documents)
    clauses = counted(routine + sum(one.unchanged for one in documents), "clause")
    return f"No changes in {clauses}" + (
        f", apart from {counted(routine, 'routine one')}." if routine else "."
    )


def _asks(report: Report, cut: _Cut) -> Iterator[str]:
    groups = [group for one in report.circulars for group in questions_of(one)] + misreadings_of(report)
    if questions := sum(len(group.lines) for group in groups):
        yield counted(questions, "question") + ("" if cut else " to answer")
    if deadlines := [one for one in deadlines_of(report.circulars) if not one.flag]:
        first = f", {'the first ' if deadlines[1:] else ''}on {deadlines[0].when}"
        yield counted(len(deadlines), "deadline") + (first if deadlines[0].due and not cut else "")


def _without_changes(report: Report, put_off: Sequence[Entry], cut: _Cut) -> tuple[str, str]:
    if any(one.code in ("unknown_symbol", "unknown_issuer") for one in report.warnings):
        return "Nothing matches, but see the warnings.", "unknown"
    is_only_text = not (report.comparisons or report.unpaired or report.incomplete or put_off)
    if is_only_text and any(one.counts or one.unchanged for one in report.documents):
        return _same_text(report.documents), "clear"
    if not put_off and (clauses := _first_long_text(report)):
        lacks = "with no earlier version" + ("" if cut >= _Cut.NAMES else " to compare it with")
        return f"A text of {counted(clauses, 'clause')}, {lacks}.", "unknown"
    if any(one.proposals for one in report.circulars):
        return "No change could be read for certain.", "unknown"
    if report.incomplete:
        return "Not everything could be compared. This is no all-clear" + (
            "." if cut else ": see the warnings."
        ), "unknown"
    if put_off:
        return "No change stands.", "unknown"
    if announced := [one.symbol for one in report.unpaired if one.announced]:
        lacks = "no earlier version is here" if cut else "there is no earlier version here to show them"
        return f"The letter announces revisions to {_named(announced, cut)}; {lacks}.", "alert"
    if any(one.triage == "read" for one in report.circulars):
        why = "but a" if cut else "but the text touches contract terms. A"
        return f"No change could be read, {why} person should read it.", "unknown"
    if report.severity == "wording":
        return "No clause changed, but the letters differ: see the warnings.", "alert"
    if any(one.to_check for one in report.comparisons):
        return "No changes, unless the picture bears out what OCR read.", "unknown"
    if report.comparisons:
        return "No changes that need attention.", "clear"
    if report.unpaired:
        names = _named([contract_name(one.symbol, one.instrument) for one in report.unpaired], cut)
        return (
            f"A specification of {names}, with no earlier version{'' if cut else ' to compare it with'}.",
            "unknown",
        )
    launches = [launch for one in report.circulars for launch in one.launches]
    if products := [one.symbol for one in launches if not one.expiry]:
        return f"Trading opens in {_named(products, cut)}; no change to terms is stated.", "clear"
    if launches:
        return "New contract months are launched; no change to terms is stated.", "clear"
    is_empty = report.as_of and not report.circulars
    return "No changes match." if is_empty else _NOTHING_STATED, "clear"


def _first_long_text(report: Report) -> int:
    """How many clauses it has, if the report is of one such text and nothing was held against it."""
    is_alone = len(report.circulars) == 1 and not (report.old_circulars or report.documents)
    return report.circulars[0].long_text_clauses if is_alone else 0


def _named(contracts: Sequence[str], cut: _Cut) -> str:
    names = list(dict.fromkeys(contracts))
    is_few = len(names) <= _MOST_NAMED and cut < _Cut.NAMES
    return (
        listed(names)
        if is_few or (len(names) == 1 and cut < _Cut.CONTRACTS)
        else counted(len(names), "contract")
    )


def _whom(clauses: Sequence[Entry], cut: _Cut) -> str:
    """A class of contracts is never counted as one contract."""
    symbols = [name for entry in clauses if not entry.is_for_a_class for name in entry.contracts]
    classes = {name.lower(): name for entry in clauses if entry.is_for_a_class for name in entry.contracts}
    named = list(classes.values())
    if named and (len(named) > _MOST_NAMED or cut >= _Cut.NAMES):
        named = [f"{len(named)} classes of contracts" if named[1:] else "a class of contracts"]
    if len(set(symbols)) > _MOST_NAMED or (symbols and cut >= _Cut.NAMES):
        symbols = [_named(symbols, cut)]
    return listed([*symbols, *named])


def _acts(acts: Sequence[Entry], cut: _Cut) -> str:
    if len(acts) < _MOST_NAMED and cut < _Cut.NAMES:
        return listed(f"a {entry.label.lower()} of {entry.contracts[0]}" for entry in acts)
    kinds = [entry.label.lower() for entry in acts]
    return listed(counted(kinds.count(kind), kind) for kind in kinds)


def _summary(entries: Sequence[Entry], cut: _Cut) -> str:
    clauses = [entry for entry in entries if entry.label not in _ACTS]
    others = _acts([entry for entry in entries if entry.label in _ACTS], cut)
    if not clauses:
        return f"{others[0].upper()}{others[1:]}."
    (start, *other_starts), (circular, *other_circulars) = (
        {entry.start for entry in clauses},
        {entry.circular for entry in clauses},
    )
    parts = [
        counted(len(clauses), "change"),
        f"to {_whom(clauses, cut)}" if cut < _Cut.CONTRACTS else "",
        f"from {start}" if start and not other_starts and cut < _Cut.START else "",
        f"under {circular}" if circular and not other_circulars and cut < _Cut.CIRCULAR else "",
    ]
    return " ".join(filter(None, parts)) + (f", and {others}." if others else ".")
