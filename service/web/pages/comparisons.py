"""Compare any two circulars, or any two contracts."""

import datetime as dt
from functools import partial
from typing import Annotated

from fastapi import APIRouter, Query, Request, Response

from ....compare.circulars import compare_circulars
from ....compare.terms.events import Contract
from ....model.circular import Circular
from ....model.errors import CircdiffError, NotHeldError
from ....model.report import Report
from ....reports.changes.report_view import view_of
from ....reports.formats import evidence_of, with_evidence
from ...archive.lookup import queries
from ...archive.lookup.contract_comparisons import compare_contracts
from ...archive.store import Archive
from ..desk import TheDesk
from ..parameters import Parameters, Words
from ..responses import Format, download_as, page

router = APIRouter()

_SUGGESTED = 300


class Sides(Parameters):
    """Two circulars' numbers; or two contracts as exchange:symbol:instrument, each on a day."""

    old: Words = None
    new: Words = None
    first: Words = None
    second: Words = None
    first_day: dt.date | None = None
    second_day: dt.date | None = None
    format: Format | None = None


@router.get("/compare")
def comparison(request: Request, desk: TheDesk, which: Annotated[Sides, Query()]) -> Response:
    with desk.archive() as archive:
        contracts = {":".join(one): one for one in queries.contracts(archive)}
        with archive.session():
            latest = archive.db.execute(
                "SELECT key, date FROM circulars ORDER BY date DESC LIMIT ?", (_SUGGESTED,)
            )
            form = {"which": which, "contracts": contracts, "circulars": latest.fetchall()}
        try:
            report = _report(archive, which, contracts)
        except NotHeldError as error:
            return page(request, "compare", 404, message=str(error), **form)
        if not report:
            return page(request, "compare", message=None, **form)
        cut, view = partial(desk.cutter.cut, archive), view_of(report)
        if which.format:
            name = f"{which.old or which.first} against {which.new or which.second}"
            return download_as(which.format, report, name, partial(with_evidence, report, cut))
        return page(request, "comparison", view=view, **evidence_of(view, cut))


def _report(archive: Archive, which: Sides, contracts: dict[str, Contract]) -> Report | None:
    if which.old and which.new:
        return compare_circulars(
            _circular(archive, which.old), _circular(archive, which.new), archive.vocabulary
        )
    if not (which.first and which.second):
        return None
    if unknown := next((one for one in (which.first, which.second) if one not in contracts), None):
        raise CircdiffError(f"there is no contract {unknown}")
    today = dt.date.today()
    first, second = contracts[which.first], contracts[which.second]
    return compare_contracts(archive, (first, which.first_day or today), (second, which.second_day or today))


def _circular(archive: Archive, key: str) -> Circular:
    with archive.session():
        found = archive.timeline.circular(archive.key_of(key)) or archive.timeline.circular(
            "".join(key.split()).upper()
        )
    if not found:
        raise NotHeldError(f"the archive holds no circular {key}")
    return found
