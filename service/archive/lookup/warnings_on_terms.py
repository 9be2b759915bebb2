"""What else in the archive casts doubt on a contract's terms on a day."""

from collections.abc import Iterator

from ....compare.by_hand.all_entries import waiting_warning
from ....compare.by_hand.disagreements import is_about
from ....compare.letter_against_annexure import is_same_figure
from ....compare.terms.events import Contract
from ....compare.terms.in_force import field_key
from ....compare.terms.levy_layers import outcome_of
from ....model.archive import TermsInForce
from ....model.base import Caution
from ....model.circular import Amendment
from ....model.dates import spoken
from ..records import stored_entries
from ..store import Archive


def doubts_about(terms: TermsInForce, contract: Contract, archive: Archive) -> Iterator[Caution]:
    yield from _contradicted_later(terms, contract, archive)
    yield from _kept_for_running_contracts(terms, archive)
    yield from _from_entries(terms, contract, archive)


def _from_entries(terms: TermsInForce, contract: Contract, archive: Archive) -> Iterator[Caution]:
    """Entries that would alter these terms and still wait, and those that a later reading disagrees with."""
    db, timeline = archive.db, archive.timeline
    for entry in stored_entries.waiting(db):
        meant = stored_entries.numbered(db, entry.withdraws) if entry.withdraws else entry
        symbols = {symbol for one in (*meant.overrules, meant.change) if one for symbol in one.symbols}
        symbols |= {meant.contract.name, meant.contract.symbol} if meant.contract else set()
        key = archive.key_of(meant.circular)
        if contract.symbol in symbols or (meant.heading and contract in timeline.contracts_of(key)):
            yield waiting_warning(entry)
    for number in {one.entered.number for one in terms.fields.values() if one.entered}:
        report = archive.report(archive.key_of(stored_entries.numbered(db, number).circular), most_clauses=0)
        yield from (one for one in report.warnings if is_about(one, number))


def _contradicted_later(terms: TermsInForce, contract: Contract, archive: Archive) -> Iterator[Caution]:
    """The next circular may state an old value that we never held. With an expiry, it may be another's."""
    seen: set[tuple[str, str | None]] = set()
    for event in () if terms.expiry else archive.timeline.next_events(contract, terms.as_of):
        if not (one := event.amendment):
            return
        clause = terms.fields.get(field_key(one))
        held = clause.terms.get(one.term or "") if clause else None
        if clause and held and one.old and (one.field, one.term) not in seen:
            seen.add((one.field, one.term))
            if one.old.number is not None and not any(
                is_same_figure(held, v) for v in (one.old, outcome_of(one) or one.old)
            ):
                yield Caution(
                    code="gap",
                    message=f"{clause.label} may not have been {held.text} on {spoken(terms.as_of)}: "
                    f"{event.origin.number} later gives it as {one.old.text} before its change. "
                    "A circular in between may be missing.",
                )


def _kept_for_running_contracts(terms: TermsInForce, archive: Archive) -> Iterator[Caution]:
    """The letter's own words are quoted too, since they may treat some series differently."""
    says = [archive.vocabulary.pattern(name).search for name in ("running_contracts", "keeps")]
    for number in dict.fromkeys(clause.circular for clause in terms.fields.values()):
        circular = archive.timeline.circular(archive.timeline.key_of(number)) if number else None
        if not circular or not circular.amendments:
            continue
        sparing = [
            one
            for one in circular.amendments
            if one.new_contracts_only
            and one.covers(terms.symbol, terms.instrument)
            and (clause := terms.fields.get(field_key(one)))
            and clause.circular == number
        ]
        told = [words for one in sparing if (words := _what_is_known(one, terms, archive))]
        if passage := next(
            (one for one in circular.passages if all(found(one.text) for found in says)), None
        ):
            told.append(f"“{passage.text}”")
        if told:
            yield Caution(
                code="condition", message=f"{number} may not apply to every expiry: {' '.join(told)}"
            )


def _what_is_known(one: Amendment, terms: TermsInForce, archive: Archive) -> str:
    """Empty for an expiry that is known to have the new term."""
    since = terms.fields[field_key(one)].since
    change = f"the new {archive.vocabulary.name_of(one.field).lower()}, {(outcome_of(one) or one.new).text},"
    old = one.old.text if one.old else "the old term"
    listed = f"listed from {spoken(since)}" if since else "listed after the change"
    if one.further_provisions:
        return f"{change} is for contracts {listed}, with further provisions for those already listed."
    if one.from_expiry:
        is_new = terms.expiry and terms.expiry >= one.from_expiry
        return (
            ""
            if is_new
            else f"{change} applies from the {spoken(one.from_expiry)} expiry, and earlier ones keep {old}."
        )
    told = f"{change} is for contracts {listed}, and those already listed keep {old}."
    if not since:
        return told
    which = f"whether {spoken(terms.expiry)} was already listed" if terms.expiry else "which those are"
    return f"{told} The circular names no first expiry, so it is not known {which}."
