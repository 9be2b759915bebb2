"""An alert address that is a text file, for seeing alerts with no mail server and no chat service."""

import os
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from ...reports.safe_text import printable
from .failure_causes import Failure


@dataclass(frozen=True, slots=True)
class TextFile:
    path: Path

    def append(self, title: str, body: str) -> Failure | None:
        """The alert is on the disk if this returns None. The file is made if need be, but not its folder."""
        lines = [f"{datetime.now():%Y-%m-%d %H:%M}  {title}", *body.splitlines(), ""]
        try:
            with self.path.open("a", encoding="utf-8", errors="replace") as file:
                file.write("".join(f"{printable(line)}\n" for line in lines))
                file.flush()
                os.fsync(file.fileno())
        except (OSError, ValueError) as error:
            cause = getattr(error, "strerror", None) or "its name is not allowed"
            return Failure(f"the file could not be written ({cause})", "unreachable")
        return None
