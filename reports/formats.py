"""Write a result in any format."""

import os
from collections.abc import Sequence
from typing import Literal, get_args, overload

from ..model.archive import History, Listing, TermsInForce
from ..model.calendar import Calendar
from ..model.circular import Circular, Grid, Parsed
from ..model.errors import CircdiffError
from ..model.evidence import Cut
from ..model.report import Report
from .changes.report_view import View, view_of
from .csv_and_xlsx import to_csv, to_xlsx
from .evidence import evidence_for
from .jinja_engines import fill, fill_own
from .long_texts.clause_evidence import section_evidence
from .long_texts.clause_rows import clause_sheets
from .pages.calendar import calendar_page
from .pages.list_spec_history import history_page, listing_page, terms_page
from .pages.plain_page import Page, circulars_page
from .report_rows import report_sheet, sign_off_sheet
from .tracked.contents import page_file, report_file

TextFormat = Literal["terminal", "html", "markdown", "json", "csv"]
FORMATS: tuple[str, ...] = (*get_args(TextFormat), "xlsx", "docx")
Result = Report | Circular | Sequence[Circular] | Listing | TermsInForce | History | Calendar
Template = str | os.PathLike[str] | None

_ENDINGS = {"terminal": "txt", "html": "html", "markdown": "md"}


@overload
def render(result: Result, format: Literal["xlsx", "docx"]) -> bytes: ...
@overload
def render(
    result: Result,
    format: TextFormat = ...,
    *,
    template: Template = ...,
    colour: bool = ...,
    width: int = ...,
) -> str: ...
@overload
def render(
    result: Result, format: str, *, template: Template = ..., colour: bool = ..., width: int = ...
) -> str | bytes: ...
def render(
    result: Result,
    format: str = "terminal",
    *,
    template: Template = None,
    colour: bool = False,
    width: int = 100,
) -> str | bytes:
    """A report, or parsed circulars, as text; as bytes for XLSX and DOCX. One result gives one output.

    `template` names a Jinja file to use in place of the format. `colour` and `width` are the terminal's.
    """
    if format not in FORMATS:
        raise CircdiffError(f'there is no format "{format}"; choose from {", ".join(FORMATS)}')
    if isinstance(result, Circular):
        result = [result]
    data = Parsed(circulars=list(result)) if isinstance(result, Sequence) else result
    if format == "json" and not template:
        return data.model_dump_json(indent=2) + "\n"
    if format == "docx" and not template:
        return report_file(data) if isinstance(data, Report) else page_file(_page(data))
    if isinstance(data, Report):
        name, context, sheet = "report", {"view": view_of(data)}, lambda: report_sheet(data)
    else:
        page = _page(data)
        name, context, sheet = "page", {"page": page}, lambda: page.sheet
    if template:
        return fill_own(template, {**context, "result": data.model_dump(mode="json")})
    if format in _ENDINGS:
        return fill(f"{name}.{_ENDINGS[format]}.j2", context, colour=colour, width=width)
    if format == "csv":
        return to_csv(sheet())
    return _workbook(data, sheet()) if isinstance(data, Report) else to_xlsx({"circdiff": sheet()})


def with_evidence(report: Report, cut: Cut) -> str:
    """The HTML report, with each change as it stands in the originals."""
    view = view_of(report)
    return fill("report.html.j2", {"view": view, **evidence_of(view, cut)})


def evidence_of(view: View, cut: Cut) -> dict[str, object]:
    """What the HTML template of a report needs to show the originals."""
    return {"evidence": evidence_for(view.entries, cut), "cuttings": section_evidence(view.documents, cut)}


def encoded(content: str | bytes, format: str) -> bytes:
    """For a file. Excel reads CSV as UTF-8 only if it begins with a byte-order mark."""
    return (
        content if isinstance(content, bytes) else content.encode("utf-8-sig" if format == "csv" else "utf-8")
    )


def _workbook(report: Report, sheet: Grid) -> bytes:
    """It opens at the clauses, unless that would hide a warning or another change."""
    clauses = dict(clause_sheets(sheet))
    log = {"sign-offs": sign_off_sheet(report.sign_offs)} if report.as_of else {}
    has_more = len(sheet) - 1 > sum(len(one) - 1 for one in clauses.values())
    opens_at = None if has_more else next(iter(clauses), None)
    return to_xlsx({"circdiff": sheet, **log, **clauses}, opens_at)


def _page(data: Parsed | Listing | TermsInForce | History | Calendar) -> Page:
    match data:
        case Calendar():
            return calendar_page(data)
        case Parsed():
            return circulars_page(data.circulars)
        case Listing():
            return listing_page(data)
        case TermsInForce():
            return terms_page(data)
        case History():
            return history_page(data)
