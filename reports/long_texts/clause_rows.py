"""The changes to a long text as rows of a table."""

from collections.abc import Iterator
from typing import Any

from ...model.circular import Grid, Section
from ...model.report import SEVERITIES, DocumentComparison, Report, SectionChange
from ..changes.matters_to_sign import of_section
from ..csv_and_xlsx import Redlined
from ..pages.plain_page import figure
from .clause_changes import cited, section_entry

SECTION_COLUMNS = [
    "chapter", "old_citation", "new_citation", "heading", "redline", "differences", "old_page", "new_page",
]  # fmt: skip
_READING_ORDER = [
    "chapter", "old_citation", "new_citation", "heading", "kind", "severity", "note", "redline",
    "differences", "old", "new", "old_page", "new_page", "old_circular", "circular", "effective_date",
    "status", "review", "reviewer", "reviewed_at", "review_note",
]  # fmt: skip
_KIND = "clause "


def section_records(report: Report) -> list[dict[str, Any]]:
    """The gravest first, and then in the order of the text."""
    records = [_record(document, one) for document in report.documents for one in document.sections]
    return sorted(records, key=lambda record: -SEVERITIES.index(record["severity"]))


def clause_sheets(sheet: Grid) -> Iterator[tuple[str, Grid]]:
    """The clauses of a report's table by themselves, with their columns in the order that one reads them."""
    heads, *rows = sheet
    columns = [name for name in _READING_ORDER if name in heads]
    clauses = [dict(zip(heads, row, strict=True)) for row in rows if row[0].startswith(_KIND)]
    for name, is_routine in (("clauses", False), ("routine clauses", True)):
        if chosen := [one for one in clauses if (one["severity"] == "routine") == is_routine]:
            yield name, [columns, *([one[column] for column in columns] for one in chosen)]


def _record(document: DocumentComparison, change: SectionChange) -> dict[str, Any]:
    entry = section_entry(change)
    differences = [one.brief + (f" ({one.movement})" if one.movement else "") for one in entry.details]
    return {
        "kind": _KIND + change.kind,
        "symbol": ", ".join(document.symbols),
        "clause": entry.title,
        "severity": change.severity,
        "effective_date": document.effective_date,
        "circular": document.new_circular or document.new_title,
        "old_circular": document.old_circular or document.old_title,
        "note": entry.brief + ("; date of issue, assumed" if document.date_assumed else ""),
        "chapter": entry.chapter,
        "heading": entry.heading,
        "redline": Redlined(change.redline),
        "differences": "\n".join(differences),
        "matter": of_section(document, change),
        **_side("old", change.old),
        **_side("new", change.new),
        **_figures(change),
    }


def _side(name: str, section: Section | None) -> dict[str, object]:
    if not section:
        return {}
    return {
        name: section.text,
        f"{name}_citation": cited(section),
        f"{name}_source": section.source,
        f"{name}_page": section.source.page,
    }


def _figures(change: SectionChange) -> dict[str, object]:
    """The columns of figures hold one pair, so they are filled only where one figure became another."""
    match [(one.old, one.new) for one in change.differences]:
        case [(old, new)] if old and new and figure(old) and figure(new) and old.unit == new.unit:
            return {"old_number": figure(old), "new_number": figure(new), "unit": new.unit}
        case _:
            return {}
