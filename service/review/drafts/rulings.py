"""What a draft on one circular comes to, by its kind and by the fact that it is on."""

from ....model.base import Source
from ....model.circular import Obligation
from ....model.entry_mark import EntryKind
from ....model.errors import CircdiffError, ConflictError
from ....model.facts import Fact, FactKind, fact_of
from ....model.hand_entries import Draft, MendedHeading, Ruling
from ....reports.changes.facts_in_words import told
from .changes import beside, change_ruling, each_once, overruled_with
from .open_circular import Opened
from .typed_parts import words_of

_LONGEST_NUMBER = 100
_SUITED: dict[FactKind, tuple[EntryKind, ...]] = {
    "proposal": ("confirm", "edit", "reject"),
    "amendment": ("correct", "strike"),
    "found": ("correct", "strike"),
    "deadline": ("correct", "strike"),
    "term": ("correct",),
    "launch": ("strike",),
    "deferral": ("strike",),
    "heading": ("mend",),
}


def ruling_for(draft: Draft, opened: Opened) -> Ruling:
    if draft.kind == "add":
        return change_ruling(draft, None, opened)
    if draft.kind == "deadline":
        return _deadline(draft, None, opened)
    shown = opened.facts[-1] if draft.kind == "mend" and not draft.item else opened.chosen(draft.item)
    if draft.kind not in _SUITED[shown.kind]:
        raise CircdiffError(f"you can only {' or '.join(_SUITED[shown.kind])} this item: {told(shown)}")
    if shown.kind == "heading":
        return _mended(draft, opened)
    if draft.kind in ("reject", "strike"):
        return _struck(draft, shown, opened)
    if shown.kind == "deadline":
        return _deadline(draft, shown, opened)
    return answered(change_ruling(draft, shown, opened))


def answered(ruling: Ruling) -> Ruling:
    """An answer is a confirmation if the proposal was taken just as it stood, and else an edit."""
    if ruling.kind not in ("confirm", "edit") or not ruling.change:
        return ruling
    was, now = ruling.overrules[0], fact_of(ruling.change)
    is_plain = now.but(kind=was.kind, term=was.term and now.term, side=was.side and now.side).id == was.id
    return ruling.but(kind="confirm" if is_plain else "edit")


def _struck(draft: Draft, shown: Fact, opened: Opened) -> Ruling:
    if shown.kind == "deadline":
        return _on_a_deadline(Ruling(kind=draft.kind), shown, opened)
    if shown.kind in ("launch", "deferral"):
        others = [one for one in map(fact_of, opened.circular.deferrals) if one.id != shown.id]
        return Ruling(kind=draft.kind, overrules=[shown], beside=others)
    ruling = Ruling(kind=draft.kind, overrules=each_once(overruled_with(shown, draft, opened)))
    return ruling.but(beside=beside(ruling, opened))


def _deadline(draft: Draft, shown: Fact | None, opened: Opened) -> Ruling:
    text = words_of(draft.text or (shown.words if shown else ""), "deadline's text")
    if not (due := draft.due or (shown.day if shown else None)):
        raise CircdiffError("give the day on which it is due")
    if any((one.text, one.due) == (text, due) for one in opened.circular.obligations):
        raise ConflictError("the circular has this deadline already, so nothing was saved")
    own = opened.circular.source
    source = (shown and shown.source) or Source(file=own.file, part=own.part, original=own.original)
    ruling = Ruling(kind=draft.kind, deadline=Obligation(text=text, due=due, source=source))
    return _on_a_deadline(ruling, shown, opened)


def _on_a_deadline(ruling: Ruling, shown: Fact | None, opened: Opened) -> Ruling:
    """A deferral may have moved the day that is shown from the one that was read."""
    held = [fact_of(one) for one in opened.circular.obligations]
    alike = [one for one in held if shown and (one.words, one.entry) == (shown.words, shown.entry)]
    chosen = ([one for one in alike if shown and one.day == shown.day] or alike)[:1]
    past = [fact for one in chosen if one.entry for fact in opened.entry(one.entry).overrules]
    return ruling.but(overrules=[*chosen, *past], beside=[one for one in held if one not in chosen])


def _mended(draft: Draft, opened: Opened) -> Ruling:
    circular, (shown,) = opened.circular, opened.report.circulars
    number = " ".join((draft.number or "").split())
    heading = MendedHeading(
        number=_free_number(number, opened) if number and number != circular.number else None,
        issued=None if draft.issued == circular.date else draft.issued,
        effective_date=None if draft.effective_date == shown.effective_date else draft.effective_date,
    )
    if heading == MendedHeading():
        raise CircdiffError(
            "give a number, a date of issue or an effective date that differs from the one held"
        )
    seen = each_once([fact_of(circular), fact_of(opened.as_read)])
    return Ruling(kind="mend", overrules=seen, heading=heading)


def _free_number(number: str, opened: Opened) -> str:
    if len(number) > _LONGEST_NUMBER or not number.isprintable() or not any(map(str.isdigit, number)):
        raise CircdiffError(
            f'"{number[:_LONGEST_NUMBER]}" is no number of a circular, such as EXMX/OPS/14/2025'
        )
    _check_is_free(number, opened)
    return number


def _check_is_free(number: str, opened: Opened) -> None:
    timeline = opened.archive.timeline
    for key in timeline.keys_numbered(number):
        other = timeline.circular(key) if key != opened.key else None
        if other and other.is_meant_by(number, opened.circular):
            raise ConflictError(f"another circular in the archive has the number {number}")
