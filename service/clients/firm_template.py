"""The firm's own words, mail template and letterhead, as an administrator set them."""

import re
from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from ...model.clients import Notice, NoticeTemplate, ToldChange
from ...model.errors import CircdiffError
from ...reports.clients.letterhead import Letterhead
from ...reports.clients.mail import as_mail
from ...reports.clients.word_file import as_word
from ...reports.phrases import listed
from ..archive.records import firm_choices
from ..archive.records.template_files import FILES, SETTING, content_of, keep
from ..archive.store import Archive

TITLE = "Notice to clients"
# With the most characters that each may have.
_WORDS = {"firm": 200, "opening": 4000, "closing": 4000, "disclaimer": 4000}
_NAMES = {
    "firm": "the firm's name",
    "opening": "the opening words",
    "closing": "the closing words",
    "disclaimer": "the disclaimer",
    **FILES,
}
_EXAMPLES = [
    ToldChange(id="", circular="", words=words, source=f"Example circular {number} of 24 February 2025")
    for number, words in enumerate(
        (
            "From 3 March 2025, the initial margin on Mithril futures rises from 4% to 8%.",
            "From 3 March 2025, the tender period for Mithril futures falls from 5 days to 3 days.",
        ),
        1,
    )
]


class WordFile(NamedTuple):
    name: str
    data: bytes


def template_in(archive: Archive) -> NoticeTemplate:
    with archive.session():
        kept = firm_choices.get(archive.db, SETTING, {})
        mail = content_of(archive.db, kept.get("mail_hash")).decode()
        return NoticeTemplate.model_validate(
            kept | {"mail": mail, "seen": firm_choices.last_change(archive.db, SETTING)}
        )


def letterhead_in(archive: Archive) -> WordFile | None:
    with archive.session():
        kept = firm_choices.get(archive.db, SETTING, {})
        data = content_of(archive.db, kept.get("letterhead_hash"))
    return WordFile(kept["letterhead"], data) if data else None


def save(archive: Archive, who: str, wanted: NoticeTemplate, letterhead: WordFile | None) -> None:
    """Nothing is kept unless an example can be made from all of it."""
    words = {name: getattr(wanted, name).replace("\r\n", "\n").strip() for name in _WORDS}
    for name, most in _WORDS.items():
        if len(words[name]) > most:
            raise CircdiffError(f"{_NAMES[name]} can have at most {most:,} characters")
    mail, example = wanted.mail.replace("\r\n", "\n").strip(), example_on(wanted)
    as_mail(example, mail)
    as_word(example, letterhead and Letterhead(*letterhead))
    with archive.session(writes=True):
        value = words | {
            "mail_hash": keep(archive.db, mail.encode()),
            "letterhead": letterhead and letterhead.name,
            "letterhead_hash": keep(archive.db, letterhead.data if letterhead else b""),
        }
        before = firm_choices.get(archive.db, SETTING, dict(NoticeTemplate()))
        if changed := [told for name, told in _NAMES.items() if value[name] != before.get(name)]:
            told = f"Changed {listed(changed)} of the notice for clients"
            firm_choices.put(archive.db, who, SETTING, value, told, wanted.seen)


def notice_on(template: NoticeTemplate, changes: Sequence[ToldChange], title: str | None = None) -> Notice:
    return Notice(
        firm=template.firm,
        title=" ".join((title or "").split()) or TITLE,
        date=date.today(),
        opening=_paragraphs(template.opening),
        changes=list(changes),
        closing=_paragraphs(template.closing),
        disclaimer=_paragraphs(template.disclaimer),
    )


def example_on(template: NoticeTemplate) -> Notice:
    return notice_on(template, _EXAMPLES, "Example notice")


def _paragraphs(text: str) -> list[str]:
    return [one.strip() for one in re.split(r"\n\s*\n", text) if one.strip()]
