import pytest
from circdiff.ingest.readers.characters import decode
from circdiff.model import CircdiffError
from made import BASICS, OLD, changes, codes, fields, letter, read

NESTED = "<table><tr><th>Case</th><th>Days</th></tr><tr><td>1</td><td>E0</td></tr></table>"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("end", ["\r\n", "\r"])
def test_encoding_and_line_ends_make_no_difference(encoding, end):
    text = OLD.replace("buyer's", "buyer’s").replace("+/-", "±")
    assert read(text.replace("\n", end).encode(encoding)) == read(text)


@pytest.mark.parametrize(
    "note",
    [
        "Forwarded on May 5, 2026: please see circular EXMX/OPS/999/2026.",
        "Downloaded 01/01/2026\n\nRef: 12",
        "From: desk\nSubject: FYI",
    ],
)
def test_note_above_the_header_makes_no_difference(note):
    noted, plain = read(f"{note}\n\n{OLD}"), read(OLD)
    assert (noted.number, noted.date, noted.subject) == (plain.number, plain.date, plain.subject)
    assert changes(OLD, f"{note}\n\n{OLD}") == []


def test_markup_goes_and_a_less_than_sign_stays():
    field = fields(
        "<b>Quality</b>\t<p>Moisture < 8% on the 2 <sup>nd</sup> test</p><p>**Dry** <del>or wet</del></p>"
    )["quality"]
    assert (field.label, field.text) == ("Quality", "Moisture < 8% on the 2nd test\nDry")


@pytest.mark.parametrize("note", ["***Paid daily.**", "\\*Paid daily.", "^{*}Paid daily.", "* Paid daily."])
def test_footnote_mark_is_told_from_bold(note):
    assert fields(f"Initial Margin*\t4%\n\n{note}")["initial_margin"].notes == ["Paid daily."]


def test_markdown_table_is_read():
    text = (
        "# Tin\n\n| Parameter | Details |\n|---|---|\n| **Symbol** | TIN |\n|"
        " Lot Size | 5 MT |\n| Initial Margin\\* | 4% |"
    )
    assert list(read(text).specs[0].fields) == ["symbol", "trading_unit", "initial_margin"]


def test_nested_table_that_stands_three_times_is_read_once():
    found = fields(
        f"Due Date Rate\t<p>As below:</p>{NESTED}\tCase\tDays\t1\tE0\nCase\tDays\n1\tE0\nPacking\tDrums"
    )
    assert (found["due_date_rate"].text, found["due_date_rate"].tables) == (
        "As below:",
        [[["Case", "Days"], ["1", "E0"]]],
    )
    assert "case" not in found


@pytest.mark.parametrize("copy", [[["Case", "Days"], ["1", "E-1"]], [["Case", "Weeks"], ["1", "E0"]]])
def test_copy_of_a_nested_table_that_differs_is_kept(copy):
    rows = "\n".join("\t".join(row) for row in copy)
    assert fields(f"Due Date Rate\t{NESTED}\n{rows}")["due_date_rate"].tables[1] == copy


def test_labels_in_the_middle_of_their_values_or_below_them():
    found = (
        read(
            "                  TIN\nSymbol\n"
            "Maximum Order     40 MT\nSize\n\n"
            "                  Sealed drums of steel, each with the maker's mark and\n"
            "Packing           the net weight stencilled on its lid in letters that\n"
            "                  cannot be rubbed off.\n"
            "Delivery\n                  Compulsory\nLogic\n"
        )
        .specs[0]
        .fields
    )
    assert {key: field.text[:12] for key, field in found.items()} == {
        "symbol": "TIN",
        "max_order_size": "40 MT",
        "packing": "Sealed drums",
        "delivery_logic": "Compulsory",
    }
    assert found["packing"].text.endswith("in letters that cannot be rubbed off.")
    assert found["packing"].source.lines == (6, 8)


def test_hard_wrapped_letter_has_whole_sentences():
    body = (
        "To keep risk in check during the festival season, the initial margin on\nGold futures is "
        "raised from 4% to 6% with effect from Tuesday, June\n10, 2025."
    )
    (amendment,) = read(letter(body)).amendments
    assert (amendment.symbols, str(amendment.effective_date)) == (["GOLD"], "2025-06-10")


def test_backtick_of_an_old_rupee_font_is_a_rupee():
    assert fields("Strike Interval\t` 50")["strike_interval"].terms["amount"].unit == "INR"


def test_broken_characters_are_warned_of():
    assert codes(read(BASICS + "Packing\tDr(cid:88)ms")) == ["damaged_text"]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b" \n\n", "empty"),
        (bytes(range(256)) * 4, "binary"),
        (b"Buy milk.\n\nAnd eggs.", "not a circular"),
        (b"Name\tAge\nA\t3\nB\t4", "not a circular"),
        (b"\xd0\xcf\x11\xe0" + bytes(100), "cut off or corrupt"),
    ],
)
def test_bad_input_names_the_file_and_the_cause(content, cause):
    with pytest.raises(CircdiffError, match=rf"^bad\.txt: .*{cause}"):
        read(content, "bad.txt")


CROWDED = """\
Symbol              TIN
Trading Unit        5 MT
Maximum Order Size 40 MT
Packing             Sealed drums of steel, each with the maker's mark and
                    the net weight on its lid.
Delivery     Period The greater of cost and a flat rate, which is for now
Margin              set at 20%.
Additional and/ or In rough markets, as the exchange sees fit, and on one
Special Margin      side or both.
Delivery Logic      Compulsory
"""


def test_label_that_runs_into_its_value_is_parted_from_it():
    found = read(CROWDED).specs[0].fields
    assert (found["max_order_size"].text, found["additional_margin"].text[:8]) == ("40 MT", "In rough")
    assert found["delivery_period_margin"].terms["minimum"].number == 20


def test_running_lines_around_a_form_feed_are_left_out():
    first, second = CROWDED.split("                    the net")
    pages = [f"Trade well\n\n{first}\n   1 of 2\n", f"Trade well\n\n{' ' * 20}the net{second}\n   2 of 2\n"]
    assert changes(CROWDED, "\f".join(pages)) == []


def test_column_of_values_may_drift_between_stretches_of_a_laid_out_table():
    def stretch(column, *rows):
        return "\n".join(f"{label:{column}}{value}".rstrip() for label, value in rows)

    filler = [("", f"and rule {word} of the vault holds for each of the bars") for word in "abcdefgh"]
    text = "\n\n".join(
        [
            stretch(24, ("Symbol", "TIN"), ("Trading Unit", "5 MT"), ("Packing", "Drums,"), *filler),
            stretch(
                20, ("Extreme Loss Margin", "Minimum 1%"), ("Delivery Logic", "Compulsory,"), *filler[:2]
            ),
            stretch(26, ("Quality Specifications", "Sealed bars,"), *filler),
        ]
    )
    found = read(text).specs[0].fields
    assert list(found) == [
        "symbol",
        "trading_unit",
        "packing",
        "extreme_loss_margin",
        "delivery_logic",
        "quality",
    ]
    assert found["extreme_loss_margin"].text == "Minimum 1%"


STACK = [
    ("Symbol", "TIN"),
    ("Lot Size", "5 MT"),
    ("Tick Size", "Re 1"),
    ("Initial Margin", "4%"),
    ("Packing", "Drums"),
]


@pytest.mark.parametrize("form", ["{}\n{}", "{}\n\n{}\n", "{} :\n{}", "{}: {}", "{} : {}", "{} |\n{} |"])
def test_label_above_its_value_or_before_a_colon_makes_a_row(form):
    circular = read("\n".join(form.format(*row) for row in STACK))
    assert [(one.label, one.text) for one in circular.specs[0].fields.values()] == STACK
    assert codes(circular) == ["damaged_text"]


def test_list_of_clauses_in_a_letter_is_no_specification():
    assert read(letter("These are revised:\n" + "\n".join(label for label, _ in STACK * 2))).specs == []


def test_label_that_wraps_beside_its_value_is_rejoined():
    rows = [" ".join(row) for row in STACK]
    wrapped = "Maximum Allowable Open For a client: 50 MT in all\nPosition the months."
    found = read("\n".join([rows[0], "", *rows[1:], "Delivery Logic Compulsory", wrapped])).specs[0].fields
    assert (found["symbol"].text, found["delivery_logic"].text) == ("TIN", "Compulsory")
    assert found["position_limit"].text == "For a client: 50 MT in all the months."


def test_markdown_table_with_bars_only_after_its_cells():
    rows = [f"{label} | {value} |" for label, value in STACK]
    found = read("\n".join(["Parameter | Value |", "---|---|", *rows])).specs[0].fields
    assert [(one.label, one.text) for one in found.values()] == STACK


@pytest.mark.lowest
def test_letter_in_an_old_chinese_encoding_keeps_its_words():
    words = "各会员单位：经研究决定，自下月起调整锡期货合约的交易保证金比例和涨跌停板幅度。"
    assert decode(letter(words * 3).encode("gb18030")) == letter(words * 3)
