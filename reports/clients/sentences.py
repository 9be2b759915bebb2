"""A change in words that a retail client follows. A figure is told; wording is only quoted or named."""

import re
from collections.abc import Iterator, Sequence

from ...model.base import Value
from ...model.circular import Correction, Deferral, Heading
from ...model.dates import spoken
from ...model.units import unit_key
from ...model.vocabulary import Vocabulary
from ..phrases import listed, qualifier
from .contract_changes import ContractChange, Reach, states_a_floor

_LONGEST_QUOTE = 400
_SIDES = {
    "long": "long (buy) positions in ",
    "short": "short (sell) positions in ",
    "both": "both long (buy) and short (sell) positions in ",
}
_INSTRUMENTS = {"futures": " futures", "options": " options", "both": " futures and options"}
# A clause, or one figure of it, by the name that clients know.
_SUBJECTS: dict[tuple[str, str], str] = {
    ("trading_unit", ""): "lot size",
    ("initial_margin", "minimum"): "initial margin",
    ("extreme_loss_margin", "minimum"): "extreme loss margin",
    ("delivery_period_margin", "minimum"): "delivery period margin",
    ("daily_price_limit", "initial"): "daily price limit",
    ("daily_price_limit", "relaxed"): "first widening of the daily price limit",
    ("daily_price_limit", "maximum"): "widest daily price limit",
    ("position_limit", "client"): "position limit of each client",
    ("position_limit", "member"): "position limit of each member (broker)",
    ("position_limit", "client near month"): "near-month position limit of each client",
    ("position_limit", "member near month"): "near-month position limit of each member (broker)",
    ("position_limit", "client share"): "position limit of each client, as a share of open interest,",
    ("position_limit", "member share"): "position limit of each member, as a share of open interest,",
    ("delivery_allocation", "pay-in"): "pay-in day",
}
_PLACES = {"notes": "a footnote to the clause", "table": "a table in the clause"}


def plain_name(symbol: str, text: str, vocabulary: Vocabulary) -> str:
    """Gold Mini for GOLDM, and Natural Rubber where the text spells it so; or else the symbol."""
    words = re.findall(r"[\w&-]+", text)
    phrases = (words[at : at + length] for at in range(len(words)) for length in (1, 2, 3))
    spelt = (" ".join(one) for one in phrases if "".join(one).upper() == symbol)
    name = next(iter(vocabulary.contracts.get(symbol, [])), None) or next(spelt, symbol)
    return name.title() if name.islower() else name


def subject_of(change: ContractChange) -> str:
    if change.field == "additional_margin":
        kinds = [kind for kind in ("additional", "special") if kind in change.context.lower()]
        return f"{' or '.join(kinds) or 'additional'} margin"
    term = qualifier(change.term)
    label = change.label if change.label[1:2].isupper() else change.label[:1].lower() + change.label[1:]
    return _SUBJECTS.get((change.field, term)) or label + (f" ({term})" if term else "")


def change_told(change: ContractChange, names: Sequence[str]) -> str:
    """`names` are those of the contracts that it is the same for."""
    told = _figure(change, names) if change.part == "term" and change.new else _wording(change, names)
    day = None if change.reach.date_assumed else change.reach.day
    first = f"From {spoken(day)}, {told}" if day else told[:1].upper() + told[1:]
    is_floor = change.term == "minimum" and states_a_floor(change.context)
    floor = ["This is a minimum, so the margin charged can be higher."] if is_floor else []
    return " ".join([first, *reach_told(change.reach), *floor])


def reach_told(reach: Reach) -> Iterator[str]:
    """The expiries, and that no day is known. A day that was only assumed is never given."""
    first, last = (spoken(one) if one else "" for one in (reach.from_expiry, reach.to_expiry))
    if first and first == last:
        expiries = f"the {first} expiry only"
    elif last:
        expiries = f"expiries {f'from {first} ' if first else ''}up to {last}"
    else:
        expiries = f"the {first} expiry and later ones" if first else ""
    if reach.further_provisions:
        among = f", including the {first} expiry" if first else ""
        yield f"This applies to newly listed contracts{among}."
        yield "The circular has further provisions for contracts already listed. Check it if you hold any."
    elif reach.new_contracts_only:
        yield f"This applies only to newly listed contracts{f': {expiries}' if expiries else ''}."
    elif expiries:
        yield f"This applies to {expiries}."
    if (reach.date_assumed or not reach.day) and not first:
        yield "Please see the circular for when this applies."


def deferral_told(deferral: Deferral, earlier: Heading | None, names: Sequence[str]) -> str:
    whom = f" for {listed(names)}" if names else ""
    if deferral.kind == "withdrawn":
        return f"{_cited(deferral.circular, earlier)} is withdrawn{whom}."
    until = f"until {spoken(deferral.until)}" if deferral.until else "and no new date is given"
    return f"{_cited(deferral.circular, earlier)} is put off{whom}, {until}."


def correction_told(correction: Correction, earlier: Heading | None) -> str:
    cited = _cited(correction.circular, earlier) if correction.circular else "An earlier circular"
    instead = f" in place of {_quoted(correction.old)}" if correction.old else ""
    return f"{cited} is corrected to read {_quoted(correction.new)}{instead}."


def source_told(circular: Heading) -> str:
    issuer = None if (circular.number or "").startswith(circular.issuer or "") else circular.issuer
    words = [issuer, "circular", circular.number or (circular.subject and _quoted(circular.subject))]
    told = " ".join(filter(None, words)) + (f" of {spoken(circular.date)}" if circular.date else "")
    return told[:1].upper() + told[1:]


def _cited(number: str, earlier: Heading | None) -> str:
    return f"Circular {number}" + (f" ({_quoted(earlier.subject)})" if earlier and earlier.subject else "")


def _contracts(change: ContractChange, names: Sequence[str]) -> str:
    scope = change.reach.scope
    if names:
        whom = listed(names) + _INSTRUMENTS.get(change.instrument or "", "")
    elif change.contract_class or scope:
        whom, scope = _quoted(change.contract_class or scope or ""), change.contract_class and scope
    else:
        whom = "the contracts that the circular covers"
    return _SIDES.get(change.side or "", "") + whom + (f" ({scope})" if scope else "")


def _figure(change: ContractChange, names: Sequence[str]) -> str:
    subject, whom, old, new = subject_of(change), _contracts(change, names), change.old, change.new
    assert new
    thing = f"the {subject} {'on' if change.field.endswith('margin') else 'for'} {whom}"
    is_levy = change.field == "additional_margin" and new.number is not None
    if new.text == "withdrawn":
        return (
            f"the {subject} of {_said(old)} on {whom} is withdrawn." if old and is_levy else f"{thing} ends."
        )
    if change.increment:
        total = f", making {change.total.text} in all" if change.total else ""
        if is_levy:
            return f"a further {subject} of {new.text} applies to {whom}{total}."
        return f"a further {_said(new)} is added to {thing}{total}."
    if is_levy and new.number and not old:
        article = "an" if subject.startswith("a") else "a"
        return f"{article} {subject} of {new.text} applies to {whom}. It comes on top of the usual margins."
    if not old and new.number is None:
        return f"{thing} changes. The new wording is: {_said(new)}"
    if not old:
        return f"{thing} is {_said(new)}."
    # The figure alone does not say whether it is a premium or a discount.
    direction = "changes" if change.field.endswith("premium") else _direction(old, new)
    return f"{thing} {direction} from {_said(old)} to {_said(new)}."


def _direction(old: Value, new: Value) -> str:
    """T+1 to T+2 is no rise, and nor is a figure in another unit."""
    is_alike = unit_key(old.unit) == unit_key(new.unit) and "+" not in new.text
    if old.number is None or new.number is None or not is_alike or old.number == new.number:
        return "changes"
    return "rises" if new.number > old.number else "falls"


def _wording(change: ContractChange, names: Sequence[str]) -> str:
    clause = f"{_PLACES.get(change.part, 'the clause')} {_quoted(change.label)}"
    place = clause + (f" (at {_quoted(change.where)})" if change.where else "")
    whom = _contracts(change, names)
    if not change.new and change.part != "term":
        return f"{'part of ' * bool(change.where)}{place} is removed from the terms of {whom}."
    told = f"{place} {'is added to' if not change.old and change.part == 'clause' else 'changes in'}"
    # A calendar's values are our words about its rows, and not the circular's.
    if change.new and change.part != "calendar" and len(change.new.text) <= _LONGEST_QUOTE:
        return f"{told} the terms of {whom}. It then reads: {_quoted(change.new.text)}"
    return f"{told} the terms of {whom}. The circular has the new wording."


def _said(value: Value) -> str:
    return _quoted(value.text) if value.number is None else " ".join(value.text.split())


def _quoted(text: str) -> str:
    return f"“{' '.join(text.split())}”"
