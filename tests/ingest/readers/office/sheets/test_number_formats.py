import pytest
from circdiff.ingest.readers.office.sheets.number_formats import shown_number, shown_text
from hypothesis import given, settings
from hypothesis import strategies as st

INDIAN = r"[>=10000000]##\,##\,##\,##0;[>=100000]##\,##\,##0;##,##0"


@pytest.mark.parametrize(
    ("value", "code", "shown"),
    [
        (0.1 + 0.2, "General", "0.3"),
        (1200, 'General" kg"', "1200 kg"),
        (0.08, "0.00%", "8.00%"),
        (8, '0.00"%"', "8.00%"),
        (8, r"0\%", "8%"),
        (500, r"0\ \M\T", "500 MT"),
        (500, "0 MT", "500 MT"),
        (5, '0" days; or so"', "5 days; or so"),
        (2, '"T+"0', "T+2"),
        (2.5, "0", "3"),
        (1.005, "0.00", "1.01"),
        (0.5, "#.##", "0.5"),
        (5, "#.##", "5"),
        (7, "000", "007"),
        (1234567.5, "[$₹-4009] #,##0.00", "₹ 1,234,567.50"),
        (8.5, "Rs. 0.00", "Rs. 8.50"),
        (8, "ſ0", "ſ8"),
        (1500, '"Rs. "#,##0"/-"', "Rs. 1,500/-"),
        (1500, "[$-409]#,##0_);[Red](#,##0)", "1,500"),
        (-1500, "#,##0_);[Red](#,##0)", "(1,500)"),
        (-3, "0.0", "-3.0"),
        (-0.01, "0.0", "0.0"),
        (0, '0;-0;"Nil"', "Nil"),
        (0, '_(* #,##0_);_(* (#,##0);_(* "-"??_);_(@_)', "-"),
        (2500000, '0.0,," mn"', "2.5 mn"),
        (12000, '#,##0,"K"', "12K"),
        (250000, r'0\.00," lakh"', "2.50 lakh"),
        (12345678, INDIAN, "1,23,45,678"),
        (120000, INDIAN, "1,20,000"),
        (950, INDIAN, "950"),
        (-950, INDIAN, "-950"),
        (12345678, "#,##,##0", "1,23,45,678"),
        (1, '[=1]0" lot";0" lots"', "1 lot"),
        (3, '[=1]0" lot";0" lots"', "3 lots"),
        (2.25, "# ?/?", "2 1/4"),
        (0.25, '# ??/??" cent"', "1/4 cent"),
        (0.5, "?/32", "16/32"),
        (3, "# ?/?", "3"),
        (12345, "0.00E+00", "1.23E+04"),
        (8, ";;;", ""),
        (8, "@", "8"),
        (45720, "mm/dd/yy", "4 March 2025"),
        (45720, '"from "dd-mmm-yyyy', "from 4 March 2025"),
        (45720, "mmm-yy", "March 2025"),
        (45720, "d-mmm", "4 March"),
        (45720, "dddd", "Tuesday"),
        (45720.375, "dd/mm/yyyy hh:mm", "4 March 2025 09:00"),
        (23.5 / 24, "h:mm AM/PM", "11:30 PM"),
        (1.5, "[h]:mm", "36:00"),
        (90.5 / 86400, "mm:ss.0", "01:30.5"),
    ],
)
def test_number_reads_as_its_format_shows_it(value, code, shown):
    assert shown_number(value, code).text == shown


def test_dates_may_count_from_1904():
    assert shown_number(45720 - 1462, "d/m/yy", from_1904=True).text == "4 March 2025"


def test_date_before_the_calendar_has_no_text():
    assert shown_number(-1, "d/m/yy") is None


def test_figure_is_rounded_only_if_digits_are_lost():
    assert [shown_number(value, "0%").is_rounded for value in (0.07, 0.0825)] == [False, True]


@pytest.mark.parametrize(
    ("code", "shown"), [("0.00", "5"), ('@" MT"', "5 MT"), (";;;", ""), ('0;0;0;"n/a"', "n/a")]
)
def test_text_follows_the_section_for_text(code, shown):
    assert shown_text("5", code) == shown


@settings(derandomize=True, max_examples=200, deadline=None)
@given(st.integers(-(10**13), 10**13))
def test_grouped_figure_agrees_with_python(paise):
    assert shown_number(paise / 100, "#,##0.00").text == f"{paise / 100:,.2f}"
