"""The differences between two specifications, clause by clause."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any, cast

from ...model.base import Value
from ...model.circular import Field, Grid, Spec
from ...model.entry_mark import Entered
from ...model.quantities import figure_key, find_bare_units, find_quantities, read_value
from ...model.report import Change
from ...model.vocabulary import Vocabulary
from ..redline import Edit, Redline
from .launch_calendars import compare_calendars
from .merged_cells import written_alike
from .normal_form import KeyedGrid, head_text, keyed_grid, normal_field, notes_text

Path = list[Any]


def compare_specs(old: Spec, new: Spec, vocabulary: Vocabulary) -> list[Change]:
    """Every difference, in the order of the new specification. Clauses that went come last."""
    old, new = written_alike(old, new, vocabulary)
    new_fields = _respelt(old.fields, new.fields, vocabulary)
    paths = _differing_paths(old.fields, new_fields, vocabulary)
    changes: list[Change] = []
    for key in dict.fromkeys([*new_fields, *old.fields]):
        if key in paths:
            changes += _Clause(key, old.fields.get(key), new_fields.get(key), vocabulary).changes(paths[key])
    return [*changes, *compare_calendars(old.calendar, new.calendar, vocabulary)]


def _respelt(old: dict[str, Field], new: dict[str, Field], vocabulary: Vocabulary) -> dict[str, Field]:
    """The new fields, with an unknown label that is only spelt another way under its old key."""

    def spellings(field: Field) -> tuple[str, str]:
        return vocabulary.label_key(field.label), vocabulary.key(field.label)

    gone = {spelling: key for key, field in old.items() if key not in new for spelling in spellings(field)}
    respelt: dict[str, Field] = {}
    for key, field in new.items():
        earlier = None if key in old else next((gone[one] for one in spellings(field) if one in gone), None)
        respelt[earlier if earlier and earlier not in respelt else key] = field
    return respelt


def _differing_paths(
    old: dict[str, Field], new: dict[str, Field], vocabulary: Vocabulary
) -> dict[str, list[Path]]:
    from deepdiff import DeepDiff

    def written(field: Field | None) -> object:
        return field and (field.text, field.terms, field.notes, field.tables)

    keys = [key for key in old.keys() | new.keys() if written(old.get(key)) != written(new.get(key))]
    before, after = ({k: normal_field(side[k], vocabulary) for k in keys if k in side} for side in (old, new))
    # Without a threshold of 0, deepdiff reports two mappings with few keys in common as one change.
    found = DeepDiff(before, after, view="tree", threshold_to_diff_deeper=0, ignore_private_variables=False)
    paths: dict[str, list[Path]] = defaultdict(list)
    for levels in cast("dict[str, Any]", found).values():
        for level in levels:
            key, *rest = level.path(output_format="list")
            paths[key].append(rest)
    return paths


class _Clause:
    def __init__(self, key: str, old: Field | None, new: Field | None, vocabulary: Vocabulary) -> None:
        self._key, self._old, self._new, self._vocabulary = key, old, new, vocabulary

    def changes(self, paths: Sequence[Path]) -> Iterator[Change]:
        old, new = self._old, self._new
        if old is None or new is None:
            yield self._change("clause", *(Value(text=_whole(one)) if one else None for one in (old, new)))
            return
        parts = {path[0] for path in paths}
        if "text" in parts:
            yield from self._text(old, new, {path[1] for path in paths if path[0] == "terms"})
        elif "terms" in parts:
            # The same words give the same terms, unless an amendment has set one of them since.
            for name in sorted(
                {path[1] for path in paths if path[0] == "terms"} & old.terms.keys() & new.terms.keys()
            ):
                yield self._change("term", old.terms[name], new.terms[name], term=name)
        if "notes" in parts:
            sources = {
                "old_source": old.notes_source or old.source,
                "new_source": new.notes_source or new.source,
            }
            yield self._reworded("notes", notes_text(old.notes), notes_text(new.notes)).but(**sources)
        for index in sorted({path[1] for path in paths if path[0] == "tables"}):
            was, now = (dict(enumerate(one.tables)).get(index) for one in (old, new))
            yield from self._table(was, now, [path[2:] for path in paths if path[:2] == ["tables", index]])

    def _text(self, old: Field, new: Field, terms: set[str]) -> Iterator[Change]:
        """Each changed term accounts for one edit at most. Any edit that is left is a change of its own."""
        redline = Redline(old.text, new.text, self._vocabulary)
        left = list(redline.edits)
        for name in dict.fromkeys([*new.terms, *old.terms]):
            was, now = old.terms.get(name), new.terms.get(name)
            if name in terms and not _is_only_unread(was, now, old.text, new.text):
                yield self._change("term", was, now, term=name, redline=redline.runs())
                if own := next((edit for edit in left if _is_edit_of(edit, was, now)), None):
                    left.remove(own)
        if left:
            severity = redline.severity(left, about_places=self._vocabulary.clause(self._key).place)
            values = Value(text=old.text), Value(text=new.text)
            yield self._change("text", *values, redline=redline.runs(), severity=severity)

    def _reworded(self, part: str, old: str, new: str) -> Change:
        redline = Redline(old, new, self._vocabulary)
        severity = redline.severity(redline.edits, about_places=False) if old and new else "material"
        values = (Value(text=text) if text else None for text in (old, new))
        return self._change(part, *values, redline=redline.runs(), severity=severity)

    def _table(self, old: Grid | None, new: Grid | None, paths: Sequence[Path]) -> Iterator[Change]:
        # Tables of two shapes have no cells to set against each other.
        if old is None or new is None or (["head"] in paths and len(old[0]) != len(new[0])):
            yield self._change(
                "table", *(Value(text=_grid_text(g)) if g else None for g in (old, new)), where="table"
            )
            return
        before, after = keyed_grid(old, self._vocabulary), keyed_grid(new, self._vocabulary)
        if ["head"] in paths:
            change = self._reworded("table", head_text(before), head_text(after))
            yield change.but(where="table head", severity="material")
        differing = {path[1] for path in paths if path[0] == "rows"}
        for was, now in _paired_rows(before, after, differing):
            yield from self._row(was, now, after)

    def _row(self, was: list[str] | None, now: list[str] | None, grid: KeyedGrid) -> Iterator[Change]:
        name = f'row "{(now or was or [""])[0][:60]}"'
        if was is None or now is None:
            yield self._change(
                "table", *(Value(text=_grid_text([r])) if r else None for r in (was, now)), where=name
            )
            return
        for column in range(max(len(was), len(now))):
            cells = ["".join(row[column : column + 1]) for row in (was, now)]
            if self._vocabulary.key(cells[0]) != self._vocabulary.key(cells[1]):
                values = (read_value(cell) if cell else None for cell in cells)
                runs = Redline(cells[0], cells[1], self._vocabulary).runs()
                yield self._change(
                    "table", *values, where=f'{name}, column "{grid.column_name(column)}"', redline=runs
                )

    def _change(self, part: str, old: Value | None, new: Value | None, **more: object) -> Change:
        field = self._new or self._old
        is_known = self._key in self._vocabulary.fields
        return Change.model_validate(
            {
                "field": self._key,
                "label": field.label if field and not is_known else self._vocabulary.name_of(self._key),
                "part": part,
                "old": old,
                "new": new,
                "severity": "material",
                "old_source": self._old and self._old.source,
                "new_source": self._new and self._new.source,
                "entered": self._mark(part, cast("str | None", more.get("term"))),
            }
            | more
        )

    def _mark(self, part: str, term: str | None) -> Entered | None:
        if not self._new or part in ("notes", "table"):
            return None
        return self._new.entered if part == "clause" else self._new.mark_on(term)


def _is_only_unread(was: Value | None, now: Value | None, old_text: str, new_text: str) -> bool:
    """True if a term is on one side only, while its figure still stands in the other side's text."""
    value, other = (now, old_text) if was is None else (was, new_text)
    if value is None or (was and now):
        return False
    return any(
        figure_key(one.value) == figure_key(value) for one in find_quantities(other) + find_bare_units(other)
    )


def _is_edit_of(edit: Edit, was: Value | None, now: Value | None) -> bool:
    if not (was and now and len(edit.old) == len(edit.new) == 1):
        return False
    old_rest, new_rest = (
        edit.old[0].key.removeprefix(figure_key(was)),
        edit.new[0].key.removeprefix(figure_key(now)),
    )
    # What is left of a key tells trading days from calendar days.
    return old_rest == new_rest


def _paired_rows(
    old: KeyedGrid, new: KeyedGrid, differing: set[str]
) -> Iterator[tuple[list[str] | None, list[str] | None]]:
    """Rows by their keys; and a row that went with one that came in its very place."""
    gone = {index: row for index, (name, row) in enumerate(old.rows.items()) if name not in new.rows}
    for index, (name, row) in enumerate(new.rows.items()):
        if name in differing:
            yield old.rows.get(name) or gone.pop(index, None), row
    yield from ((row, None) for row in gone.values())


def _grid_text(grid: Grid) -> str:
    return "\n".join(" | ".join(row) for row in grid)


def _whole(field: Field) -> str:
    return "\n".join(filter(None, [field.text, *map(_grid_text, field.tables), *field.notes]))
