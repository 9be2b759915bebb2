from datetime import date

import pytest
from circdiff.model.errors import ConflictError, NotHeldError
from circdiff.service.archive.records import firm_choices
from circdiff.service.clients import notices
from circdiff.service.clients.money import in_money
from circdiff.service.review import approvals
from entered import ASKED, RAISED, SILENT, enter, number, record
from filed import file, notice, start, tin
from made import edited

QUOTED = "Quotation/Base Value\t1 kg\n"
ANNEXURE = tin(3, 8, QUOTED)
BOTH = edited(ANNEXURE, "These terms apply", "The initial margin of TIN is revised from 4% to 8%")
AT_ODDS = edited(ANNEXURE, "These terms apply", "The initial margin of TIN is revised from 4% to 7%")
EACH_WAY = pytest.mark.parametrize(
    ("circular", "kind"),
    [(RAISED, "amendment"), (ANNEXURE, "found"), (BOTH, "amendment")],
    ids=["letter", "annexure", "both"],
)


@pytest.fixture
def held(archive):
    file(archive, tin(1, 4, QUOTED))
    return archive


def offered(archive):
    return [one.words for one in notices.offer_of(archive, number(3)).changes if not one.held_back]


def require_approval(archive):
    with archive.session(writes=True):
        firm_choices.put(archive.db, "Administration", "second_approver", True, "Turned it on")


def money(archive):
    return [one.words for one in in_money(archive, number(3), "TIN", "100").sums]


@pytest.mark.parametrize("circular", [RAISED, ANNEXURE, BOTH, AT_ODDS, SILENT], ids=range(5))
def test_corrected_value_is_told_and_priced_and_the_earlier_tick_is_refused(held, circular):
    file(held, circular)
    ticked = [one.id for one in notices.offer_of(held, number(3)).changes] or [f"{number(3)}~0"]
    record(held, "9%")
    (words,) = offered(held)
    assert words.startswith("From 10 March 2025, the initial margin on TIN") and "9%." in words
    assert money(held) == ["4% to 9% on 5 MT at Rs 100 a kg is Rs 25,000 more."]
    with pytest.raises(ConflictError, match="has altered since"):
        notices.chosen(notices.offers_behind(held, ticked), ticked)


@EACH_WAY
def test_struck_out_fact_is_neither_told_nor_priced(held, circular, kind):
    file(held, circular)
    enter(held, "strike", kind)
    assert offered(held) == []
    with pytest.raises(NotHeldError):
        money(held)


def test_question_is_told_once_it_is_confirmed_and_approved(held):
    file(held, ASKED)
    require_approval(held)
    entry = enter(held, "edit", "proposal", symbols=["TIN"])
    assert offered(held) == []
    approvals.decide(held, [entry.number], "Operations", "", approves=True)
    assert "rises from 4% to 8%" in offered(held)[0]


@EACH_WAY
def test_fact_whose_correction_waits_is_held_back_until_that_is_sent_back(held, circular, kind):
    file(held, circular)
    require_approval(held)
    entry = enter(held, "correct", kind, new="9%")
    assert offered(held) == []
    approvals.decide(held, [entry.number], "Operations", "It is 8%", approves=False)
    assert "rises from 4% to 8%" in offered(held)[0]


def test_mended_day_is_the_one_that_is_told(held):
    file(held, edited(RAISED, f" {start(3)}", ""))
    enter(held, "mend", effective_date=date(2025, 3, 20))
    assert offered(held)[0].startswith("From 20 March 2025")


def test_deferral_that_someone_would_strike_out_is_held_back(held):
    file(held, notice(3, f"Circular {number(1)} is withdrawn."))
    assert "is withdrawn" in offered(held)[0]
    require_approval(held)
    enter(held, "strike", "deferral")
    assert offered(held) == []
