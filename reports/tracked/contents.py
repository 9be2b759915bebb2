"""What a Word file holds, for a change report and for any other result."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from ...model.base import Caution
from ...model.circular import Heading
from ...model.dates import spoken
from ...model.report import DocumentComparison, Report, Severity
from ...model.review import SignOff
from ..changes.report_view import View, view_of
from ..pages.plain_page import Page, Section
from ..phrases import listed, moment
from .long_text import tracked_text
from .markup import Markup
from .package import packaged
from .terms_and_questions import findings

_GRADES: dict[Severity, str] = {
    "material": "with a material change",
    "wording": "changed in wording only",
    "routine": "with a routine change, such as a new number",
}
_WHOLE = "The whole text follows. Accept all changes for the new words, or reject all for the old."
_IN_PART = (
    "Only the clauses that changed follow, because this report was saved without the others. "
    "For the whole text, compare the two versions themselves."
)
_AS_READ = (
    "The layout is not that of the originals. Capitals, punctuation and broken words are marked even "
    "where they are not counted as a change."
)


def report_file(report: Report) -> bytes:
    markup, view = Markup(), view_of(report)
    title = ", ".join(filter(None, [view.title, view.period]))
    body = [*_title_block(markup, title, view), *findings(markup, view)]
    for document in report.documents:
        body += [*_about(markup, document), *tracked_text(markup, document)]
    body += _sign_offs(markup, report.sign_offs)
    footer = " to ".join(one.title for _, one in view.circulars) if _is_one_pair(report) else title
    return packaged(footer, "".join(body), markup.comments)


def page_file(page: Page) -> bytes:
    markup = Markup()
    body = [block for section in page.sections for block in _section(markup, section)]
    return packaged(page.title, "".join(body) or markup.text(page.title, "Title"), [])


def _is_one_pair(report: Report) -> bool:
    return len(report.old_circulars) == len(report.circulars) == 1


def _title_block(markup: Markup, title: str, view: View) -> Iterator[str]:
    yield markup.text(title, "Title")
    yield markup.text(view.headline, "Subtitle")
    yield from map(markup.text, filter(None, [view.timing]))
    if not view.period:
        versions = [[role or "Circular", _named(one)] for role, one in view.circulars]
        yield markup.plain_table(versions, has_head=False)
    yield from _warnings(markup, view.warnings)


def _named(one: Heading) -> str:
    facts = ", ".join(filter(None, [one.number, one.issuer, one.date and spoken(one.date)]))
    return "\n".join(filter(None, [one.subject, facts, one.source.file]))


def _warnings(markup: Markup, warnings: Iterable[Caution]) -> Iterator[str]:
    return (markup.text(f"Warning: {one.message}", "Warning") for one in warnings)


def _about(markup: Markup, document: DocumentComparison) -> Iterator[str]:
    old = document.old_title or document.old_circular or "the old text"
    new = document.new_title or document.new_circular or "the new text"
    yield markup.text(f"Tracked changes from {old} to {new}", "Part")
    yield markup.text(" ".join([_counts(document), _WHOLE if document.whole_text else _IN_PART]), "Note")
    yield markup.text(_AS_READ, "LastNote")


def _counts(document: DocumentComparison) -> str:
    found = Counter(one.severity for one in document.sections)
    parts = [f"{found[severity]} {words}" for severity, words in _GRADES.items() if found[severity]]
    return f"Clauses: {listed([*parts, f'{document.unchanged} as before'])}."


def _sign_offs(markup: Markup, log: Sequence[SignOff]) -> Iterator[str]:
    if log:
        rows = [
            [moment(one.at), one.reviewer, one.verdict, one.circular, one.change, one.note] for one in log
        ]
        yield markup.text("Sign-offs", "Heading1")
        yield markup.plain_table([["When", "Who", "Verdict", "Circular", "Change", "Note"], *rows])


def _section(markup: Markup, section: Section) -> Iterator[str]:
    yield markup.text(section.heading, "Heading1" if section.is_major else "Heading2")
    yield from _warnings(markup, section.warnings)
    yield markup.plain_table(section.facts, has_head=False)
    yield from map(markup.text, section.paragraphs)
    for clause in section.clauses:
        yield markup.text(clause.label, "Heading3")
        yield from map(markup.text, filter(None, [clause.text]))
        yield from map(markup.plain_table, clause.tables)
        yield from (
            markup.text(line, "Note")
            for line in (*clause.notes, *clause.terms, *clause.by_hand, clause.source)
        )
    yield markup.plain_table(section.table)
