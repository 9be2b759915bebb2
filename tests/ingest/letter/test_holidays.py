import pytest
from circdiff.ingest import parse
from made import codes, letter, read

LEAD = "The Exchange will observe these trading holidays:\n\n"


def holidays(body, subject="Trading holidays for 2031", **options):
    circular = read(letter(body, subject=f"Subject: {subject}", date="December 2, 2030", **options))
    return circular.holidays


def days(body, *subject, **options):
    return [(str(one.date), one.kind, one.name) for one in holidays(body, *subject, **options)]


@pytest.mark.parametrize(
    "rows",
    [
        "No.\tDate\tDay\tOccasion\n1\tJanuary 27, 2031\tMonday\tFounders Day\n"
        "2\tApril 11, 2031\tFriday\tGood Friday",
        "Holiday\tDate\nFounders Day\t27-Jan-2031\nGood Friday\t11-Apr-2031",
        "Holiday\tDate\nFounders Day\t27 January\nGood Friday\t11 April",
        "Occasion        Date          Day\nFounders Day    27/01/2031    Mon\n"
        "Good Friday     11/04/2031    Fri",
        "1. Monday, 27 January 2031 - Founders Day\n2. Friday, 11 April 2031 - Good Friday",
        "1 Founders Day January 27, 2031 Monday\n2 Good Friday April 11, 2031 Friday",
    ],
)
def test_a_list_is_read_however_it_is_laid_out(rows):
    assert days(LEAD + rows) == [
        ("2031-01-27", "trading", "Founders Day"),
        ("2031-04-11", "trading", "Good Friday"),
    ]


@pytest.mark.parametrize("gap", ["\n", " "], ids=["a line for each cell", "one row wrapped"])
def test_numbered_rows_are_put_together_again(gap):
    rows = [
        ("1", "Founders Day", "January 27, 2031"),
        ("2", "Feast of the\nHarvest\n", "April 11, 2031"),
        ("3", "Year End", "December 31, 2031"),
    ]
    body = LEAD + "\n".join(gap.join(row) for row in rows).replace("\n\n", "\n")
    assert [name for _, _, name in days(body)] == ["Founders Day", "Feast of the Harvest", "Year End"]


@pytest.mark.parametrize(
    "words",
    [
        "The market will be closed in the morning session on March 4, 2031. The evening session is open.",
        "Trading will be as follows:\n\nDate\tMorning session\tEvening session\nMarch 4, 2031\tClosed\tOpen",
    ],
)
def test_one_day_may_be_closed_for_one_session(words):
    (one,) = holidays(words, "Holiday in March")
    assert (str(one.date), one.open) == ("2031-03-04", ["evening session"])


def test_sessions_are_told_apart():
    rows = (
        "Occasion\tDate\tMorning Session (9 am to 5 pm)\tEvening Session*\n"
        "Founders Day\tJanuary 27, 2031\tClosed\tOpen\nGood Friday\tApril 11, 2031\tClosed\tClosed"
    )
    assert [(one.open, one.closed) for one in holidays(LEAD + rows)] == [
        (["evening session"], ["morning session"]),
        ([], ["morning session", "evening session"]),
    ]


def test_a_note_opens_a_session_on_the_days_that_it_marks():
    rows = "Occasion\tDate\nFounders Day*\tJanuary 27, 2031\nGood Friday\tApril 11, 2031"
    found = holidays(f"{LEAD}{rows}\n\n* The evening session will be open.")
    assert [(one.name, one.open) for one in found] == [
        ("Founders Day", ["evening session"]),
        ("Good Friday", []),
    ]


def test_each_list_has_the_kind_that_leads_it_in():
    body = (
        f"{LEAD}Occasion\tDate\nFounders Day\tJanuary 27, 2031\n\n"
        "These are settlement holidays as well:\n\nOccasion\tDate\nClosing of books\tApril 1, 2031"
    )
    assert [kind for _, kind, _ in days(body)] == ["trading", "settlement"]


def test_a_day_that_is_not_the_weekday_beside_it_is_a_warning_and_no_holiday():
    rows = "Occasion\tDate\tDay\nFounders Day\tJanuary 27, 2031\tMonday\nHarvest\tApril 11, 2031\tTuesday"
    circular = read(letter(LEAD + rows, subject="Subject: Trading holidays for 2031"))
    assert [one.name for one in circular.holidays] == ["Founders Day"]
    assert "unread_table" in codes(circular)


@pytest.mark.parametrize(
    ("sentence", "kind"),
    [
        (
            "The Exchange notifies Tuesday, March 4, 2031 as a trading holiday on account of the polls.",
            "trading",
        ),
        ("On account of the polls, 4 March 2031 (Tuesday) will be a settlement holiday.", "settlement"),
        ("The market will remain closed on March 4, 2031 on account of the polls.", "trading"),
        (
            "As March 4, 2031 is a holiday on account of the polls, contracts expire on March 3, 2031.",
            "trading",
        ),
    ],
)
def test_a_sentence_declares_a_holiday(sentence, kind):
    assert days(sentence, "Holiday in March") == [("2031-03-04", kind, "polls")]


@pytest.mark.parametrize(
    "words",
    [
        "The trading holiday is moved from March 4, 2031 to March 5, 2031.",
        "The holiday will be observed on March 5, 2031 instead of March 4, 2031.",
        "The trading holiday of March 4, 2031 stands shifted to March 5, 2031.",
        "Please note this change.\n\nExisting holiday\tRevised holiday\nMarch 4, 2031\tMarch 5, 2031",
    ],
)
def test_a_holiday_is_moved(words):
    (one,) = holidays(words, "Change of a holiday")
    assert (str(one.instead_of), str(one.date)) == ("2031-03-04", "2031-03-05")


def test_a_holiday_is_called_off():
    (one,) = holidays("March 4, 2031 will not be a trading holiday.", "Change of a holiday")
    assert one.is_cancelled


@pytest.mark.parametrize(
    ("body", "subject"),
    [
        ("If March 4, 2031 is a trading holiday, the report is due a day later.", "Reports"),
        ("The State has declared March 4, 2031 as a public holiday. Trading goes on.", "Public holiday"),
        ("January 20, 2031 is a trading holiday in the US, so TIN closes early.", "Early close"),
        ("Owing to the holiday these days change:\n\nSymbol\tExpiry date\nTIN\tMarch 3, 2031", "Holiday"),
        ("The holiday alters this schedule:\n\nTrade date\tPay-in\nMarch 3, 2031\tMarch 5, 2031", "Holiday"),
        ("See the list of trading holidays in our circular dated December 1, 2030.", "Trading holidays"),
    ],
)
def test_other_days_are_no_holidays(body, subject):
    assert days(body, subject) == []


def test_a_published_list_is_read_with_its_weekends_and_its_special_session(real):
    (circular,) = parse(real / "public/nse-71777-holidays.pdf")
    assert [one.kind for one in circular.holidays] == ["trading"] * 19 + ["special_session"]
    assert all(one.name and one.source.page for one in circular.holidays)
