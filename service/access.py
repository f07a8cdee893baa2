"""Who is calling, and whether they may."""

import base64
import ipaddress
from typing import Annotated

from fastapi import Depends, Request

from bluecrab.settings import Settings
from service.context import parts_of
from service.problems import Refusal

# With Basic, a BI tool or a browser knows to ask its user for the key.
_CHALLENGE = {"WWW-Authenticate": 'Basic realm="bluecrab", Bearer realm="bluecrab"'}


async def authenticate(request: Request) -> None:
    """Refuses the caller, or notes its team for `Team`."""
    service = parts_of(request)
    scheme, _, credentials = request.headers.get("authorization", "").partition(" ")
    key = _key(scheme.lower(), credentials.strip())
    access = await service.glance(lambda store: store.keys.access(key))
    if access is None:
        fault = "The key is wrong or revoked." if key else "This service needs a key."
        how = "Send one as `Authorization: Bearer KEY`, or as the password of Basic."
        raise Refusal(401, "unauthorized", f"{fault} {how}", headers=_CHALLENGE)
    if not _is_local(request) and not service.settings.allow_open_access:
        await _refuse_without_keys(request)
    if request.method != "GET":
        if access.read_only:
            raise Refusal(403, "read-only-key", "This key may only read.")
        _refuse_other_origins(request, service.settings)
    request.scope["team"] = access.team


async def team_of(request: Request) -> str:
    return str(request.scope["team"])


Team = Annotated[str, Depends(team_of)]


def _key(scheme: str, credentials: str) -> str | None:
    if scheme == "basic":
        try:
            return base64.b64decode(credentials).partition(b":")[2].decode()
        except ValueError:
            return None
    return credentials if scheme == "bearer" else None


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


async def _refuse_without_keys(request: Request) -> None:
    """A web page whose own name leads to 127.0.0.1 counts, in a browser, as our own origin."""
    if not await parts_of(request).glance(lambda store: store.keys.required()):
        detail = (
            "With no keys, this service answers only as localhost or by IP address. "
            "Create a key, or set BLUECRAB_ALLOW_OPEN_ACCESS=true."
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
