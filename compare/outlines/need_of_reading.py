"""Nobody need read a long text through when all that is new in it is listed."""

from collections.abc import Sequence

from ...model.report import DocumentComparison, Reported


def read_by_comparing(circular: Reported, documents: Sequence[DocumentComparison]) -> Reported:
    """No longer one to read, unless its cover letter seems to state a change that was not understood."""
    if circular.triage != "read" or circular.proposals:
        return circular
    has_changed = any(one.counts["material"] or one.counts["wording"] for one in documents)
    return circular.but(triage="changes" if has_changed else "notice", passages=[])
