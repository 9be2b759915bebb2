"""Words and layouts that look like one change and are another. Every letter is dated 2 June 2025."""

import pytest
from made import letter, read

CASES = {
    "a clause that only gives the reason does not share the value": (
        "Given the higher extreme loss margin, the initial margin of Tin is cut "
        "from 7% to 6% from July 7, 2025.",
        ["TIN initial_margin 7% > 6% on 07 Jul"],
    ),
    "a lead-in's day holds for all items that semicolons join": (
        "It is decided that, from July 7, 2025:\n\n"
        "The initial margin of Tin futures will be raised from 7% to 9%;\n\n"
        "The initial margin of Lead futures will be raised from 6% to 8%.\n\n"
        "After trading resumes on July 14, 2025, these margins will be reviewed.",
        ["TIN initial_margin 7% > 9% on 07 Jul", "LEAD initial_margin 6% > 8% on 07 Jul"],
    ),
    "a head's date wraps before its day and is followed by a unit": (
        "The special margin is revised as follows:\n\n"
        "Commodity   Existing      Special Margin   Special Margin\n"
        "            Special       from July        from July\n"
        "            Margin (%)    7, 2025 (%)      14, 2025 (%)\n"
        "Tin         2             4                6\n",
        ["TIN additional_margin 2% > 4% on 07 Jul", "TIN additional_margin 4% > 6% on 14 Jul"],
    ),
    "a head's date stands alone above the first row": (
        "The initial margin is revised as follows:\n\n"
        "             New margin       Old margin\n"
        "Commodity    (from\n"
        "             07.07.2025)\n"
        "Tin          9%               7%\n"
        "Lead         8%               6%\n\n"
        "From 21.07.2025 the tick size of Zinc will be cut from Rs 5 to Rs 1.",
        [
            "TIN initial_margin 7% > 9% on 07 Jul",
            "LEAD initial_margin 6% > 8% on 07 Jul",
            "ZINC tick_size Rs 5 > Rs 1 on 21 Jul",
        ],
    ),
    "today's value beside a new one is the old one": (
        "Commodity\tTick size today\tNew tick size\nTin\tRs 5\tRs 1",
        ["TIN tick_size Rs 5 > Rs 1"],
    ),
    "today's value beside yesterday's is the new one": (
        "Commodity\tTick size yesterday\tTick size today\nTin\tRs 5\tRs 1",
        ["TIN tick_size Rs 5 > Rs 1"],
    ),
    "a plain head beside the same head marked new is the old one": (
        "The tick size is revised.\n\nCommodity\tTick size\tNew tick size\nTin\tRs 5\tRs 1",
        ["TIN tick_size Rs 5 > Rs 1"],
    ),
    "a column of unknown age beside a new one gives no fact": (
        "The tick size is revised.\n\nCommodity\tOutgoing tick size\tNew tick size\nTin\tRs 5\tRs 1",
        ["TIN tick_size ? > Rs 1"],
    ),
    "points are no number of strikes": (
        "For Tin options the distance between two adjacent strikes is narrowed from 20 points to 10 points.",
        [],
    ),
    "the gap between strikes is not their number": (
        "For Tin options the gap between strike prices is narrowed from 20 points to 10 points.",
        ["TIN strike_interval 20 points > 10 points"],
    ),
    "the margin of a spread is not the initial margin": (
        "The initial margin on Lead is raised from 6% to 7%.\n\n"
        "On calendar spreads in Tin the margin is raised from 30% to 40%.",
        ["LEAD initial_margin 6% > 7%", "TIN spread_margin 30% > 40%"],
    ),
    "a margin that only includes spreads is the initial margin": (
        "The margin on Tin, including calendar spreads, is raised from 6% to 7%.",
        ["TIN initial_margin 6% > 7%"],
    ),
    "a levy that is not charged from a day is withdrawn": (
        "The special margin of 3% on Tin will not be charged from July 7, 2025.",
        ["TIN additional_margin 3% > withdrawn on 07 Jul"],
    ),
    "a moment after 'from' is no old value": (
        "From the close of the next session, the delivery logic of Tin will be changed to "
        "compulsory delivery.",
        [],
    ),
    "words on both sides of a change are its values": (
        "The delivery logic of Tin will be changed from sellers option to compulsory delivery.",
        ["TIN delivery_logic sellers option > compulsory delivery"],
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_only_what_the_letter_says_is_a_fact(name):
    body, expected = CASES[name]
    assert [
        f"{' '.join(one.symbols)} {one.field} {one.old.text if one.old else '?'} > {one.new.text}"
        + (f" on {one.effective_date:%d %b}" if one.effective_date else "")
        for one in read(letter(body)).amendments
    ] == expected


@pytest.mark.parametrize("occasion", ["Harvest Day Holiday", "Lantern Festival"])
def test_occasion_in_the_subject_is_no_contract(occasion):
    body = "The price limit will be adjusted from 5% to 7% from July 7, 2025."
    circular = read(letter(body, f"Notice on price limits for the {occasion}"))
    assert [one.symbols for one in (*circular.amendments, *circular.proposals)] == [[]]


def test_day_that_is_given_only_for_a_later_and_unrelated_change_is_asked_about():
    margin = "The initial margin on Tin is raised from 5% to 6%."
    tick = "With effect from July 21, 2025, the tick size of Zinc will be cut from Rs 5 to Rs 1."
    (asked,) = read(letter(f"{margin}\n\n{tick}")).proposals
    assert (asked.symbols, asked.doubt) == (["TIN"], "The letter gives this day only for another change.")
    assert not read(letter(f"{tick}\n\n{margin}")).proposals


def dues(body):
    return [str(one.due) for one in read(letter(body)).obligations]


def test_last_day_of_a_closure_is_no_deadline():
    body = "The exchange will be closed from July 4 to July 6, 2025 and trading will resume on July 7."
    assert "2025-07-06" not in dues(body)


def test_duty_that_concerns_an_earlier_thing_keeps_its_deadline():
    body = "The migration is deferred to August 4, 2025.\n\n"
    body += "Members are advised to reload the earlier files by July 9, 2025."
    assert "2025-07-09" in dues(body)


def test_earlier_deadline_is_not_due():
    body = (
        "The filing is deferred to August 4, 2025.\n\nThe earlier deadline required filing by July 9, 2025."
    )
    assert "2025-07-09" not in dues(body)
