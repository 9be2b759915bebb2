import pytest
from circdiff.model.report import Report
from circdiff.model.vocabulary import default_vocabulary
from circdiff.reports.changes.report_view import view_of
from circdiff.reports.clients.told_changes import told_changes
from made import NEW, OLD, edited, letter, read, report

FROM = "with effect from June 9, 2025"


def told(found: Report):
    return told_changes("key", found, [], lambda _: None, lambda _: [], default_vocabulary())


def stated(body):
    return [one.words for one in told(report(OLD, letter(body, subject="Tin futures")))]


@pytest.mark.parametrize(
    ("body", "words"),
    [
        (
            f"The initial margin of Tin and Gold Mini futures is revised from 6% to 5% {FROM}.",
            "From 9 June 2025, the initial margin on Tin and Gold Mini futures falls from 6% to 5%.",
        ),
        (
            f"A special margin of 5% is imposed on short positions in Tin futures {FROM}.",
            "From 9 June 2025, a special margin of 5% applies to short (sell) positions in Tin futures. "
            "It comes on top of the usual margins.",
        ),
        (
            f"The additional margin of 5% on Tin futures is withdrawn {FROM}.",
            "From 9 June 2025, the additional margin of 5% on Tin futures is withdrawn.",
        ),
        (
            f"The lot size of Tin futures is revised from 5 MT to 2,500 kg {FROM}, for new contracts only.",
            "From 9 June 2025, the lot size for Tin futures falls from 5 MT to 2,500 kg. "
            "This applies only to newly listed contracts.",
        ),
        (
            "The tender period of Tin futures is revised from 5 days to 3 days "
            "from the August 2025 expiry onwards.",
            "The tender period for Tin futures falls from 5 days to 3 days. "
            "This applies to the August 2025 expiry and later ones.",
        ),
    ],
)
def test_stated_change_is_told_with_its_side_and_its_expiries(body, words):
    assert stated(body) == [words]


def test_new_wording_is_quoted_and_long_wording_is_only_named():
    def words(text):
        changes = told(report(OLD, edited(NEW, "Logic\tCompulsory", f"Logic\t{text}")))
        return next(one.words for one in changes if "Delivery" in one.words)

    assert words("At the seller's option").endswith(
        "of Mithril futures. It then reads: “At the seller's option”"
    )
    assert words("At the seller's option. " * 30).endswith("The circular has the new wording.")


def test_change_that_letter_and_annexure_both_give_is_told_once():
    both = edited(
        NEW, "After a review", "The initial margin of Mithril futures is revised to 8%. After a review"
    )
    assert len(read(both).amendments) == 1
    (words,) = [one.words for one in told(report(OLD, both)) if "initial margin" in one.words]
    assert "rises from 4% to 8%" in words


def test_change_on_which_letter_and_annexure_disagree_is_held_back():
    both = edited(
        NEW, "After a review", "The initial margin of Mithril futures is revised to 9%. After a review"
    )
    margins = [one for one in told(report(OLD, both)) if "initial margin" in one.words]
    assert ["disagree" in one.held_back for one in margins] == [True, True]


NEW_LOT = (
    f"The lot size of Tin futures is revised from 5 MT to 2 MT {FROM}. "
    "Existing contracts will continue with the old lot."
)


@pytest.mark.parametrize(
    "provision",
    [
        "Running quarterly contracts shall be converted on June 30, 2025.",
        "Half-yearly contracts will move to the smaller lot after the June expiry.",
        "The smaller lot will also apply to outstanding contracts of 2026.",
        "Contracts that are already listed for 2026 will have the new lot from July.",
        "Running contracts keep their lot, except those that expire in 2026.",
    ],
)
def test_nothing_is_said_to_keep_the_old_term_where_some_running_contracts_do_not(provision):
    found = report(OLD, letter(f"{NEW_LOT}\n\n{provision}", subject="Tin futures"))
    (words,) = [one.words for one in told(found)]
    assert "further provisions for contracts already listed" in words
    assert "only" not in words
    view = view_of(found)
    assert "keep" not in " ".join(view.entries[0].remarks)
    assert provision in [one.text for one in (*view.to_read[0].passages, *view.deadlines)]


@pytest.mark.parametrize(
    "remark",
    ["", "There is no change in running contracts.", "The revision does not apply to existing contracts."],
)
def test_change_that_spares_all_running_contracts_is_for_new_ones_only(remark):
    assert stated(f"{NEW_LOT} {remark}")[0].endswith("This applies only to newly listed contracts.")
