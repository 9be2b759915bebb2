"""When two readings are the same circular, whatever the format that each came in."""

from itertools import takewhile

from ..model.base import digest
from ..model.circular import Circular
from ..model.quantities import figure_key
from ..model.vocabulary import Vocabulary
from .specs.normal_form import normal_fields


def content_digest(circular: Circular, vocabulary: Vocabulary) -> str:
    """Of all that it says, down to its closing formula."""
    closing = vocabulary.pattern("closings")
    texts = [one.text for one in circular.paragraphs]
    body = list(takewhile(lambda text: not (closing.search(text) and len(text) < 120), texts))
    body += [one.text for one in circular.passages if one.text not in body]
    letter = vocabulary.key(" ".join([circular.subject or "", *body]))
    return digest(
        [figures_digest(circular), letter, [normal_fields(spec, vocabulary) for spec in circular.specs]]
    )


def figures_digest(circular: Circular) -> str:
    """Of its dates and figures alone, which is as far as OCR can be expected to agree."""
    specs = [
        (
            spec.symbol,
            spec.instrument,
            {
                f"{key}.{name}": figure_key(value)
                for key, one in spec.fields.items()
                for name, value in one.terms.items()
            },
            sorted((row.expiry, row.launch or "") for row in spec.calendar),
        )
        for spec in circular.specs
    ]
    amendments = [
        (one.field, one.symbols, one.new.number and figure_key(one.new), one.from_expiry, one.effective_date)
        for one in circular.amendments
    ]
    return digest([circular.date, circular.effective_date, specs, amendments, circular.defers])
