"""The path, such as /bluecrab, under which a proxy offers the service."""

import re
from contextvars import ContextVar

from starlette.types import Scope

from bluecrab.settings import PATH_PREFIX

_current: ContextVar[str] = ContextVar("prefix", default="")
_OUR_FOLDERS = re.compile("/(v1|dashboard)(/|$)")
_OUR_PAGES = {"/docs", "/healthz", "/metrics", "/openapi.json", "/readyz"}


def public(path: str) -> str:
    """The address at which the caller of this request finds one of our paths."""
    return _current.get() + path


def adopt_prefix(scope: Scope, setting: str | None, header: str) -> None:
    """Note the prefix of a request, which its proxy may or may not have taken off the path.

    Args:
        scope: The request, which is changed so that its path starts with the prefix.
        setting: The prefix that the operator set, which comes first.
        header: The request's `X-Forwarded-Prefix`. It alters only the reply to that request.
    """
    prefix = setting or header.rstrip("/")
    if not (prefix and PATH_PREFIX.fullmatch(prefix)):
        _current.set("")
        return
    _current.set(prefix)
    scope["root_path"] = prefix
    path = scope["path"]
    is_ours = path in _OUR_PAGES or _OUR_FOLDERS.match(prefix)
    if is_ours or not f"{path}/".startswith(f"{prefix}/"):
        scope["path"] = prefix + path
