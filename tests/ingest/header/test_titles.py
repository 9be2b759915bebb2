"""Subjects that look like something else, and issuers that are named in passing."""

import pytest
from made import read

BODY = "\n\nThe initial margin on Tin futures is revised from 6% to 8% for all members.\n"
DATED = "Circular No. EXCL/SURV/23\nDated 09/07/2031\n\n"


@pytest.mark.parametrize(
    "subject",
    [
        "CONTRACTS UNDER WATCH FOR TRADE DATE 10/07/2031",
        "CONTRACTS UNDER WATCH FOR TRADE\nDATE 10/07/2031",
        "Contracts under watch for Trade Date\n10/07/2031",
        "Adjustment of Tin futures with Record Date 10 July 2031",
        "HIGHER MARGINS ON TIN FUTURES FROM\n10 JULY 2031",
        "Higher margins on Tin futures w.e.f.\n10 July 2031",
    ],
)
def test_subject_keeps_a_day_that_is_not_the_day_of_issue(subject):
    circular = read(f"{DATED}Subject: {subject}{BODY}")
    assert (circular.subject, str(circular.date)) == (" ".join(subject.split()), "2031-07-09")


@pytest.mark.parametrize(
    "title",
    ["Tin margins are going up on Friday", "We are raising margins on Tin", "Why Tin will need more margin"],
)
@pytest.mark.parametrize(
    "layout",
    [
        "Examplex / Bulletin\n\n{}\n\n9 Jul 2031, 5:10 PM",
        "SAMPLE SECURITIES\nClient Update | 9 July 2031\n\n{}\n\nDear Investor,",
    ],
)
def test_brokers_title_may_have_a_verb(layout, title):
    circular = read(layout.format(title) + BODY)
    assert (circular.subject, str(circular.date)) == (title, "2031-07-09")


@pytest.mark.parametrize(
    "field", ["EXCHANGE RULE: Rule 9.1 (Records)", "Panel: Conduct Committee of the Board"]
)
def test_title_above_labelled_fields_is_the_subject(field):
    title = "Findings Against a Clearing Firm"
    top = "SAMPLE EXCHANGE\nDISCIPLINARY NOTICE\n\nJuly 9, 2031"
    assert read(f"{top}\n\n{title}\n\nCASE NUMBER: 2031-004\n\n{field}{BODY}").subject == title


@pytest.mark.parametrize(
    ("top", "issuer"),
    [
        ("Sample Straits Exchange\nCircular No. DT/AM - 63 of 2031", "Sample Straits Exchange"),
        ("Sample Straits Exchange\nCircular No. SSE/TRD/63/2031", "SSE"),
        ("Examplex Circular 063/31", "Examplex"),
        ("Examplex > Bulletin > Metals", "Examplex"),
        ("Compliance Circular 063/31", None),
        ("From: Client Desk, Sample Securities Ltd", "Sample Securities Ltd"),
    ],
)
def test_issuer_is_a_name_and_no_department(top, issuer):
    assert read(f"{top}\nDate: 9 July 2031\nSubject: Tin margins{BODY}\nTeam Examplex\n").issuer == issuer


def test_figure_that_only_the_title_gives_is_read():
    title = "The initial margin on Tin futures is raised to 9%"
    circular = read(f"SAMPLE SECURITIES\n\n{title}\n\n9 July 2031\n\nPlease keep enough funds for trading.\n")
    assert (circular.subject, [one.new.text for one in circular.amendments]) == (title, ["9%"])


@pytest.mark.parametrize("heading", ["1. Introduction", "1 Background", "A. Overview"])
def test_numbered_first_heading_is_no_subject(heading):
    title = "Metal derivatives: Higher margins on Tin futures"
    top = f"Examplex Circular 063/31\n\n{title}\n\nRelease date: 9 July 2031"
    assert read(f"{top}\n\n{heading}{BODY}").subject == title
