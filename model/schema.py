"""The JSON Schema of every command's output: python -m circdiff.model.schema"""

import json

from pydantic.json_schema import models_json_schema

from .actions import Action, Actions
from .archive import History, Listing, TermsInForce, Uploads
from .calendar import Calendar
from .circular import Parsed
from .clients import ChangesToTell, InMoney, Notice, NoticeTemplate
from .hand_entries import HandEntries
from .outcomes import ContractChoice, Decision, Inbox
from .report import Report
from .review import LogLines
from .sources import MissingNumbers, Sources

_OUTPUTS = (
    Parsed,
    LogLines,
    Action,
    Actions,
    Report,
    Listing,
    TermsInForce,
    History,
    Calendar,
    Uploads,
    Sources,
    MissingNumbers,
    HandEntries,
    ChangesToTell,
    Notice,
    NoticeTemplate,
    InMoney,
    Inbox,
    Decision,
    ContractChoice,
)


def schema() -> str:
    _, definitions = models_json_schema([(model, "serialization") for model in _OUTPUTS], title="circdiff")
    choices = [{"$ref": f"#/$defs/{model.__name__}"} for model in _OUTPUTS]
    whole = {"$schema": "https://json-schema.org/draft/2020-12/schema", "anyOf": choices, **definitions}
    return json.dumps(whole, indent=1, sort_keys=True)


if __name__ == "__main__":
    print(schema())
