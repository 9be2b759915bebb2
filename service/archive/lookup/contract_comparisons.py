"""Questions that set a contract's terms on one day against those on another, or against another's."""

from datetime import date

from ....compare.specs.contract_versions import compare_terms
from ....compare.terms.events import Contract
from ....model.archive import History, TermsInForce
from ....model.report import Report
from ..store import Archive
from . import queries


def terms_over_time(
    archive: Archive, contract: Contract, history: History, expiry: str | None
) -> list[TermsInForce]:
    """The terms on each day that a circular began or ceased to apply, the earliest first."""
    days = {day for step in history.steps for day in (step.effective_date, step.until) if day}
    with archive.session():
        return [terms for day in sorted(days) if (terms := queries.terms_on(archive, contract, day, expiry))]


def compare_contracts(
    archive: Archive, first: tuple[Contract, date], second: tuple[Contract, date]
) -> Report:
    """Two contracts side by side; or what changed in one between two days."""
    old, new = (queries.spec(archive, contract, day) for contract, day in (first, second))
    comparison = compare_terms(old, new, archive.vocabulary)
    return Report(comparisons=[comparison], warnings=list(dict.fromkeys([*old.warnings, *new.warnings])))
