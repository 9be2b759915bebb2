import pytest
from circdiff.model.errors import NotHeldError
from circdiff.service.clients.money import in_money, priced_matters
from filed import file, notice, start


def terms(lot="30 kg", quoted="1 kg", tick="Re. 1", margin="Minimum 4%", month=1):
    rows = {"Symbol": "TIN", "Trading Unit": lot, "Quotation/Base Value": quoted, "Tick Size": tick}
    rows |= {"Initial Margin": margin, "Extreme Loss Margin": "1%", "Delivery Logic": "Compulsory"}
    table = "\n".join(f"{label}\t{text}" for label, text in rows.items() if text)
    return notice(month, f"These terms apply {start(month)}.\n\n{table}")


RAISED = notice(2, f"The initial margin of Tin futures is revised from 4% to 8% {start(2)}.")


def sums(archive, price="47,000", month=2):
    return in_money(archive, f"EXMX/OPS/{month}/2025", "tin", price).sums


def said(archive, price="47,000", month=2):
    return [one.words for one in sums(archive, price, month)]


def test_margin_is_worked_out_line_by_line_and_called_a_minimum(archive):
    file(archive, terms(), RAISED)
    (one,) = sums(archive)
    assert one.words == "4% to 8% on 30 kg at Rs 47,000 a kg is Rs 56,400 more."
    assert one.working == [
        "One lot: 30 kg × Rs 47,000 a kg = Rs 14,10,000",
        "Before: 4% × Rs 14,10,000 = Rs 56,400",
        "After: 8% × Rs 14,10,000 = Rs 1,12,800",
        "Difference: Rs 1,12,800 − Rs 56,400 = Rs 56,400",
    ]
    assert (one.is_minimum, "is a minimum" in one.notes[0]) == (True, True)


@pytest.mark.parametrize(
    ("lot", "quoted", "tick", "price", "words"),
    [
        ("1 kg", "10 grams", "Re. 1", "72,000", "1 kg at Rs 72,000 per 10 grams is Rs 2,88,000"),
        ("5 MT", "Rs. per kg", "5 paise", "250.50", "5 MT at Rs 250.50 a kg is Rs 50,100"),
        ("100 barrels", "US$ per bbl", "0.01", "70", "100 barrels at USD 70 a bbl is USD 280"),
        ("1,250 mmBtu", "Rs. per mmBtu", "10 paise", "300", "1,250 mmBtu at Rs 300 per mmBtu is Rs 15,000"),
        ("75", "", "Rs. 0.05", "24,000", "75 units at Rs 24,000 a unit is Rs 72,000"),
    ],
)
def test_lot_is_brought_to_the_unit_and_currency_of_the_price(archive, lot, quoted, tick, price, words):
    file(archive, terms(lot, quoted, tick), RAISED)
    assert said(archive, price) == [f"4% to 8% on {words} more."]


@pytest.mark.parametrize(
    "held",
    [
        [],
        [terms(quoted="")],
        [terms("25 bales", "Rs. per candy")],
        [terms("30", "10 grams")],
        [terms("5,000 bushels", "US cents per bushel")],
        [terms(month=3)],
    ],
)
def test_nothing_is_said_where_the_lot_or_the_unit_is_unknown_or_does_not_convert(archive, held):
    file(archive, *held, RAISED)
    key = "EXMX/OPS/2/2025"
    assert priced_matters(archive, key, archive.report(key)) == {}
    with pytest.raises(NotHeldError, match="can be put in money"):
        sums(archive)


def test_old_rate_comes_from_the_terms_and_without_one_nothing_is_said(archive):
    stated = f"The {{}} of Tin futures shall be revised to 2.5% {start(2)}."
    file(
        archive,
        terms(),
        notice(2, f"{stated.format('extreme loss margin')}\n\n{stated.format('delivery period margin')}"),
    )
    assert len(archive.report("EXMX/OPS/2/2025").amendments) == 2
    assert said(archive, "1000") == ["1% to 2.5% on 30 kg at Rs 1,000 a kg is Rs 450 more."]


def test_lot_is_the_one_in_force_on_the_day_of_the_change(archive):
    file(archive, terms(), RAISED, terms("5 kg", margin="8%", month=3))
    assert "on 30 kg" in said(archive)[0]


def test_levy_is_an_amount_then_a_step_then_a_withdrawal(archive):
    levy = (
        f"An additional margin of 2% is imposed on long positions in Tin futures {start(2)}, "
        f"and a further 1% {start(3)}."
    )
    ended = f"The additional margin on Tin futures is withdrawn {start(4)}."
    file(archive, terms(), notice(2, levy), notice(4, ended))
    assert [(one.what, one.words) for one in (*sums(archive, "1000"), *sums(archive, "1000", 4))] == [
        ("Additional margin, long side, from 10 February 2025", "2% on 30 kg at Rs 1,000 a kg is Rs 600."),
        (
            "Additional margin, long side, from 10 March 2025",
            "2% to 3% on 30 kg at Rs 1,000 a kg is Rs 300 more.",
        ),
        (
            "Additional margin, long side, from 10 April 2025",
            "3% to 0% on 30 kg at Rs 1,000 a kg is Rs 900 less.",
        ),
    ]


def test_new_lot_gives_its_value_and_its_margin(archive):
    file(archive, terms(), terms("10 kg", month=2))
    assert said(archive, "1000") == [
        "A lot of 10 kg in place of 30 kg at Rs 1,000 a kg is worth Rs 20,000 less.",
        "4% on 30 kg to 4% on 10 kg at Rs 1,000 a kg is Rs 800 less.",
    ]


def test_lot_and_margin_that_change_together_make_one_sum(archive):
    file(archive, terms(), terms("10 kg", margin="Minimum 8%", month=2))
    assert [(one.before, one.after) for one in sums(archive, "1000")] == [(30000, 10000), (1200, 800)]


def test_deferred_change_is_not_put_in_money(archive):
    file(archive, terms(), RAISED, notice(2, "Circular EXMX/OPS/2/2025 is withdrawn.", "EXMX/RISK"))
    with pytest.raises(NotHeldError):
        sums(archive)


def test_real_silver_and_index_lots(archive, real):
    for name in (
        "text/mcx-2019-504-silver.txt",
        "text/mcx-2020-501-bundle.txt",
        "public/nse-64625-lot-size.pdf",
    ):
        file(archive, (real / name).read_bytes(), name=name)
    (silver,) = in_money(archive, "MCX/TRD/346/2020", "SILVER", "Rs 47,000").sums
    (nifty,) = in_money(archive, "NSE/FAOP/64625", "NIFTY", "24,000").sums
    assert silver.words == "4% to 8% on 30 kg at Rs 47,000 a kg is Rs 56,400 more."
    assert (nifty.before, nifty.after) == (600000, 1800000)
