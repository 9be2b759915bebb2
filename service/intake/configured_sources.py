"""The sources that the settings name."""

from ..settings import Settings
from .feeds.source import feeds_of
from .mailbox.source import Mailbox
from .sources import Source


def sources_of(settings: Settings) -> list[Source]:
    sources: list[Source] = []
    sources += feeds_of(settings)

    if settings.mailbox:
        sources.append(Mailbox(settings.mailbox))

    return sources
