"""From a document to the circulars in it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ..model.base import Caution
from ..model.circular import Circular, Passage, Spec, questions_warning
from ..model.dates import month_first_date
from ..model.errors import UnreadableError
from ..model.vocabulary import Vocabulary
from .document import Block, Document, Paragraph, Table, text_of
from .header import Header, issuer_of
from .letter.deadlines import without_holidays
from .letter.holidays import read_holidays
from .letter.spans.lexicon import Lexicon
from .letter.tables.cells import is_change_table
from .letter.whole_letter import Letter, read_letter
from .month_first_dates import with_months_named
from .outline import outline_of, prose_annexures
from .spec.blank_forms import is_an_empty_entry
from .spec.boundaries import find_sections, is_footer
from .spec.labels import field_of
from .spec.prose import with_prose_specs
from .spec.whole_specification import read_specs
from .splitting import LongText, Part, split, titled_text
from .triage import triaged

_LABEL_WORDS, _MANY_LABELS = 3, 6
# In sections.
_TITLE_PAGE = 3


def read_circulars(document: Document, vocabulary: Vocabulary) -> list[Circular]:
    """Raises UnreadableError if the document holds none."""
    parts, texts = split(document, vocabulary)
    circulars = [one for part in parts if (one := _read_part(part, vocabulary))]
    if not (circulars or texts or (document.is_web_page and _is_misnamed(document))) and (
        short := titled_text(document)
    ):
        texts = [short]
    circulars[:0] = [_without_a_header(text, document, vocabulary) for text in texts]
    if not circulars:
        raise UnreadableError(document.file, _why_no_circular(document))
    return [with_prose_specs(one, document.furniture, vocabulary) for one in circulars]


def _read_part(part: Part, vocabulary: Vocabulary) -> Circular | None:
    if not (text := part.long_text):
        return _circular(part, vocabulary)
    cover = _circular(part if text.has_letter else replace(part, blocks=[]), vocabulary)
    return cover and _with_long_text(cover, text)


def _without_a_header(text: LongText, document: Document, vocabulary: Vocabulary) -> Circular:
    opening = [one.text for one in text.sections[:_TITLE_PAGE]]
    issuer = issuer_of(None, [*opening, *document.furniture], "", vocabulary)
    circular = Circular(
        issuer=issuer,
        exchange=vocabulary.exchange_of(issuer),
        source=text.sections[0].source,
        warnings=document.warnings,
    )
    return _with_long_text(circular, text)


def _with_long_text(circular: Circular, text: LongText) -> Circular:
    """Only its cover letter was read for changes, so a person must read the rest, or compare it."""
    paragraphs = [
        Passage(text=f"{one.number or ''} {one.text}".strip(), source=one.source) for one in text.sections
    ]
    return circular.but(
        subject=circular.subject or text.title,
        outline=text.sections,
        paragraphs=paragraphs,
        passages=circular.passages or paragraphs[:1],
        triage="changes" if circular.triage == "changes" else "read",
    )


def _is_misnamed(document: Document) -> bool:
    return not document.file.lower().endswith((".html", ".htm"))


def _why_no_circular(document: Document) -> str:
    if document.is_web_page and _is_misnamed(document):
        opening = " ".join(text_of(document.blocks[:2]).split())[:60]
        return f'not a circular but a web page, perhaps an error page saved in its place ("{opening}")'
    unread = [warning.message for warning in document.warnings if warning.code != "ocr"]
    return ". ".join(["not a circular: it holds no notice and no contract specification", *unread])


def _circular(part: Part, vocabulary: Vocabulary) -> Circular | None:
    header = part.header
    blocks, sections = find_sections(part.blocks, vocabulary)
    annexures = prose_annexures(part.blocks, sections, vocabulary) if sections else []
    read = [one for section in sections for one in read_specs(section, vocabulary)]
    specs = [spec for spec, _ in read]
    if not part.has_letter:
        # A table of changes says enough on its own. Other words with no header are a note of no account.
        states_changes = any(isinstance(one, Table) and is_change_table(one, vocabulary) for one in blocks)
        blocks = blocks if states_changes else []
    blocks = [one for one in blocks if not (isinstance(one, Paragraph) and is_footer(one.text, vocabulary))]
    everything = "" if header.number and vocabulary.issuer_of(header.number) else text_of(part.blocks)
    issuer = issuer_of(header.number, part.letterhead, everything, vocabulary)
    lexicon = Lexicon(
        vocabulary,
        header.number,
        [one for one in specs if _is_named(one, header, vocabulary)],
        header.date,
        issuer,
    )
    letter = read_letter(with_months_named(blocks) if part.month_first else blocks, header.subject, lexicon)
    if not (part.has_letter or header.number or specs or letter.amendments or letter.proposals):
        return None
    paragraphs = list(_paragraphs(blocks))
    is_an_exchange = vocabulary.exchange_of(issuer) == issuer
    holidays, doubts = read_holidays(blocks, header.subject, "trading" if is_an_exchange else "settlement")
    circular = Circular(
        number=header.number,
        other_numbers=header.other_numbers,
        issuer=issuer,
        exchange=vocabulary.exchange_of(issuer),
        date=header.date,
        subject=header.subject,
        effective_date=letter.effective_date,
        source=part.opening.source,
        references=letter.references,
        launches=letter.launches,
        announced=letter.announced,
        amendments=letter.amendments,
        proposals=letter.proposals,
        obligations=without_holidays(letter.obligations, holidays),
        holidays=holidays,
        corrections=letter.corrections,
        defers=[deferral.circular for deferral in letter.deferrals],
        deferrals=letter.deferrals,
        specs=[_with_first_expiry(_named(spec, letter, lexicon), letter) for spec in specs],
        outline=outline_of(annexures if specs else part.blocks).sections,
        paragraphs=paragraphs,
        passages=letter.left_overs,
        warnings=[
            *part.warnings,
            *(warning for _, warnings in read for warning in warnings),
            *_questions(header, letter),
            *([] if specs else _revision_not_found(header, letter, vocabulary)),
            *_doubts_about_dates(part),
            *doubts,
            *([] if specs or letter.amendments else _unread_specification(paragraphs, vocabulary)),
        ],
    )
    return triaged(circular, vocabulary)


def _questions(header: Header, letter: Letter) -> Iterator[Caution]:
    if count := len(letter.proposals):
        yield questions_warning(header.number, count)


def _paragraphs(blocks: Sequence[Block]) -> Iterator[Passage]:
    for block in blocks:
        text = (
            block.text if isinstance(block, Paragraph) else "\n".join(" | ".join(row) for row in block.grid())
        )
        yield Passage(text=text, source=block.source)


def _is_named(spec: Spec, header: Header, vocabulary: Vocabulary) -> bool:
    """False for a table of terms that has no symbol, and a title such as "Salient features" or none."""
    is_stated = spec.fields.keys() & {"symbol", "product_code", "commodity", "underlying"}
    is_known = spec.symbol in vocabulary.contracts or spec.symbol in vocabulary.symbol_for(
        header.subject or ""
    )
    return bool(is_stated) or is_known or not header.subject


def _named(spec: Spec, letter: Letter, lexicon: Lexicon) -> Spec:
    """A table of terms with no name is of the one contract that the letter launches."""
    launched = {one.symbol for one in letter.launches}
    if spec in lexicon.specs or len(launched) != 1:
        return spec
    return spec.but(symbol=(symbol := launched.pop()), name=symbol)


def _with_first_expiry(spec: Spec, letter: Letter) -> Spec:
    """An annexure that carries amendments applies from the expiry that they apply from."""
    months = [one.from_expiry for one in letter.amendments if one.covers(spec.symbol, spec.instrument)]
    if spec.from_expiry or spec.role == "existing" or not months or not all(months):
        return spec
    return spec.but(from_expiry=min(month for month in months if month))


def _unread_specification(paragraphs: Sequence[Passage], vocabulary: Vocabulary) -> Iterator[Caution]:
    """A table that has lost its shape reads as prose, and must not pass for a circular with no terms."""
    openings = ((one, one.text.split(maxsplit=_LABEL_WORDS)[:_LABEL_WORDS]) for one in paragraphs)
    labelled = {
        field: one
        for one, words in openings
        for count in range(1, len(words) + 1)
        if (field := field_of(" ".join(words[:count]), vocabulary))
        and not is_an_empty_entry(one.text, vocabulary)
    }
    if len(labelled) >= _MANY_LABELS and labelled.keys() & {"symbol", "trading_unit", "tick_size"}:
        source = next(iter(labelled.values())).source
        message = (
            f"{source}: this looks like a specification, but its rows and columns could not be made out."
        )
        yield Caution(code="unread_table", message=message)


def _revision_not_found(header: Header, letter: Letter, vocabulary: Vocabulary) -> Iterator[Caution]:
    """A launch alone is routine, and must not hide a revision whose annexure is missing."""
    is_revision = all(
        vocabulary.pattern(name).search(header.subject or "") for name in ("revisions", "triggers")
    )
    if is_revision and letter.launches and not (letter.amendments or letter.corrections or letter.deferrals):
        message = (
            f"{header.number or 'The letter'}: its subject speaks of a revision, but only a launch was read."
        )
        yield Caution(code="unread_change", message=f"{message} Check the original.")


def _doubts_about_dates(part: Part) -> Iterator[Caution]:
    paragraphs = [block for block in part.blocks if isinstance(block, Paragraph)]
    if part.month_first:
        message = (
            f'{part.opening.source.file}: "{part.month_first}" has its month first, so the letter\'s other '
            "dates in figures were read month first too. Check them against the original."
        )
        yield Caution(code="ambiguous_date", message=message)
    elif written := month_first_date(text_of(paragraphs)):
        message = (
            f'{part.opening.source.file}: "{written}" has its month first, and circdiff reads the day first. '
            "Its dates may be wrong: write them with the month's name."
        )
        yield Caution(code="ambiguous_date", message=message)
    if part.header.number and not part.header.date:
        yield Caution(code="no_date", message=f"{part.header.number}: no date of issue could be read.")
