"""The Firefox on PATH, driven by its Marionette protocol, since Playwright needs its own build."""

import json
import shutil
import socket
import tempfile
from contextlib import suppress
from pathlib import Path

from tests.support.servers import NotInstalled, Server
from tests.support.waiting import wait_until

# Marionette itself turns off updates, telemetry and the like.
_PREFERENCES = {"network.connectivity-service.enabled": False, "network.proxy.type": 0}


class Firefox(Server):
    def __enter__(self):
        if not (path := shutil.which("firefox-esr") or shutil.which("firefox")):
            raise NotInstalled("Firefox is not installed: put it on PATH")
        self._profile = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        preferences = _PREFERENCES | {"marionette.port": self.port}
        lines = (f"user_pref({json.dumps(each)[1:-1]});\n" for each in preferences.items())
        Path(self._profile.name, "user.js").write_text("".join(lines))
        options = ["--headless", "--marionette", "--no-remote", "--profile", self._profile.name]
        self._launch([path, *options])
        self._receive()  # its greeting
        self.call("NewSession")
        return self

    def __exit__(self, *error):
        self._stream.close()
        self.process.terminate()
        self.process.wait()
        self._profile.cleanup()

    def call(self, command, **arguments):
        text = json.dumps([0, 1, f"WebDriver:{command}", arguments]).encode()
        self._stream.write(b"%d:%s" % (len(text), text))
        self._stream.flush()
        *_, error, result = self._receive()
        assert error is None, error
        return result

    def find(self, xpath):
        """The id of the first element that matches, once there is one."""
        found = wait_until(
            lambda: self.call("FindElements", using="xpath", value=xpath), what=xpath
        )
        return next(iter(found[0].values()))

    def click(self, xpath):
        self.call("ElementClick", id=self.find(xpath))

    def type(self, xpath, text, *, over=True):
        if over:
            self.call("ElementClear", id=self.find(xpath))
        self.call("ElementSendKeys", id=self.find(xpath), text=text)

    def evaluate(self, expression):
        return self.call("ExecuteScript", script=f"return {expression}", args=[])["value"]

    def _answers(self):
        with suppress(OSError), socket.create_connection(("127.0.0.1", self.port), 120) as link:
            self._stream = link.makefile("rwb")  # which keeps the connection open
            return True

    def _receive(self):
        length = b"".join(iter(lambda: self._stream.read(1) or b":", b":"))
        return json.loads(self._stream.read(int(length)))
