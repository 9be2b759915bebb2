import pytest
from circdiff.compare import compare
from circdiff.model.quantities import figure_key
from made import BASICS, codes, letter, read


def stated(body, subject="Update for members"):
    return [
        f"{' '.join(one.symbols)} {one.field} {figure_key(one.old) if one.old else '?'} "
        f"> {figure_key(one.new)}"
        for one in read(letter(body, subject)).amendments
    ]


@pytest.mark.parametrize("old", ["Existing", "Present", "Current"])
@pytest.mark.parametrize("new", ["Revised", "New", "Proposed"])
def test_old_and_new_columns_under_their_usual_heads(old, new):
    table = f"No.\tSymbol\t{old} Lot Size\t{new} Lot Size\n1\tACME\t50\t25\n2\tBOLT\t10\t10"
    assert stated(table) == ["ACME trading_unit 50 > 25"]


def test_table_by_clause_gives_figures_and_words():
    table = (
        "Parameter\tExisting\tRevised\nInitial Margin\tMinimum 4% of value\tMinimum 8% of value\n"
        "Trading Unit\t1 MT\t1000 kg\nDelivery Centre\tAgra\tPune\nVault "
        "Rent\tRs 2\tRs 3\nPacking\tDrums\tNo change"
    )
    assert stated(table, "Change to Zinc futures") == [
        "ZINC initial_margin 4% > 8%",
        "ZINC delivery_centre Agra > Pune",
        "ZINC vault_rent 2inr > 3inr",
    ]


def test_two_rows_of_heads_with_a_unit():
    table = (
        "Commodity\tInitial Margin (%)\t\tELM (%)\t\n\tCurrent\tRevised\tCurrent\tRevised\nCrude "
        "Oil\t10\t12\t1\t1\nCastor Seed\t8\t8\t1\t2"
    )
    assert stated(table) == ["CRUDEOIL initial_margin 10% > 12%", "CASTORSEED extreme_loss_margin 1% > 2%"]


def test_clause_named_only_in_the_sentence_above():
    assert stated("Strike intervals change as below:\n\nSymbol\tExisting\tRevised\nTIN\tRs 5\tRs 10") == [
        "TIN strike_interval 5inr > 10inr"
    ]


def test_cells_merged_down_apply_to_each_row():
    table = (
        "<table><tr><td>Particulars</td><td>Current Expiry Day</td><td>New Expiry Day</td></tr>"
        "<tr><td>ACME weekly series</td><td rowspan=2>Friday</td><td rowspan=2>Tuesday</td></tr>"
        "<tr><td>BOLT and CORD monthly series</td></tr></table>"
    )
    found = read(letter(table)).amendments
    assert [(one.symbols, one.scope, one.new.text) for one in found] == [
        (["ACME"], "weekly", "Tuesday"),
        (["BOLT", "CORD"], "monthly", "Tuesday"),
    ]


def test_each_row_has_its_own_date_and_expiry():
    (one,) = read(
        letter(
            "Symbol\tExisting Tick Size\tRevised Tick Size\tEffective Date\tFrom "
            "Expiry\nTIN\t1\t2\t01-Jul-2025\tAug-25"
        )
    ).amendments
    assert (str(one.effective_date), one.from_expiry) == ("2025-07-01", "2025-08")


def test_steps_of_an_additional_margin_in_a_table():
    body = (
        "An additional margin will be levied as below:\n\nCommodity\tLong side\tShort side\tEffective "
        "date\nZinc\t2%\t1%\tJune 4, 2025\n\t4%\t-\tJune 9, 2025"
    )
    assert [
        (one.symbols, one.side, one.new.text, one.effective_date.day) for one in read(letter(body)).amendments
    ] == [
        (["ZINC"], "long", "2%", 4),
        (["ZINC"], "short", "1%", 4),
        (["ZINC"], "long", "4%", 9),
    ]


def test_table_that_lists_contracts_scopes_the_sentence():
    body = (
        "The tender period for base metals is cut from 5 days to 3 days, for the "
        "following:\n\nSymbol\tExpiry\nZinc\tMay 2026 onwards\nTin\tJune 2026 onwards"
    )
    assert [(one.symbols, one.from_expiry) for one in read(letter(body)).amendments] == [
        (["ZINC"], "2026-05"),
        (["TIN"], "2026-06"),
    ]


@pytest.mark.parametrize(
    "body",
    [
        "These stay as they are:\n\nSymbol\tLot Size\nACME\t50\nBOLT\t10",
        "Office\tExisting address\tNew address\nPune\t1 A Road\t2 B Road",
        "The annexure has an illustration.\n\nAnnexure\n\nSymbol\tExisting "
        "Lot Size\tRevised Lot Size\nXYZ\t50\t25",
        "For example:\n\nSymbol\tExisting Lot Size\tRevised Lot Size\nXYZ\t50\t25",
    ],
)
def test_table_that_changes_no_contract_states_nothing(body):
    assert stated(body) == []


def test_circular_with_the_existing_and_the_revised_specification_compares_the_two():
    annexures = (
        f"Revised Contract Specifications of Tin\n\n{BASICS}Initial Margin\t8%\n\nExisting "
        f"Contract Specifications of Tin\n\n{BASICS}Initial Margin\t4%"
    )
    (comparison,) = compare(read(letter(f"Both are attached.\n\n{annexures}"))).comparisons
    assert [(one.term, one.old.text, one.new.text) for one in comparison.changes] == [("minimum", "4%", "8%")]


def test_dated_columns_that_sum_to_a_total_come_on_top_of_each_other():
    heads = "Commodity\tAdditional Margin from June 4, 2025\tAdditional Margin from June 9, 2025\tTotal"
    found = read(
        letter(f"These are levied as below:\n\n{heads}\nZinc (all variants)\t1%\t2%\t3%\nNickel\t1%\t2%\t2%")
    ).amendments
    assert [(one.symbols, one.increment) for one in found] == [
        (["ZINC", "ZINCMINI"], False),
        (["ZINC", "ZINCMINI"], True),
        (["NICKEL"], False),
        (["NICKEL"], False),
    ]


def test_running_total_is_the_rate():
    table = (
        "Effective Date\tAdditional Margin\tCumulative Additional Margin\nJune "
        "4, 2025\t1%\t1%\nJune 9, 2025\t2%\t3%"
    )
    assert stated(table, "Zinc futures") == ["ZINC additional_margin ? > 1%", "ZINC additional_margin ? > 3%"]


def test_figure_that_changes_under_an_unknown_head_is_kept():
    assert stated("Symbol\tCurrent Maintenance\tNew Maintenance\nTIN\t8%\t9%") == ["TIN maintenance 8% > 9%"]


def test_tables_under_headings_share_the_sentence_above_them_all():
    tables = "".join(
        f"\n\n{name}:\n\nCommodity\tCurrent Date\tRevised Date\n{name}\t25-06-2025\t24-06-2025"
        for name in ("Lead Futures", "Zinc Futures", "Gold Options")
    )
    found = read(
        letter(f"A holiday forces a change in the expiry date of these contracts:{tables}")
    ).amendments
    assert [(one.symbols, one.field, one.from_expiry, one.to_expiry) for one in found] == [
        ([symbol], "last_trading_day", "2025-06", "2025-06") for symbol in ("LEAD", "ZINC", "GOLD")
    ]


@pytest.mark.parametrize("words", ["No change in this rule", "Remains the same", "As existing", "Unchanged."])
def test_cell_that_says_nothing_changes_is_no_change(words):
    assert stated(f"Symbol\tCurrent Expiry Day\tRevised Expiry Day\nTIN\tLast Friday\t{words}") == []


def test_table_of_no_known_clause_is_named_beside_the_changes_that_were_read():
    body = (
        "The initial margin on Zinc is raised from 4% to 8%.\n\nOne more thing follows. Please take note.\n\n"
    )
    table = "Item\tExisting\tRevised\nSeal\tRed\t{}"
    assert codes(read(letter(body + table.format("Blue")))) == ["unread_change"]
    assert codes(read(letter(body + table.format("Red")))) == []


@pytest.mark.parametrize("row", ["{}\t{}\t{}", "{} | {} | {} |"])
def test_launch_table_with_no_contract_takes_that_of_its_sentence(row):
    rows = [
        ("Contract Launch Date", "Contract Expiry Date", "Contract Expiry Month"),
        ("June 9, 2025", "July 31, 2025", "July 2025"),
    ]
    body = "These Zinc Mini futures will be launched:\n" + "\n".join(row.format(*one) for one in rows)
    assert [(one.symbol, one.expiry) for one in read(letter(body)).launches] == [("ZINCMINI", "2025-07")]


def test_launch_does_not_hide_a_revision_that_was_not_read():
    body = "The May 2026 expiry will be available for trading from Monday."
    circular = read(letter(body, "Revised specifications of Zinc futures"))
    assert ([one.symbol for one in circular.launches], compare(circular).incomplete) == (["ZINC"], True)
    assert not compare(read(letter(body, "Launch of Zinc futures"))).incomplete


def test_contract_whose_name_opens_with_an_issuers_capitals():
    table = "Contract\tExisting Lot Size\tRevised Lot Size\nMCX ACME\t50\t25"
    assert stated(table) == ["MCXACME trading_unit 50 > 25"]


def test_from_and_to_below_a_clause_are_its_old_and_new_values():
    table = "Symbol\tPrice Band (%) From\tPrice Band (%) To\nACME\t10\t5\nBOLT\t2\t5"
    assert stated(table) == ["ACME daily_price_limit 10% > 5%", "BOLT daily_price_limit 2% > 5%"]


def test_from_and_to_that_may_be_the_ends_of_a_band_are_no_change():
    assert stated("Symbol\tPrice Band From\tPrice Band To\nACME\t95\t105\nBOLT\t190\t210") == []
