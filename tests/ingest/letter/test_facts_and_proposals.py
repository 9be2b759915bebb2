"""A new value finds its clause, contracts, old value and day, wherever the letter puts them."""

import pytest
from made import letter, read


def stated(body, subject="Update for members"):
    return [
        f"{' '.join(one.symbols) or one.contract_class} {one.field} "
        f"{one.old.text if one.old else '?'} > {one.new.text}"
        + (f" on {one.effective_date:%d %b}" if one.effective_date else "")
        for one in read(letter(body, subject)).amendments
    ]


PROSE = {
    "a ticker in brackets": (
        "For Black Pepper (PEPR) the margin goes to 9% from 7%. The tick size of Black Pepper "
        "is cut to Rs 5.",
        ["PEPR initial_margin 7% > 9%", "PEPR tick_size ? > Rs 5"],
    ),
    "the close of the day before": (
        "The tick size of Tin futures is cut from Rs 5 to Rs 1.\n\nThis takes effect from July 7, 2025, "
        "i.e. open contracts will be revised on July 4, 2025 (EOD).",
        ["TIN tick_size Rs 5 > Rs 1 on 07 Jul"],
    ),
    "a later day for the contracts that are running": (
        "The lot size of Tin futures is revised from 5 MT to 1 MT.\n\nThis is effective for new contracts "
        "from July 7, 2025.\n\nExisting Tin contracts shall be moved to the new lot size on August 4, 2025.",
        ["TIN trading_unit 5 MT > 1 MT on 07 Jul"],
    ),
    "a name with a number": (
        "Example 30 options: the exposure margin, now 2% of value, will be 3% from July 1, 2025.",
        ["EXAMPLE30 extreme_loss_margin 2% > 3% on 01 Jul"],
    ),
    "a name in small letters": (
        "The price limits of tin and bitumen futures are adjusted to 11%.",
        ["TIN BITUMEN daily_price_limit ? > 11%"],
    ),
    "a class of contracts": (
        "The exposure margin on all stock futures is raised from 3% to 5%.",
        ["all stock futures extreme_loss_margin 3% > 5%"],
    ),
    "a clause that the vocabulary lacks": (
        "The maintenance margin of Zinc is raised from 3% to 5%.",
        ["ZINC maintenance_margin 3% > 5%"],
    ),
    "words, lakh and crore": (
        "The client level limit of Zinc is raised from two lakh MT to 2.5 lakh MT.",
        ["ZINC position_limit two lakh MT > 2.5 lakh MT"],
    ),
    "two days in one sentence": (
        "The margin on Zinc rises to 6% from July 1, 2025 and that on Lead to 7% from July 8, 2025.",
        ["ZINC initial_margin ? > 6% on 01 Jul", "LEAD initial_margin ? > 7% on 08 Jul"],
    ),
    "a day with no year": (
        "Starting Monday, 7 July, the margin on Zinc goes from 4% to 6%.",
        ["ZINC initial_margin 4% > 6% on 07 Jul"],
    ),
    "the same day": (
        "The margin on Zinc is raised to 6% w.e.f. July 1, 2025. From that date its tick size "
        "is cut to 5 paise.",
        ["ZINC initial_margin ? > 6% on 01 Jul", "ZINC tick_size ? > 5 paise on 01 Jul"],
    ),
    "a day for each clause": (
        "The margin on Zinc is raised to 6%.\n\nThe tick size of Lead is cut to 5 "
        "paise.\n\nThe new tick size "
        "is effective July 8, 2025, while the new margin is effective July 1, 2025.",
        ["ZINC initial_margin ? > 6% on 01 Jul", "LEAD tick_size ? > 5 paise on 08 Jul"],
    ),
    "an old value in a sentence of its own": (
        "At present the position limit of Zinc is 500 MT. It will be reduced to 400 MT.",
        ["ZINC position_limit 500 MT > 400 MT"],
    ),
    "they, for what the sentence before recalled": (
        "Zinc and Lead moved sharply last month. They shall carry a special margin of 4% and 6% respectively "
        "from July 1, 2025.",
        ["ZINC additional_margin ? > 4% on 01 Jul", "LEAD additional_margin ? > 6% on 01 Jul"],
    ),
    "a levy that ends in steps": (
        "The special margin of 10% on Zinc will go in two phases. It is cut to 5% from July "
        "1, 2025 and shall "
        "stand withdrawn from July 8, 2025.",
        ["ZINC additional_margin 10% > 5% on 01 Jul", "ZINC additional_margin 5% > withdrawn on 08 Jul"],
    ),
    "a levy that will not apply": (
        "The special margin of 2% on Zinc shall not be applicable with effect from July 1, 2025.",
        ["ZINC additional_margin 2% > withdrawn on 01 Jul"],
    ),
    "a list below a lead-in": (
        "From July 1, 2025 a special margin will be levied as follows:\n\n- Zinc: 4.5%\n- Lead: 2%",
        ["ZINC additional_margin ? > 4.5% on 01 Jul", "LEAD additional_margin ? > 2% on 01 Jul"],
    ),
    "a change that is extended": (
        "The margin on Zinc goes up from 6% to 8%. The same applies to Zinc Mini.",
        ["ZINC ZINCMINI initial_margin 6% > 8%"],
    ),
    "a closing time": (
        "Trading in Zinc will close at 9:00 p.m. instead of 5:00 p.m. The market will still "
        "open at 9:00 a.m.",
        ["ZINC trading_session 5:00 p.m. > 9:00 p.m."],
    ),
    "a weekday in an aside": (
        "Weekly options on ACME, which now expire on Thursday, will expire on Tuesday.",
        ["ACME last_trading_day Thursday > Tuesday"],
    ),
    "a place, which is no contract": (
        "Zinc futures are revised. The location discount for Agra, presently Rs 120, is cut to Rs 75.",
        ["ZINC location_premium Rs 120 > Rs 75"],
    ),
    "a list with a head and serial numbers": (
        "A special margin of 4% on the commodity below is withdrawn from July 1, 2025:\n"
        "Sr. No Commodity\n1 Nickel\n2 Tin",
        ["NICKEL TIN additional_margin 4% > withdrawn on 01 Jul"],
    ),
    "two clauses with one value": (
        "An initial margin / short option minimum margin of 30% shall be levied on Tin from July 1, 2025.",
        ["TIN initial_margin ? > 30% on 01 Jul", "TIN short_option_margin ? > 30% on 01 Jul"],
    ),
    "an old value that becomes a new one": (
        "The market lot of 450 for ACME shall become 675 from July 1, 2025.",
        ["ACME trading_unit 450 > 675 on 01 Jul"],
    ),
    "a difference and then its total": (
        "The existing special margin of 5% on Zinc is increased by 3%. The total special margin will be 8%.",
        ["ZINC additional_margin 5% > 8%"],
    ),
    "a day that only parts the expiries": (
        "The lot size of ACME will change from 75 to 65 for contracts expiring after June 30, 2025.",
        ["ACME trading_unit 75 > 65"],
    ),
    "a moved expiry, whose days are no effective date": (
        "The expiry date of ACME futures is advanced from June 26, 2025 to June 25, 2025.",
        ["ACME last_trading_day June 26, 2025 > June 25, 2025"],
    ),
    "a centre that is added": (
        "Agra is added as a delivery point for Zinc futures.",
        ["ZINC additional_delivery_centres ? > Agra"],
    ),
    "a levy that is recalled and withdrawn": (
        "The special margin of 1% imposed on Tin has done its work and will be withdrawn from July 1, 2025.",
        ["TIN additional_margin 1% > withdrawn on 01 Jul"],
    ),
    "a size that is another clause": (
        "The tick size of Tin is cut to Re 1. The block trade size in Tin will be 250 instead of 400.",
        ["TIN tick_size ? > Re 1", "TIN block_trade_size 400 > 250"],
    ),
    "paragraphs with bare numbers": (
        "1  Supply has been tight for some weeks, and prices have moved a good deal in\n   that time.\n\n"
        "2  An ad hoc margin of 6% will therefore be collected on Zinc futures, with\n"
        "   effect from July 1, 2025.",
        ["ZINC additional_margin ? > 6% on 01 Jul"],
    ),
    "a purpose, which keeps nothing": (
        "To keep risk in check, the margin on Zinc is raised to 9%, with its price limit unchanged.",
        ["ZINC initial_margin ? > 9%"],
    ),
}

TABLES = {
    "new values with no old column": (
        "These quantity freeze limits apply from July 1, 2025:\n\nSymbol\tLot Size\tQuantity "
        "Freeze\nACME\t50\t1800",
        ["ACME max_order_size ? > 1800 on 01 Jul"],
    ),
    "a column for each clause": (
        "The revised margins are below:\n\nCommodity\tInitial Margin (%)\tMPOR (days)\nZinc\t8\t3",
        ["ZINC initial_margin ? > 8%", "ZINC margin_period_of_risk ? > 3 days"],
    ),
    "a column for each contract": (
        "Terms are revised as below:\n\nParameter\tZinc\tLead\nInitial Margin\t8%\t9%",
        ["ZINC initial_margin ? > 8%", "LEAD initial_margin ? > 9%"],
    ),
    "two new columns": (
        "Performance bonds change as below:\n\nCode\tCurrent Initial\tCurrent Maintenance\tNew Initial\t"
        "New Maintenance\nQT\t$110\t$100\t$220\t$200",
        ["QT initial_margin $110 > $220", "QT maintenance_margin $100 > $200"],
    ),
    "dated steps": (
        "An additional margin is levied as below:\n\nCommodity\tExisting\tFrom July 1, "
        "2025\tFrom July 8, 2025\n"
        "Zinc\tNil\t2%\t4%",
        ["ZINC additional_margin Nil > 2% on 01 Jul", "ZINC additional_margin 2% > 4% on 08 Jul"],
    ),
    "now and then": (
        "Product\tWhat changes\tNow\tFrom 7 July\nExample Bank\tStrike interval\t100 points\t200 points",
        ["EXAMPLEBANK strike_interval 100 points > 200 points on 07 Jul"],
    ),
    "from and to": (
        "Price bands change as below:\n\nSymbol\tFrom (%)\tTo (%)\nACME\t20\t10",
        ["ACME daily_price_limit 20% > 10%"],
    ),
    "a discount with its sign": (
        "The location premium of Zinc is revised as below:\n\nCentre\tExisting\tRevised\nAgra\t15\t-20",
        ["ZINC location_premium 15 > -20"],
    ),
    "revised parameters that the letter does not name": (
        "The revised parameters below govern from July 1, 2025.\n\n"
        "Commodity\tTick Size (Rs. per kg)\tDaily Price Limit (%)\nZinc\t0.10\t5",
        ["ZINC tick_size ? > Rs 0.10 on 01 Jul", "ZINC daily_price_limit ? > 5% on 01 Jul"],
    ),
    "both values in one cell": (
        "Margins are revised as below:\n\nCommodity\tInitial Margin\nZinc\t6% (earlier 4%)",
        ["ZINC initial_margin 4% > 6%"],
    ),
    "clauses that lost their columns": (
        "Zinc futures change as below.\n\nSr. No. Parameter Existing Revised\n1 Trading unit 5 MT 3 MT\n"
        "2 Delivery centre Agra Pune\n3 Moisture 9% max 8% max",
        ["ZINC trading_unit 5 MT > 3 MT", "ZINC delivery_centre Agra > Pune", "ZINC quality 9% max > 8% max"],
    ),
}


@pytest.mark.parametrize("kind", [*PROSE, *TABLES])
def test_change_is_assembled(kind):
    body, expected = (PROSE | TABLES)[kind]
    assert stated(body) == expected


def test_levy_on_top_of_another_has_the_old_rate_and_the_total():
    body = "A further special margin of 6% is levied on Zinc, over and above the existing 4%, making it 10%."
    (one,) = read(letter(body)).amendments
    assert (one.old.text, one.new.text, one.total.text, one.increment) == ("4%", "6%", "10%", True)


def test_row_whose_cells_cannot_be_told_apart_is_alone_in_doubt():
    rows = (
        "Parameter Existing Revised\nTrading unit 5 MT 3 MT\nDelivery centre Agra Navi "
        "Mumbai\nTick size Re 1 Rs 2"
    )
    circular = read(letter(rows, "Changes to Zinc futures"))
    assert [one.field for one in circular.amendments] == ["trading_unit", "tick_size"]
    assert [one.field for one in circular.proposals] == ["delivery_centre"]


def test_running_contracts_keep_the_old_term_until_the_first_expiry_with_the_new():
    body = (
        "The lot size of ACME is revised from 25 to 75. Existing contracts will continue with "
        "the old lot.\n\n"
        "Symbol\tExpiry Date\tRemarks\nACME\t28-Aug-2025\tLast monthly expiry with the existing lot\n"
        "ACME\t25-Sep-2025\tFirst monthly expiry with the revised lot"
    )
    (one,) = read(letter(body)).amendments
    assert (one.new_contracts_only, one.from_expiry) == (True, "2025-09")


def test_new_product_is_launched_with_no_month_and_its_terms_are_no_change():
    body = (
        'Example Metals Exchange Limited ("EME") will list Cobalt Sulphate Futures (CSF) on July 7, 2025. '
        "The tick size will be Rs 5.\n\nSalient features\n\nTrading Unit\t1 MT\nTick Size\tRs "
        "5\nDelivery Centre\tAgra"
    )
    circular = read(letter(body, "Launch of Cobalt Sulphate Futures"))
    assert [(one.symbol, one.expiry, str(one.first_day)) for one in circular.launches] == [
        ("CSF", "", "2025-07-07")
    ]
    assert ([one.symbol for one in circular.specs], circular.amendments) == (["CSF"], [])


def test_second_levy_that_is_further_levied_comes_on_top():
    body = (
        "A special margin of 4.5% shall be levied on Zinc from July 1, 2025. Further, a special margin of "
        "2.5% shall be levied on Zinc from July 8, 2025."
    )
    assert [one.increment for one in read(letter(body)).amendments] == [False, True]


@pytest.mark.parametrize(
    ("standing", "olds"),
    [
        ("The existing lot sizes of Lead and Tin are 6 MT and 5 MT respectively.", ["5 MT", "6 MT"]),
        (
            "Currently the lot sizes of Tin, Zinc and Lead are 5 MT, 9 MT and 6 MT respectively.",
            ["5 MT", "6 MT"],
        ),
        ("The existing lot sizes of Tin, Zinc and Lead are 5 MT and 6 MT respectively.", [None, None]),
        ("The existing lot sizes of Zinc and Copper are 5 MT and 6 MT respectively.", [None, None]),
    ],
)
def test_old_values_in_a_list_of_their_own_go_to_the_contracts_in_its_order(standing, olds):
    body = f"The lot sizes of Tin and Lead futures are revised to 2 MT and 3 MT respectively. {standing}"
    assert [one.old and one.old.text for one in read(letter(body)).amendments] == olds
