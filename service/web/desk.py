"""What every request needs."""

from dataclasses import dataclass
from ipaddress import IPv4Network, IPv6Network
from pathlib import Path
from typing import Annotated

from fastapi import Depends, Request

from ...ingest.pool import SharedPool
from ...model.vocabulary import Vocabulary
from ..alerts.queue import AlertRules
from ..archive.evidence_cutter import Cutter
from ..archive.readings import Reading
from ..archive.store import Archive

Network = IPv4Network | IPv6Network


@dataclass(frozen=True, slots=True)
class Reach:
    """Where the desk can be reached. `names` are those that it answers to, besides loopback's.

    `proxies` are believed when they say whose request they pass on.
    """

    is_loopback: bool = True
    names: frozenset[str] = frozenset()
    proxies: tuple[Network, ...] = ()

    @property
    def is_private(self) -> bool:
        return self.is_loopback and not self.names and not self.proxies


@dataclass(frozen=True, slots=True)
class Desk:
    """`owner` signs for as long as there are no accounts. `watched` is the folder that is being watched."""

    folder: Path
    vocabulary: Vocabulary
    read: SharedPool[list[Reading]]
    cutter: Cutter
    rules: AlertRules
    owner: str
    upload_megabytes: int
    reach: Reach
    watched: Path | None = None

    def archive(self) -> Archive:
        """A connection for one request, since SQLite's cannot be shared between threads."""
        return Archive(self.folder, self.vocabulary, create=False)


def desk_of(request: Request) -> Desk:
    return request.app.state.desk


async def _desk(request: Request) -> Desk:
    return desk_of(request)


TheDesk = Annotated[Desk, Depends(_desk)]
