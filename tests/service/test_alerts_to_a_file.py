from circdiff.service.alerts.recipients import recipients_of
from circdiff.service.settings import load_settings


def test_alerts_are_added_to_the_file_whole_and_without_control_characters(tmp_path):
    (recipient,) = recipients_of([f"file:{tmp_path / 'our alerts, all.txt'}"])
    assert recipient.send("First", "4% → 8%\n" * 5000) is None
    assert recipient.send("Second", "Red\x1b[31m") is None
    first, second, _ = (tmp_path / "our alerts, all.txt").read_text("utf-8").split("\n\n")
    assert first.count("4% → 8%") == 5000
    assert second.endswith("  Second\nRed\ufffd[31m")


def test_file_that_cannot_be_written_is_a_failure_with_its_cause(tmp_path):
    (recipient,) = recipients_of([f"file:{tmp_path / 'absent' / 'alerts.txt'}"])
    assert (
        recipient.send("Title", "Body").cause == "the file could not be written (No such file or directory)"
    )
    (tmp_path / "absent").mkdir()
    assert recipient.send("Title", "Body") is None


def test_file_is_beside_the_settings_unless_its_whole_path_is_given(tmp_path):
    whole = f"file:{tmp_path / 'elsewhere' / 'all.txt'}"
    text = f"alert_urls = ['file:alerts.txt', '{whole}']\nowner_alert_urls.risk = ['file:risk.txt']"
    (tmp_path / "circdiff.toml").write_text(text)
    settings = load_settings(None, tmp_path)
    addresses = [one.get_secret_value() for one in settings.alert_urls + settings.owner_alert_urls["risk"]]
    assert addresses == [f"file:{tmp_path / 'alerts.txt'}", whole, f"file:{tmp_path / 'risk.txt'}"]
