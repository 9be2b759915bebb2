"""The inspection pack's page, and its download."""

import tempfile
from collections.abc import Iterator
from datetime import date
from functools import partial
from typing import IO, Annotated

from fastapi import APIRouter, Query, Request, Response
from fastapi.responses import StreamingResponse
from pydantic import Field

from ....model.limits import MEGABYTE
from ...inspection.pack import write_pack
from ..desk import TheDesk
from ..parameters import Parameters
from ..responses import page

router = APIRouter()


class PackPeriod(Parameters):
    first: date = Field(alias="from")
    last: date = Field(alias="to")


@router.get("/pack")
def choose_a_period(request: Request) -> Response:
    return page(request, "pack", first=date.today().replace(month=1, day=1))


@router.get("/pack.zip")
def pack(request: Request, desk: TheDesk, period: Annotated[PackPeriod, Query()]) -> Response:
    """The inspection pack for a period, as a ZIP file."""
    out = tempfile.TemporaryFile()  # noqa: SIM115 - it is closed when it has been sent.
    try:
        with desk.archive() as archive:
            write_pack(
                archive, period.first, period.last, request.state.user, partial(desk.cutter.cut, archive), out
            )
    except BaseException:
        out.close()
        raise
    name = f"inspection-{period.first}-to-{period.last}.zip"
    headers = {"Content-Disposition": f'attachment; filename="{name}"', "Content-Length": str(out.tell())}
    return StreamingResponse(_pieces(out), media_type="application/zip", headers=headers)


def _pieces(file: IO[bytes]) -> Iterator[bytes]:
    with file:
        file.seek(0)
        yield from iter(partial(file.read, MEGABYTE), b"")
