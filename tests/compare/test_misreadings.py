import pytest
from circdiff.compare import compare
from circdiff.compare.specs.ocr_misreadings import is_misreading
from circdiff.reports import render
from made import read, read_all

SPEC = "Symbol\tTIN\nTrading Unit\t5 MT\nInitial Margin\tMinimum {}\nDelivery Logic\tAt the {} option\n"


def spec(margin="10%", party="buyer", *, ocr=False):
    circular = read(SPEC.format(margin, party))
    (only,) = circular.specs
    fields = {key: one.but(source=one.source.but(ocr=ocr)) for key, one in only.fields.items()}
    return circular.but(specs=[only.but(fields=fields)])


@pytest.mark.parametrize(
    ("printed", "seen"),
    [("buyer", "ouyer"), ("margin", "rnargin"), ("A/B/2025", "AIB/2025"), ("10", "1O"), ("", "=")],
)
def test_usual_confusion_is_a_misreading(printed, seen):
    assert is_misreading(printed, seen)


@pytest.mark.parametrize(
    ("printed", "seen"),
    [
        ("6", "8"),
        ("1.5", "15"),
        ("10", "100"),
        ("10", "1OO"),
        ("", "1"),
        ("", "-"),
        ("not", ""),
        ("C", "G"),
        ("II", "III"),
        ("higher", "lower"),
        ("June", "July"),
        ("A/B/2025", "AIB/2026"),
    ],
)
def test_other_digit_word_or_grade_is_no_misreading(printed, seen):
    assert not is_misreading(printed, seen)


@pytest.mark.parametrize("scan_is_new", [True, False])
def test_misreading_is_a_question_in_every_report_and_no_change(scan_is_new):
    sides = [spec(), spec(party="ouyer", ocr=True)]
    report = compare(*(sides if scan_is_new else sides[::-1]))
    (pair,) = report.comparisons
    assert (pair.changes, [one.field for one in pair.to_check]) == ([], ["delivery_logic"])
    assert report.needs_reading
    for format in ("terminal", "html", "markdown", "csv"):
        assert "does the picture show" in render(report, format)


def test_same_difference_between_two_texts_is_a_change():
    (pair,) = compare(spec(), spec(party="ouyer")).comparisons
    assert (len(pair.changes), pair.to_check) == (1, [])


def test_differing_digit_in_a_scan_is_a_change():
    (pair,) = compare(spec("6%"), spec("8%", "ouyer", ocr=True)).comparisons
    assert [one.new.text for one in pair.changes] == ["8%"]


def test_real_scan_against_its_own_text_shows_no_change(real, tesseract):
    paths = real / "text" / "mcx-2019-504-silver.txt", real / "typeset" / "mcx-2019-504-silver.scan.pdf"
    report = compare(*(read_all(path.read_bytes(), path.name) for path in paths))
    assert (report.comparisons[0].changes, report.severity) == ([], None)
