"""The addresses of the database and the broker, each read once for every library that uses it.

A fault is a `ValueError` that never quotes the address, since it may hold a password.
"""

import math
import re
import ssl
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from urllib.parse import parse_qsl, quote, unquote, urlsplit

_DATABASE_SCHEMES = ("postgresql", "postgres", "postgresql+psycopg", "sqlite")
_AROUND_HOSTS = re.compile(r"([^:]+://(?:[^/?]*@)?)([^/?]*)(.*)", re.DOTALL)
_HOST = re.compile(r"(?:\[([^\]]+)\]|([^:\[\]]*))(?::([0-9]{0,5}))?")
_UNREADABLE = "its host or port cannot be read (percent-encode any / ? # or @ in a password)"

_TIMEOUTS = ("socket_timeout", "socket_connect_timeout")
_TLS_FILES = ("ssl_ca_certs", "ssl_ca_path", "ssl_certfile", "ssl_keyfile")
_BROKER_OPTIONS = (*_TIMEOUTS, *_TLS_FILES, "ssl_cert_reqs", "ssl_check_hostname", "ssl_password")
_CERTIFICATE_CHECKS = {
    "required": ssl.CERT_REQUIRED,
    "optional": ssl.CERT_OPTIONAL,
    "none": ssl.CERT_NONE,
}
_SWITCHES = dict.fromkeys(("true", "yes", "1"), True) | dict.fromkeys(("false", "no", "0"), False)


@dataclass(frozen=True, repr=False)
class DatabaseAddress:
    url: str
    """The address without its hosts, of which libpq takes a list and SQLAlchemy only one."""

    hosts: list[str]
    ports: list[str]
    """One for each host. An empty one stands for the default."""


@dataclass(frozen=True, repr=False)
class BrokerAddress:
    url: str
    """The address without its options, which kombu and redis-py would read in different ways."""

    timeouts: dict[str, float]
    tls: dict[str, Any]
    """The `ssl_` arguments of redis-py. It is empty for `redis://`."""


def read_database_address(url: str) -> DatabaseAddress:
    """Reads a URL as libpq does, such as `postgresql://user@first:5432,second:5433/name`."""
    parts = _AROUND_HOSTS.fullmatch(url)
    if parts is None or url.partition("://")[0] not in _DATABASE_SCHEMES:
        raise ValueError("it must start with postgresql://")
    before, listed, after = parts.groups()
    hosts, ports = [], []
    for place in listed.split(",") if listed else []:
        match = _HOST.fullmatch(place)
        if match is None or int(match[3] or 0) > 65_535:
            raise ValueError(_UNREADABLE)
        hosts.append(unquote(match[1] or match[2]))
        ports.append(match[3] or "")
    return DatabaseAddress(before + after, hosts, ports)


def read_broker_address(url: str) -> BrokerAddress:
    """Reads a `redis://` or `rediss://` URL. TLS checks the server's certificate by default."""
    scheme = url.partition("://")[0]
    if scheme not in ("redis", "rediss"):
        raise ValueError("it must start with redis:// or rediss://")
    try:
        parts = urlsplit(url)
        port = parts.port or 6379
    except ValueError:
        raise ValueError(_UNREADABLE) from None
    if parts.fragment or not re.fullmatch("[0-9]*", database := parts.path.strip("/")):
        raise ValueError("it must end in the number of a database, as redis://host:6379/0 does")
    options = dict(parse_qsl(parts.query))
    if options.keys() - set(_BROKER_OPTIONS):
        raise ValueError(f"its options must be among {', '.join(_BROKER_OPTIONS)}")
    timeouts = {name: _seconds(name, options.pop(name)) for name in _TIMEOUTS if name in options}
    if options and scheme == "redis":
        raise ValueError(f"{min(options)} needs rediss://, since redis:// is not encrypted")
    user, password = (quote(unquote(x or ""), safe="") for x in (parts.username, parts.password))
    login = f"{user}:{password}@" if user or password else ""
    host = parts.hostname or "localhost"
    place = f"[{host}]" if ":" in host else host
    tls = _tls(options) if scheme == "rediss" else {}
    return BrokerAddress(f"{scheme}://{login}{place}:{port}/{database or 0}", timeouts, tls)


def _seconds(name: str, text: str) -> float:
    try:
        seconds = float(text)
    except ValueError:
        seconds = math.nan
    if not 0 < seconds <= 3600:
        raise ValueError(f"{name} must be a number of seconds, above 0 and at most 3600")
    return seconds


def _tls(options: dict[str, str]) -> dict[str, Any]:
    for name in _TLS_FILES:
        if name in options and not Path(options[name]).exists():
            raise ValueError(f"{name} names {options[name]}, which does not exist")
    asked = options.get("ssl_cert_reqs", "required").lower().removeprefix("cert_")
    if (check := _CERTIFICATE_CHECKS.get(asked)) is None:
        raise ValueError("ssl_cert_reqs must be required, optional or none")
    if (check_name := _SWITCHES.get(options.get("ssl_check_hostname", "true").lower())) is None:
        raise ValueError("ssl_check_hostname must be true or false")
    check_name = check_name and check != ssl.CERT_NONE
    return options | {"ssl_cert_reqs": check, "ssl_check_hostname": check_name}
