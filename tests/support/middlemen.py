"""What real deployments put between the parts: nginx, PgBouncer and TLS. All are on loopback."""

import os
import shutil
import socket
import subprocess
from contextlib import suppress

from tests.support.servers import NotInstalled, Server


def program(name):
    """Debian keeps servers in a folder that is not on every user's path."""
    if not (found := shutil.which(name) or shutil.which(name, path="/usr/sbin")):
        raise NotInstalled(f"{name} is not installed")
    return found


def make_certificate(folder, name):
    """A self-signed certificate for localhost, and its key."""
    certificate, key = folder / f"{name}.crt", folder / f"{name}.key"
    request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2"
    names = ["-subj", f"/CN={name}", "-addext", "subjectAltName=DNS:localhost"]
    command = [program("openssl"), *request.split(), *names, "-out", certificate, "-keyout", key]
    subprocess.run(command, check=True, capture_output=True)
    return certificate, key


class Listener(Server):
    """A server of one process, which keeps its files in `folder`."""

    def __init__(self, folder):
        super().__init__()
        self.folder = folder

    def kill(self):
        self.process.kill()
        self.process.wait()

    def _answers(self):
        with suppress(OSError), socket.create_connection(("127.0.0.1", self.port)):
            return True


class TlsRedis(Listener):
    """Speaks only TLS, and needs `PASSWORD`."""

    PASSWORD = "hush;hush"

    def start(self):
        self.certificate, key = make_certificate(self.folder, "redis")
        files = ["--tls-cert-file", self.certificate, "--tls-key-file", key]
        ports = ["--bind", "127.0.0.1", "--port", 0, "--tls-port", self.port]
        access = ["--tls-auth-clients", "no", "--requirepass", self.PASSWORD]
        self._launch([program("redis-server"), *ports, *files, *access, "--save", ""])

    def url(self, options="", host="localhost"):
        return f"rediss://:{self.PASSWORD}@{host}:{self.port}/0?{options}"


class PgBouncer(Listener):
    """In transaction mode, with so few sessions that its clients must share them."""

    def __init__(self, folder, postgres):
        super().__init__(folder)
        self._postgres = postgres

    def start(self):
        settings = self.folder / "pgbouncer.ini"
        settings.write_text(
            f"""[databases]
* = host=127.0.0.1 port={self._postgres.port} user=bluecrab
[pgbouncer]
listen_addr = 127.0.0.1
listen_port = {self.port}
unix_socket_dir =
auth_type = any
pool_mode = transaction
default_pool_size = 3
server_round_robin = 1
"""
        )
        user = ["--user", "nobody"] if os.geteuid() == 0 else []  # it refuses to run as root
        self._launch([program("pgbouncer"), *user, settings])

    def in_front_of(self, url):
        return url.replace(f":{self._postgres.port}/", f":{self.port}/")


class Nginx(Listener):
    """Serves the `location` blocks that it is given."""

    def __init__(self, folder, locations):
        super().__init__(folder)
        self._locations = locations
        self.url = f"http://127.0.0.1:{self.port}"

    def start(self):
        kinds = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
        paths = " ".join(f"{kind}_temp_path {self.folder / kind};" for kind in kinds)
        settings = self.folder / "nginx.conf"
        settings.write_text(
            f"daemon off; master_process off; pid {self.folder / 'pid'}; events {{}}\n"
            f"http {{ access_log off; {paths}\n"
            f"server {{ listen 127.0.0.1:{self.port}; {self._locations} }} }}"
        )
        self._launch([program("nginx"), "-e", self.folder / "errors", "-c", settings])
