import pytest
from circdiff.model.quantities import figure_key
from made import BASICS, letter, read

GOLDS = "GOLD GOLDM GOLDGUINEA GOLDPETAL GOLDTEN"


def stated(body, **header):
    return [
        f"{' '.join(one.symbols)} {one.field} {figure_key(one.old) if one.old else '?'} "
        f"> {figure_key(one.new)}"
        for one in read(letter(body, **header)).amendments
    ]


@pytest.mark.parametrize(
    ("sentence", "expected"),
    [
        ("The initial margin on Zinc futures is raised from 4% to 8%.", ["ZINC initial_margin 4% > 8%"]),
        (
            "We have decided to reduce the tender period of Copper from five to three days.",
            ["COPPER tender_period 5day > 3day"],
        ),
        (
            "For Gold Mini contracts the tick size goes up to Rs. 2 from Re. 1.",
            ["GOLDM tick_size 1inr > 2inr"],
        ),
        (
            "The tick size in Lead is revised from 5 paise per kg to 10 paise per kg.",
            ["LEAD tick_size 0.05inr > 0.1inr"],
        ),
        (
            "The tick size in Gold is revised from Re 1 per 10 grams to Rs 2 per 10 grams.",
            ["GOLD tick_size 1inr > 2inr"],
        ),
        ("The market lot of ACME shall be 300 instead of the existing 250.", ["ACME trading_unit 250 > 300"]),
        (
            "Extreme loss margin for Nickel will be 2% as against the present 1%.",
            ["NICKEL extreme_loss_margin 1% > 2%"],
        ),
        (
            "The maximum order size of Guar Seed futures stands revised to 400 MT.",
            ["GUARSEED max_order_size ? > 400000kg"],
        ),
        (
            "The revised strike interval for Silver options shall be Rs 500.",
            ["SILVER strike_interval ? > 500inr"],
        ),
        ("The initial margin of Zinc will be 9% (earlier 7%).", ["ZINC initial_margin 7% > 9%"]),
        ("The present tick size of Re 1 in Zinc is revised to Rs 2.", ["ZINC tick_size 1inr > 2inr"]),
        (
            "The initial margin of Zinc and Lead is revised to 5% and 7% respectively.",
            ["ZINC initial_margin ? > 5%", "LEAD initial_margin ? > 7%"],
        ),
        (
            "The initial margin of Zinc rises from 4% to 5%, while that of Lead remains 4%.",
            ["ZINC initial_margin 4% > 5%"],
        ),
        (
            "The initial margin of all variants of Zinc except Zinc Mini is revised to 5%.",
            ["ZINC initial_margin ? > 5%"],
        ),
        (
            "1. Zinc\n\nThe initial margin is raised to 5%.\n\n2. "
            "Lead\n\nThe initial margin is raised to 7%.",
            ["ZINC initial_margin ? > 5%", "LEAD initial_margin ? > 7%"],
        ),
        ("The margin on Cotton is increased by 2% to 10%.", ["COTTON initial_margin ? > 10%"]),
        (
            "Initial margin in all variants of Gold is hiked from 6% to 7%.",
            [f"{GOLDS} initial_margin 6% > 7%"],
        ),
        (
            "The initial margin of Jeera and Turmeric futures is cut from 12% to 10%.",
            ["JEERA TURMERIC initial_margin 12% > 10%"],
        ),
        (
            "Initial margin is raised for Zinc from 4% to 5% and for Lead from 6% to 7%.",
            ["ZINC initial_margin 4% > 5%", "LEAD initial_margin 6% > 7%"],
        ),
        (
            "Initial margin is raised from 4% to 5% for Zinc and from 6% to 7% for Lead.",
            ["ZINC initial_margin 4% > 5%", "LEAD initial_margin 6% > 7%"],
        ),
        (
            "The initial margin of Zinc and Lead is raised from 4% and 6% to 5% and 7% respectively.",
            ["ZINC initial_margin 4% > 5%", "LEAD initial_margin 6% > 7%"],
        ),
        (
            "In Zinc the initial margin is raised from 4% to 5% and the "
            "tender period is cut from 5 days to 3 days.",
            ["ZINC initial_margin 4% > 5%", "ZINC tender_period 5day > 3day"],
        ),
        (
            "The expiry day of SENSEX weekly contracts is changed from Friday to Tuesday.",
            ["SENSEX last_trading_day Friday > Tuesday"],
        ),
        (
            "The delivery centre for Copper will be Pune instead of Agra.",
            ["COPPER delivery_centre Agra > Pune"],
        ),
        (
            "The delivery centre of Copper is shifted from Agra to Pune with effect from July 1, 2025.",
            ["COPPER delivery_centre Agra > Pune"],
        ),
    ],
)
def test_sentence_states_its_amendments(sentence, expected):
    assert stated(sentence) == expected


@pytest.mark.parametrize(
    "sentence",
    [
        "The revised trading hours are from 9 am to 5 pm.",
        "Trading hours have been revised from 9 am to 5 pm.",
        "The initial margin is revised for contracts from May 2021 to July 2021.",
        "The tender period is extended from June 3, 2025 to June 9, 2025 at our help desk.",
        "The initial margin ranges from 4% to 8%.",
        "The revised price band varies from 3% to 6%.",
        "The initial margin will not be raised from 4% to 8%.",
        "If the initial margin is raised from 4% to 8%, we will write again.",
        "The initial margin was raised from 4% to 6% last winter.",
        "The penalty for a short margin report is raised from 1% to 2%.",
        "The penalty for a breach of the position limit is raised from Rs 100 to Rs 200.",
        "In the mock session the price band of Zinc is widened from 3% to 10%.",
        "Peak margin is raised from 50% to 75%.",
        "The fee is raised from Rs 100 to Rs 200.",
        "The initial margin is revised from 4% to 4%.",
        "The initial margin is increased by 2%.",
        "The initial margin on Zinc is 8%.",
        "The additional margin of 2% on Zinc shall continue.",
        "The lot size is revised so that contract value is within Rs. 5 lakhs to Rs. 10 lakhs.",
    ],
)
def test_look_alike_states_nothing(sentence):
    assert stated(sentence) == []


def test_amendment_takes_its_contracts_and_date_from_the_rest_of_the_letter():
    body = "The tick size is revised to 10 paise.\n\nThis circular shall come into force on July 1, 2025."
    (one,) = read(letter(body, subject="Change to Zinc Mini options")).amendments
    assert (one.symbols, one.instrument, str(one.effective_date), one.source.lines) == (
        ["ZINCMINI"],
        "options",
        "2025-07-01",
        (7, 7),
    )


@pytest.mark.parametrize(
    ("scope", "expected"),
    [
        ("from the March 2026 expiry", (None, "2026-03", None)),
        ("for monthly contracts expiring in March 2026 and thereafter", ("monthly", "2026-03", None)),
        ("after the expiry of December 2025 contracts", (None, "2026-01", None)),
        ("for the March 2026 contract", (None, "2026-03", "2026-03")),
    ],
)
def test_amendment_has_its_scope(scope, expected):
    (one,) = read(letter(f"The lot size of ACME is revised from 50 to 25 {scope}.")).amendments
    assert (one.scope, one.from_expiry, one.to_expiry) == expected


def levies(body):
    return [
        (" ".join(one.symbols), figure_key(one.new), one.side, one.increment, str(one.effective_date))
        for one in read(letter(body)).amendments
        if one.field == "additional_margin"
    ]


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        (
            "An additional margin of 2% on both sides is imposed in Zinc from June "
            "4, 2025, and a further 1% from June 9, 2025.",
            [("ZINC", "2%", "both", False, "2025-06-04"), ("ZINC", "1%", "both", True, "2025-06-09")],
        ),
        (
            "From June 4, 2025 a special margin of 5% will be levied on the long "
            "side of Cotton, and from June 9, 2025 of 8%.",
            [("COTTON", "5%", "long", False, "2025-06-04"), ("COTTON", "8%", "long", False, "2025-06-09")],
        ),
        (
            "Additional margin shall be levied at 3% in Zinc and 1% in Lead effective June 4, 2025.",
            [("ZINC", "3%", None, False, "2025-06-04"), ("LEAD", "1%", None, False, "2025-06-04")],
        ),
        (
            "Additional margin will apply to short positions in Zinc in two steps:\n\na. "
            "1% from June 4, 2025\n\nb. 3% from June 9, 2025",
            [("ZINC", "1%", "short", False, "2025-06-04"), ("ZINC", "3%", "short", False, "2025-06-09")],
        ),
        (
            "A special margin of 5% is levied on Zinc from June 4, 2025 till June 9, 2025.",
            [("ZINC", "5%", None, False, "2025-06-04"), ("ZINC", "0%", None, False, "2025-06-10")],
        ),
        (
            "The additional margin on Zinc is cut to 1% w.e.f. June 4, 2025 "
            "and will be withdrawn w.e.f. June 9, 2025.",
            [("ZINC", "1%", None, False, "2025-06-04"), ("ZINC", "0%", None, False, "2025-06-09")],
        ),
        (
            "Zinc and Lead will attract an additional margin of 2% and 3% respectively from June 4, 2025.",
            [("ZINC", "2%", None, False, "2025-06-04"), ("LEAD", "3%", None, False, "2025-06-04")],
        ),
        (
            "The additional margin of 3% imposed on Gold (all variants) vide circular EXMX/OPS/1/2025 "
            "dated May 5, 2025 is withdrawn w.e.f. June 4, 2025.",
            [(GOLDS, "0%", None, False, "2025-06-04")],
        ),
    ],
)
def test_additional_margin_is_imposed_in_steps_or_withdrawn(body, expected):
    assert levies(body) == expected
    assert read(letter(body)).defers == []


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        (
            "Circular EXMX/OPS/9/2025 dated May 5, 2025 is deferred until further notice.",
            [("deferred", "None")],
        ),
        (
            "See circular no. 9 dated May 5, 2025. Its implementation is postponed to August 1, 2025.",
            [("deferred", "2025-08-01")],
        ),
        (
            "The change in circular EXMX/OPS/9/2025 is deferred from July 1, 2025 to August 1, 2025.",
            [("deferred", "2025-08-01")],
        ),
        ("See circular EXMX/OPS/9/2025. The said circular is kept in abeyance.", [("deferred", "None")]),
        ("Circular EXMX/OPS/9/2025 stands withdrawn.", [("withdrawn", "None")]),
        ("Circular EXMX/OPS/9/2025 is not deferred.", []),
        ("The facility offered vide circular EXMX/OPS/9/2025 is withdrawn.", []),
        ("See circular EXMX/OPS/9/2025. The seminar is postponed.", []),
        ("The member named in circular EXMX/OPS/9/2025 is suspended.", []),
    ],
)
def test_deferral_or_withdrawal(body, expected):
    circular = read(letter(body))
    assert [(one.kind, str(one.until)) for one in circular.deferrals] == expected
    assert circular.defers == ["EXMX/OPS/9/2025"] * len(expected)


@pytest.mark.parametrize(
    "sentence",
    [
        "In circular EXMX/OPS/9/2025 the initial margin printed as 8% should be read as 6%.",
        "Circular EXMX/OPS/9/2025 has the initial margin wrongly shown as 8%. It should be read as 6%.",
        "See circular EXMX/OPS/9/2025. Under Initial Margin, “8%” shall be read as “6%”.",
        "The initial margin in circular EXMX/OPS/9/2025 may please be read as 6% instead of 8%.",
    ],
)
def test_correction(sentence):
    circular = read(letter(sentence))
    assert [(c.circular, c.field, c.old, c.new) for c in circular.corrections] == [
        ("EXMX/OPS/9/2025", "initial_margin", "8%", "6%")
    ]
    assert circular.amendments == []


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        (
            "The specification is modified as to Price Band, Lot Size and Vault Rent.",
            ["daily_price_limit", "trading_unit", "vault_rent"],
        ),
        ("The following clauses are amended:\n\n1. Tick Size\n\n2. Packing", ["tick_size", "packing"]),
        ("The Tick Size clause is revised; other clauses remain, such as Trading Unit.", ["tick_size"]),
        ("The revised specification gives the Tick Size.", []),
    ],
)
def test_announced_clauses(body, expected):
    assert read(letter(f"{body}\n\n{BASICS}Vault Rent\tNil")).announced == expected


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        (
            "Zinc and Zinc Mini May 2026 contracts will be available for trading.",
            ["ZINC 2026-05", "ZINCMINI 2026-05"],
        ),
        (
            "Castor Seed May 2026 and June 2026 futures will be launched.",
            ["CASTORSEED 2026-05", "CASTORSEED 2026-06"],
        ),
        ("These will be available for trading:\n\nSymbol\tExpiry\nTIN\tMay-26", ["TIN 2026-05"]),
        ("At present Zinc May 2026 contracts are available for trading.", []),
        ("Zinc May 2026 contracts were busy.", []),
    ],
)
def test_launches(body, expected):
    assert [f"{one.symbol} {one.expiry}" for one in read(letter(body)).launches] == expected


def test_options_on_futures_are_options():
    (one,) = read(letter("The tick size of options on Zinc futures is revised to 10 paise.")).amendments
    assert (one.symbols, one.instrument) == (["ZINC"], "options")


@pytest.mark.parametrize("marks", [("1", "2"), ("a)", "b)"), ("•", "•")])
def test_list_below_a_sentence_names_its_contracts(marks):
    lead = "We levy an additional margin of 2% on these futures:\nSr. No Commodity\n"
    assert stated(f"{lead}{marks[0]} Zinc\n{marks[1]} Castor Seed") == [
        "ZINC CASTORSEED additional_margin ? > 2%"
    ]


@pytest.mark.parametrize(
    ("sentence", "expected"),
    [
        ("Zinc futures will now attract an initial margin of 9%.", ["ZINC initial_margin ? > 9%"]),
        ("The tick size of Zinc shall henceforth be 10 paise.", ["ZINC tick_size ? > 0.1inr"]),
        ("For the security QX the revised market lot is 400.", ["QX trading_unit ? > 400"]),
        ("Zinc futures will attract an initial margin of 9%, as they do today.", []),
    ],
)
def test_new_value_with_no_word_of_change(sentence, expected):
    assert stated(sentence) == expected


def test_word_glued_to_a_cited_number_is_not_part_of_it():
    assert [one.number for one in read(letter("See EXMX/OPS/7/2025dated May 2, 2025.")).references] == [
        "EXMX/OPS/7/2025"
    ]


def test_every_name_in_a_list_in_small_letters_is_a_contract():
    sentence = "For contracts on copper, zinc, tin and castor seed, the initial margin rises from 4% to 6%."
    assert stated(sentence) == ["COPPER ZINC TIN CASTORSEED initial_margin 4% > 6%"]


def test_what_was_done_in_an_earlier_year_is_no_change():
    assert stated("In March 2019, the Exchange revised the tick size of Zinc to 5 paise.") == []


@pytest.mark.parametrize(
    "sentence",
    [
        "We extend the implementation date of that circular to August 1, 2025.",
        "The effective date of circular EXMX/OPS/7/2025 is extended to August 1, 2025.",
    ],
)
def test_later_implementation_date_is_a_deferral(sentence):
    circular = read(letter(f"Circular EXMX/OPS/7/2025 was to take effect from July 1, 2025. {sentence}"))
    assert [(one.circular, str(one.until)) for one in circular.deferrals] == [
        ("EXMX/OPS/7/2025", "2025-08-01")
    ]
    assert str(circular.effective_date) != "2025-07-01"


def test_hours_that_move_for_a_season_change_on_its_first_day():
    body = "The closing time for Tin is extended from 5 pm to 6 pm from March 3, 2031 up to June 6, 2031."
    (one,) = read(letter(f"This circular is effective from March 1, 2031.\n\n{body}")).amendments
    assert (one.new.text, str(one.effective_date)) == ("6 pm", "2031-03-03")


def test_a_scheme_of_strikes_is_one_value():
    body = "The strike scheme of Tin options is revised from 8-1-8 to 12-1-12 from March 3, 2031."
    (one,) = read(letter(body)).amendments
    assert (one.field, one.old.text, one.new.text) == ("strikes", "8-1-8", "12-1-12")
