"""Say that a circular is now read in a way that the person who made an entry never saw."""

from ...model.base import Caution
from ...model.dates import spoken
from ...model.facts import Fact
from ...model.hand_entries import HandEntry


def disagreement(entry: HandEntry, now: Fact | str) -> Caution:
    reading = now if isinstance(now, str) else _told(now)
    return Caution(
        code="entry_disagrees",
        message=f"Entry {entry.number}, by {entry.who}, stands: {entry.words.rstrip('.')}. But the "
        f"circular is now read as giving {reading}. Check it against the original.",
    )


def is_about(warning: Caution, number: int) -> bool:
    return warning.code == "entry_disagrees" and warning.message.startswith(f"Entry {number},")


def _told(fact: Fact) -> str:
    value = f"{'a further ' * fact.increment}{fact.new.text}" if fact.new else f"“{fact.words}”"
    day = fact.day and f"{'due on' if fact.kind == 'deadline' else 'from'} {spoken(fact.day)}"
    return ", ".join(filter(None, [value, day, fact.expiry and f"from the {spoken(fact.expiry)} expiry"]))
