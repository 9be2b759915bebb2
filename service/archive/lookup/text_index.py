"""Find the texts that may be versions of one, by a few look-ups however large the archive is."""

import sqlite3

from ....compare.outlines.text_profiles import Profile
from ..database import packed, unpacked

# Of the texts that share a clue, only the nearest in order are looked at.
_NEAREST = 3
_BEFORE = f"SELECT key FROM clues WHERE clue = ? AND position < ? ORDER BY position DESC LIMIT {_NEAREST}"
_AFTER = "SELECT key FROM clues WHERE clue = ? AND position > ? ORDER BY position LIMIT ?"


class TextIndex:
    def __init__(self, database: sqlite3.Connection) -> None:
        self._db = database

    def profile(self, key: str) -> Profile | None:
        row = self._db.execute("SELECT profile FROM texts WHERE key = ?", (key,)).fetchone()
        return unpacked(Profile, row[0]) if row else None

    def replace(self, key: str, profile: Profile | None) -> set[str]:
        """Returns the later texts that had it among their candidates, or have it now."""
        affected: set[str] = set()
        if old := self.profile(key):
            affected = self._later(old)
            for table in ("texts", "clues"):
                self._db.execute(f"DELETE FROM {table} WHERE key = ?", (key,))
        if not profile:
            return affected
        clues = {
            *profile.clues,
            *(f"number {one}" for one in profile.numbers),
            *(f"supersedes {one}" for one in profile.supersedes),
        }
        self._db.execute("INSERT INTO texts VALUES (?, ?)", (key, packed(profile)))
        self._db.executemany("INSERT INTO clues VALUES (?, ?, ?)", [(c, profile.order, key) for c in clues])
        return affected | self._later(profile)

    def candidates(self, profile: Profile) -> list[Profile]:
        """The earlier texts that it names, or with which it shares a clue."""
        if profile.is_a_mere_notice:
            return []
        clues = [*profile.clues, *(f"number {one}" for one in profile.supersedes)]
        keys = {key for clue in clues for (key,) in self._db.execute(_BEFORE, (clue, profile.order))}
        return [found for key in keys if (found := self.profile(key))]

    def _later(self, profile: Profile) -> set[str]:
        sought = [(clue, _NEAREST) for clue in profile.clues]
        sought += [(f"supersedes {one}", -1) for one in profile.numbers]
        keys = {
            key for clue, most in sought for (key,) in self._db.execute(_AFTER, (clue, profile.order, most))
        }
        return {key for key in keys if (later := self.profile(key)) and not later.is_a_mere_notice}
