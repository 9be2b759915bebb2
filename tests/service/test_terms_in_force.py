"""Levies, increments, and contracts that keep an old term."""

from datetime import date

import pytest
from built import SOURCE, amendment, circular, deadline, further, levy, proposal, store
from circdiff.model import CircdiffError
from circdiff.model.base import Value
from circdiff.model.circular import Deferral, Reference
from circdiff.reports import render
from circdiff.reports.changes.report_view import view_of
from circdiff.service.archive.lookup import queries
from circdiff.service.archive.verification import problems
from filed import changes, file, listed, margin, spec, tin
from made import codes

WITHDRAWN = Value(number=0, unit="%", text="withdrawn")


def withdrawal(day, **more):
    return levy("0%", day, **more).but(new=WITHDRAWN)


def levied(archive, *days):
    return [spec(archive, f"2025-{day}").fields["additional_margin"].terms["long"].text for day in days]


def lot(archive, expiry):
    return spec(archive, expiry=expiry).fields["trading_unit"].terms["size"].text


def new_lot(**more):
    return amendment(
        "trading_unit", "1 MT", "03-10", term="size", old="5 MT", new_contracts_only=True, **more
    )


@pytest.mark.parametrize(
    "letters",
    [
        [[levy("4.5%", "03-01"), further("2.5%", "03-08")]],
        [[further("2.5%", "03-08"), levy("4.5%", "03-01")]],
        [[levy("4.5%", "03-01")], [further("2.5%", "03-08")]],
        [[levy("4.5%", "03-01")], [further("2.5%", "03-08", old="4.5%", total="7%")]],
        [[further("2.5%", "03-08", old="4.5%")]],
        [[further("2.5%", "03-08", total="7%")]],
        [[further("1.5%", "03-01", old="3%"), further("2.5%", "03-08", old="3%")]],
        [[further("1.5%", "03-01", old="3%"), further("2.5%", "03-08", old="4.5%")]],
        [[levy("4.5%", "03-01")], [further("2.5%", "03-08")], [further("2.5%", "03-08")]],
        [[levy("4.5%", "03-01")], *[[further("2.5%", "03-08", old="4.5%")]] * 2],
        [[levy("4.5%", "03-01"), *[further("2.5%", "03-08", old="4.5%")] * 2]],
        [[levy("4.5%", "03-01"), levy("7%", "03-08"), further("2.5%", "03-08", total="7%")]],
    ],
)
def test_levy_in_steps_gives_its_total_and_counts_nothing_twice(archive, letters):
    store(archive, *(circular(number, *steps) for number, steps in enumerate(letters, 1)))
    assert levied(archive, "03-08") == ["7%"]
    assert "a further 2.5%, making 7% in all" in render(changes(archive))
    assert (codes(changes(archive)), list(problems(archive))) == ([], [])


def test_total_follows_when_the_earlier_levy_arrives_late(archive):
    store(archive, circular(2, further("2.5%", "03-08")))
    assert ("in all" in render(changes(archive)), "gap" in codes(spec(archive))) == (False, True)
    store(archive, circular(1, levy("4.5%", "03-01")))
    assert (levied(archive, "03-07", "03-08"), "gap" in codes(spec(archive))) == (["4.5%", "7%"], False)
    assert "making 7% in all" in render(changes(archive))
    assert "4.5% → 7%" in render(queries.history(archive, queries.find_contract(archive, "TIN")))


def test_letter_outweighs_the_archive_on_what_it_adds_to_and_the_gap_is_reported(archive):
    store(archive, circular(1, levy("3%", "03-01")), circular(2, further("2.5%", "03-08", old="4.5%")))
    assert (levied(archive, "03-08"), codes(changes(archive))) == (["7%"], ["gap"])


@pytest.mark.parametrize(
    ("later", "left"),
    [
        ([[further("2%", "03-08"), withdrawal("03-20")]], "4%"),
        ([[further("2%", "03-08")], [withdrawal("03-20", old="2%")]], "4%"),
        ([[further("2%", "03-08")], [withdrawal("03-20", old="4%")]], "2%"),
        ([[further("2%", "03-08")], [withdrawal("03-20", old="6%")]], "withdrawn"),
        ([[further("2%", "03-08")], [withdrawal("03-20")]], "withdrawn"),
    ],
)
def test_withdrawal_of_one_layer_leaves_the_others(archive, later, left):
    store(archive, circular(1, levy("4%", "03-01")), *(circular(n, *one) for n, one in enumerate(later, 2)))
    assert (levied(archive, "03-19", "03-20"), codes(changes(archive))) == (["6%", left], [])


def test_money_is_added_to_money_and_never_to_a_rate(archive):
    steps = further("Rs 600", "03-08"), further("Rs 900", "03-15")
    store(archive, circular(1, levy("4%", "03-01", side="long")), circular(2, *steps))
    clause = spec(archive).fields["additional_margin"]
    assert {name: one.number for name, one in clause.terms.items()} == {
        "long": 4,
        "long_2": 1500,
        "short": 1500,
    }
    assert "long side 4% plus Rs 1,500" in clause.text


def test_increment_on_another_margin_adds_to_the_term_once(archive):
    more = amendment("initial_margin", "2%", "03-01", term="minimum", increment=True)
    store(archive, circular(1, more), circular(2, more))
    assert spec(archive).fields["initial_margin"].terms == {}
    file(archive, tin(1, 4))
    assert margin(archive)[0] == 6
    assert "a further 2%, making 6% in all" in render(changes(archive))


def test_running_contracts_keep_the_old_term_up_to_the_named_expiry(archive):
    store(archive, circular(1, new_lot(from_expiry="2025-06")))
    assert [lot(archive, f"2025-{month}") for month in ("03", "05", "06")] == ["5 MT", "5 MT", "1 MT"]
    assert "from the June 2025 expiry, and earlier ones keep 5 MT" in spec(archive).warnings[-1].message
    assert "condition" not in codes(spec(archive, expiry="2025-06"))


def test_letter_says_what_running_contracts_keep_where_the_archive_lacks_a_circular(archive):
    older = amendment("trading_unit", "9 MT", "02-02", term="size")
    store(archive, circular(1, older), circular(2, new_lot(from_expiry="2025-06")))
    assert [lot(archive, one) for one in ("2025-02", "2025-05")] == ["9 MT", "5 MT"]


def test_with_no_first_expiry_the_terms_say_what_is_not_known(archive):
    store(archive, circular(1, new_lot()))
    assert [lot(archive, one) for one in ("2025-03", "2025-05")] == ["5 MT", "1 MT"]
    told = spec(archive, expiry="2025-05").warnings[-1].message
    assert ("keep 5 MT" in told, "not known whether May 2025 was already listed" in told) == (True, True)
    assert "not known" not in spec(archive, expiry="2025-03").warnings[-1].message


def test_proposals_and_classes_never_enter_the_timeline(archive):
    for_a_class = amendment("initial_margin", "9%", symbols=[], contract_class="all stock contracts")
    store(archive, circular(1, for_a_class, proposals=[proposal()]))
    assert queries.contracts(archive) == []
    with pytest.raises(CircdiffError, match="no terms for TIN"):
        spec(archive)


@pytest.mark.parametrize(
    ("symbols", "headline"), [([], "1 change to LEAD"), (["TIN"], "2 changes to ZINC and LEAD")]
)
def test_deferred_change_is_not_counted_in_a_headline(archive, symbols, headline):
    deferral = Deferral(circular="EXMX/RISK/2/2025", kind="deferred", symbols=symbols, source=SOURCE)
    store(
        archive,
        circular(1, amendment("initial_margin", "5%", "03-01", symbols=["LEAD"])),
        circular(2, amendment("initial_margin", "6%", "03-02", symbols=["TIN", "ZINC"])),
        circular(3, deferrals=[deferral], triage="changes"),
    )
    view = view_of(changes(archive, first=date(2025, 3, 1)))
    assert view.headline.startswith(headline)
    assert view.headline.endswith("Not counted: 1 deferred change.")


@pytest.mark.parametrize("order", [1, -1])
def test_either_of_its_numbers_finds_a_circular(archive, order):
    second = "EXCL/9/2025"
    deferring = {
        "deferrals": [Deferral(circular=second, kind="deferred", source=SOURCE)],
        "references": [Reference(number=second, builds_on=True)],
    }
    store(
        archive,
        *[circular(1, levy("5%", "03-01"), other_numbers=[second]), circular(2, **deferring)][::order],
    )
    (found,) = listed(archive, second).circulars
    assert (found.status, archive.key_of(second)) == ("deferred", found.key)
    assert (len(changes(archive, symbols=["TIN"]).circulars), codes(changes(archive))) == (2, [])
    assert list(problems(archive)) == []


def test_deadline_on_the_effective_date_moves_with_a_deferral(archive):
    day, earlier, later = date(2025, 3, 1), date(2025, 2, 20), date(2025, 6, 1)
    deferral = Deferral(circular="EXMX/RISK/1/2025", kind="deferred", until=later, source=SOURCE)
    duties = circular(1, effective_date=day, obligations=[deadline(earlier), deadline(day)])
    store(archive, duties, circular(2, deferrals=[deferral]))
    assert [one.due for one in view_of(changes(archive)).deadlines] == [earlier, later]


def test_real_circular_alone_gives_the_lot_of_each_expiry(real, archive):
    file(archive, (real / "public" / "nse-64625-lot-size.pdf").read_bytes(), name="lots.pdf")
    held = (spec(archive, expiry=one, symbol="NIFTY") for one in ("2024-11", "2025-01", "2025-02"))
    assert [one.fields["trading_unit"].terms["size"].number for one in held] == [25, 25, 75]
