"""An entry, or a fact, in a plain sentence for whoever reads the log."""

from collections.abc import Iterator

from ....model.dates import spoken
from ....model.facts import Fact, fact_of
from ....model.hand_entries import HandEntries, MendedHeading, Ruling
from ....model.vocabulary import default_vocabulary
from ....reports.phrases import clipped, contract_name, listed, qualifier

_VERBS = {
    "confirm": "Confirmed",
    "edit": "Confirmed with edits",
    "reject": "Rejected",
    "correct": "Corrected",
    "strike": "Struck out",
    "add": "Added",
    "deadline": "Added",
}
_KINDS = {"proposal": "question", "amendment": "change", "found": "change"}
_QUOTED = 120
# So much of a fact's id is enough to name it in a terminal.
SHORT_ID = 8


def lines_of(found: HandEntries) -> Iterator[str]:
    """For a terminal. A specification's terms are left out, since `record` finds them by their clause."""
    for one in found.entries:
        approved = f", approved by {one.approved_by}" if one.approved_by else ""
        on = f" on {one.circular}" if one.circular else ""
        day = spoken(one.at.astimezone().date())
        yield f"Entry {one.number}{on}, by {one.who} on {day}{approved} ({one.state})"
        yield from (f"  {line}" for line in (one.words, one.why and f"Reason: {one.why}") if line)
    if not found.entries:
        yield "There are no entries."
    if items := [one for one in found.facts if one.kind not in ("term", "heading")]:
        yield from ("", "Items that can be changed:")
        yield from (
            f"  {one.id[:SHORT_ID]}  {_KINDS.get(one.kind, one.kind):8}  {told(one)}" for one in items
        )
    yield from found.remarks
    if found.more:
        yield "There are earlier entries; raise --limit to see them."


def words_for(ruling: Ruling) -> str:
    """Of any entry but a withdrawal, which quotes the entry that it withdraws."""
    if one := ruling.contract:
        return f"{one.name} is the same contract as {one.symbol}{one.exchange and f' on {one.exchange}'}."
    if ruling.heading:
        return _mended(ruling.heading, ruling.overrules[0])
    entered = ruling.change or ruling.deadline
    now = fact_of(entered) if entered else ruling.overrules[0]
    words = f"{_VERBS[ruling.kind]}: {told(now)}."
    return (
        f"{words} It stood as: {told(ruling.overrules[0])}." if ruling.kind in ("correct", "edit") else words
    )


def told(fact: Fact) -> str:
    day = spoken(fact.day) if fact.day else None
    if fact.kind == "deadline":
        due = f"due on {day}" if day else "with no fixed day"
        return f"the deadline “{clipped(fact.words, _QUOTED)}”, {due}"
    if fact.kind == "launch":
        return f"the launch of {listed(fact.symbols)}{f' {spoken(fact.expiry)}' if fact.expiry else ''}"
    if fact.kind == "deferral":
        return f"that {fact.where} is {fact.words}{f' to {day}' if day else ''}"
    if fact.kind == "heading":
        issued = spoken(fact.words) if fact.words else "an unknown day"
        return f"{fact.where or 'no number'}, issued on {issued}{f', in force from {day}' if day else ''}"
    starts = [day and f"from {day}", fact.expiry and f"from the {spoken(fact.expiry)} expiry"]
    return ", ".join(filter(None, [f"{_clause(fact)} of {_contracts(fact)} {_values(fact)}", *starts]))


def _clause(fact: Fact) -> str:
    name = default_vocabulary().name_of(fact.field).lower() if fact.field else "an unnamed clause"
    side = f"{fact.side} side" if fact.side in ("long", "short") else None
    parts = [qualifier(fact.term), side, fact.scope, fact.where if fact.kind == "found" else None]
    return name + (f" ({', '.join(filter(None, parts))})" if any(parts) else "")


def _contracts(fact: Fact) -> str:
    names = [contract_name(symbol, one) for symbol in fact.symbols for one in fact.instruments]
    return listed(names) or fact.where or "unnamed contracts"


def _values(fact: Fact) -> str:
    old, new = (
        one and (one.text if one.number is not None else f"“{clipped(one.text, _QUOTED)}”")
        for one in (fact.old, fact.new)
    )
    if not new:
        return f"loses {old}"
    if fact.increment:
        return f"rises by {new}"
    return f"goes from {old} to {new}" if old else f"is {new}"


def _mended(heading: MendedHeading, was: Fact) -> str:
    parts = [
        ("number", heading.number, was.where),
        ("date of issue", heading.issued and spoken(heading.issued), was.words and spoken(was.words)),
        ("effective date", *(day and spoken(day) for day in (heading.effective_date, was.day))),
    ]
    mended = [f"the {name} is {now}{f', not {old}' if old else ''}" for name, now, old in parts if now]
    return f"Mended: {'; '.join(mended)}."
