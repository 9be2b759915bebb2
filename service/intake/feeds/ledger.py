"""What the archive remembers of a feed: each item that it has listed, and which are still to be fetched."""

import json
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ...archive.store import Archive
from .listing import FeedItem

_CONDITIONS = {"ETag": "If-None-Match", "Last-Modified": "If-Modified-Since"}


class Owed(NamedTuple):
    """An item that is not yet taken in. It is `quiet` if the first look at its feed found it."""

    key: str
    title: str
    links: list[str]
    quiet: bool
    tries: int


class Ledger:
    def __init__(self, archive: Archive, source: str) -> None:
        self._archive, self._db, self._source = archive, archive.db, source

    def conditions(self) -> dict[str, str]:
        """The headers that ask for the feed only if it has changed since it was recorded."""
        with self._archive.session():
            row = self._db.execute(
                "SELECT conditions FROM feeds WHERE source = ?", (self._source,)
            ).fetchone()
        return json.loads(row[0]) if row else {}

    def record(self, items: Sequence[FeedItem], headers: Mapping[str, str]) -> bool:
        """The items, the end of the first look and the feed's version: all or none. True if any is new."""
        conditions = {asked: headers[told] for told, asked in _CONDITIONS.items() if headers.get(told)}
        with self._archive.session(writes=True):
            query = "SELECT 1 FROM feeds WHERE source = ?"
            is_first = not self._db.execute(query, (self._source,)).fetchone()
            added = self._db.executemany(
                "INSERT OR IGNORE INTO feed_items (source, item, guid, title, links, quiet) "
                "VALUES (?, ?, ?, ?, ?, ?)",
                [
                    (self._source, one.key, one.guid, one.title, json.dumps(one.links), is_first)
                    for one in items
                ],
            ).rowcount
            self._keep_conditions(conditions)
        return added > 0

    def due(self, now: float) -> list[Owed]:
        """News comes before the first look's items, and a link that keeps failing holds up no other."""
        with self._archive.session():
            rows = self._db.execute(
                "SELECT item, title, links, quiet, tries FROM feed_items "
                "WHERE source = ? AND due <= ? ORDER BY tries, quiet, rowid",
                (self._source, now),
            ).fetchall()
        return [
            Owed(key, title, json.loads(links), bool(quiet), tries)
            for key, title, links, quiet, tries in rows
        ]

    def replaced_by(self, item: Owed) -> list[str]:
        """Earlier listings of the same item that failed: with its links, or with its guid and title."""
        with self._archive.session():
            rows = self._db.execute(
                "SELECT old.item FROM feed_items new JOIN feed_items old USING (source) "
                "WHERE source = ? AND new.item = ? AND old.due IS NOT NULL AND old.rowid < new.rowid AND "
                "(old.links = new.links OR "
                "(old.guid != '' AND old.guid = new.guid AND old.title = new.title))",
                (self._source, item.key),
            )
            return [key for (key,) in rows]

    def is_owed(self, key: str) -> bool:
        with self._archive.session():
            query = "SELECT 1 FROM feed_items WHERE source = ? AND item = ? AND due IS NOT NULL"
            return bool(self._db.execute(query, (self._source, key)).fetchone())

    def put_off(self, key: str, until: float) -> None:
        with self._archive.session(writes=True):
            query = "UPDATE feed_items SET tries = tries + 1, due = ? WHERE source = ? AND item = ?"
            self._db.execute(query, (until, self._source, key))

    def mark_as_done(self, key: str) -> None:
        with self._archive.session(writes=True):
            query = "UPDATE feed_items SET due = NULL, links = '[]' WHERE source = ? AND item = ?"
            self._db.execute(query, (self._source, key))

    def _keep_conditions(self, conditions: Mapping[str, str]) -> None:
        self._db.execute("REPLACE INTO feeds VALUES (?, ?)", (self._source, json.dumps(conditions)))
