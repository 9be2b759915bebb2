import pytest
from circdiff.service.archive.calendar.day_rules import Rule, rule_in


@pytest.mark.parametrize(
    ("clause", "rule"),
    [
        ("20th of the expiry month; if the 20th is a holiday, the previous business day.", (20, "day", -1)),
        ("Last calendar day of the month. In case of a holiday, the preceding working day.", (-1, "day", -1)),
        ("1st day of the launch month, or the next working day if that is a holiday", (1, "day", 1)),
        ("Last Tuesday of the expiry month", (-1, "tuesday", 0)),
        ("The third Friday of the contract month.", (3, "friday", 0)),
        ("Last business day of the delivery month", (-1, "working day", 0)),
    ],
)
def test_a_day_of_the_month_is_a_rule(clause, rule):
    assert rule_in(clause) == Rule("of the month", *rule)


@pytest.mark.parametrize(
    "clause",
    [
        "As in the launch calendar",
        "Last working day of the month before the expiry month",
        "20th of the expiry month. If that is a holiday in London, the previous working day.",
        "20th of the expiry month, unless the Exchange decides otherwise",
        "Two working days before the last Friday of the month",
        "Thursday of the expiry week",
        "20th of the month. If it is a Saturday the previous working day, if a Sunday the next working day.",
    ],
)
def test_a_clause_with_any_word_that_is_not_understood_is_no_rule(clause):
    assert rule_in(clause) is None


@pytest.mark.parametrize(
    ("clause", "rule"),
    [
        ("The last 5 trading days (including expiry day). Sellers may tender.", Rule("last days", 5)),
        ("Begins three working days before expiry", Rule("before expiry", 3)),
        ("The last 5 trading days, excluding the expiry day", None),
        ("The last 5 days", None),
    ],
)
def test_a_period_is_counted_in_working_days_from_the_expiry(clause, rule):
    assert rule_in(clause, is_a_period=True) == rule
