"""The firm's mail template and letterhead, each kept under its hash."""

import hashlib
import sqlite3
from collections.abc import Iterator

from ..database import ArchiveError
from . import firm_choices

SETTING = "notice_template"
FILES = {"mail_hash": "the mail template", "letterhead_hash": "the letterhead"}


def keep(db: sqlite3.Connection, content: bytes) -> str | None:
    if not content:
        return None
    digest = hashlib.sha256(content).hexdigest()
    db.execute("INSERT OR REPLACE INTO notice_files VALUES (?, ?)", (digest, content))
    return digest


def content_of(db: sqlite3.Connection, digest: str | None) -> bytes:
    if (content := _if_intact(db, digest)) is None:
        raise ArchiveError("the firm's template is missing or altered. Restore the archive from a backup")
    return content


def damaged_templates(db: sqlite3.Connection) -> Iterator[str]:
    kept = firm_choices.get(db, SETTING, {})
    for part, name in FILES.items():
        if _if_intact(db, kept.get(part)) is None:
            yield f"{name} of the notice for clients is missing or altered; restore the archive from a backup"


def _if_intact(db: sqlite3.Connection, digest: str | None) -> bytes | None:
    if not digest:
        return b""
    row = db.execute("SELECT CAST(content AS BLOB) FROM notice_files WHERE hash = ?", (digest,)).fetchone()
    return row[0] if row and hashlib.sha256(row[0]).hexdigest() == digest else None
