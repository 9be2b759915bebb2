"""The headings and numbered clauses of a text, the same wherever its lines and pages break.

Each step feeds the next. `lines_and_rows` takes blocks apart; `chapter_running_headers`, `footnotes` and
`contents_pages` take out what is no part of a clause; `paragraphs` joins lines, and finds their
`clause_marks`; `list_nesting` says under what each mark stands; `sections` assembles them. `long_texts` tells
a rule book from a letter, and `annexures` finds the prose in a contract circular.
"""

from .annexures import prose_annexures
from .long_texts import LongText, long_text_in, titled_text
from .sections import outline_of

__all__ = ["LongText", "long_text_in", "outline_of", "prose_annexures", "titled_text"]
