"""A margin or lot change at a price, per lot, with each step of the sum."""

from decimal import Decimal, localcontext

from ...model.base import Value, plain
from ...model.clients import PerLot
from ...model.dates import spoken
from ...model.quantities import figure_key
from .amounts import in_figures, rounded
from .lot_changes import LotChange, Rates
from .sentences import reach_told

_SIDES = {"long": ", long side", "short": ", short side", "both": ", each side"}
_MINIMUM = "This margin is a minimum. The margin charged can be higher, and can change by another amount."
# Enough that the largest lot at the highest price loses no digit.
_DIGITS = 80


def per_lot(one: LotChange, price: Decimal, currency: str | None) -> PerLot:
    """Each line is rounded to the hundredth, and the next is worked from it, so that the sums add up."""
    with localcontext(prec=_DIGITS):
        sheet = _Sheet(one, price, currency)
        return sheet.margin(one.rates) if one.rates else sheet.value()


class _Sheet:
    def __init__(self, one: LotChange, price: Decimal, currency: str | None) -> None:
        self._one, self._price, self._currency = one, price, currency
        self._lines: list[str] = []
        self._at = f"at {self._money(price)} {one.quotation.for_each}"
        self._is_one_lot = figure_key(one.old_lot) == figure_key(one.new_lot)
        self._old_lot, self._new_lot = _size(one.old_lot), _size(one.new_lot)

    def value(self) -> PerLot:
        before, after = self._values()
        difference = self._difference(before, after)
        words = f"A lot of {self._new_lot} in place of {self._old_lot} {self._at} is worth "
        return self._sum("Value of a lot", before, after, difference, words + self._more(difference))

    def margin(self, rates: Rates) -> PerLot:
        what = rates.name[:1].upper() + rates.name[1:] + _SIDES.get(rates.side or "", "")
        new = f"{plain(rates.new)}%"
        if rates.old is None:
            amount = self._share("Margin", rates.new, self._worth("One lot", self._one.new_lot))
            words = f"{new} on {self._new_lot} {self._at} is "
            if rates.is_further:
                return self._sum(what, None, None, amount, f"A further {words}{self._more(amount)}")
            return self._sum(what, None, amount, None, f"{words}{self._money(amount)}")
        was, now = self._values()
        before, after = self._share("Before", rates.old, was), self._share("After", rates.new, now)
        difference, old = self._difference(before, after), f"{plain(rates.old)}%"
        moved = f"{old} to {new}" if self._is_one_lot else f"{old} on {self._old_lot} to {new}"
        words = f"{moved} on {self._new_lot} {self._at} is {self._more(difference)}"
        return self._sum(what, before, after, difference, words)

    def _values(self) -> tuple[Decimal, Decimal]:
        if self._is_one_lot:
            value = self._worth("One lot", self._one.new_lot)
            return value, value
        return self._worth("Old lot", self._one.old_lot), self._worth("New lot", self._one.new_lot)

    def _worth(self, name: str, lot: Value) -> Decimal:
        per = self._one.quotation.per
        assert lot.number and per.number
        count = lot.number / per.number
        value = rounded(self._price * lot.number / per.number)
        price = f"{self._money(self._price)} {self._one.quotation.for_each}"
        if _size(lot).lower().replace(",", "").startswith(f"{plain(count)} ") and per.text.startswith("1 "):
            self._lines.append(f"{name}: {_size(lot)} × {price} = {self._money(value)}")
        else:
            times = f"{Decimal(plain(round(count, 6))):,f}" + ("" if count == round(count, 6) else "…")
            self._lines.append(
                f"{name}: {_size(lot)} ÷ {per.text} = {times}, and {times} × {self._money(self._price)} "
                f"= {self._money(value)}"
            )
        return value

    def _share(self, name: str, rate: Decimal, value: Decimal) -> Decimal:
        amount = rounded(value * rate / 100)
        self._lines.append(f"{name}: {plain(rate)}% × {self._money(value)} = {self._money(amount)}")
        return amount

    def _difference(self, before: Decimal, after: Decimal) -> Decimal:
        low, high = sorted([before, after])
        self._lines.append(
            f"Difference: {self._money(high)} − {self._money(low)} = {self._money(high - low)}"
        )
        return after - before

    def _more(self, difference: Decimal) -> str:
        if not difference:
            return "the same as before"
        return f"{self._money(abs(difference))} {'more' if difference > 0 else 'less'}"

    def _money(self, amount: Decimal) -> str:
        return in_figures(amount, self._currency)

    def _sum(
        self, what: str, before: Decimal | None, after: Decimal | None, difference: Decimal | None, words: str
    ) -> PerLot:
        change, rates = self._one.change, self._one.rates
        day = None if change.reach.date_assumed else change.reach.day
        is_minimum = bool(rates and rates.is_minimum)
        scope = f" ({change.reach.scope})" if change.reach.scope else ""
        return PerLot(
            what=what + scope + (f", from {spoken(day)}" if day else ""),
            field=change.field,
            effective_date=day,
            before=before,
            after=after,
            difference=difference,
            is_minimum=is_minimum,
            words=f"{words}.",
            working=self._lines,
            notes=[*([_MINIMUM] if is_minimum else []), *reach_told(change.reach), *self._one.notes],
        )


def _size(lot: Value) -> str:
    return " ".join(lot.text.split()) + ("" if lot.unit else " units")
