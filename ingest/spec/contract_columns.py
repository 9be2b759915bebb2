"""One table with a column for each of several contracts, and what a title says of its contract."""

import re
from collections.abc import Sequence
from typing import Literal, NamedTuple

from ...model.dates import find_dates
from ...model.vocabulary import Vocabulary
from ..document import Cell, Paragraph, Row
from .boundaries import ANNEXURE, TITLE
from .labels import field_of

_NOT_THE_NAME = re.compile(
    r"\b(?:contracts?|specifications?|existing|revised|modified|current|present|proposed)\b|\(applicable.*",
    re.I,
)
_INSTRUMENT = re.compile(r"\s*\b(?:futures?|options?)\b.*|\s*\(.*", re.IGNORECASE)


class Title(NamedTuple):
    name: str
    role: Literal["existing", "revised"] | None
    from_expiry: str | None


def read_title(heading: Sequence[Paragraph], vocabulary: Vocabulary) -> Title:
    lines = [text for line in heading if (text := ANNEXURE.sub("", line.text, count=1).strip())]
    names = [_name_in(text) for text in sorted(lines, key=lambda text: not TITLE.search(text))]
    words = " ".join(lines)
    lead = re.split(r"\b(?:of|for)\b", words)[0]
    is_old, is_new = (vocabulary.pattern(name).search(lead) for name in ("old_heads", "new_heads"))
    months = find_dates(words) if re.search(r"expir.*(?:onward|thereafter)", words, re.IGNORECASE) else []
    return Title(
        name=next((one for one in names if one and not vocabulary.is_only("label_heads", one)), ""),
        role="existing" if is_old else "revised" if is_new else None,
        from_expiry=months[0].iso[:7] if months else None,
    )


def commodity_in(name: str) -> str:
    """Gold Mini, of "Gold Mini Futures" and of "Options on Gold Mini (100 g)"."""
    return _INSTRUMENT.sub("", re.sub(r"^(?:futures|options)\s+(?:on|in)\s+", "", name, flags=re.IGNORECASE))


def by_contract(rows: Sequence[Row], vocabulary: Vocabulary) -> list[tuple[str, list[Row]]]:
    """Each contract's name, if its column has a head, and its rows. Most tables hold one contract."""
    labelled = [row for row in rows if field_of(row.cells[0].text, vocabulary)]
    symbols = next((row for row in labelled if field_of(row.cells[0].text, vocabulary) == "symbol"), None)
    head = rows[0] if not any(rows[0] is row for row in labelled) else None
    columns = [index for index, cell in enumerate((symbols or head or rows[0]).cells) if index and cell.parts]
    wide = sum(len(row.filled) > 2 for row in labelled)
    if len(columns) < 2 or not (symbols or (head and wide >= 2)):
        return [("", list(rows))]
    body = rows[1:] if head else rows
    names = [head.cells[column].shown if head and column < len(head.cells) else "" for column in columns]
    return [
        (
            name,
            [Row([row.cells[0], _cell_for(row, column, columns)], row.source, row.new_page) for row in body],
        )
        for name, column in zip(names, columns, strict=True)
    ]


def _cell_for(row: Row, column: int, columns: Sequence[int]) -> Cell:
    """A value that stands alone in the first column was merged across them all."""
    cells = [row.cells[at].cover or row.cells[at] if at < len(row.cells) else Cell() for at in columns]
    alone = row.cells[0].parts and not any(cell.parts for cell in cells[1:])
    return Cell(list(cells[0 if alone else columns.index(column)].parts))


def _name_in(title: str) -> str:
    name = " ".join(_NOT_THE_NAME.sub(" ", title).split()).strip(" :–-")
    return re.sub(r"^(?:of|for)\s+(?:the\s+)?", "", name, flags=re.IGNORECASE)
