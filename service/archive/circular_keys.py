"""The one key under which the archive holds a circular, whichever of its numbers a copy leads with."""

from collections.abc import Sequence

from ...model.circular import Circular, is_an_issuers_own
from .database import unpacked
from .readings import Reading
from .timeline import Timeline


def under_their_keys(readings: Sequence[Reading], timeline: Timeline) -> list[Reading]:
    """A copy joins the circular that has one of its numbers. Another issuer's "No. 12" stays apart."""
    return [one._replace(key=_key_of(unpacked(Circular, one.body), timeline) or one.key) for one in readings]


def _key_of(circular: Circular, timeline: Timeline) -> str | None:
    is_taken = False
    for number in circular.numbers:
        for key in timeline.keys_numbered(number):
            held = timeline.reading(key)
            if held and _are_one(circular, held, number) and not _is_anothers(circular, held, key, timeline):
                return key
            is_taken |= bool(held) and key == circular.number
    return f"{circular.issuer or circular.date} {circular.number}" if is_taken else None


def _are_one(copy: Circular, held: Circular, shared: str) -> bool:
    """A reissue may bear a later date, but it leads with the same number."""
    if shared == copy.number == held.number:
        return is_an_issuers_own(shared) or copy.date == held.date or copy.is_of_the_same_market_as(held)
    if is_an_issuers_own(shared):
        return shared == copy.number or copy.date == held.date
    return (copy.date, copy.subject) == (held.date, held.subject)


def _is_anothers(copy: Circular, held: Circular, key: str, timeline: Timeline) -> bool:
    """A number that a person has mended away is left to the circular that truly bears it."""
    mended = timeline.circular(key) or held
    is_given_up = mended.number != held.number and not set(copy.numbers) & set(mended.numbers)
    return is_given_up and copy.date != held.date
