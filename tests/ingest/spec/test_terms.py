import pytest
from circdiff.ingest.spec.terms import _TERMS_BY_CLAUSE
from circdiff.model.vocabulary import default_vocabulary, vocabulary_with
from made import BASICS, codes, letter, read, terms

EXAMPLES = [
    ("Market Lot", "75", {"size": "75"}),
    ("Contract Unit", "1,000 barrels", {"size": "1000barrel"}),
    ("Unit of Trading", "20 drums", {"size": "20drums"}),
    ("Quotation/Base Value", "Rs. per 10 grams", {"size": "0.01kg"}),
    ("Quotation", "Rs per quintal", {"size": "100kg"}),
    ("Minimum Price Fluctuation", "$0.01 per barrel = $10.00", {"amount": "0.01usd", "per": "1barrel"}),
    ("Tick Size", "0.25 paise or INR 0.0025", {"amount": "0.0025inr"}),
    ("Delivery Unit", "2 MT (+/- 5%)", {"size": "2000kg", "tolerance": "5%"}),
    ("Price Band", "10% of the base price", {"initial": "10%"}),
    (
        "Daily Price Limit",
        "Starts at 2%, is relaxed up to 5%, and 30 minutes later is relaxed to 8%; then in steps of 1%.",
        {"initial": "2%", "relaxed": "5%", "maximum": "8%", "cooling_off": "30minute", "step": "1%"},
    ),
    ("Initial Margin", "99% VaR, subject to a floor of six per cent", {"minimum": "6%"}),
    ("Delivery Margin", "The greater of 2% + 4 day 99% VaR and 30%", {"minimum": "30%"}),
    (
        "Position Limits",
        "Member-wise: 9,000 MT or 15%. Client-wise: 900 MT. Near month: member 2 lakh kg; client 20 MT",
        {
            "member": "9000000kg",
            "member_share": "15%",
            "client": "900000kg",
            "member_near_month": "200000kg",
            "client_near_month": "20000kg",
        },
    ),
    (
        "Position Limit",
        "40 lots for a client and 400 lots for a member",
        {"client": "40lot", "member": "400lot"},
    ),
    ("Tender Period", "The last three working days", {"days": "3day"}),
    ("Quality", "916 fineness", {"purity": "916"}),
    (
        "Strikes",
        "12 in-the-money, 12 out-of-the-money and 1 at-the-money",
        {"in_the_money": "12", "out_of_the_money": "12", "at_the_money": "1"},
    ),
    ("Strike Price Intervals", "Rs. 250", {"amount": "250inr"}),
    ("Delivery Allocation", "Funds pay-in is on E+2", {"pay_in": "2day"}),
    ("Maximum Order Size", "50 MT", {"size": "50000kg"}),
    ("Extreme Loss Margin", "Minimum 1%", {"minimum": "1%"}),
]


@pytest.mark.parametrize(("label", "text", "expected"), EXAMPLES)
def test_clause_gives_its_terms(label, text, expected):
    assert terms(label, text) == expected


@pytest.mark.parametrize("text", ["Minimum 1O% or else 2%", "Minimum 4.5.6%", "Minimum ?%"])
def test_figure_that_cannot_be_read_gives_no_term_and_a_warning(text):
    circular = read(f"{BASICS}Initial Margin\t{text}")
    assert circular.specs[0].fields["initial_margin"].terms == {}
    assert codes(circular) == ["unread_figure"]


def test_options_are_told_from_their_futures():
    text = (
        f"Contract Specifications of Tin\n\n{BASICS}\nContract Specifications "
        f"of Tin Options\n\n{BASICS}Option Type\tEuropean"
    )
    assert [(spec.symbol, spec.instrument) for spec in read(letter(text)).specs] == [
        ("TIN", "futures"),
        ("TIN", "options"),
    ]


@pytest.mark.parametrize("head", ["Symbol\tGOLD\tGOLDM", "Parameter\tGold\tGold Mini"])
def test_table_with_a_column_for_each_contract_gives_a_specification_each(head):
    specs = read(
        f"{head}\nTrading Unit\t1 kg\t100 grams\nMaximum Order Size\t9 kg\t8 kg\nInitial Margin\t6%\t"
    ).specs
    assert [(s.symbol, s.fields["trading_unit"].text, s.fields["initial_margin"].text) for s in specs] == [
        ("GOLD", "1 kg", "6%"),
        ("GOLDM", "100 grams", "6%"),
    ]


def test_letter_that_goes_on_below_its_specification_is_no_footnote():
    circular = read(
        letter(f"The terms are these:\n\n{BASICS}\nThey apply from July 1, 2025.\n\nYours faithfully")
    )
    assert "notes" not in circular.specs[0].fields
    assert str(circular.effective_date) == "2025-07-01"


@pytest.mark.parametrize("text", ["1/4 of a cent per bushel, or $12.50 a lot", "1/4 cent/bushel"])
def test_tick_that_is_a_fraction(text):
    assert terms("Tick Size", text) == {"amount": "0.25cent", "per": "1bushel"}


@pytest.mark.parametrize("field", _TERMS_BY_CLAUSE)
def test_term_that_a_letter_sets_is_one_that_the_clauses_function_yields(field):
    """Otherwise a letter would reword the clause and leave its old figure in force."""
    vocabulary = default_vocabulary()
    yielded = {name for label, _, found in EXAMPLES if vocabulary.field_for(label) == field for name in found}
    assert yielded, "add a row for this clause to EXAMPLES"
    assert vocabulary.clause(field).term in yielded, "set `term` in clauses.toml"


AIRING = vocabulary_with(
    {"fields": {"airing": {"labels": ["Airing Cycle"], "units": ["day"], "term": "days"}}}
)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Every 20 days, at Rs. 5 per bag", {"days": 20}),
        ("Every 20 days, or 10 days in the rains", {}),
        ("Every 2O days", {}),
        ("As the warehouse sees fit", {}),
    ],
)
def test_clause_of_a_vocabulary_has_its_term_if_just_one_figure_is_in_its_units(text, expected):
    found = read(f"{BASICS}Airing Cycle\t{text}", vocabulary=AIRING).specs[0].fields["airing"].terms
    assert {name: value.number for name, value in found.items()} == expected
