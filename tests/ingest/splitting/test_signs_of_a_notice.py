import io
import zipfile
from email.message import EmailMessage

import pytest
from circdiff.model.errors import UnreadableError
from circdiff.model.vocabulary import vocabulary_with
from made import BASICS, codes, letter, read, read_all

CHANGE = "The tick size of Tin futures is revised from Re 1 to Rs 2."
TOP = "Circular No.: EXMX/OPS/7/2031\nDate: July 9, 2031\n"


def texts(circular):
    return [one.text for one in circular.paragraphs]


def zipped(**files):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        for name, text in files.items():
            archive.writestr(f"{name}.txt", text)
    return data.getvalue()


def test_second_number_is_its_own_too():
    circular = read(f"EXMX Circular No. EXMX/EXCC/70/2031\n{TOP}\nNew tick size\n\n{CHANGE}")
    assert circular.numbers == ["EXMX/OPS/7/2031", "EXMX/EXCC/70/2031"]


@pytest.mark.parametrize(
    ("text", "numbers"),
    [
        (f"{TOP}Ref: EXMX/OPS/3/2031 dated May 2, 2031\nSub: New tick size", ["EXMX/OPS/7/2031"]),
        (f"{TOP}Sub: New tick size\nRef: Circular No. EXMX/OPS/3/2031", ["EXMX/OPS/7/2031"]),
        (f"{TOP}Ref: Circular No. EXMX/OPS/3/2031\nSub: New tick size", ["EXMX/OPS/7/2031"]),
        (f"{TOP}\nNew tick size\n\nRef: EXMX/OPS/3/2031", ["EXMX/OPS/7/2031"]),
        (f"{TOP}\nCorrigendum to Circular No. EXMX/OPS/3/2031", ["EXMX/OPS/7/2031"]),
        (f"{TOP}\nCorrigendum to\nCircular No. EXMX/OPS/3/2031 dated May 2, 2031", ["EXMX/OPS/7/2031"]),
        ("Date: July 9, 2031\nSub: New tick size\nRef: EXMX/OPS/3/2031 dated May 2, 2031", []),
        ("From: Example Broking\nDate: July 9, 2031\nExchange Circular No: EXMX/OPS/3/2031\nSub: Tick", []),
        (f"Date: July 9, 2031\nSub: Tick\n\n{CHANGE}\n\nCircular No. EXMX/OPS/3/2031\n\nThank you", []),
    ],
)
def test_cited_number_is_never_its_own_and_is_not_lost(text, numbers):
    circular = read(f"{text}\n\n{CHANGE}")
    assert (circular.numbers, str(circular.date)) == (numbers, "2031-07-09")
    assert "EXMX/OPS/3/2031" in " ".join([circular.subject, *texts(circular)])


@pytest.mark.parametrize("line", ["Effective as of: 01/09/2031", "Effective Date: 1 September 2031"])
def test_day_of_effect_in_a_header_stays_in_the_letter(line):
    circular = read(f"Notice No. 31-7\n{line}\nDate: July 9, 2031\n\nNew tick size\n\n{CHANGE}")
    assert (str(circular.date), circular.subject, texts(circular)) == (
        "2031-07-09",
        "New tick size",
        [line, CHANGE],
    )


@pytest.mark.parametrize(
    "first",
    [
        CHANGE,
        "Tin futures move to a tick of Rs 2 from Monday.",
        "The tick of Tin futures goes up as follows:",
        "1. Tick size of Tin futures revised to Rs 2",
    ],
)
@pytest.mark.parametrize("subject", ["", "Sub: Revision of the tick size of Tin futures and options\n"])
def test_first_sentence_is_no_part_of_the_subject(subject, first):
    assert texts(read(f"{TOP}{subject}{first}")) == [first]


def test_lines_of_the_letter_that_look_like_a_headers_stay_in_it():
    lines = ["Date: July 12, 2031", "Segment: Metals", "All members must take part."]
    circular = read(f"{TOP}\nMock trading session\n\n" + "\n\n".join(lines))
    assert (str(circular.date), circular.subject, texts(circular)) == (
        "2031-07-09",
        "Mock trading session",
        lines,
    )


def test_announcement_is_dated_and_signed_at_its_foot():
    circular = read(
        f"Notice on a Tick Size\n\nAll members:\n\n{CHANGE}\n\nSample Futures Exchange\nJuly 9, 2031"
    )
    assert (circular.issuer, str(circular.date)) == ("Sample Futures Exchange", "2031-07-09")


def test_change_with_no_header_at_all_is_read():
    assert texts(read(CHANGE)) == [CHANGE]


@pytest.mark.parametrize(
    "text",
    [
        "404 Not Found\n\nThe page that you asked for is not here.",
        "Access Denied\n\nYou have no permission to open this page.\n\nReference #18.2d351ab8.1557333295",
        "Service Unavailable\n\nDate: July 9, 2031\n\nThe exchange's site is down. Please try again.",
        "It was a wet spring, and the river had risen by 2 feet before anyone thought to move the sheep.",
        "From: A friend\nDate: July 9, 2031\nSubject: Lunch\n\nDear all,\n\nWe are meeting at noon.",
        "Invoice No. 2031/44\nDate: July 9, 2031\n\nOffice chairs\n\nPayment is due in 30 days.",
        "Town\tPupils\nSampleton\t412\nExample Bay\t96",
    ],
)
def test_file_with_no_notice_in_it_is_refused(text):
    with pytest.raises(UnreadableError, match="not a circular"):
        read_all(text)


@pytest.mark.parametrize("gap", ["\n", " "], ids=["a line each", "run together"])
def test_firms_own_labels_are_read(gap):
    words = {"number_labels": ["Rundschreiben"], "date_labels": ["Datum"], "subject_labels": ["Betreff"]}
    text = f"Rund schreiben: 64/31{gap}Datum: 09.07.2031{gap}Betreff: New tick size\n\n{CHANGE}"
    circular = read(text, vocabulary=vocabulary_with({"words": words}))
    assert (circular.number, str(circular.date), circular.subject) == ("64/31", "2031-07-09", "New tick size")


def test_notice_that_shows_itself_month_first_is_read_so_and_says_so():
    body = f"{CHANGE[:-1]} with effect from 08/01/2031. Questions are taken until 07/25/2031."
    circular = read(letter(body, date="07/09/2031"))
    days = str(circular.date), str(circular.amendments[0].effective_date)
    assert (days, codes(circular)) == (("2031-07-09", "2031-08-01"), ["ambiguous_date"])


def test_notice_with_dates_in_both_orders_is_doubted():
    circular = read(letter("The desk is shut on 07/25/2031 and 26/07/2031.", date="09/07/2031"))
    assert (str(circular.date), codes(circular)) == ("2031-07-09", ["ambiguous_date"])


def test_enclosed_gazette_lends_no_words_and_is_named():
    gazette = "The Gazette of Sampleland\n\nNotification No. GAD/12/2031\nJuly 8, 2031\n\nHolidays"
    circular = read(zipped(circular=letter(CHANGE), enclosed=gazette), "made.zip")
    (warning,) = circular.warnings
    assert (texts(circular), warning.code, "enclosed.txt" in warning.message) == (
        [CHANGE],
        "unread_attachment",
        True,
    )


def test_annexure_with_a_heading_of_its_own_joins_the_letter_whole():
    annexure = f"Annexure 1\n\nJuly 9, 2031\n\nRevised tick sizes\n\n{CHANGE}"
    circular = read(zipped(a=letter("The terms are attached."), b=annexure), "made.zip")
    assert {"Revised tick sizes", CHANGE} <= set(texts(circular))


def mail(body, attachment=None):
    message = EmailMessage()
    message["From"], message["Subject"] = "Example Broking Ltd <desk@broker.example>", "New tick size"
    message["Date"] = "Wed, 09 Jul 2031 18:02:11 +0530"
    message.set_content(body)
    if attachment:
        message.add_attachment(attachment, filename="attached.txt")
    return message.as_bytes()


def test_mail_takes_its_date_subject_and_sender_from_its_envelope():
    circular = read(mail(f"Dear Client,\n\n{CHANGE}"), "made.eml")
    assert (circular.issuer, str(circular.date), circular.subject) == (
        "Example Broking Ltd",
        "2031-07-09",
        "New tick size",
    )


def test_mail_that_states_a_change_is_the_letter_of_its_sheet():
    circular = read(mail(f"Dear Client,\n\n{CHANGE}", BASICS), "made.eml")
    assert (len(circular.amendments), len(circular.specs)) == (1, 1)
