"""Every error that circdiff raises on purpose."""

from pydantic import ValidationError


class CircdiffError(Exception):
    """The base of all errors. Its message is one line, fit to show to a user."""


class UnreadableError(CircdiffError):
    """A file could not be read. The message names the file and the cause."""

    def __init__(self, file: str, cause: str) -> None:
        super().__init__(file, cause)
        self.file = file
        self.cause = " ".join(cause.split())

    def __str__(self) -> str:
        return f"{self.file}: {self.cause}"


class DamagedError(UnreadableError):
    """A file that other programs open without complaint, though its latest revision is lost."""


class NotHeldError(CircdiffError):
    """The archive holds no such circular, contract or file."""


def first_problem(error: ValidationError) -> str:
    """The key and the fault, without the value, which may be a secret."""
    problem = error.errors()[0]
    return f"{'.'.join(map(str, problem['loc']))}: {problem['msg'].lower()}"


class ConflictError(CircdiffError):
    """Someone else changed an item after this person opened it. Nothing was overwritten."""


class NotAllowedError(CircdiffError):
    """This person may not do it, though another may."""
