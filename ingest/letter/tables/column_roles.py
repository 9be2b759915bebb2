"""What each column of a table holds, and which old column goes with which new one."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Literal

from ....model.quantities import read_value
from ..roles.date_roles import days_in
from ..spans.clause_names import clause_names, other_words
from ..spans.sentences import Sentence
from .cells import Cells, Line

ColumnRole = Literal["old", "new", "total", "stated", "day", "expiry", "words", "other"]

UNCHANGED = re.compile(
    r"\W*(?:no (?:change|revision)s?(?: (?:in|to)(?: [a-z]+){1,5})?|same as .*|not? applicable|n[./]?a|do|"
    r"(?:remains? )?(?:unchanged|(?:the )?same)|as (?:existing|before|at present))?\W*",
    re.IGNORECASE,
)
_SERIAL = re.compile(r"\W*(?:(?:s|sr|sl)\W*(?:no)?|no|serial\b.*|)\W*", re.IGNORECASE)


def column_roles(cells: Cells) -> list[ColumnRole]:
    ages = [age_of(head) for head in cells.heads]
    if any(line.cells[at].tag(0) == "TIME" for line in cells.lines[:1] for at, age in enumerate(ages) if age):
        ages = [
            None if len(head.tokens) == 1 and head.cued("from", "to") else age
            for head, age in zip(cells.heads, ages, strict=True)
        ]
    ages = [("new" if "old" in ages else "old") if age == "today" else age for age in ages]
    if "new" in ages and "old" not in ages:
        ages = ["old" if age == "now" else age for age in ages]
    roles: list[ColumnRole] = [
        _role(cells, at, "new" if age == "now" else age) for at, age in enumerate(ages)
    ]
    stated = [at for at, role in enumerate(roles) if role == "stated"]
    if len(stated) == 2 and not any(ages) and _go_from_and_to(cells, *stated):
        roles[stated[0]], roles[stated[1]] = "old", "new"
    rivals = unmarked_rivals(cells, roles)
    alike = {at for at, new in rivals.items() if _signature(cells.heads[at]) == _signature(cells.heads[new])}
    return ["old" if at in alike and _is_bare(cells.heads[at]) else role for at, role in enumerate(roles)]


def unmarked_rivals(cells: Cells, roles: Sequence[ColumnRole]) -> dict[int, int]:
    """In a table with no old column, each unmarked one just before a new one of its clause, with that one."""
    if "old" in roles:
        return {}
    keys = [{one.key for one in head.clauses} for head in cells.heads]
    pairs = (at for at, pair in enumerate(pairwise(roles)) if pair == ("stated", "new"))
    return {at: at + 1 for at in pairs if keys[at] and keys[at] == keys[at + 1]}


def is_standing_time(cells: Cells, roles: Sequence[ColumnRole], at: int) -> bool:
    """True for an unmarked column of times beside an old and a new one: the end of a session that stays."""
    timed = [one for one in range(len(roles)) if any(row.cells[one].tag(0) == "TIME" for row in cells.lines)]
    if roles[at] != "stated" or at not in timed:
        return False
    rivals = unmarked_rivals(cells, roles)
    return at not in rivals and {"old", "new"} <= {"old" if one in rivals else roles[one] for one in timed}


def _is_bare(head: Sentence) -> bool:
    return not (head.tagged("DATE") or head.tagged("MONTH") or head.figures() or head.cued("series", "extra"))


def _go_from_and_to(cells: Cells, first: int, second: int) -> bool:
    """True for "From" and "To" below one clause's name, unless they may be the two ends of a range."""
    one, other = cells.heads[first], cells.heads[second]
    if not one.clauses or (one.lower[-1:], other.lower) != (["from"], [*one.lower[:-1], "to"]):
        return False
    pairs = ([read_value(line.cells[at].text).number for at in (first, second)] for line in cells.lines)
    return one.says("margin|lot") or any(was and now and was > now > 0 for was, now in pairs)


def filled_down(cells: Cells, values: Sequence[int]) -> Iterator[Line]:
    """In text, a cell merged down is empty: at the left of a row, or in all of its values at once."""
    above: list[Sentence] = []
    for line in cells.lines:
        filled = [column for column, cell in enumerate(line.cells) if cell.text]
        if filled and (len(filled) > 1 or filled[0] in values or (len(line.cells) < 3 and values)):
            merged = set(range(filled[0])) | (set[int]() if set(values) & set(filled) else set(values))
            above = [above[at] if above and at in merged else cell for at, cell in enumerate(line.cells)]
            yield Line(above, line.source)
        elif filled:
            yield line


def age_of(head: Sentence) -> str | None:
    """Whether a head, or a row's label, says that its values are the old or the new ones."""
    vocabulary, words = head.lexicon.vocabulary, [word for word in head.lower if word.isalpha()]
    days = {one.role for one in days_in(head)}
    bare = [word for at, word in enumerate(head.lower) if word not in "(%" and not head.is_bracketed(at)]
    is_old = vocabulary.pattern("old_heads").search(head.text) or head.cued("existing") or bare == ["from"]
    is_new = vocabulary.pattern("new_heads").search(head.text) or head.cued("future") or bare == ["to"]
    if bool(is_old) != bool(is_new):
        return "old" if is_old else "new"
    if "now" in words and not is_old:
        return "now"
    if "today" in words and not days and not is_old:
        return "today"
    return "new" if "in_force" in days else "old" if days & {"until", "deadline", "history"} else None


def _role(cells: Cells, at: int, age: str | None) -> ColumnRole:
    head = cells.heads[at]
    column = [line.cells[at] for line in cells.lines if not UNCHANGED.fullmatch(line.cells[at].text)]
    if _SERIAL.fullmatch(head.text) and _is_numbered_in_groups(cells, at):
        return "other"
    tags = [set(cell.tags) for cell in column]

    def mostly(*wanted: str) -> bool:
        return sum(not own.isdisjoint(wanted) for own in tags) * 2 > len(tags)

    names = [one for one in clause_names(head) if not one.short]
    if at in cells.contract_columns:
        return "words"
    if mostly("DATE", "MONTH") and not mostly("QTY"):
        is_timing = head.cued("effective", "from", "levies") and not head.cued("until")
        if age and not (is_timing and not names) and mostly("DATE"):
            return "old" if age == "old" else "new"
        is_expiry = mostly("MONTH") or head.says("expir|contract|matur")
        return "expiry" if is_expiry else "day" if is_timing or head.says("date|day") else "other"
    is_foreign = (
        head.cued("penalty", "charge", "market", "place") and not names and not head.cued("long", "short")
    )
    if is_foreign and not (clause_names(head) and not head.cued("penalty")):
        return "other" if mostly("QTY") else "words"
    if head.says(r"(?:change|increase|decrease|difference|variation)\b") and not age and not names:
        return "other" if len(head.tokens) < 6 else "words"
    if head.cued("total") and age != "old" and mostly("QTY"):
        return "total"
    if age:
        return "old" if age == "old" else "new"
    if head.lexicon.vocabulary.pattern("symbol_heads").search(head.text) and not names:
        return "other"
    if _SERIAL.fullmatch(head.text) and all(re.fullmatch(r"\W*\d+\W*", cell.text) for cell in column):
        return "other"
    is_short = sum(len(cell.tokens) for cell in column) < 9 * len(column)
    is_described = at == 0 and sum(cell.tag(0) == "WORD" for cell in column) * 2 > len(column)
    return "stated" if mostly("QTY", "TIME") and (is_short or at) and not is_described else "words"


def _is_numbered_in_groups(cells: Cells, at: int) -> bool:
    """The name of a group of rows stands in the column of serial numbers, and is none of them."""
    rows = [line.cells[at].text for line in cells.lines if len({cell.text for cell in line.cells} - {""}) > 1]
    return 0 < len(rows) < len(cells.lines) and all(re.fullmatch(r"\W*\d+\W*", text) for text in rows)


def old_column(cells: Cells, roles: Sequence[ColumnRole], at: int) -> int | None:
    before = _step_before(cells, roles, at)
    return _partner(cells, roles, at) if before is None else before


def _step_before(cells: Cells, roles: Sequence[ColumnRole], at: int) -> int | None:
    """Of columns for one clause from one day after another, each has the one before as its old value."""
    days = {one: days_in(cells.heads[one]) for one, role in enumerate(roles) if role == "new"}
    if "old" not in roles or not days.get(at):
        return None
    own = _signature(cells.heads[at])
    earlier = [one for one in days if days[one] and days[one][0].day < days[at][0].day]
    alike = [one for one in earlier if not own or _signature(cells.heads[one]) == own]
    return (
        alike[-1] if alike else roles.index("old") if roles.count("old") == 1 and all(days.values()) else None
    )


def _partner(cells: Cells, roles: Sequence[ColumnRole], at: int) -> int | None:
    """The old column whose head says the same as this one's."""
    olds = [column for column, role in enumerate(roles) if role == "old"]
    news = [column for column, role in enumerate(roles) if role == "new"]
    if at in news and olds == [column - 1 for column in news]:
        return at - 1
    own = _signature(cells.heads[at])
    alike = [column for column in olds if _signature(cells.heads[column]) == own]
    peers = [column for column in news if _signature(cells.heads[column]) == own]
    if len(alike) == len(peers) and at in peers:
        return alike[peers.index(at)]
    if alike:
        return alike[0] if at in peers[:1] or not peers else None
    if len(olds) == len(news) and at in news:
        return olds[news.index(at)]
    later = (
        [column for column, role in enumerate(roles) if role in ("new", "stated") and column > olds[0]]
        if olds
        else []
    )
    is_rival = any(_signature(cells.heads[column]) == _signature(cells.heads[olds[0]]) for column in later)
    is_general = len(olds) == 1 and not (own and _signature(cells.heads[olds[0]]))
    return olds[0] if is_general and not is_rival and at in (news or later)[:1] else None


def _signature(head: Sentence) -> set[str]:
    names = {one.key for one in clause_names(head) if not one.short}
    kinds = {one.key for one in head.cued("long", "short", "qualifier")}
    words = {head.lower[at] for at in other_words(head)} | {one.key for one in head.contracts}
    return (
        names
        | kinds
        | words
        | set(head.lower) & {"client", "member", "near", "spot", "initial", "start", "end"}
    )
