"""What happens to every request: an id, a log line, a count, and no escaping exception."""

import asyncio
import logging
import re
import secrets
import time

from starlette.datastructures import Headers, MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from service.http.metrics import Metrics
from service.http.prefix import adopt_prefix
from service.http.problems import Refusal
from worker.logs import log_context

log = logging.getLogger("service.requests")

_REQUEST_ID = re.compile(r"[\w.:=+/-]{1,64}", re.ASCII)
_ORIGIN = re.compile("^https?://[^/]*/+")
_MAY_REPEAT = {
    b"accept-encoding",
    b"content-encoding",
    b"idempotency-key",
    b"if-none-match",
    b"prefer",
}
_ROUTINE = {"get_job", "get_health", "get_readiness", "get_metrics"}


class Observed:
    def __init__(self, app: ASGIApp, metrics: Metrics, root_path: str | None) -> None:
        self._app = app
        self._metrics = metrics
        self._root_path = root_path

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return
        lines = _with_repeats_joined(scope["headers"])
        sent = Headers(raw=lines)
        given = sent.get("x-request-id", "")
        request_id = given if _REQUEST_ID.fullmatch(given) else secrets.token_hex(8)
        method, status, start = scope["method"], 0, time.perf_counter()
        # HEAD is answered as GET, and the server leaves out the body.
        scope = {**scope, "request_id": request_id, "method": "GET" if method == "HEAD" else method}
        scope["headers"] = lines
        adopt_prefix(scope, self._root_path, sent.get("x-forwarded-prefix", ""))

        async def reply(message: Message) -> None:
            nonlocal status
            if message["type"] == "http.response.start":
                status, headers = message["status"], MutableHeaders(scope=message)
                headers.append("X-Request-ID", request_id)
                headers.append("X-Content-Type-Options", "nosniff")
                headers.setdefault("Cache-Control", "private, no-cache")
                if status == 307:  # for a spare slash; a proxy may have another host and scheme
                    headers["Location"] = _ORIGIN.sub("/", headers["Location"])
            await send(message)

        with log_context(request_id=request_id):
            refusal = await self._try(scope, receive, reply)
            if refusal and not status:
                await refusal.response()(scope, receive, reply)
            self._record(scope, method, status, time.perf_counter() - start)

    async def _try(self, scope: Scope, receive: Receive, send: Send) -> Refusal | None:
        try:
            await self._app(scope, receive, send)
        except asyncio.CancelledError:
            return Refusal(503, "unavailable", "The service is stopping. Try again shortly.")
        except Exception:
            log.exception("A request failed")
            detail = f"The fault is ours. It is logged under the request id {scope['request_id']}."
            return Refusal(500, "internal-error", detail)
        return None

    def _record(self, scope: Scope, method: str, status: int, seconds: float) -> None:
        route = getattr(scope.get("route"), "name", "other")
        self._metrics.count_request(route, status, seconds)
        level = logging.DEBUG if route in _ROUTINE and status < 400 else logging.INFO
        if log.isEnabledFor(level):
            fields = {"method": method, "path": scope["path"][:300], "status": status}
            known = {name: scope[name] for name in ("team", "job_id") if name in scope}
            log.log(level, "Answered", extra=fields | known | {"ms": round(seconds * 1000, 1)})


def _with_repeats_joined(lines: list[tuple[bytes, bytes]]) -> list[tuple[bytes, bytes]]:
    """In HTTP, several lines of one header mean the same as one line with commas between."""
    repeats: dict[bytes, dict[bytes, None]] = {}
    for name, value in lines:
        if name in _MAY_REPEAT:
            repeats.setdefault(name, {})[value] = None
    others = [line for line in lines if line[0] not in repeats]
    return others + [(name, b", ".join(values)) for name, values in repeats.items()]
