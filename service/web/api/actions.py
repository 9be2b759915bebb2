"""Actions in the JSON API."""

import datetime as dt
from typing import Annotated, Self

from fastapi import APIRouter, Path, Query, Request, Response, UploadFile
from pydantic import BaseModel, ConfigDict, Field, model_validator

from ....model.actions import Action, Actions
from ....model.errors import NotHeldError
from ...archive.records import actions
from ...archive.records.proof_files import fetch_proof
from ...review import action_steps, assigning
from ...review.action_steps import Attachment
from ..desk import TheDesk, desk_of
from ..parameters import Page, Parameters, Words
from ..responses import download

router = APIRouter(prefix="/actions")

Number = Annotated[int, Path(ge=1, lt=2**63)]


class WhichActions(Parameters):
    show: actions.View = Field("open", description="`done` has the cancelled ones too.")
    circular: Words = Field(None, description="All the actions of this circular, whatever `show` says.")
    limit: Annotated[int, Field(ge=1, le=1000)] = 100
    page: Page = 1


class _Sent(BaseModel):
    model_config = ConfigDict(extra="forbid")


class NewAction(_Sent):
    circular: str
    title: str
    owner: str
    due: dt.date
    task: str | None = Field(None, description="The id of one of its changes, as in #task-ID on its page.")
    note: str = ""


class ActionChange(_Sent):
    """Either a new `state`, or any of `title`, `owner` and `due`. `note` gives the reason."""

    seen: int = Field(description="As the action gave it. If it has changed since, the answer is 409.")
    state: action_steps.Wanted | None = None
    title: str | None = None
    owner: str | None = None
    due: dt.date | None = None
    note: str = ""

    @model_validator(mode="after")
    def _does_one_thing(self) -> Self:
        if bool(self.state) == ((self.title, self.owner, self.due) != (None, None, None)):
            raise ValueError("give either a state, or any of title, owner and due")
        return self


class NewNote(_Sent):
    text: str


@router.get("")
def list_actions(request: Request, desk: TheDesk, which: Annotated[WhichActions, Query()]) -> Actions:
    """The earliest due first. Of those that are done, the latest first."""
    with desk.archive() as archive, archive.session():
        if not which.circular:
            who, today = request.state.user, dt.date.today()
            return actions.listed(archive.db, which.show, who, today, which.limit, which.page)
        if not archive.timeline.circular(key := archive.key_of(which.circular)):
            raise NotHeldError(f"the archive holds no circular {which.circular}")
        rest = actions.actions_of(archive.db, key)[which.limit * (which.page - 1) :]
    return Actions(actions=rest[: which.limit], more=len(rest) > which.limit)


@router.post("", status_code=201)
def add_action(request: Request, desk: TheDesk, new: NewAction) -> Action:
    """Add an action to a circular. Its owner is told, if there is an alert address."""
    with desk.archive() as archive:
        return assigning.add(archive, assigner(request), **dict(new))


@router.get("/{number}")
def get_action(desk: TheDesk, number: Number) -> Action:
    """An action with its notes, its proof and its lines in the log."""
    with desk.archive() as archive, archive.session():
        return actions.action(archive.db, number)


@router.post("/{number}")
def change_action(request: Request, desk: TheDesk, number: Number, sent: ActionChange) -> Action:
    """Change an action, or its state. To cancel or reopen one needs a `note`."""
    by, seen = assigner(request), sent.seen
    with desk.archive() as archive:
        if sent.state:
            return action_steps.work_on(archive, number, by.who, note=sent.note, state=sent.state, seen=seen)
        return assigning.change(
            archive, by, number, seen, title=sent.title, owner=sent.owner, due=sent.due, why=sent.note
        )


@router.post("/{number}/notes")
def add_note(request: Request, desk: TheDesk, number: Number, note: NewNote) -> Action:
    """Add a note. It cannot be edited or removed."""
    with desk.archive() as archive:
        return action_steps.work_on(archive, number, request.state.user, note=note.text)


@router.post("/{number}/proof")
def attach_proof(request: Request, desk: TheDesk, number: Number, files: list[UploadFile]) -> Action:
    """Attach files: all of them, or none."""
    with desk.archive() as archive:
        return action_steps.work_on(archive, number, request.state.user, files=attachments(files))


@router.get("/{number}/proof/{sha256}", response_class=Response)
def proof_download(desk: TheDesk, number: Number, sha256: str) -> Response:
    """An attached file, byte for byte, and only ever as a download."""
    with desk.archive() as archive:
        with archive.session():
            attached = actions.action(archive.db, number).proof
        if not (proof := next((one for one in attached if one.sha256 == sha256), None)):
            raise NotHeldError(f"action {number} has no such proof")
        return download(fetch_proof(archive, proof), proof.name)


def assigner(request: Request) -> assigning.Assigner:
    return assigning.Assigner(request.state.user, dt.date.today(), desk_of(request).rules)


def attachments(files: list[UploadFile]) -> list[Attachment]:
    return [Attachment(one.filename or "", one.file.read()) for one in files]
