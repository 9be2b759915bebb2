from decimal import Decimal

import pytest
from circdiff.model.errors import CircdiffError
from circdiff.reports.clients.amounts import in_figures, read_price


@pytest.mark.parametrize(
    "typed", ["47000", "47,000", "Rs 47,000", " rs.47,000.00 ", "₹47,000/-", "INR 47000"]
)
def test_price_is_read_however_it_is_written(typed):
    assert read_price(typed, "INR") == (47000, "INR")


@pytest.mark.parametrize(
    "typed",
    ["-5", "0", "0.00", "dear", "1e999", "NaN", "Infinity", "47,00", "4,7", "1.2.3", "4 5", "٤٧", " "],
)
def test_what_is_no_price_is_refused(typed):
    with pytest.raises(CircdiffError, match="is not a price"):
        read_price(typed, "INR")


@pytest.mark.parametrize("typed", ["9" * 400, "0." + "0" * 30 + "1"])
def test_price_with_too_many_digits_is_refused(typed):
    with pytest.raises(CircdiffError, match="at most 10 digits"):
        read_price(typed, None)


def test_price_in_another_currency_is_refused_and_one_is_taken_where_none_is_known():
    with pytest.raises(CircdiffError, match="typed in USD, but this contract is quoted in INR"):
        read_price("$70", "INR")
    assert read_price("$70", None) == (70, "USD")


@pytest.mark.parametrize(
    ("amount", "currency", "written"),
    [
        ("999", "INR", "Rs 999"),
        ("141000000.5", "INR", "Rs 14,10,00,000.50"),
        ("1410000.00", "USD", "USD 1,410,000"),
        ("83.2525", None, "83.2525"),
    ],
)
def test_rupees_are_grouped_in_lakhs_and_other_money_in_thousands(amount, currency, written):
    assert in_figures(Decimal(amount), currency) == written
