"""A price as a person types it, and sums of money as their currency writes them."""

import re
from decimal import ROUND_HALF_UP, Decimal

from ...model.base import plain
from ...model.errors import CircdiffError
from ...model.quantities import any_of
from ...model.units import CURRENCY_SIGNS

_GROUPED = r"[0-9]{1,3}(?:,[0-9]{2})*(?:,[0-9]{3})+"
_PRICE = re.compile(
    rf"(?:(?P<sign>{any_of(CURRENCY_SIGNS)})\.?\s*)?(?P<digits>(?:{_GROUPED}|[0-9]+)(?:\.[0-9]+)?)\s*(?:/-)?",
    re.IGNORECASE | re.ASCII,
)
_SIGNS = {sign.replace(" ", ""): code for sign, code in CURRENCY_SIGNS.items()}
_HIGHEST_PRICE = 10**10
_MOST_DECIMALS = 6
_HUNDREDTH = Decimal("0.01")


def read_price(typed: str, currency: str | None) -> tuple[Decimal, str | None]:
    """The price, and its currency. Raises CircdiffError unless it is a plain amount in `currency`."""
    found = _PRICE.fullmatch(" ".join(typed.split()))
    if not found or not (price := Decimal(found["digits"].replace(",", ""))):
        raise CircdiffError(
            f"“{typed[:40]}” is not a price. Type a number above zero, such as 47,000 or 212.50"
        )
    if price >= _HIGHEST_PRICE or len(found["digits"].partition(".")[2]) > _MOST_DECIMALS:
        raise CircdiffError(f"a price has at most 10 digits before the point, and {_MOST_DECIMALS} after it")
    typed_in = _SIGNS.get("".join((found["sign"] or "").lower().split()))
    if typed_in and currency and typed_in != currency:
        raise CircdiffError(f"the price was typed in {typed_in}, but this contract is quoted in {currency}")
    return price, currency or typed_in


def rounded(amount: Decimal) -> Decimal:
    return amount.quantize(_HUNDREDTH, ROUND_HALF_UP)


def in_figures(amount: Decimal, currency: str | None) -> str:
    """Rs 14,10,000 and USD 1,410,000.50. No digit is dropped."""
    whole, _, part = plain(amount).partition(".")
    is_rupees = currency == "INR"
    whole = re.sub(r"(?<=\d)(?=(?:\d\d)*\d{3}$)", ",", whole) if is_rupees else f"{int(whole):,}"
    digits = whole + (f".{part:0<2}" if part else "")
    return f"{currency_sign(currency)} {digits}".strip()


def currency_sign(currency: str | None) -> str:
    return "Rs" if currency == "INR" else currency or ""
