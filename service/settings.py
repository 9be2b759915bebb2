"""Settings for the commands that write to an archive: from the environment, or else from a TOML file."""

import json
import re
from datetime import time
from pathlib import Path
from typing import Annotated, Any

from pydantic import (
    BeforeValidator,
    Field,
    NonNegativeFloat,
    PositiveFloat,
    PositiveInt,
    SecretStr,
    ValidationError,
)
from pydantic_settings import BaseSettings, NoDecode, PydanticBaseSettingsSource, SettingsConfigDict

from ..ingest.files import read_toml
from ..ingest.pool import Limits
from ..model.errors import CircdiffError, first_problem
from ..model.report import Severity
from .mailbox_settings import MailboxSettings, with_files_beside

FILE_NAME = "circdiff.toml"
TO_A_FILE = "file:"


def _split_at(separator: str) -> BeforeValidator:
    def split(value: object) -> object:
        return [one for one in re.split(separator, value) if one] if isinstance(value, str) else value

    return BeforeValidator(split)


def _from_json(value: object) -> object:
    """The library's own parsing would end in a traceback."""
    return json.loads(value) if isinstance(value, str) else value


def _time_of_day(value: object) -> object:
    """Left to itself, pydantic would take 8 for eight seconds past midnight."""
    if isinstance(value, str) and re.fullmatch(r"\d\d?:\d\d", value):
        return value.zfill(5)
    if value is None or isinstance(value, time):
        return value
    raise ValueError('give a time of day, such as "08:30"')


_Addresses = Annotated[list[SecretStr], _split_at(r"\s+")]


class _Caps(BaseSettings):
    model_config = SettingsConfigDict(
        env_prefix="CIRCDIFF_", extra="forbid", hide_input_in_errors=True, env_ignore_empty=True
    )

    seconds_per_file: PositiveFloat = Limits().seconds
    megabytes_per_file: PositiveInt = Limits().megabytes

    @property
    def limits(self) -> Limits:
        return Limits(self.seconds_per_file, self.megabytes_per_file)


class Settings(_Caps):
    alert_urls: Annotated[list[SecretStr], NoDecode, _split_at(r"\s+")] = []
    alert_severity: Severity = "wording"
    alert_symbols: Annotated[list[str], NoDecode, _split_at(r"[\s,]+")] = []
    owner_alert_urls: Annotated[dict[str, _Addresses], NoDecode, BeforeValidator(_from_json)] = {}
    reminder_days: Annotated[int, Field(ge=0, le=365)] = 3
    digest_at: Annotated[time | None, BeforeValidator(_time_of_day)] = None
    feeds: Annotated[list[SecretStr], NoDecode, _split_at(r"\s+")] = []
    feed_hosts: Annotated[list[str], NoDecode, _split_at(r"[\s,]+")] = []
    feed_pause_seconds: NonNegativeFloat = 1
    feed_retry_seconds: NonNegativeFloat = 300
    vocabulary: Path | None = None
    upload_megabytes: PositiveInt = 100
    mailbox: MailboxSettings | None = None
    look_minutes: PositiveFloat = 15
    failing_hours: PositiveFloat = 24
    quiet_hours: PositiveFloat = 120

    @classmethod
    def settings_customise_sources(
        cls,
        settings_cls: type[BaseSettings],
        init_settings: PydanticBaseSettingsSource,
        env_settings: PydanticBaseSettingsSource,
        dotenv_settings: PydanticBaseSettingsSource,
        file_secret_settings: PydanticBaseSettingsSource,
    ) -> tuple[PydanticBaseSettingsSource, ...]:
        return env_settings, init_settings


def load_caps() -> Limits:
    """For commands that have no archive, and so take them from the environment alone."""
    try:
        return _Caps().limits
    except ValidationError as error:
        raise CircdiffError(f"settings: {first_problem(error)}") from error


def load_settings(config: Path | None, archive: Path) -> Settings:
    """With no file named, the archive's own circdiff.toml is used if it is there."""
    file = config or archive / FILE_NAME
    values: dict[str, Any] = read_toml(file) if config or file.is_file() else {}
    if isinstance(values.get("vocabulary"), str):
        values["vocabulary"] = file.parent / values["vocabulary"]
    if isinstance(values.get("mailbox"), dict):
        values["mailbox"] = with_files_beside(file, values["mailbox"])
    try:
        settings = Settings(**values)
    except ValidationError as error:
        where = f"{file} or the environment" if values else "the environment"
        raise CircdiffError(f"{where}: {first_problem(error)}") from None
    for addresses in (settings.alert_urls, *settings.owner_alert_urls.values()):
        addresses[:] = [_with_its_file_in(file.parent, one) for one in addresses]
    return settings


def _with_its_file_in(folder: Path, address: SecretStr) -> SecretStr:
    """So that an alert goes to the same file from wherever circdiff is started."""
    if not (text := address.get_secret_value()).startswith(TO_A_FILE):
        return address
    return SecretStr(f"{TO_A_FILE}{folder.resolve() / text.removeprefix(TO_A_FILE)}")
