import re
import tomllib
from collections import Counter

import pytest
from circdiff.ingest import parse
from circdiff.ingest.files import load_vocabulary, read_toml
from circdiff.model import CircdiffError
from circdiff.model.vocabulary import default_vocabulary, vocabulary_with
from circdiff.model.vocabulary_slips import likely_slips
from made import BASICS, ROOT, letter, run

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


@pytest.mark.parametrize(
    ("line", "cure"),
    [
        ("labels = [“Vault Rent”]", "straight quotes"),
        ('name = "Vault rent”', "straight quotes"),
        ("[fields.vault rent]", "no spaces"),
        ('short name = "Rent"', "no spaces"),
        ("units = [money]", "Put the words in"),
        ('labels = ["Rent" "Hire"]', "comma"),
        ("[fields.rent]", "given twice"),
    ],
)
@pytest.mark.parametrize("ending", ["", "\r\n"])
def test_line_that_is_not_toml_is_shown_with_its_cure(tmp_path, line, cure, ending):
    (tmp_path / "ours.toml").write_text(f"[fields.rent]\n{line}{ending}", "utf-8")
    with pytest.raises(CircdiffError, match=f"{cure}.*The line is: {re.escape(line)}$"):
        load_vocabulary(tmp_path / "ours.toml")


def test_faulty_line_of_settings_is_not_shown_since_it_may_hold_a_password(tmp_path):
    (tmp_path / "circdiff.toml").write_text("alert_urls = [“mailto://me:sesame@example.com”]", "utf-8")
    with pytest.raises(CircdiffError, match="straight quotes") as raised:
        read_toml(tmp_path / "circdiff.toml")
    assert "sesame" not in str(raised.value)


@pytest.mark.parametrize(
    ("key", "name", "meant"),
    [
        ("tick_sizes", None, "tick_size"),
        ("Delivery-Center", "Depot", "delivery_centre"),
        ("postion_limt", None, "position_limit"),
        ("lot_size", None, "trading_unit"),
        ("min_order_size", "Minimum order size", None),
        ("vault_rent", None, None),
        ("tick_size", None, None),
    ],
)
def test_new_key_that_is_nearly_a_known_one_is_a_likely_slip(key, name, meant):
    slips = likely_slips(vocabulary_with({"fields": {key: {"name": name, "labels": ["Our Words"]}}}))
    assert list(slips) == ([f"[fields.{key}] makes a new clause. Did you mean {meant}?"] if meant else [])


@pytest.mark.parametrize("command", ["parse", "add"])
def test_slip_is_warned_of_and_the_file_still_loads(tmp_path, command):
    (tmp_path / "ours.toml").write_text('[fields.tick_sizes]\nlabels = ["Least Bid"]')
    (tmp_path / "c.txt").write_text(letter(BASICS))
    done = run(command, "c.txt", "--vocabulary", "ours.toml", cwd=tmp_path)
    assert (done.returncode, done.stderr.count("Did you mean tick_size?")) == (0, 1)


def test_manual_lists_each_known_clause_by_its_key_and_name():
    table = (ROOT / "docs" / "vocabulary.md").read_text("utf-8").partition("## The known clauses")[2]
    listed = re.findall(r"^\| (.+) \| `(\w+)` \|$", table, re.MULTILINE)
    assert listed == sorted((vocabulary.name_of(key), key) for key in vocabulary.fields)
