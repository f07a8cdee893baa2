import itertools
import time
from collections.abc import Iterator
from typing import Any

import httpx

from bluecrab_client.errors import (
    BluecrabError,
    NotFound,
    ServiceError,
    Unavailable,
    Unreachable,
    error_from,
)

_LONGEST_PAUSE_SECONDS = 10


class Transport:
    """Sends a request again when it may not have arrived, so each must be safe to repeat."""

    def __init__(self, url: str, key: str | None, timeout: float, retries: int) -> None:
        headers = {"Authorization": f"Bearer {key.strip()}"} if key else {}
        try:
            self.http = httpx.Client(base_url=url, headers=headers, timeout=timeout)
        except httpx.InvalidURL as error:
            raise BluecrabError(f"{url!r} is not an address: {error}") from None
        except UnicodeEncodeError:
            raise BluecrabError("The key is not plain ASCII. Was it pasted with quotes?") from None
        self.url, self.key, self.timeout, self.retries = url, key, timeout, retries

    def items(self, path: str, **params: str | None) -> Iterator[dict[str, Any]]:
        """A list, followed through all its pages."""
        while True:
            page = self.json("GET", path, params=params)
            yield from page["items"]
            if page["next"] is None:
                return
            params["cursor"] = page["next"]

    def json(self, method: str, path: str, **options: Any) -> Any:
        reply = self.send(method, path, **options)
        try:
            return reply.json()
        except ValueError:
            raise ServiceError(f"{reply.url} did not send JSON.", reply.status_code) from None

    def send(self, method: str, path: str, **options: Any) -> httpx.Response:
        options["params"] = {k: v for k, v in options.get("params", {}).items() if v is not None}
        for attempt in itertools.count():
            pause = 0.25 * 2**attempt
            try:
                reply = self.http.request(method, path, **options)
            except httpx.RequestError as error:
                if attempt >= self.retries or isinstance(error, httpx.UnsupportedProtocol):
                    raise Unreachable(f"No answer from {self.http.base_url}: {error}") from error
            else:
                if reply.is_success:
                    break
                refusal = error_from(reply)
                if attempt and method == "DELETE" and isinstance(refusal, NotFound):
                    break  # an earlier attempt removed it
                if attempt >= self.retries or not isinstance(refusal, Unavailable):
                    raise refusal
                if (asked := reply.headers.get("retry-after", "")).isdecimal():
                    pause = int(asked)
            time.sleep(min(pause, _LONGEST_PAUSE_SECONDS))
        return reply
