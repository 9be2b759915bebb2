"""A merged cell is the same as its text written once, and the same as its text written in each place."""

from collections import Counter

from ...model.circular import Field, Grid, Spec
from ...model.vocabulary import Vocabulary


def written_alike(old: Spec, new: Spec, vocabulary: Vocabulary) -> tuple[Spec, Spec]:
    """Both, with each pair of tables written in whichever of the two ways leaves them nearer."""
    before, after = dict(old.fields), dict(new.fields)
    for key in before.keys() & after.keys():
        if before[key].tables_in_full or after[key].tables_in_full:
            before[key], after[key] = _fields_alike(before[key], after[key], vocabulary)
    return old.but(fields=before), new.but(fields=after)


def _fields_alike(old: Field, new: Field, vocabulary: Vocabulary) -> tuple[Field, Field]:
    before, after = list(old.tables), list(new.tables)
    in_full = zip(old.tables_in_full or old.tables, new.tables_in_full or new.tables, strict=False)
    for at, (was, now) in enumerate(in_full):
        if _distance(was, now, vocabulary) < _distance(before[at], after[at], vocabulary):
            before[at], after[at] = was, now
    return old.but(tables=before), new.but(tables=after)


def _distance(old: Grid, new: Grid, vocabulary: Vocabulary) -> int:
    """How many cells that hold text one has and the other lacks."""
    was, now = (Counter(vocabulary.key(cell) for row in grid for cell in row if cell) for grid in (old, new))
    return (was - now).total() + (now - was).total()
