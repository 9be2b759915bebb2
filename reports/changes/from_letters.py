"""The entries for what a letter states: amendments, corrections and deferrals."""

from collections.abc import Iterator, Sequence

from ...model.base import Source, Value
from ...model.dates import spoken
from ...model.facts import Fact
from ...model.hand_entries import HandEntry
from ...model.report import Reported, Run, StatedChange
from ...model.review import Matter
from ..phrases import arrow, clipped, contracts_of, listed, movement, qualifier, stated_start, when
from .marks_of_entries import distinct
from .matters_to_sign import Matters, of_correction, of_deferral
from .one_change import Detail, Entry, Place

_ANNEXURES = {
    "agrees": "The annexure agrees with the letter for {}.",
    "contradicts": "The annexure CONTRADICTS the letter for {}.",
    "silent": "The annexure does not state this for {}.",
}
_SIDES = {"long": "long side", "short": "short side", "both": "both sides"}


def stated_entry(one: StatedChange, matters: Matters, entries: Sequence[HandEntry]) -> Entry:
    read = _as_read(one, entries)
    qualifiers = [
        qualifier(one.term),
        _SIDES.get(one.side or ""),
    ]
    names = contracts_of(one) or ["contracts not named"]
    title = ", ".join(filter(None, [*qualifiers, one.scope if one.scope not in names else ""]))
    detail = _increment(one, title) if one.increment else _replacement(one, title)
    verdicts = {
        verdict: [s for s, said in one.annexures.items() if said == verdict] for verdict in _ANNEXURES
    }
    remarks = [
        _ANNEXURES[verdict].format(listed(symbols)) for verdict, symbols in verdicts.items() if symbols
    ]
    if len(verdicts["agrees"]) == len(one.symbols) > 1:
        remarks = ["Each annexure agrees with the letter."]
    remarks += [*_totals_apart(one), *_spared(one)]
    # Where some earlier expiries may change too, the first expiry is no start.
    first = None if one.further_provisions and not one.date_assumed else one.from_expiry
    return Entry(
        label=one.label,
        severity="material",
        circular=one.circular,
        contracts=names,
        when=when(one.effective_date, first, one.to_expiry, assumed=one.date_assumed),
        start=stated_start(one.effective_date, first, one.to_expiry, assumed=one.date_assumed),
        day=one.effective_date,
        from_expiry=one.from_expiry,
        status=one.status,
        is_for_a_class=not one.symbols,
        announced=True,
        details=[detail],
        places=_in_the_letter(
            one.source,
            read.old.text if read.old and not read.increment else "",
            read.new.text if read.new else "",
        ),
        matters=[matters.of_amendment(one, symbol) for symbol in one.symbols or [""]],
        remarks=remarks,
        passage=one.passage or "",
        marks=distinct([one.entered]),
    )


def _as_read(one: StatedChange, entries: Sequence[HandEntry]) -> StatedChange | Fact:
    """The original has the values that were read, and not those that a person put in their place."""
    own = (entry for entry in entries if one.entered and entry.number == one.entered.number)
    read = (fact for entry in own for fact in entry.overrules if not fact.entry and fact.source == one.source)
    return next(read, one)


def total_of(one: StatedChange) -> Value | None:
    """What an increment comes to, if that is the same for all of its contracts."""
    first, *others = (one.comes_to.get(symbol, one.total) for symbol in one.symbols or [""])
    return first if all(total == first for total in others) else None


def replaced_of(one: StatedChange) -> Value | None:
    """The levy that it takes the place of, if that is the same for all of its contracts."""
    first, *others = (one.replaces.get(symbol) for symbol in one.symbols or [""])
    return first if all(rate == first for rate in others) else None


def _replacement(one: StatedChange, title: str) -> Detail:
    was = one.old or replaced_of(one)
    is_arrow = was or one.new.text == "withdrawn"
    told = arrow(was, one.new, missing="in force") if is_arrow else f"set to {clipped(one.new.text, 70)}"
    old, new = was.text if was else "", one.new.text
    brief = f"{title}: {told}" if title else told
    return Detail(title, brief, old, new, [], movement(was, one.new), len(old + new) < 90)


def _increment(one: StatedChange, title: str) -> Detail:
    total = total_of(one)
    told = f"a further {one.new.text}" + (f", making {total.text} in all" if total else "")
    if one.old and not total:
        told += f" on top of {one.old.text}"
    brief = f"{title}: {told}" if title else told
    return Detail(title, brief, "", told, is_figure=len(told) < 90)


def _totals_apart(one: StatedChange) -> Iterator[str]:
    by_total: dict[str, list[str]] = {}
    for symbol, total in () if total_of(one) else one.comes_to.items():
        by_total.setdefault(total.text, []).append(symbol)
    return (f"For {listed(symbols)} that makes {total} in all." for total, symbols in by_total.items())


def _spared(one: StatedChange) -> Iterator[str]:
    if one.further_provisions:
        among = f", among them the {spoken(one.from_expiry)} expiry" if one.from_expiry else ""
        yield f"For new contracts{among}. Read the letter's further provisions for those already listed."
    elif one.new_contracts_only:
        old = clipped(one.old.text, 70) if one.old else "the old term"
        yield (
            f"Earlier expiries keep {old}."
            if one.from_expiry
            else f"New contracts only: those already listed keep {old}. No first expiry is named."
        )


def act_entries(circular: Reported) -> Iterator[Entry]:
    def entry(label: str, target: str | None, detail: Detail, places: list[Place], matter: Matter) -> Entry:
        day = circular.date
        return Entry(
            label,
            "material",
            circular.number,
            [target or "an earlier circular"],
            when(day),
            day,
            [detail],
            places,
            [matter],
            announced=True,
        )

    for one in circular.corrections:
        title = (one.field or "").replace("_", " ")
        brief = f"{title}: “{clipped(one.old, 70)}” should be read as “{clipped(one.new, 70)}”".removeprefix(
            ": "
        )
        detail, places = Detail(title, brief, one.old, one.new), _in_the_letter(one.source, one.old, one.new)
        yield entry("Correction", one.circular, detail, places, of_correction(circular, one))
    for deferral in circular.deferrals:
        end = f"to {spoken(deferral.until)}" if deferral.until else "with no new date"
        label, brief = (
            ("Withdrawal", "withdrawn") if deferral.kind == "withdrawn" else ("Deferral", f"deferred {end}")
        )
        brief += f", for {listed(deferral.symbols)}" if deferral.symbols else ""
        detail = Detail("", brief, "", brief, is_figure=True)
        places = _in_the_letter(deferral.source, deferral.circular, "")
        yield entry(label, deferral.circular, detail, places, of_deferral(circular, deferral))


def _in_the_letter(source: Source, old: str, new: str) -> list[Place]:
    return [
        Place("letter", None, source, "letter", [[Run(op="removed", text=old), Run(op="added", text=new)]])
    ]
