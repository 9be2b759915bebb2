from itertools import permutations

from circdiff.service.archive.store import Archive
from dated import DAYS_OFF, FIFTH, calendar, circular, days, holidays, ids, listing
from filed import file

CLAUSES = f"Last Trading Day\t{FIFTH}\nTender Period\tThe last 3 trading days\n"
MONTHS = [("February 2025", "June 2025"), ("May 2025", "September 2025")]
PRINTED = [
    (f"{launch} 3, 2025", f"{expiry} 20, 2025")
    for launch, expiry in [("February", "May"), ("March", "June"), ("April", "August")]
]


def amended(words, number=5, day="July 1"):
    return circular(number, day, words, "Revision for TIN futures")


def test_printed_days_need_no_holidays(archive):
    file(archive, listing(PRINTED))
    assert days(archive, "launch") == ["2025-02-03", "2025-03-03", "2025-04-03"]
    assert days(archive, "expiry") == ["2025-05-20", "2025-06-20", "2025-08-20"]


def test_a_rule_gives_no_day_without_the_years_holidays_and_says_so(archive):
    file(archive, listing(MONTHS, CLAUSES), holidays(["June 4", "June 5"]))
    found = calendar(archive, "2025-09-01", "2025-09-30")
    assert found.events == []
    assert [one.kind for one in found.not_fixed] == ["tender", "expiry"]
    assert "no list of EXMX's trading holidays in 2025" in found.not_fixed[0].why


def test_a_rule_steps_over_holidays_and_weekends(archive):
    file(archive, listing(MONTHS, CLAUSES), holidays())
    assert days(archive, "expiry") == ["2025-06-05", "2025-09-04"]
    assert days(archive, "tender") == ["2025-06-02", "2025-09-02"]


def test_a_holiday_added_later_moves_the_expiry_and_keeps_its_id(archive):
    file(archive, listing(MONTHS, CLAUSES), holidays())
    before = ids(archive, "expiry")
    file(archive, circular(91, "May 1", "June 5, 2025 will be a trading holiday.", "One more holiday"))
    assert days(archive, "expiry") == ["2025-06-03", "2025-09-04"]
    assert ids(archive, "expiry") == before


def test_a_day_with_one_session_open_fixes_nothing(archive):
    words = "June 5, 2025 will be a trading holiday. The evening session will be open."
    file(archive, listing(MONTHS, CLAUSES), holidays(), circular(91, "May 1", words, "One more holiday"))
    assert days(archive, "expiry") == ["2025-09-04"]


def test_a_day_on_which_two_lists_differ_fixes_nothing_unless_one_revises_the_other(archive):
    shorter = [one for one in DAYS_OFF if one != "September 5"]
    file(archive, listing(MONTHS, CLAUSES), holidays(), holidays(shorter, 91))
    assert days(archive, "expiry") == ["2025-06-05"]
    file(archive, holidays(shorter, 92, "January 5", "Revised trading holidays for 2025"))
    assert days(archive, "expiry") == ["2025-06-05", "2025-09-05"]
    assert len(days(archive, "holiday")) == len(shorter)


def test_a_moved_holiday_keeps_its_id_and_its_name(archive):
    file(archive, holidays())
    before = ids(archive)
    words = "The trading holiday is moved from June 4, 2025 to June 6, 2025."
    file(archive, circular(91, "May 1", words, "Change of a holiday"))
    assert ids(archive) == before
    (moved,) = calendar(archive, "2025-06-01", "2025-06-30").events
    assert (moved.date.day, moved.what) == (6, "Trading holiday: Feast of June (moved from 4 June 2025)")


def test_a_later_calendar_replaces_an_earlier_one_in_any_order_of_arrival(tmp_path):
    later = listing([PRINTED[0], ("April 3, 2025", "August 21, 2025")], number=2, day="January 20")
    found = []
    for at, order in enumerate(permutations([listing(PRINTED), later])):
        with Archive(tmp_path / str(at)) as archive:
            file(archive, *order)
            assert days(archive, "expiry") == ["2025-05-20", "2025-08-21"]
            found.append(calendar(archive))
    assert found[0] == found[1]


def test_a_withdrawn_calendar_gives_way_to_the_one_before(archive):
    later = listing([(launch, expiry.replace("20,", "19,")) for launch, expiry in PRINTED], number=2)
    file(archive, listing(PRINTED), later, circular(3, "January 2", "Circular EXMX/OPS/2/2025 is withdrawn."))
    assert days(archive, "expiry") == ["2025-05-20", "2025-06-20", "2025-08-20"]


def test_an_amended_rule_moves_only_the_later_expiries(archive):
    words = (
        "With effect from July 10, 2025 the expiry day changes as follows.\n\n"
        "Symbol\tExisting expiry day\tRevised expiry day\nTIN\t5th of the month\tLast Tuesday of the month"
    )
    file(archive, listing(MONTHS, CLAUSES), holidays(), amended(words))
    assert days(archive, "expiry") == ["2025-06-05", "2025-09-30"]
    assert days(archive, "tender") == ["2025-06-02", "2025-09-26"]


def test_a_printed_day_is_dropped_once_an_amendment_outdates_it(archive):
    words = (
        "With effect from July 10, 2025 the expiry day changes as follows.\n\n"
        "Symbol\tExisting expiry day\tRevised expiry day\nTIN\t20th of the month\tLast Tuesday of the month"
    )
    file(archive, listing(PRINTED), amended(words))
    assert days(archive, "expiry") == ["2025-05-20", "2025-06-20"]


def test_a_new_rule_for_a_class_of_contracts_puts_later_days_in_doubt(archive):
    words = (
        "With effect from July 10, 2025 the expiry day changes as follows.\n\n"
        "Contracts\tExisting expiry day\tRevised expiry day\n"
        "All metal contracts\t20th of the month\tLast Tuesday of the month"
    )
    file(archive, listing(PRINTED), circular(5, "July 1", words))
    found = calendar(archive, kinds=["expiry"]).events
    assert [one.what.startswith("Check this day") for one in found] == [False, False, True]


def test_one_expiry_is_moved_to_a_named_day(archive):
    file(archive, listing(PRINTED))
    before = ids(archive, "expiry")
    rows = "Symbol\tCurrent expiry date\tRevised expiry date\nTIN\tAugust 20, 2025\tAugust 19, 2025"
    file(archive, amended(f"The expiry date is revised as follows.\n\n{rows}"))
    assert days(archive, "expiry") == ["2025-05-20", "2025-06-20", "2025-08-19"]
    assert ids(archive, "expiry") == before


def test_a_shorter_tender_period_begins_later(archive):
    words = "The tender period of TIN is reduced from 3 days to 2 days with effect from July 10, 2025."
    file(archive, listing(MONTHS, CLAUSES), holidays(), amended(words))
    assert days(archive, "tender") == ["2025-06-02", "2025-09-03"]


def test_a_letter_that_launches_a_month_outweighs_the_calendar(archive):
    words = "The TIN August 2025 futures contract will be available for trading from April 4, 2025."
    file(archive, listing(PRINTED), circular(4, "April 1", words, "Launch of TIN futures"))
    assert days(archive, "launch", "effective") == ["2025-02-03", "2025-03-03", "2025-04-04"]


def test_published_calendars_give_their_last_expiry_once(archive, real):
    for path in sorted((real / "text").glob("*natural-gas*")):
        file(archive, path.read_bytes(), name=path.name)
    (event,) = calendar(archive, "2026-12-21").events
    assert (str(event.date), event.kind, event.symbols) == ("2026-12-28", "expiry", ["NATURALGAS"])
