"""The files that are attached to actions, each kept byte for byte under its hash."""

from collections.abc import Iterator
from pathlib import Path

from ....model.actions import Proof
from ....model.errors import NotHeldError
from ....model.evidence import hash_of
from ..atomic_files import write_whole
from ..database import archive_errors
from ..store import Archive
from . import log
from .actions import number_in


def proof_path(archive: Archive, sha256: str) -> Path:
    return archive.folder / "proof" / sha256[:2] / sha256


def keep_proof(archive: Archive, data: bytes) -> str:
    """Gives its hash. Call it before the transaction, so that no line names a file that is not there."""
    sha256 = hash_of(data)
    with archive_errors(archive.folder):
        if _fault(archive, sha256):
            write_whole(proof_path(archive, sha256), data)
    return sha256


def fetch_proof(archive: Archive, proof: Proof) -> bytes:
    """One that was altered is not handed out."""
    with archive_errors(archive.folder):
        if fault := _fault(archive, proof.sha256):
            raise NotHeldError(f"the proof {proof.name} {fault}; run: circdiff check")
        return proof_path(archive, proof.sha256).read_bytes()


def damaged_proof(archive: Archive) -> Iterator[str]:
    """Within a session."""
    for line in log.of_kind(archive.db, "action"):
        if isinstance(sha256 := line.details.get("sha256"), str) and (fault := _fault(archive, sha256)):
            yield (
                f"the proof {line.details['name']} of action {number_in(line)} {fault} "
                f"({proof_path(archive, sha256)}); put the file back there from a backup"
            )


def _fault(archive: Archive, sha256: str) -> str | None:
    if not (path := proof_path(archive, sha256)).is_file():
        return "is missing"
    return None if hash_of(path.read_bytes()) == sha256 else "has been altered"
