"""Real Redis and PostgreSQL servers, each on a free loopback port."""

import os
import secrets
import shutil
import signal
import socket
import subprocess
import tempfile
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil
import psycopg
import redis

from tests.support.waiting import wait_until


class NotInstalled(Exception):
    pass


def free_port():
    """Below the range given to outgoing connections, which could take it during a restart."""
    while True:
        port = 20_000 + secrets.randbelow(12_000)
        with socket.socket() as probe, suppress(OSError):
            probe.bind(("127.0.0.1", port))
            return port


class Server:
    """Starts on entering a `with`, and keeps its port when it is started again."""

    process = None

    def __init__(self):
        self.port = free_port()

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *error):
        self.kill()

    def _launch(self, command, **options):
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        self.process = subprocess.Popen(list(map(str, command)), **quiet, **options)
        wait_until(lambda: self.process.poll() is not None or self._answers(), what=command[0])
        assert self.process.poll() is None, f"{command[0]} did not start"


class Redis(Server):
    """Saves nothing, so it comes back empty."""

    @property
    def url(self):
        return f"redis://127.0.0.1:{self.port}/0"

    def start(self):
        if not shutil.which("redis-server"):
            raise NotInstalled("redis-server is not installed")
        self._launch(["redis-server", "--bind", "127.0.0.1", "--port", self.port, "--save", ""])

    def kill(self):
        self.process.kill()
        self.process.wait()

    def freeze(self):
        self.process.send_signal(signal.SIGSTOP)

    def thaw(self):
        self.process.send_signal(signal.SIGCONT)

    def _answers(self):
        with suppress(redis.RedisError), redis.Redis.from_url(self.url) as client:
            return client.ping()


class Postgres(Server):
    def __enter__(self):
        on_path = [Path(initdb)] if (initdb := shutil.which("initdb")) else []
        found = on_path or sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"))
        if not found:
            raise NotInstalled("PostgreSQL is not installed")
        self._programs = found[-1].resolve().parent
        self._folder = tempfile.mkdtemp(prefix="bluecrab-postgres-")
        self._options = {"cwd": self._folder}
        if os.geteuid() == 0:  # PostgreSQL refuses to run as root
            import pwd  # which Windows lacks

            nobody = pwd.getpwnam("nobody")
            os.chown(self._folder, nobody.pw_uid, nobody.pw_gid)
            self._options |= {"user": nobody.pw_uid, "group": nobody.pw_gid, "extra_groups": []}
        options = ["--username=bluecrab", "--auth=trust", "--encoding=UTF8", "--locale=C", "-N"]
        initdb = [self._programs / "initdb", *options, "data"]
        subprocess.run(initdb, check=True, stdout=subprocess.DEVNULL, **self._options)
        return super().__enter__()

    def __exit__(self, *error):
        self.kill()
        shutil.rmtree(self._folder)

    def start(self):
        # -F skips fsync, which matters only if the machine itself stops.
        options = ["-D", "data", "-h", "127.0.0.1", "-p", self.port, "-k", "", "-F"]
        self._launch([self._programs / "postgres", *options], **self._options)

    def kill(self):
        """An immediate shutdown: connections are cut, and the next start is a crash recovery."""
        self.process.send_signal(signal.SIGQUIT)
        self.process.wait()

    @contextmanager
    def frozen(self):
        parent = psutil.Process(self.process.pid)
        parent.suspend()
        children = parent.children()
        for child in children:
            child.suspend()
        try:
            yield
        finally:
            for process in [*children, parent]:
                process.resume()

    def new_database(self):
        """The address of an empty database."""
        name = f"test_{secrets.token_hex(6)}"
        with psycopg.connect(self._url("postgres"), autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {name}")
        return self._url(name)

    def drop_database(self, url):
        """Its many files are much quicker to delete now than after they have reached the disk."""
        with psycopg.connect(self._url("postgres"), autocommit=True) as connection:
            connection.execute(f"DROP DATABASE {url.rpartition('/')[2]} WITH (FORCE)")

    def _url(self, database):
        return f"postgresql://bluecrab@127.0.0.1:{self.port}/{database}"

    def _answers(self):
        with suppress(psycopg.OperationalError), psycopg.connect(self._url("postgres")):
            return True
