"""The index behind a search.

A stem is shorter than many a prefix, so each circular is indexed twice: in `search` by its stems and plain
numbers, and in `spellings` as it is written. A word may be found in either.
"""

import re
import sqlite3

WORD_TABLES = ("search", "spellings")

_GROUPED = re.compile(r"(?<!\d)(?<!\d[.,])[1-9]\d{0,2}(?:,\d{2,3})*,\d{3}(?!,?\d)")
_LEADING_ZEROS = re.compile(r"(?<![^\W_])(?<!\d[.,])0+(?=\d)")
_TERM = re.compile(r'"([^"]+)"(\*?)|([^\s"]+)')
_IN_EITHER = "SELECT rowid FROM search(?) UNION ALL SELECT rowid FROM spellings(?)"
# SQLite limits the depth of an expression. Terms past this many are looked for together.
_MOST_TESTS = 50


def with_plain_numbers(text: str) -> str:
    """2,50,000 and 250,000 become 250000, and 052 becomes 52. Decimals keep their zeros."""
    return _LEADING_ZEROS.sub("", _GROUPED.sub(lambda found: found[0].replace(",", ""), text))


def index_words(database: sqlite3.Connection, key: str, text: str) -> None:
    for table, words in zip(WORD_TABLES, (with_plain_numbers(text), text), strict=True):
        query = f"INSERT INTO {table} (rowid, text) SELECT id, ? FROM circulars WHERE key = ?"
        database.execute(query, (words, key))


def forget_words(database: sqlite3.Connection, key: str) -> None:
    for table in WORD_TABLES:
        database.execute(
            f"DELETE FROM {table} WHERE rowid = (SELECT id FROM circulars WHERE key = ?)", (key,)
        )


def search_tests(search: str) -> list[tuple[str, list[str]]]:
    """Conditions on `circulars`, with their values.

    The plus makes SQLite go down the circulars by date and stop at a pageful, and not sort all that match.
    """
    return [(f"+id IN ({query})", values) for query, values in search_queries(search)]


def search_queries(search: str) -> list[tuple[str, list[str]]]:
    """Each gives the ids of the circulars with one term. Only "a phrase" and a final * are operators."""
    words = "".join(letter if letter.isprintable() else " " for letter in search)
    terms = [quoted + star or word for quoted, star, word in _TERM.findall(words)]
    # Punctuation alone finds nothing, and beside a word it counts for nothing.
    terms = [term for term in terms if any(map(str.isalnum, term))] or terms
    phrases = [f'"{term.rstrip("*")}"' + "*" * term.endswith("*") for term in terms]
    queries = filter(None, [*phrases[:_MOST_TESTS], " ".join(phrases[_MOST_TESTS:])])
    return [(_IN_EITHER, [with_plain_numbers(query), query]) for query in queries]
