"""Every BLUECRAB_* variable."""

import json
import os
import re
from pathlib import Path
from typing import Annotated, Any, Literal
from urllib.parse import urlsplit

from pydantic import Field, ValidationError, field_validator
from pydantic_settings import BaseSettings, NoDecode, SettingsConfigDict

from bluecrab.addresses import read_broker_address, read_database_address
from bluecrab.errors import BluecrabError
from bluecrab.execution.limits import Limits

PATH_PREFIX = re.compile(r"(/[\w~-][\w.~-]*)+", re.ASCII)

_MIB = 2**20
_ADDRESS_READERS = {"database_url": read_database_address, "broker_url": read_broker_address}


class Settings(BaseSettings, Limits):
    """Each field is read from the variable of its name. An empty variable counts as unset."""

    model_config = SettingsConfigDict(
        env_prefix="BLUECRAB_", env_ignore_empty=True, allow_inf_nan=False, frozen=True
    )

    data_dir: Path = Path("bluecrab-data")
    database_url: str | None = Field(default=None, repr=False)
    broker_url: str | None = Field(default=None, repr=False)
    lease_seconds: float = Field(default=15, gt=0, le=86_400)
    retention_days: float | None = Field(default=None, ge=0)
    disk_reserve_bytes: int = Field(default=16 * _MIB, ge=0)

    cors_origins: Annotated[list[str], NoDecode] = []
    listen_without_keys: bool = False
    allow_open_access: bool = False
    root_path: str | None = None

    max_body_bytes: int = Field(default=16 * _MIB, gt=0)
    max_file_bytes: int = Field(default=64 * _MIB, gt=0)
    max_unpacked_bytes: int = Field(default=200 * _MIB, gt=0)
    max_nesting: int = Field(default=32, gt=0)
    max_wait_seconds: int = Field(default=120, gt=0)
    max_unfinished_jobs: int = Field(default=2_000, gt=0)
    max_waiting_bodies: int = Field(default=20, gt=0)
    max_large_inputs_at_once: int = Field(default=2, gt=0)
    max_handling_seconds: float = Field(default=600, gt=0, le=86_400)
    max_silence_seconds: float = Field(default=30, gt=0, le=86_400)
    max_piece_seconds: float = Field(default=1_800, gt=0)
    max_job_seconds: float = Field(default=43_200, gt=0)

    log_level: Literal["debug", "info", "warning", "error"] = "info"
    log_format: Literal["json", "text"] = "json"

    @field_validator("log_level", "log_format", mode="before")
    @classmethod
    def _in_either_case(cls, given: Any) -> Any:
        return given.lower() if isinstance(given, str) else given

    @field_validator("database_url", "broker_url")
    @classmethod
    def _known_server(cls, url: str | None, info: Any) -> str | None:
        if url is not None:
            _ADDRESS_READERS[info.field_name](url)
        return url

    @field_validator("root_path")
    @classmethod
    def _plain_path(cls, given: str | None) -> str | None:
        if not (name := (given or "").strip("/")):
            return None
        if not PATH_PREFIX.fullmatch(f"/{name}"):
            raise ValueError("it must be a plain path, such as /bluecrab")
        return f"/{name}"

    @field_validator("cors_origins", mode="before")
    @classmethod
    def _commas_or_json(cls, given: Any) -> Any:
        if not isinstance(given, str):
            return given
        return json.loads(given) if given.lstrip().startswith("[") else given.split(",")

    @field_validator("cors_origins")
    @classmethod
    def _as_browsers_send_them(cls, given: list[str]) -> list[str]:
        origins = [origin.strip().rstrip("/").lower() for origin in given if origin.strip()]
        for origin in origins:
            parts = urlsplit(origin)
            if origin != "*" and not (parts.scheme and parts.netloc and not parts.path):
                raise ValueError("each origin must be like https://example.org, with no path")
        return origins

    def environment(self) -> dict[str, str]:
        """This process's environment, changed so that a child reads these same settings."""
        values = self.model_dump(mode="json") | {"cors_origins": ",".join(self.cors_origins)}
        return os.environ | {
            f"BLUECRAB_{name.upper()}": "" if value is None else str(value)
            for name, value in values.items()
        }


def load_settings(**options: Any) -> Settings:
    """The environment's settings. `options` that are not None take their place."""
    try:
        return Settings(**{name: value for name, value in options.items() if value is not None})
    except ValidationError as error:
        faults = []
        for fault in error.errors():
            name = str(fault["loc"][0])
            # An address may hold a password.
            value = "not usable" if name in _ADDRESS_READERS else repr(fault["input"])
            reason = fault["msg"].removeprefix("Value error, ").replace("Input should", "it must")
            faults.append(f"BLUECRAB_{name.upper()} is {value}: {reason}.")
        raise BluecrabError(" ".join(faults)) from None
