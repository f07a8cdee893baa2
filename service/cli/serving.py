"""Starts the service."""

import logging
import socket
import threading

from bluecrab.errors import BluecrabError
from bluecrab.settings import Settings
from bluecrab.store import open_store
from service.cli.errors import say
from service.context import Parts
from service.http.server import PortTaken, Server, bind, is_loopback, url_of
from worker.launch import make_runner
from worker.logs import configure_logging

DEFAULT_PORT = 8000

log = logging.getLogger("service")


def serve(settings: Settings, host: str, port: int | None, workers: int, example: bool) -> None:
    configure_logging(settings)
    with open_store(settings) as store, listen(host, port, example) as listener:
        needs_key, url = store.keys.required(), url_of(listener)
        may_listen_anywhere = settings.listen_without_keys or settings.allow_open_access
        if not (needs_key or is_loopback(listener) or may_listen_anywhere):
            raise BluecrabError(
                f"The store {store.database.place} has no keys, so anyone who can reach {host} "
                "could use this service. Create one with `bluecrab keys create TEAM`, or set "
                "BLUECRAB_ALLOW_OPEN_ACCESS=true. In a container that is published only on its "
                "host's loopback, set BLUECRAB_LISTEN_WITHOUT_KEYS=true instead."
            )
        server = Server(Parts(settings, store, make_runner(settings, store, workers)))
        facts = {"url": url, "host": host, "needs_key": needs_key, "store": store.database.place}
        log.info("Listening", extra=facts)
        if example:
            from service.cli.example import show_example

            threading.Thread(target=show_example, args=(url, needs_key), daemon=True).start()
        server.run([listener])
    log.info("Stopped")


def listen(host: str, port: int | None, any_port_will_do: bool) -> socket.socket:
    try:
        return bind(host, DEFAULT_PORT if port is None else port)
    except PortTaken:
        if port is not None or not any_port_will_do:
            raise
        say(f"Port {DEFAULT_PORT} is in use, so another is taken.")
        return bind(host, 0)
