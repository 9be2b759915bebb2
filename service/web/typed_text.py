"""What a person typed in a form that was refused, to be shown to them again."""

from contextlib import suppress

from fastapi import Request
from python_multipart.exceptions import FormParserError
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect

from .responses import is_api

# What the page filled in itself.
_NOT_TYPED = {
    "circular",
    "tasks",
    "task",
    "item",
    "ticked",
    "seen",
    "next",
    "lines",
    "action_to_follow",
    "decision",
    "shown",
    "pile",
    "tick",
    "scope",
    "was",
    "wanted",
    "target",
}
_MOST = 30


async def typed_in(request: Request) -> list[tuple[str, str]]:
    """Each field's name and its text."""
    if request.method != "POST" or is_api(request):
        return []
    # A body that could not be read the first time cannot be read again.
    with suppress(HTTPException, FormParserError, ClientDisconnect, RuntimeError):
        fields = (await request.form()).multi_items()
        return [
            (name.replace("_", " ").capitalize(), text)
            for name, text in fields
            if isinstance(text, str) and text.strip() and name not in _NOT_TYPED and "password" not in name
        ][:_MOST]
    return []
