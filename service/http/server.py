"""Listens, serves, and stops when told to."""

import errno
import ipaddress
import socket
import sys
from types import FrameType
from typing import cast

import uvicorn

from bluecrab.errors import BluecrabError
from service.app import create_app
from service.context import Parts
from service.http.connections import Connection

_GRACE_SECONDS = 3


class PortTaken(BluecrabError):
    pass


def bind(host: str, port: int) -> socket.socket:
    """Claims the port before anything is started."""
    try:
        family, *_, address = min(
            socket.getaddrinfo(host or "0.0.0.0", port, type=socket.SOCK_STREAM),
            key=lambda found: found[0] != socket.AF_INET,
        )
        listener = socket.create_server(address, family=family, backlog=2048)
    except (OSError, UnicodeError) as error:
        if getattr(error, "errno", None) == errno.EADDRINUSE:
            raise PortTaken(f"Port {port} is in use. Choose another with --port.") from None
        reason = getattr(error, "strerror", error)
        raise BluecrabError(f"Cannot listen on {host}, port {port}: {reason}.") from None
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def is_loopback(listener: socket.socket) -> bool:
    return ipaddress.ip_address(listener.getsockname()[0]).is_loopback


def url_of(listener: socket.socket) -> str:
    """An address that reaches it from this machine."""
    host, port, *_ = listener.getsockname()
    host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"


class Server(uvicorn.Server):
    def __init__(self, parts: Parts) -> None:
        config = uvicorn.Config(
            create_app(parts),
            lifespan="on",
            http=Connection,
            ws="none",
            log_config=None,
            log_level="warning",
            access_log=False,
            server_header=False,
            timeout_keep_alive=75,  # longer than a load balancer's, so that it closes first
            timeout_graceful_shutdown=_GRACE_SECONDS,
        )
        super().__init__(config)
        self._watcher = parts.watcher
        self._silence_seconds = parts.settings.max_silence_seconds
        sys.setswitchinterval(0.001)  # a poll waits this long for a busy thread, several times over

    async def on_tick(self, counter: int) -> bool:
        """Uvicorn calls this ten times a second."""
        if counter % 5 == 0:
            for connection in list(self.server_state.connections):
                cast(Connection, connection).close_if_stalled(self._silence_seconds)
        return await super().on_tick(counter)

    def handle_exit(self, sig: int, frame: FrameType | None) -> None:
        """Always the orderly stop, which is short, and then exit status 0."""
        self.should_exit = True

    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        self._watcher.close()
        await super().shutdown(sockets)
