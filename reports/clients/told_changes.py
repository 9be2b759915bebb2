"""Which of a circular's changes a client may be told, and why the others are held back."""

from collections.abc import Callable, Iterator, Sequence
from datetime import date

from ...model.base import digest
from ...model.circular import Circular, Deferral, Heading
from ...model.clients import ToldChange
from ...model.order_of_issue import in_order_of_issue
from ...model.quantities import figure_key, find_quantities
from ...model.report import Report
from ...model.review import Matter, Reviews
from ...model.vocabulary import Vocabulary
from ..changes.marks_of_entries import FLAG
from ..changes.matters_to_sign import of_correction, of_deferral
from .contract_changes import ContractChange, contract_changes
from .sentences import change_told, correction_told, deferral_told, plain_name, source_told

_BY_OCR = "It was read by OCR. Check it against the original and mark it reviewed first."
_DISPUTED = "The letter and its annexure disagree. Settle which is right and mark it reviewed first."
_ASKS = "its circular has an unanswered question"
_UNSIGNED: dict[str, list[str]] = {
    "open": ["not reviewed"],
    "reopened": ["altered since it was reviewed"],
    "needs action": ["needs action"],
    "reviewed": [],
}
_TOLD_FACTS = ("amendment", "found", "term", "deferral")
# In characters. A table of 200 contracts is not searched again for each of them.
_NAMED_WITHIN = 400
# An id is a circular's key, this mark, and a digest of what is told.
ID_MARK = "~"


def told_changes(
    key: str,
    report: Report,
    later: Sequence[Circular],
    held_circular: Callable[[str], Heading | None],
    deferring: Callable[[str], Sequence[Circular]],
    vocabulary: Vocabulary,
) -> list[ToldChange]:
    """Of one circular's report with its sign-offs. `later` are the circulars that correct that one.

    `deferring` gives all that defer or withdraw the circular of a number.
    Questions, and differences that OCR may have made up, are not among them at all.
    """
    (circular,), reviews = report.circulars, Reviews(report.sign_offs)
    source = source_told(circular)

    def told(words: str, held_back: str | None, matters: list[Matter], *flags: str) -> ToldChange:
        cautions = [*_UNSIGNED[reviews.of(matters).state], *flags, *[_ASKS] * bool(circular.proposals)]
        own = f"{key}{ID_MARK}{digest([words, source])[:12]}"
        return ToldChange(
            id=own, circular=key, words=words, source=source, held_back=held_back, cautions=cautions
        )

    def names(symbols: Sequence[str], context: str = "") -> list[str]:
        text = f"{circular.subject or ''} {context[:_NAMED_WITHIN]}"
        return [plain_name(one, text, vocabulary) for one in symbols if one]

    def unless_reviewed(matter: Matter, doubt: str | None) -> str | None:
        return doubt if doubt and reviews.of([matter]).state != "reviewed" else None

    def changes() -> Iterator[ToldChange]:
        alike: dict[tuple[str, str | None], list[ContractChange]] = {}
        for one in sorted(contract_changes(report), key=lambda one: one.reach.day or date.min):
            doubt = _DISPUTED if one.is_disputed else _BY_OCR if one.is_by_ocr else None
            why = _not_standing(one.status) or _corrected(one, circular, later)
            why = why or _awaited(report, one.field, [one.symbol])
            words = change_told(one, ["*"] if one.symbol else [])
            alike.setdefault((words, why or unless_reviewed(one.matter, doubt)), []).append(one)
        for (_, why), group in alike.items():
            words = change_told(group[0], names([one.symbol for one in group], group[0].context))
            flags = [FLAG] if any(one.is_entered for one in group) else []
            yield told(words, why, [one.matter for one in group], *flags)

    def acts() -> Iterator[ToldChange]:
        for one in circular.deferrals:
            target, matter = held_circular(one.circular), of_deferral(circular, one)
            words = deferral_told(one, target, names(one.symbols))
            why = _not_standing(circular.status) or _overtaken(one, circular, target, deferring(one.circular))
            doubt = unless_reviewed(matter, _BY_OCR if one.source.ocr else None)
            yield told(words, why or _awaited(report, None, one.symbols) or doubt, [matter])
        for one in circular.corrections:
            words = correction_told(one, held_circular(one.circular) if one.circular else None)
            matter = of_correction(circular, one)
            doubt = unless_reviewed(matter, _BY_OCR if one.source.ocr else None)
            yield told(words, _not_standing(circular.status) or doubt, [matter])

    return list({one.id: one for one in (*changes(), *acts())}.values())


def correcting(change: ContractChange, circular: Heading, later: Sequence[Circular]) -> Circular | None:
    """A later circular that corrects one of the change's values. The report still has them as printed."""
    values = [one for one in (change.old, change.new, change.total) if one]
    for other in later:
        for one in other.corrections:
            if circular.is_meant_by(one.circular, other) and one.field in (None, change.field) and one.old:
                figures = {figure_key(found.value) for found in find_quantities(one.old) if found.value.unit}
                if any(
                    figure_key(value) in figures or one.old.lower() in value.text.lower() for value in values
                ):
                    return other
    return None


def _corrected(change: ContractChange, circular: Heading, later: Sequence[Circular]) -> str | None:
    other = correcting(change, circular, later)
    return other and f"It was corrected by {other.title}. Tell clients that correction instead."


def _overtaken(
    act: Deferral, circular: Heading, target: Heading | None, others: Sequence[Circular]
) -> str | None:
    """A later circular has put the same one off again, or withdrawn it, for any of the same contracts."""
    for other in sorted(others, key=in_order_of_issue, reverse=True):
        acts = (
            one
            for one in other.deferrals
            if (target.is_meant_by(one.circular, other) if target else one.circular == act.circular)
        )
        overlaps = any(
            not (one.symbols and act.symbols) or set(one.symbols) & set(act.symbols) for one in acts
        )
        if overlaps and in_order_of_issue(other) > in_order_of_issue(circular):
            return f"It was overtaken by {other.title}. Tell clients what that says instead."
    return None


def _awaited(report: Report, field: str | None, symbols: Sequence[str]) -> str | None:
    """Someone has said that it is wrong, and nobody has yet decided. A deferral has no `field`."""
    for entry in (one for one in report.entries if one.state == "waiting"):
        facts = (one for one in entry.overrules if one.kind in _TOLD_FACTS and one.field == field)
        if entry.heading or any(not one.symbols or set(one.symbols) & set(symbols) for one in facts):
            return f"An entry that would alter it waits for approval: {entry.words.rstrip('.')}."
    return None


def _not_standing(status: str) -> str | None:
    return None if status == "standing" else f"It is {status}, so it does not apply."
