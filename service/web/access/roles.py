"""What each role may ask of the desk."""

from typing import Annotated

from fastapi import Depends, Request

from ....model.errors import NotAllowedError

READING = ("GET", "HEAD")
# Posts that change nothing but the account's own way in.
FOR_READERS_TOO = ("/logout", "/calendar/feed", "/password")


def is_beyond_a_reader(request: Request) -> bool:
    return request.method not in READING and request.scope["path"] not in FOR_READERS_TOO


async def _administrator(request: Request) -> str:
    if request.state.role != "administrator":
        raise NotAllowedError("only an administrator may do this")
    return request.state.user


Administrator = Annotated[str, Depends(_administrator)]
