"""What happens to every request: an id, a log line, a count, and no escaping exception."""

import asyncio
import logging
import re
import secrets
import time

from starlette.datastructures import Headers, MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from service.metrics import Metrics
from service.problems import Refusal
from worker.logs import log_context

log = logging.getLogger("service.requests")

_REQUEST_ID = re.compile(r"[\w.:=+/-]{1,64}", re.ASCII)
_ROUTINE = {"get_job", "get_health", "get_readiness", "get_metrics"}


class Observed:
    def __init__(self, app: ASGIApp, metrics: Metrics) -> None:
        self._app = app
        self._metrics = metrics

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return
        given = Headers(scope=scope).get("x-request-id", "")
        request_id = given if _REQUEST_ID.fullmatch(given) else secrets.token_hex(8)
        method, status, start = scope["method"], 0, time.perf_counter()
        # HEAD is answered as GET, and the server leaves out the body.
        scope = {**scope, "request_id": request_id, "method": "GET" if method == "HEAD" else method}

        async def reply(message: Message) -> None:
            nonlocal status
            if message["type"] == "http.response.start":
                status, headers = message["status"], MutableHeaders(scope=message)
                headers.append("X-Request-ID", request_id)
                headers.append("X-Content-Type-Options", "nosniff")
                headers.setdefault("Cache-Control", "private, no-cache")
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
