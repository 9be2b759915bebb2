"""Every letter here is dated Monday, 2 June 2025."""

from datetime import date

import pytest
from circdiff.ingest.letter.deadlines.cues import known_cues, role_of, shows, wording_of
from circdiff.ingest.letter.spans.lexicon import Lexicon
from circdiff.ingest.letter.spans.sentences import sentences_of
from circdiff.model.base import Source
from circdiff.model.vocabulary import default_vocabulary
from made import letter, read

JULY_9 = "2025-07-09"


def dues(body):
    return " ".join(str(one.due) for one in read(letter(body)).obligations)


def wording(text):
    (sentence,) = sentences_of(text, Source(file="made.txt"), Lexicon(default_vocabulary(), None, []))
    return wording_of(sentence)


def table(*rows):
    return "\n".join(row.replace(" | ", "\t") for row in rows)


@pytest.mark.parametrize("cue", known_cues().cues, ids=lambda cue: cue.example)
def test_cue_gives_the_day_in_its_example_its_role(cue):
    words = wording(cue.example)
    (day,) = [one for one in words.tagged("DATE") if one.day == date(2031, 7, 9)]
    assert role_of(words, day) == cue.role


@pytest.mark.parametrize("name", known_cues().signs)
def test_sign_shows_in_its_example(name):
    assert shows(name, wording(known_cues().signs[name].example).text)


@pytest.mark.parametrize(
    "sentence",
    [
        "Members are requested to upload the certificate on or before July 09, 2025.",
        "The declaration must reach the Exchange latest by 09-Jul-2025.",
        "Firms must certify no later than 4:00 p.m. Central Time on Wednesday, July 9, 2025.",
        "Responses should be sent not later than 17:00 (London time) on 9 July 2025.",
        "Load the new master file before the market opens on July 9, 2025.",
        "Positions must be squared off before the close of market hours on 09.07.2025.",
        "The last date for submission of the net worth certificate as on March 31, 2025 is July 9, 2025.",
        "The due date for the half year ended March 31, 2025 shall be July 9, 2025.",
        "Last date of registration: 9 July 2025",
        "Comments are due July 9, 2025.",
        "The old practice may continue until July 9, 2025.",
        "The consultation closes on 9 July 2025.",
        "Participants have until 9 July 2025 to object.",
        "Public comments may be sent up to July 9, 2025.",
        "Kindly complete the migration by EOD 09/07/2025.",
        "Pay the annual fee by COB on Wed, 9 July 2025.",
        "Members shall migrate to the new gateway prior to July 9, 2025.",
        "The old version will be discontinued on July 9, 2025.",
        "Version 4 of the interface will not be supported after July 9, 2025.",
        "Files in the old layout will be accepted only till July 9, 2025.",
        "The provisions of this circular shall come into force on July 9, 2025.",
        "This circular shall be applicable to all schemes launched on or after July 9, 2025.",
        "W.e.f. 9th July, 2025, orders without a client code shall be rejected.",
        "Beginning July 9, 2025, firms are required to report gross positions.",
        "Effective July 9, 2025, and pending regulatory review, the Exchange will amend Rule 12.",
        "By 9 July 2025, each clearing member shall name a contact.",
        "Accounts that are not validated by July 9, 2025 will be frozen.",
        "Members who have not yet paid are reminded that July 9, 2025 is the last day to do so.",
        "The Exchange has fixed July 9, 2025 as the cut-off date for claims.",
        "Members must take part in the drill on Wednesday, July 9, 2025.",
        "The fee will be debited from the settlement account on July 9, 2025.",
        "Send the form to us, by 9 July 2025 at the latest.",
        "Deadline for nominations – July 9, 2025.",
        "Returns shall be filed within July 9, 2025.",
        "The report is to be filed within 45 days of the quarter's end, i.e. by July 9, 2025.",
        "Circular EXMX/OPS/9/2025 dated May 5, 2025 requires members to file the return by July 9, 2025.",
        "Vide circular EXMX/OPS/9/2025, members were advised to file the return by July 9, 2025.",
        "The last date for filing is extended from June 30, 2025 to July 9, 2025.",
        "The last date for filing, earlier June 30, 2025, now stands extended up to July 9, 2025.",
        "Members may now file by July 9, 2025 instead of June 30, 2025.",
        "The deadline of June 30, 2025 has been extended till July 9, 2025.",
        "The due date is revised to July 9, 2025 (from June 30, 2025).",
        "The rule was to take effect on June 16, 2025. It will now take effect on July 9, 2025.",
        "Members were asked to comply by June 30, 2025. It has been decided to extend the timeline "
        "to July 9, 2025.",
        "As per circular EXMX/OPS/9/2025, the audit is due by June 30, 2025. The due date is "
        "extended to July 9, 2025.",
        "The go-live, originally scheduled for June 16, 2025, is postponed to July 9, 2025.",
        "Open positions must be closed by the end of the T+1 session on 9 July 2025.",
        "Members shall be ready with their systems as of July 9, 2025.",
        "Holders must tender their warrants by 12 noon (Singapore time), 9 July 2025.",
        "Members shall submit, on or before the 9th day of July, 2025, a list of their dealers.",
        "The revised format shall be mandatory July 9, 2025 onwards.",
        "The revised penalty shall be levied with effect from trade date July 9, 2025.",
        "No fresh positions shall be allowed from July 9, 2025.",
        "The facility to modify client codes shall be available till July 9, 2025.",
        "Bids will be accepted until 3 p.m. on 9 July 2025.",
        "As per circular EXMX/OPS/9/2025, the return is due by July 9, 2025. Delayed filing attracts a fine.",
        "It has been decided to extend the timeline of circular EXMX/OPS/9/2025 dated May 5, 2025 to "
        "July 9, 2025.",
        "The timeline, which was June 30, 2025, is extended to July 9, 2025.",
        "It has been decided to extend the timeline, which was to end on June 30, 2025, till July 9, 2025.",
        "Members are given time till July 9, 2025 to regularise these accounts.",
        "All demat accounts have to be tagged on or prior to 9-Jul-25.",
        "The link for submission shall remain open up to 11:59 PM of July 9, 2025.",
        "Intentions must be given between 10:00 a.m. and 4:00 p.m. on July 9, 2025.",
        "Brokers are expected to be fully compliant by no later than July 9th, 2025.",
        "Clearing members should have funds in place ahead of the July 9, 2025 settlement cycle.",
        "The certification deadline is close of business Wednesday, July 9, 2025.",
        "Any position left open at 5 p.m. on July 9, 2025 will be closed out by the Exchange.",
        "We will square off all open positions on 9 July 2025.",
        "Effective date: July 9, 2025",
        "The date of implementation shall be July 9, 2025.",
        "The above shall be implemented from the settlement of July 9, 2025 (Wednesday).",
        "Shares of the company shall cease to be accepted as collateral from July 9, 2025.",
        "The amendments come into operation on 9 July 2025.",
        "Starting on 9 July 2025 each order needs a tag.",
        "Expressions of interest are invited till 9 July 2025.",
        "Existing clients shall be brought under the framework on or before 09th July,2025.",
        "Registration is open through July 9, 2025.",
        "Non-submission beyond July 9, 2025 shall attract a charge of Rs 200 per day.",
        "Members holding positions in contracts expiring on July 31, 2025 must roll them over by "
        "July 9, 2025.",
        "The revised timeline for the audit report would be July 9, 2025.",
        "Current members must renew by July 9, 2025.",
        "Existing contracts will be moved to the new platform from July 9, 2025.",
        "The trading hours are extended with effect from July 9, 2025.",
        "The facility is extended to all clients from July 9, 2025.",
        "Delayed reports shall be fined from July 9, 2025.",
        "The file dated June 2, 2025 shall be loaded by July 9, 2025.",
        "Please give notice on 9 July 2025 if you intend to deliver.",
        "Submit the KYC records (e.g. proof of address) by July 9, 2025.",
        "Members must apply by 9 July 2025 for contracts that will be available for trading later.",
        "The transition period ends on July 9, 2025.",
        "The existing approvals shall expire on July 9, 2025, and members must renew them before then.",
        "The audit report for the period April 1, 2025 to June 30, 2025 shall be filed by July 9, 2025.",
        "Stock exchanges shall report the status of implementation to the Board by July 9, 2025.",
        "Members shall pay by July 9, 2025, failing which the terminal shall be disabled until the "
        "dues are paid.",
        "Fees for the period July 1, 2025 to June 30, 2026 are payable by July 9, 2025.",
        "It was decided that all brokers shall display the charter by July 9, 2025.",
    ],
)
def test_named_day_is_a_deadline(sentence):
    assert dues(sentence) == JULY_9


@pytest.mark.parametrize(
    "sentence",
    [
        "Members shall follow circular EXMX/OPS/9/2025 dated June 2, 2025.",
        "Members were required to file the return by March 31, 2025.",
        "The limit has been in force since 3 March 2024.",
        "Members shall report their holdings as on June 30, 2025.",
        "The audit shall cover the half year ending September 30, 2025.",
        "The audit period shall be April 1, 2025 to September 30, 2025.",
        "Contracts expiring on or before July 31, 2025 keep their lot.",
        "The contract shall expire on July 31, 2025.",
        "The Exchange will be closed for a holiday on August 15, 2025.",
        "For example, a client who buys on July 7, 2025 must pay by July 9, 2025.",
        "The provisions were to come into effect from August 1, 2025.",
        "The change due to take effect on July 1, 2025 is deferred until further notice.",
        "The tender period shall be 5 days.",
        "Prices rose by 12% in three days.",
        "The volatility of the last six months shall be used.",
        "The bonds mature on December 15, 2030.",
        "The certificate is valid till March 31, 2026.",
        "Records shall be kept for a period of five years from the date of the trade.",
        "The member paid the fine within 10 days of the order.",
        "Clocks go back on October 26, 2025.",
        "Tin October 2025 futures will be available for trading with effect from July 9, 2025.",
        "The Board met on June 2, 2025 and approved the report.",
        "The company has fixed July 9, 2025 as the record date.",
        "Members shall quote the price of July 2025 contracts.",
        "Mock Exchange Ltd, June 2, 2025",
        "The lot of the contract expiring on Thursday, July 31, 2025 shall be 50.",
        "The shares shall be locked in up to July 9, 2026.",
        "The payment shall be made in two days of equal length.",
        "Rates are in force from January 1, 2025.",
        "The record date for the dividend shall be July 9, 2025.",
        "Mr Rao has been appointed as a director with effect from July 9, 2025.",
        "The margin on contracts that expire within 30 days shall be higher.",
    ],
)
def test_other_dates_and_periods_are_no_deadline(sentence):
    assert dues(sentence) == ""


@pytest.mark.parametrize(
    ("sentence", "due"),
    [
        ("Members shall confirm within 30 days of this circular.", "2025-07-02"),
        (
            "Members shall confirm within thirty (30) days from the date of issuance of this circular.",
            "2025-07-02",
        ),
        ("Members shall confirm within 30 (thirty) days from the date of the circular.", "2025-07-02"),
        (
            "Exchanges shall amend their bye-laws within a period of three months from the date hereof.",
            "2025-09-02",
        ),
        ("Exchanges are directed to put the system in place within three months.", "2025-09-02"),
        ("Reply within seven working days of the date of this notice, please.", "2025-06-11"),
        ("Firms must respond within 10 business days of this Advisory.", "2025-06-16"),
        ("Objections must be lodged within two weeks from today.", "2025-06-16"),
        ("Members shall update their records within a month of this circular.", "2025-07-02"),
        ("Members shall do so within forty-five days of the issue of this circular.", "2025-07-17"),
        ("These provisions shall apply from the 90th day of issuance of the circular.", "2025-08-31"),
        (
            "This circular shall come into force on the thirtieth day from the date of its issuance.",
            "2025-07-02",
        ),
        ("The circular shall come into effect after 60 days from the date of issue.", "2025-08-01"),
        ("The rules shall take effect six months from the date of this circular.", "2025-12-02"),
        ("The rules will become effective 30 days after the date of this notice.", "2025-07-02"),
        ("The rules shall come into force with immediate effect.", "2025-06-02"),
        ("This circular shall come into force from the date of its issuance.", "2025-06-02"),
        ("Members shall file within 15 days from June 30, 2025.", "2025-07-15"),
        (
            "Members shall file within 60 days from the end of the half year ending September 30, 2025.",
            "2025-11-29",
        ),
        ("Members must apply at least five business days before 14 July 2025.", "2025-07-07"),
        ("Members shall finish the review by the end of September 2025.", "2025-09-30"),
        ("It shall apply to offers filed on or after the date of this circular.", "2025-06-02"),
        (table("Measure | Timeline", "Test of systems | T + 30 days"), "None"),
        ("Please add funds by 3 p.m. tomorrow.", "2025-06-03"),
        ("Members shall within the next 15 days name a nodal officer.", "2025-06-17"),
        (
            "The rule applies with effect from July 1, 2025. Members shall report within 10 days of the "
            "effective date.",
            "2025-07-01 2025-07-11",
        ),
        ("Members shall report a breach within 7 days of its discovery.", "None"),
        ("If a complaint is received, the member shall answer within 21 days.", "None"),
        ("The return shall be filed within 15 days from the end of each quarter.", "None"),
        ("The data shall be uploaded by the 7th of every month.", "None"),
        ("Members shall report an attack within 6 hours of noticing it.", "None"),
        ("Members shall file within 30 days of circular EXMX/OPS/9/2025 dated May 20, 2025.", "2025-06-19"),
        ("The RTA shall issue the letter within 30 days of receipt of the request.", "None"),
    ],
)
def test_counted_day_is_worked_out_or_left_open(sentence, due):
    assert dues(sentence) == due


@pytest.mark.parametrize(
    "body",
    [
        "File the plan by July 9, 2025 and the report by August 8, 2025.",
        "The plan and the report shall be filed by July 9, 2025 and August 8, 2025 respectively.",
        "The window for applications will be open from July 9, 2025 to August 8, 2025.",
        "Members may register between 9 July 2025 and 8 August 2025.",
        "The offer opens on July 9, 2025 and closes on August 8, 2025.",
        "Key dates\n\n9 July 2025: tests begin\n\n8 August 2025: production",
        "Members may opt in during July 9, 2025 - August 8, 2025.",
        "Para 3 applies from July 9, 2025, except clause (b), which applies from August 8, 2025.",
        "The timelines are as follows:\n\na) Audit plan: July 9, 2025\n\nb) Audit report: August 8, 2025",
        "Members shall:\n\n(i) name an auditor by July 9, 2025; and\n\n(ii) file the report by "
        "August 8, 2025.",
        "The rule will be implemented in phases:\n\n• Phase 1 – July 9, 2025\n\n• Phase 2 – August 8, 2025",
        "The due dates are extended as under:\n\nAudit plan 30.06.2025 09.07.2025\n\nAudit report "
        "31.07.2025 08.08.2025",
        table("Report | Due date", "Audit plan | July 9, 2025", "Audit report | August 8, 2025"),
        table("Sr. No. | Activity | Date", "1 | Testing begins | 09-Jul-2025", "2 | Go-live | 08-Aug-2025"),
        table(
            "Filing | Existing timeline | Revised timeline",
            "Plan | June 30, 2025 | July 9, 2025",
            "Report | July 31, 2025 | August 8, 2025",
        ),
        table(
            "Filing | Due date | Extended up to",
            "Plan | June 30, 2025 | July 9, 2025",
            "Report | July 31, 2025 | August 8, 2025",
        ),
        table(
            "Audit period | Preliminary report | Action taken report",
            "Half year ended June 30, 2025 | July 9, 2025 | August 8, 2025",
        ),
        table(
            "Particulars | Details",
            "Last date to apply | July 9, 2025",
            "Record date | July 15, 2025",
            "Payment due | August 8, 2025",
        ),
        table(
            "Para | Measure | Applicable from",
            "3.1 | Daily report | July 9, 2025",
            "3.2 | Audit | 67 days from the date of this circular",
        ),
        table(
            "Step | To be done by",
            "Name an officer | Within 37 days of this circular",
            "File the plan | On or before 8 August 2025",
        ),
        table("Quarter ending | Last date", "June 30, 2025 | July 9, 2025", "July 31, 2025 | August 8, 2025"),
        "Members shall submit the data on the schedule below:\n\n"
        + table("Category | Date", "Large members | July 9, 2025", "Others | August 8, 2025"),
    ],
)
def test_each_of_two_deadlines_is_an_obligation(body):
    assert dues(body) == f"{JULY_9} 2025-08-08"


@pytest.mark.parametrize(
    "rows",
    [
        ("Symbol | Launch date | Expiry date", "TIN | July 1, 2025 | October 31, 2025"),
        ("Holiday | Date | Day", "Harvest day | August 15, 2025 | Friday"),
        ("Settlement no. | Trade date | Pay-in date", "101 | July 1, 2025 | July 2, 2025"),
        ("Symbol | Existing expiry date | Revised expiry date", "TIN | July 31, 2025 | July 30, 2025"),
        ("Circular | Date", "EXMX/OPS/9/2025 | June 2, 2025"),
    ],
)
def test_calendar_is_no_timetable(rows):
    assert dues("Members shall note the following schedule:\n\n" + table(*rows)) == ""


@pytest.mark.parametrize(
    ("body", "text"),
    [
        ("We thank you. Reply by July 9, 2025. That is all.", "Reply by July 9, 2025."),
        (
            "Members shall:\n\na) name an auditor by July 9, 2025.",
            "Members shall: a) name an auditor by July 9, 2025.",
        ),
        ("From July 9, 2025:\n\na) Orders need a tag.", "From July 9, 2025: a) Orders need a tag."),
        (
            table("No. | Report | Due date", "1 | Audit plan | July 9, 2025"),
            "Report: Audit plan; Due date: July 9, 2025",
        ),
    ],
)
def test_obligation_can_be_understood_from_its_text_alone(body, text):
    assert [one.text for one in read(letter(body)).obligations] == [text]


def test_deadline_below_a_table_of_terms_is_still_the_letters():
    terms = table("Symbol | TIN", "Trading unit | 1 MT", "Tick size | Re 1", "Delivery centre | Thane")
    assert (
        dues(f"A new contract has these terms:\n\n{terms}\n\nMembers should apply by July 9, 2025.") == JULY_9
    )


@pytest.mark.parametrize(
    "order",
    [
        "Members who have taken requests under the new terms are required to cancel them by July 9, 2025.",
        "Members who had filed under the earlier format must file again by July 9, 2025.",
        "Requests already lodged must be cancelled by July 9, 2025.",
    ],
)
def test_letter_that_defers_may_set_a_deadline_of_its_own(order):
    assert (
        dues(f"The new format shall now come into effect from August 1, 2025.\n\n{order}")
        == f"2025-08-01 {JULY_9}"
    )


@pytest.mark.parametrize(
    "finding",
    [
        "The review showed that between 4 August and 9 September 2024 the firm reported too little.",
        "On August 4 and 5, 2024, the firm held more than the limit then in effect.",
        "The panel found that from August 4 the firm failed to report its positions.",
    ],
)
def test_days_of_a_past_breach_are_no_deadlines(finding):
    assert dues(finding) == ""


def test_order_to_pay_is_a_deadline_beside_the_finding():
    assert dues("The panel found that the firm was late, and it must pay the fine by July 9, 2025.") == JULY_9


def test_range_over_the_new_year_begins_in_the_year_before():
    assert (
        dues("The window for applications is open from December 20 to January 9, 2027.")
        == "2026-12-20 2027-01-09"
    )


def test_deadline_below_a_table_of_features_is_read():
    features = table("Trading unit | 5 MT", "Tick size | Re. 1", "Initial margin | 8%")
    body = (
        f"Tin futures are coming.\n\nSalient features\n\n{features}\n\nMembers should apply by July 9, 2025."
    )
    assert dues(body) == JULY_9


@pytest.mark.parametrize("mark", ["3. ", "4.2.", "4.2 ", "(b) ", "iv) ", "*"])
def test_number_of_its_paragraph_is_no_part_of_a_deadline(mark):
    sentence = "Members shall file the return by July 9, 2025."
    assert [one.text for one in read(letter(mark + sentence)).obligations] == [sentence]


def test_row_tells_each_day_with_its_own_line_of_the_cell():
    rows = table("Task | Timeline", "New gateway | Trial run : by July 9, 2025 Full use : by August 4, 2025")
    assert [one.text for one in read(letter(rows)).obligations] == [
        "Task: New gateway; Timeline: by July 9, 2025 (Trial run)",
        "Task: New gateway; Timeline: by August 4, 2025 (Full use)",
    ]
