"""The lists that are open at a place in a text, and where the next mark stands among them."""

from collections.abc import Sequence
from typing import NamedTuple

from .clause_marks import BY_HUNDREDS, Mark

# So many numbers may be left out of a list, as when clauses were deleted.
LEAP = 4


class Level(NamedTuple):
    mark: Mark
    citation: str


class Nesting:
    def __init__(self) -> None:
        self.parts: list[Level] = []
        self.lists: list[Level] = []
        self._division: Mark | None = None

    @property
    def depth(self) -> int:
        return len(self.parts) + len(self.lists)

    @property
    def citation(self) -> str | None:
        """A chapter is named only where the clause's number does not begin with the chapter's."""
        own = self.lists[-1].citation if self.lists else ""
        is_enough = any(len(one.mark.path) > 1 or one.mark.shape == BY_HUNDREDS for one in self.lists[:1])
        parts = [one.citation for one in self.parts if one.mark.rank < 2 or not is_enough]
        return ", ".join(filter(None, [*parts, own])) or None

    def continued(self, mark: Mark, leap: int = 1) -> int | None:
        """The innermost open list that the mark goes on with."""
        places = reversed(range(len(self.lists)))
        return next((at for at in places if mark.follows(self.lists[at].mark, leap)), None)

    def open(self, mark: Mark, *, is_titled: bool, is_led_in: bool) -> None:
        """`is_titled` if its words are a title in capitals; `is_led_in` if the last clause introduces it."""
        if mark.kind == "part":
            name = f"{mark.shape.title()} {mark.printed[len(mark.shape) :].strip(' :–—-')}".strip()
            self.parts = [*(one for one in self.parts if _holds(one.mark, mark)), Level(mark, name)]
            self.lists = []
            return
        if mark.shape == BY_HUNDREDS:
            self.lists = []
        elif is_titled and self._is_a_division(mark):
            self.parts = self.parts if mark.is_first else []
            self.lists, self._division = [], mark
        else:
            del self.lists[self._place(mark, is_titled, is_led_in) :]
        above = self.lists[-1] if self.lists and self.lists[-1].mark is not self._division else None
        self.lists.append(Level(mark, _cited(mark, above.citation if above else "")))

    def close(self) -> None:
        self.lists.pop()

    def _is_a_division(self, mark: Mark) -> bool:
        """True for the "II." of a chapter that is not called one."""
        if mark.style != ("roman", ".A"):
            return False
        return mark.follows(self._division) if self._division else mark.is_first and not self.parts

    def _place(self, mark: Mark, is_titled: bool, is_led_in: bool) -> int:
        alike = [at for at, one in enumerate(self.lists) if one.mark.style == mark.style]
        at = self.continued(mark)
        if at is None and not (mark.is_first and len(mark.path) == 1):
            at = self.continued(mark, LEAP)
        if len(mark.path) > 1:
            return self._below_its_prefix(mark, alike, at)
        if at is not None:
            return self._outermost_of(at)
        if not alike or self.lists[-1].mark is self._division:
            return len(self.lists)
        if mark.kind == "figure" and mark.is_first and is_titled:
            return alike[0]
        plain = [at for at in alike if len(self.lists[at].mark.path) <= 1]
        may_nest = mark.kind == "figure" or (is_led_in and alike[-1] < len(self.lists) - 1)
        if mark.path and mark.is_first and may_nest and len(plain) < 2:
            return len(self.lists)
        return (plain or alike)[-1]

    def _outermost_of(self, at: int) -> int:
        """From 4.2.1, the place of 4."""
        while at and _is_prefix(self.lists[at - 1].mark, self.lists[at].mark):
            at -= 1
        return at

    def _below_its_prefix(self, mark: Mark, alike: Sequence[int], continued: int | None) -> int:
        within = [at for at in alike if continued is None or at <= continued]
        prefixes = [at for at in within if _is_prefix(self.lists[at].mark, mark)]
        if prefixes:
            return prefixes[-1] + 1
        return self._outermost_of(within[-1] if continued is not None else within[0]) if within else 0


def _is_prefix(above: Mark, mark: Mark) -> bool:
    size = len(above.path)
    return above.style == mark.style and size < len(mark.path) and mark.path[:size] == above.path


def _holds(outer: Mark, part: Mark) -> bool:
    """An annexure holds schedules, parts and chapters. A part holds chapters."""
    return outer.rank < part.rank


def _cited(mark: Mark, above: str) -> str:
    bare = mark.printed.strip("(). ")
    if mark.kind == "bullet":
        return above
    if mark.shape == BY_HUNDREDS:
        return bare.rpartition(" ")[2]
    if len(mark.path) > 1 or (not above and mark.shape[:2] != "()"):
        return bare
    return f"{above}({bare})"
