"""The pages on which a person makes an entry, and the one route that saves it."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Annotated, Literal, NamedTuple

from fastapi import APIRouter, Depends, Query, Request, Response
from fastapi.responses import RedirectResponse
from pydantic import ConfigDict, Field, ValidationError

from ....model.circular import Circular
from ....model.errors import CircdiffError, ConflictError, NotAllowedError, first_problem
from ....model.facts import Fact, fact_of
from ....model.hand_entries import HandEntry
from ....reports.changes.facts_in_words import told
from ....reports.changes.questions_and_deadlines import as_a_sentence
from ....reports.phrases import listed
from ...archive.database import ArchiveError
from ...archive.records import stored_entries
from ...archive.store import Archive
from ...review import entries
from ...review.drafts.open_circular import Opened
from ...review.drafts.previews import foreseen
from ..desk import TheDesk
from ..parameters import Parameters, Words
from ..responses import link, page
from .fields import LABELS, Typed, as_typed, draft_of, filled_from
from .forms import EntryForm, exhibits_of, form_on
from .on_other_pages import last_of, symbols_held

router = APIRouter()

_MOST_PARAGRAPHS = 200
_LINES_OF_A_HEADING = 25
_GROUPS = {
    "proposal": "Questions",
    "amendment": "Changes",
    "found": "Changes",
    "launch": "Launches",
    "deferral": "Deferrals",
    "deadline": "Deadlines",
}


class WhichEntry(Parameters):
    """On a circular's `item`, or of a `kind` that needs none; on a contract's `name`; or on an `entry`."""

    circular: Words = None
    item: Words = None
    kind: Literal["add", "deadline", "mend"] = "add"
    name: Words = None
    exchange: Words = None
    entry: Annotated[int, Field(ge=1, lt=2**63)] | None = None


class _Posted(WhichEntry):
    model_config = ConfigDict(extra="ignore")

    seen: int


class WhichFacts(Parameters):
    circular: str
    items: str = ""


class _Opening(NamedTuple):
    """A form and all around it. `made` are the entries so far on the same circular, or on names."""

    form: EntryForm
    about: str
    subject: str
    back: str
    made: Sequence[HandEntry]
    circular: Circular | None = None


async def _typed(request: Request) -> dict[str, str]:
    return {name: text for name, text in (await request.form()).items() if isinstance(text, str)}


@router.get("/entries/new")
def new_entry(request: Request, desk: TheDesk, which: Annotated[WhichEntry, Query()]) -> Response:
    if request.state.role == "reader":
        raise NotAllowedError("a reader's account cannot make entries")
    with desk.archive() as archive:
        return _form_page(request, desk, archive, _opening(archive, which))


@router.get("/entries/facts")
def choose_a_fact(request: Request, desk: TheDesk, which: Annotated[WhichFacts, Query()]) -> Response:
    with desk.archive() as archive, archive.session():
        opened = Opened(archive, which.circular)
        facts = {one.id: one for one in opened.facts if one.kind != "heading"}
    wanted = [facts[one] for one in which.items.split() if one in facts] or facts.values()
    groups: dict[str, list[tuple[Fact, str]]] = {}
    for fact in wanted:
        heading = _GROUPS.get(fact.kind) or f"The specification of {listed(fact.symbols)}"
        groups.setdefault(heading, []).append((fact, as_a_sentence(told(fact)).removesuffix(".")))
    return page(request, "facts", key=opened.key, about=_about(opened.circular), groups=groups)


@router.post("/entries")
def save_entry(request: Request, desk: TheDesk, typed: Annotated[Typed, Depends(_typed)]) -> Response:
    which = _posted(typed)
    with desk.archive() as archive:
        opening = _opening(archive, which)
        try:
            _check_none_came(opening.made, which)
            draft = draft_of(typed, opening.form.fact)
            (entry,) = entries.enter(archive, draft, request.state.user).entries
        except ArchiveError:
            raise
        except CircdiffError as error:
            form = replace(opening.form, values=as_typed(typed, opening.form.fact), has_failed=True)
            return _form_page(request, desk, archive, opening._replace(form=form), error)
    back = opening.back
    if (one := entry.contract) and entry.state == "in force":
        back = link("/contracts/", one.symbol, exchange=one.exchange)
    return RedirectResponse(f"{back}{'&' if '?' in back else '?'}entered={entry.number}#done", 303)


def _posted(typed: Typed) -> _Posted:
    """The button that was pressed names the form only where nothing else does."""
    is_named = any(typed.get(name) for name in ("item", "name", "entry"))
    try:
        return _Posted.model_validate({**typed, "kind": "" if is_named else typed.get("kind", "")})
    except ValidationError as error:
        raise CircdiffError(first_problem(error)) from error


def _check_none_came(made: Sequence[HandEntry], which: _Posted) -> None:
    """Two people may work on different items at once. An addition may repeat any entry."""
    for one in made:
        is_on_it = one.item == which.item if which.item else not which.entry
        if one.number > which.seen and is_on_it:
            raise ConflictError(
                f"while you had this open, {one.who} entered: {one.words} "
                "If yours is still needed, save it again"
            )


def _opening(archive: Archive, which: WhichEntry) -> _Opening:
    with archive.session():
        if which.entry:
            return _to_withdraw(archive, stored_entries.numbered(archive.db, which.entry))
        if which.name:
            return _to_merge(archive, which.name, which.exchange or "")
        opened = Opened(archive, which.circular or "")
        fact = opened.chosen(which.item) if which.item else opened.facts[-1] if which.kind == "mend" else None
    made, key = opened.report.entries, opened.key
    if fact:
        asked = (one for one in opened.circular.proposals if fact_of(one).id == fact.id)
        lines = [line for one in asked for line in foreseen(archive, opened.circular, one)]
        form = replace(form_on(fact, key, last_of(made), archive.vocabulary), foreseen=lines)
    else:
        values = filled_from(None) | {"effective_date": str(opened.circular.effective_date or "")}
        form = EntryForm(
            which.kind, None, {"circular": key, "seen": last_of(made)}, values, archive.vocabulary
        )
    subject = as_a_sentence(told(fact)) if fact else ""
    return _Opening(form, _about(opened.circular), subject, link("/circulars/", key), made, opened.circular)


def _to_merge(archive: Archive, name: str, exchange: str) -> _Opening:
    made = stored_entries.on_names(archive.db)
    hidden = {"name": name, "exchange": exchange, "seen": last_of(made)}
    form = EntryForm("merge", None, hidden, filled_from(None), archive.vocabulary)
    about = f"{exchange} {name}".strip()
    return _Opening(form, about, about, link("/contracts/", name, exchange=exchange), made)


def _to_withdraw(archive: Archive, entry: HandEntry) -> _Opening:
    meant = entry
    while meant.withdraws:
        meant = stored_entries.numbered(archive.db, meant.withdraws)
    hidden = {"entry": entry.number, "seen": entry.number}
    form = EntryForm("withdraw", None, hidden, filled_from(None), archive.vocabulary)
    subject = f"Entry {entry.number}, by {entry.who}. {entry.words}"
    if one := meant.contract:
        return _Opening(form, one.name, subject, link("/contracts/", one.name, exchange=one.exchange), [])
    return _Opening(form, entry.circular, subject, link("/circulars/", entry.circular), [])


def _about(circular: Circular) -> str:
    return " · ".join(filter(None, [circular.number, circular.subject])) or circular.title


def _form_page(
    request: Request, desk: TheDesk, archive: Archive, opening: _Opening, error: CircdiffError | None = None
) -> Response:
    fact, circular = opening.form.fact, opening.circular
    if fact and fact.kind == "heading":
        fact = _top_of(fact)
    is_placed = fact and fact.source and (fact.source.page or fact.source.lines)
    (shown,) = exhibits_of([[fact]], partial(desk.cutter.cut, archive)) if fact and is_placed else [None]
    message = str(error or "").replace("(--words)", f'by ticking "{LABELS["in_words"]}"')
    return page(
        request,
        "entry",
        200 if not error else 409 if isinstance(error, ConflictError) else 400,
        **opening._asdict(),
        shown=shown,
        paragraphs=circular.paragraphs[:_MOST_PARAGRAPHS] if circular and not shown else [],
        symbols=symbols_held(archive),
        error=message and as_a_sentence(message),
    )


def _top_of(heading: Fact) -> Fact:
    """A heading's source is its whole circular."""
    if not (source := heading.source):
        return heading
    lines = source.lines and (source.lines[0], min(source.lines[1], source.lines[0] + _LINES_OF_A_HEADING))
    return heading.but(source=source.but(lines=lines, box=None, last_page=None, last_box=None))
