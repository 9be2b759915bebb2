from made import BASICS, codes, fields, read


def test_row_split_by_a_page_break_is_joined():
    field = fields("Packing\tDrums that are\n\n\tsealed.")["packing"]
    assert (field.text, field.source.lines) == ("Drums that are sealed.", (4, 6))


def test_label_cut_by_a_page_break_is_joined():
    field = fields("Delivery Period\tThe greater of cost\n\nMargin**\tor 20%\n\n** Per lot.")[
        "delivery_period_margin"
    ]
    assert (field.terms["minimum"].number, field.notes) == (20, ["Per lot."])


def test_two_whole_labels_at_a_page_break_stay_apart():
    assert {"delivery_period", "delivery_unit"} <= set(
        fields("Delivery Period\t3 days\n\nDelivery Unit\t5 MT")
    )


def test_word_of_a_label_in_its_own_column_is_returned():
    field = fields("Staggered Tender Period\tDelivery\tThe final 4 days")["tender_period"]
    assert (field.label, field.text) == ("Staggered Delivery Tender Period", "The final 4 days")


def test_word_of_a_label_at_the_head_of_the_value_is_returned():
    assert (
        fields("Delivery Margin\t<p>Period</p><p>Flat 20%</p>")["delivery_period_margin"].text == "Flat 20%"
    )


def test_end_of_a_value_in_the_next_row_is_returned():
    found = fields("Delivery Margin\tGreater of a. cost or\nDelivery Centre\tb. 20% Pune vault")
    assert (found["delivery_period_margin"].text, found["delivery_centre"].text) == (
        "Greater of a. cost or b. 20%",
        "Pune vault",
    )


def test_page_footer_inside_a_table_is_left_out():
    found = fields(
        "Packing\tDrums that are\n\nRegistered Office: 1 Example Road. Tel: 000 Fax: 000\n\n\tsealed."
    )
    assert found["packing"].text == "Drums that are sealed."
    assert "notes" not in found


def test_label_beside_its_table_takes_the_sentence_above():
    found = fields("Due Date\tThe 5th.\n\tThe mean, thus:\nDue Date Rate\tCase\tDays\n\t1\tE0")
    assert (found["last_trading_day"].text, found["due_date_rate"].text) == ("The 5th.", "The mean, thus:")


def test_head_cut_in_two_lines_and_a_broken_word_are_rejoined():
    rows = "Due Date Rate\tBy scenario:\n\tScen ario\tPrices that\t\n\t\tE0\tare used\n\t1\tYes\tAll"
    assert fields(rows)["due_date_rate"].tables[0][0] == ["Scenario", "", "Prices that are used"]


def test_label_that_ocr_repeats_is_one_clause_with_a_warning():
    circular = read(BASICS + "Tolerance limits\tTwo\nfor Outbound\tTwo per\nfor Outbound\tTwo per cent")
    assert list(circular.specs[0].fields)[3:] == ["outbound_tolerance"]
    assert codes(circular) == ["damaged_text"]


def test_unknown_rows_and_second_rows_of_a_field_are_kept():
    found = fields("Vault Rent\tRs 2 a day\nPacking\tDrums\nPacking\tCrates")
    assert [found[key].text for key in ("vault_rent", "packing", "packing_2")] == [
        "Rs 2 a day",
        "Drums",
        "Crates",
    ]


def test_unit_in_a_label_belongs_to_the_value():
    assert fields("Delivery Unit (in MT)\t5")["delivery_unit"].terms["size"].number == 5000


def test_footnotes_go_to_their_marks_and_the_rest_to_general_notes():
    found = fields(
        "Initial Margin*\t4%\nQuality\tListed# brands\n\n* A) Daily.\n\nB) In "
        "cash.\n\n# See the list.\n\nNote: Ask first."
    )
    assert found["initial_margin"].notes == ["A) Daily.", "B) In cash."]
    assert (found["quality"].notes, found["notes"].text) == (["See the list."], "Note: Ask first.")


def test_serial_numbers_before_the_labels_are_passed_over():
    spec = read("No.\tParameter\tDetails\n1\tSymbol\tTIN\n2\tLot Size\t5 MT\n3\tPacking\tDrums").specs[0]
    assert list(spec.fields) == ["symbol", "trading_unit", "packing"]


def test_calendar_cell_merged_over_two_rows_launches_both():
    spec = read(BASICS + "\nLaunch Month\tExpiry Month\nMay 2031\tJuly 2031\n\tAugust 2031").specs[0]
    assert [(row.launch, row.expiry) for row in spec.calendar] == [
        ("2031-05", "2031-07"),
        ("2031-05", "2031-08"),
    ]


def test_calendar_row_without_dates_is_kept_and_warned_of():
    circular = read(BASICS + "\nLaunch Month\tExpiry Month\nMay 2031\tJuly 2031\nJune 2031\tTo be told")
    assert circular.specs[0].fields["notes"].tables == [[["June 2031", "To be told"]]]
    assert codes(circular) == ["unread_figure"]
