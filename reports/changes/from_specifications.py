"""The entry for a clause that differs between two specifications."""

from collections.abc import Iterator, Sequence

from ...model.dates import find_dates
from ...model.report import SEVERITIES, Change, Comparison, Run, edits_of
from ..phrases import arrow, clipped, contract_name, in_brief, movement, qualifier, stated_start, when
from .marks_of_entries import distinct
from .matters_to_sign import Matters
from .one_change import Detail, Entry, Place


def clause_entry(comparison: Comparison, changes: Sequence[Change], matters: Matters) -> Entry:
    name = contract_name(comparison.symbol, comparison.instrument)
    if comparison.side_by_side and comparison.old_symbol != comparison.symbol:
        name = f"{comparison.old_symbol} / {name}"
    return Entry(
        label=changes[0].label,
        severity=SEVERITIES[max(SEVERITIES.index(change.severity) for change in changes)],
        circular=comparison.new_circular,
        old_circular=comparison.old_circular,
        contracts=[name],
        when=when(comparison.effective_date, comparison.from_expiry, assumed=comparison.date_assumed),
        start=stated_start(
            comparison.effective_date, comparison.from_expiry, assumed=comparison.date_assumed
        ),
        day=comparison.effective_date,
        from_expiry=comparison.from_expiry,
        announced=changes[0].announced,
        details=list(_details(changes, comparison)),
        places=_places(name, changes),
        matters=[matters.of_change(comparison, change) for change in changes],
        marks=distinct(change.entered for change in changes),
    )


def _places(contract: str, changes: Sequence[Change]) -> list[Place]:
    places: dict[object, Place] = {}
    for one in changes:
        sources = one.old_source, one.new_source
        if one.part == "notes":
            place = places.setdefault(sources, Place(f"{contract}, footnote", *sources, "footnote", []))
        else:
            place = places.setdefault(sources, Place(contract, *sources, "clause", []))
        went, came = (value.text if value else "" for value in (one.old, one.new))
        if one.part == "calendar":
            # Its values are our words about the rows. Only the dates in them are the circular's.
            place.redlines.extend(_dates_that_differ(went, came))
        else:
            place.redlines.append(one.redline or [Run(op="removed", text=went), Run(op="added", text=came)])
    return list(places.values())


def _dates_that_differ(old: str, new: str) -> list[list[Run]]:
    was, now = ({text[one.start : one.end] for one in find_dates(text)} for text in (old, new))
    return [[Run(op="removed" if one in was else "added", text=one)] for one in sorted(was ^ now)]


def _details(changes: Sequence[Change], comparison: Comparison) -> Iterator[Detail]:
    """The clause's redline is shown once: with its text, or else with its last term."""
    terms = [change for change in changes if change.part == "term"]
    has_text = any(change.part == "text" for change in changes)
    for change in changes:
        old, new = (value.text if value else "" for value in (change.old, change.new))
        if change.part in ("term", "calendar") or (change.part == "table" and len(old + new) < 60):
            title = qualifier(change.term) or change.where or ""
            pair = (
                f"{old or 'none'} against {new or 'none'}"
                if comparison.side_by_side
                else arrow(change.old, change.new)
            )
            moved = "" if comparison.side_by_side else movement(change.old, change.new)
            runs = change.redline if terms and change is terms[-1] and not has_text else []
            rolled = "rolled forward: " if change.severity == "routine" and not _is_backwards(change) else ""
            yield Detail(
                title,
                rolled + f"{title} {pair}".strip(),
                old,
                new,
                runs,
                moved,
                is_figure=True,
                is_term=bool(change.term),
            )
        elif change.part == "clause" or not (old and new):
            title = {"clause": "clause", "notes": "footnote"}.get(change.part, change.where or "text")
            verb = "added" if new else "removed"
            if comparison.side_by_side:
                verb = f"only in {comparison.sides[bool(new)]}"
            yield Detail(f"{title} {verb}", f"{title} {verb}: {clipped(old or new, 70)}", old, new)
        else:
            title = "footnote" if change.part == "notes" else change.where or "text"
            told = [
                (one.old.text, one.new.text) for one in terms if one.old and one.new and change.part == "text"
            ]
            edits = [edit for edit in edits_of(change.redline) if edit not in told] or edits_of(
                change.redline
            )
            brief = (
                f"{title} differs" if comparison.side_by_side else f"{title}: {in_brief(edits) or 'replaced'}"
            )
            yield Detail(title, brief, old, new, change.redline)


def _is_backwards(change: Change) -> bool:
    old, new = (find_dates(value.text)[-1].iso if value else "" for value in (change.old, change.new))
    return new < old
