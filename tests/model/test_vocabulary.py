import tomllib
from collections import Counter

import pytest
from circdiff.ingest import parse
from circdiff.ingest.files import load_vocabulary
from circdiff.model import CircdiffError
from circdiff.model.vocabulary import default_vocabulary
from made import BASICS, letter, run

vocabulary = default_vocabulary()


@pytest.mark.parametrize(
    ("label", "field"),
    [
        ("PRICE BANDS", "daily_price_limit"),
        ("Tick (Minimum Price Movement) Size", "tick_size"),
        ("Delivery Center(s)", "delivery_centre"),
        ("Extreme Loss Margn", "extreme_loss_margin"),
        ("Quot ation/Base Value", "quotation_base"),
        ("Due Date", "last_trading_day"),
        ("Due Date Rate", "due_date_rate"),
        ("Contract Unit", "trading_unit"),
        ("Minimum Order Size", None),
    ],
)
def test_label_names_its_field(label, field):
    assert vocabulary.field_for(label) == field


def test_no_label_belongs_to_two_fields():
    owners = Counter(
        key for clause in vocabulary.fields.values() for key in set(map(vocabulary.label_key, clause.labels))
    )
    assert [key for key, count in owners.items() if count > 1] == []


def test_own_vocabulary_adds_labels_and_groups(tmp_path):
    own, file = tmp_path / "ours.toml", tmp_path / "c.txt"
    own.write_text(
        '[fields.initial_margin]\nlabels = ["Upfront Deposit", "Exposure Margin"]\n'
        '[groups]\n"Soft Metals" = ["TIN", "LEAD"]'
    )
    body = "The upfront deposit on soft metals contracts is raised from 5% to 6%.\n\n"
    file.write_text(letter(body + BASICS + "Exposure Margin\t6%"))
    (circular,) = parse(file, vocabulary=tomllib.loads(own.read_text()))
    assert [(one.field, one.symbols) for one in circular.amendments] == [("initial_margin", ["TIN", "LEAD"])]
    assert circular.specs[0].fields["initial_margin"].terms["minimum"].number == 6
    assert parse(file)[0].amendments == []
    assert "TIN and LEAD" in run("diff", file, "--vocabulary", own).stdout


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("[fields", "not valid TOML"),
        ("[fields.x]\nlables = []", "fields.x.lables"),
        ("[issuers.X]\nnumbers = ['(']", "issuers.X"),
    ],
)
def test_faulty_vocabulary_is_named_with_its_fault(tmp_path, content, cause):
    (tmp_path / "ours.toml").write_text(content)
    with pytest.raises(CircdiffError, match=rf"ours\.toml: .*{cause}"):
        load_vocabulary(tmp_path / "ours.toml")


def test_one_slip_is_forgiven_wherever_it_falls_in_a_label():
    label, vocabulary = "tradingunit", default_vocabulary()
    for at in range(len(label) - 1):
        before, one, other, after = label[:at], label[at], label[at + 1], label[at + 2 :]
        for slip in (other, other + one, "z" + other, one + "z" + other):
            assert vocabulary.field_for(before + slip + after) == "trading_unit"
