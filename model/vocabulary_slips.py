"""Keys of a person's vocabulary that make a new clause, and were probably meant for a known one."""

from collections.abc import Iterator

from rapidfuzz.distance import OSA

from .vocabulary import Vocabulary, default_vocabulary


def likely_slips(vocabulary: Vocabulary) -> Iterator[str]:
    """A sentence on each. They are no errors, since such a key may be meant."""
    for key, clause in vocabulary.fields.items():
        if key not in default_vocabulary().fields and (meant := _known_key(key, is_named=bool(clause.name))):
            yield f"[fields.{key}] makes a new clause. Did you mean {meant}?"


def _known_key(key: str, *, is_named: bool) -> str | None:
    """Whoever gives a clause a name probably knows that it is new, so its key must be closer."""
    known = default_vocabulary()
    words = known.label_key(key)
    distances = {
        one: min(OSA.distance(key.casefold(), one), OSA.distance(words, known.label_key(one)))
        for one in known.fields
    }
    nearest = min(distances, key=distances.__getitem__)
    if distances[nearest] <= (1 if is_named else 2):
        return nearest
    names = {known.label_key(known.name_of(one)): one for one in known.fields}
    return None if is_named else known.field_for(key) or names.get(words)
