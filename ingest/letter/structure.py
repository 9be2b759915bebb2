"""Where each sentence and table of a letter stands: below which heading, lead-in and sentences."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from ...model.dates import find_dates
from ..document import Block, Paragraph, Table
from ..spec.boundaries import ANNEXURE
from .roles.phrases import finite_verbs
from .spans.contract_names import mark_contracts
from .spans.lexicon import Lexicon
from .spans.sentences import Sentence, sentences_of
from .spans.span_marking import mark_spans
from .tables.cells import Cells

# Each style of marker has a group of its own.
MARKER = re.compile(
    r"(?:\(?(?:(\d\d?(?:\.\d\d?)+)|(\d\d?)|([ivx]+)|([a-z])|([A-Z]|[IVX]+))[.)](?:\s|(?![a-z]\.))"
    r"|([•▪●*–-]) )"
    r"(?=[^\s\d]|(?<= )\d)"
)
_LONGEST_HEADING = 12
_EXAMPLE = r"illustrat|example|ease of understanding"


@dataclass(slots=True, eq=False)
class Placed:
    """A sentence or a table.

    `lead_ins` introduce it and `headings` stand above it, each the nearest first.
    """

    sentence: Sentence | None = None
    table: Cells | None = None
    paragraph: int = 0
    lead_ins: list[Sentence] = field(default_factory=list[Sentence])
    headings: list[Sentence] = field(default_factory=list[Sentence])
    is_heading: bool = False
    in_annexure: bool = False
    is_example: bool = False


@dataclass(slots=True)
class Layout:
    subject: list[Sentence]
    pieces: list[Placed]

    @property
    def sentences(self) -> list[Sentence]:
        """Those that state things. A worked example in an annexure states nothing."""
        return [one.sentence for one in self.pieces if one.sentence and not one.is_example]

    @property
    def tables(self) -> list[Cells]:
        return [one.table for one in self.pieces if one.table and not one.is_example]

    def let_go(self) -> None:
        """A sentence and its phrases refer to each other, and would else wait for the garbage collector."""
        for sentence in _all_sentences(self.subject, self.pieces):
            sentence.worked_out.clear()


def lay_out(blocks: Sequence[Block], subject: str | None, lexicon: Lexicon) -> Layout:
    """Also marks the spans of the whole letter, in one `Doc`."""
    title = [Sentence(subject, blocks[0].source, lexicon)] if subject and blocks else []
    pieces = list(_pieces(blocks, subject or "", lexicon))
    if everything := _all_sentences(title, pieces):
        names = mark_spans(everything)
        cells = {cell: ticker for one in pieces if one.table for cell, ticker in one.table.naming_cells()}
        mark_contracts(everything, cells, names)
    _mark_annexures(pieces)
    _mark_what_leads_in(pieces)
    return Layout(title, pieces)


def _all_sentences(subject: Sequence[Sentence], pieces: Sequence[Placed]) -> list[Sentence]:
    return [
        *subject,
        *(one.sentence for one in pieces if one.sentence),
        *(sentence for one in pieces if one.table for sentence in one.table.sentences),
    ]


def _pieces(blocks: Sequence[Block], subject: str, lexicon: Lexicon) -> Iterator[Placed]:
    count, above = 0, [subject]
    for block in _with_days_joined(blocks):
        count += 1
        if isinstance(block, Table):
            yield Placed(table=Cells(block, " ".join([subject, *above[-3:]]), lexicon), paragraph=count)
            continue
        above.append(block.text)
        for text in _items(block):
            count += 1
            yield from (Placed(one, paragraph=count) for one in sentences_of(text, block.source, lexicon))


def _with_days_joined(blocks: Sequence[Block]) -> list[Block]:
    """Mends a paragraph that was cut in two between a day and its year."""
    joined: list[Block] = []
    for block in blocks:
        last = joined[-1] if joined else None
        if isinstance(last, Paragraph) and isinstance(block, Paragraph) and _ends_its_day(last, block):
            joined[-1] = replace(last, text=f"{last.text} {block.text}", lines=(*last.lines, *block.lines))
        else:
            joined.append(block)
    return joined


def _ends_its_day(first: Paragraph, second: Paragraph) -> bool:
    if not second.text[:4].isdigit():
        return False
    end = first.text[-20:]
    return any(one.start < len(end) < one.end for one in find_dates(f"{end} {second.text[:6]}"))


def _items(paragraph: Paragraph) -> list[str]:
    """Mends the items of a list that were taken for the lines of one paragraph."""
    text, cuts, position, serial = paragraph.text, [0], 0, 1
    for line in paragraph.lines:
        opening = " ".join(line.split())[:30]
        position = max(text.find(opening, position), position)
        before = text[max(position - 5, 0) : position]
        is_marked = MARKER.match(opening) and re.search(r"(?:[.:;,%)]|\band|\d) $", before)
        is_numbered = (
            opening[:1].isdigit() and bool(re.match(rf"{serial} [A-Z]", opening)) and not find_dates(opening)
        )
        serial += is_numbered
        if position > cuts[-1] and (
            is_marked or is_numbered or (before.endswith(": ") and opening[:1].isupper())
        ):
            cuts.append(position)
    return [text[start:end].strip() for start, end in zip(cuts, [*cuts[1:], len(text)], strict=True)]


def _mark_annexures(pieces: Sequence[Placed]) -> None:
    on_examples: list[Sentence] = []
    in_annexure = is_example = False
    for one in pieces:
        text = one.sentence.text if one.sentence else ""
        if (
            (heading := ANNEXURE.match(text))
            and text.count(" ") < _LONGEST_HEADING
            and not text.endswith(".")
        ):
            name = r"\b" + r"\W*".join(re.findall(r"\w+", heading[0]))
            in_annexure = True
            is_example = any(re.search(name, said.text, re.I) for said in on_examples)
            is_example = is_example or bool(re.search(_EXAMPLE, text, re.I))
        one.in_annexure, one.is_example = in_annexure, is_example
        if one.sentence and not is_example and one.sentence.says(_EXAMPLE):
            on_examples.append(one.sentence)


def _mark_what_leads_in(pieces: Sequence[Placed]) -> None:
    """A lead-in holds until a paragraph that is neither an item, a heading nor a table.

    An item with no marker is known by the semicolon that ends the one before it.
    """
    leads: list[tuple[int | None, Sentence]] = []
    headings: list[tuple[int | None, Sentence]] = []
    style: int | None = None
    for at, one in enumerate(pieces):
        above = pieces[at - 1] if at else None
        if not one.sentence:
            prose = [
                each.sentence for each in pieces[max(at - 4, 0) : at] if each.sentence and not each.is_heading
            ]
            nearest = prose[-1:] if above and above.sentence and not above.is_heading else []
            one.lead_ins = (
                list(dict.fromkeys([*nearest, *(lead for _, lead in reversed(leads))])) or prose[-1:]
            )
            one.headings = [heading for _, heading in reversed(headings)]
            continue
        sentence = one.sentence
        if not above or above.paragraph != one.paragraph:
            marker = MARKER.match(sentence.text)
            style = marker.lastindex if marker else None
            is_alone = at + 1 == len(pieces) or pieces[at + 1].paragraph != one.paragraph
            one.is_heading = is_alone and _is_a_heading(sentence)
            follows_its_lead = bool(leads and above and above.sentence is leads[-1][1])
            goes_on = bool(above and above.sentence and above.sentence.text.endswith((";", "; and")))
            if style is None and finite_verbs(sentence) and not (follows_its_lead or goes_on):
                leads = []
            elif style is not None:
                leads = _outside(leads, style)
        if one.is_heading and (sentence.contracts or sentence.clauses or style is not None):
            headings = [*_without_its_like(headings, style, sentence), (style, sentence)]
        one.lead_ins = [lead for _, lead in reversed(leads)]
        one.headings = [heading for _, heading in reversed(headings) if heading is not sentence]
        if not one.is_heading and (sentence.text.endswith((":", "-", "–")) or sentence.cued("follows")):
            leads = [*leads, (style, sentence)][-3:]


def _outside(stack: list[tuple[int | None, Sentence]], style: int) -> list[tuple[int | None, Sentence]]:
    """What is left of a stack of lead-ins or headings once another item of this style begins."""
    return stack[: next((at for at, (own, _) in enumerate(stack) if own == style), len(stack))]


def _without_its_like(
    headings: list[tuple[int | None, Sentence]], style: int | None, new: Sentence
) -> list[tuple[int | None, Sentence]]:
    kept = headings if style is None else _outside(headings, style)
    return [
        (own, one)
        for own, one in kept
        if not (one.contracts and new.contracts) and not (one.clauses and new.clauses)
    ][-2:]


def _is_a_heading(sentence: Sentence) -> bool:
    is_short = sentence.text.count(" ") < _LONGEST_HEADING and not sentence.text.endswith((".", ";", ","))
    has_a_figure = any(value.unit for _, value in sentence.figures())
    return (
        is_short and not has_a_figure and not sentence.cued("future", "present", "past", "follows", "example")
    )
