"""`python -m worker.health` succeeds if a Celery worker on this host is reporting in."""

import socket
import sys

from bluecrab.settings import load_settings
from bluecrab.store import existing_store

if __name__ == "__main__":
    alive = existing_store(load_settings()).workers.alive(prefix=f"{socket.gethostname()}/")
    sys.exit(0 if alive else "No worker on this host has reported in the last ten seconds.")
