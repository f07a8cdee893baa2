"""Who is calling, and whether they may."""

import base64
import ipaddress
import re
from contextlib import suppress
from typing import Annotated

from fastapi import Depends, Request

from bluecrab.settings import Settings
from bluecrab.store import Access
from service.context import parts_of
from service.http.problems import Refusal
from service.http.queries import check_query

# With Basic, a BI tool or a browser knows to ask its user for the key.
_CHALLENGE = {"WWW-Authenticate": 'Basic realm="bluecrab", Bearer realm="bluecrab"'}
_PROXY_HEADERS = re.compile("forwarded|x-forwarded-.*|x-real-ip|via")


async def authenticate(request: Request) -> None:
    key = key_of(request)
    await admit(request, await parts_of(request).glance(lambda store: store.keys.access(key)))


async def admit(request: Request, access: Access | None) -> None:
    """Refuses the caller or its query, or notes its team for `Team`."""
    settings = parts_of(request).settings
    if access is None:
        raise Refusal(401, "unauthorized", await _why_unknown(request), headers=_CHALLENGE)
    if not (key_of(request) or settings.allow_open_access):
        _refuse_unless_local(request)
    if request.method != "GET":
        if access.read_only:
            raise Refusal(403, "read-only-key", "This key may only read.")
        _refuse_other_origins(request, settings)
    request.scope["team"], request.scope["read_only"] = access.team, access.read_only
    check_query(request)


async def team_of(request: Request) -> str:
    return str(request.scope["team"])


Team = Annotated[str, Depends(team_of)]


def key_of(request: Request) -> str:
    """Empty if the caller sent none."""
    scheme, _, credentials = request.headers.get("authorization", "").partition(" ")
    if scheme.lower() == "basic":
        with suppress(ValueError):
            return base64.b64decode(credentials).partition(b":")[2].decode()
    return credentials.strip() if scheme.lower() == "bearer" else ""


def _is_local(request: Request) -> bool:
    """Whether the caller used a name that no other site can point at this machine."""
    host = request.headers.get("host", "localhost").lower()
    name = host[1:].partition("]")[0] if host.startswith("[") else host.partition(":")[0]
    if name in ("127.0.0.1", "localhost") or name.endswith(".localhost"):
        return True
    try:
        return bool(ipaddress.ip_address(name))
    except ValueError:
        return False


async def _why_unknown(request: Request) -> str:
    if not await parts_of(request).glance(lambda store: store.keys.required()):
        return (
            "A key was sent, and this service's store has none. If it should have, it was started "
            "on the wrong store: check BLUECRAB_DATA_DIR. Otherwise send no key."
        )
    fault = "The key is wrong or revoked." if key_of(request) else "This service needs a key."
    return f"{fault} Send one as `Authorization: Bearer KEY`, or as the password of Basic."


def _refuse_unless_local(request: Request) -> None:
    """A store with no keys is for the people at this machine.

    A proxy brings callers from anywhere, and may rewrite `Host`. A web page whose own name leads to
    127.0.0.1 counts, in a browser, as our own origin.
    """
    if any(map(_PROXY_HEADERS.fullmatch, request.headers)):
        rule = "answers nothing that comes through a proxy"
    elif not _is_local(request):
        rule = "answers only as localhost or by IP address"
    else:
        return
    detail = (
        f"This service's store has no keys, so it {rule}. Check that BLUECRAB_DATA_DIR names the "
        "right store, create a key, or set BLUECRAB_ALLOW_OPEN_ACCESS=true."
    )
    raise Refusal(403, "unknown-host", detail)


def _refuse_other_origins(request: Request, settings: Settings) -> None:
    """CORS hides the reply from another site's page, but does not stop its plain POST.

    A browser adds Basic credentials by itself, and a Bearer key never.
    """
    origin = request.headers.get("origin", "").lower()
    if not (
        not origin
        or origin.partition("://")[2] == request.headers.get("host", "").lower()
        or request.headers.get("sec-fetch-site") == "same-origin"  # a proxy may change Host
        or {origin, "*"} & set(settings.cors_origins)
        or request.headers.get("authorization", "").lower().startswith("bearer ")
    ):
        detail = "Pages on this origin may not write. Name it in BLUECRAB_CORS_ORIGINS."
        raise Refusal(403, "unknown-origin", detail)
