import functools
import json
import math
import os
import sys
import time
import uuid
from collections.abc import Callable, Generator, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self
from urllib.parse import quote

from bluecrab_client._portable.data_frames import is_frame
from bluecrab_client._requests import is_path_as_text, is_result, to_file, with_uploads
from bluecrab_client._result import JobFiles, Result
from bluecrab_client._transport import Transport
from bluecrab_client.errors import BluecrabError, InvalidRequest, WaitTimeout

Progress = Callable[[float], object]

_UPLOADED: set[tuple[str, Path]] = set()
"""Each dataset that any client in this process has uploaded from a file, with that file."""


@dataclass(frozen=True)
class Dataset:
    """An uploaded file. In a request, it stands for `{"dataset": id}`."""

    id: str
    kind: str
    row_count: int
    warnings: list[str]
    how_read: dict[str, Any]
    name: str | None = None
    columns: Sequence[str] = ()


class Job:
    """Its fields are as they stood when the service was last asked."""

    id: str
    model: str
    label: str | None
    status: str
    progress: float
    error: str | None

    def __init__(self, transport: Transport, fields: dict[str, Any]) -> None:
        self._transport, self._path = transport, f"/v1/jobs/{fields['id']}"
        self._update(fields)

    def __repr__(self) -> str:
        return f"<Job {self.id}: {self.model}, {self.status}>"

    @property
    def finished(self) -> bool:
        return self.status not in ("queued", "running")

    def refresh(self) -> Self:
        return self._update(self._transport.json("GET", self._path))

    def wait(
        self, *, timeout: float | None = None, progress: bool | Progress | None = None
    ) -> Result:
        """The result, once there is one.

        `progress=True` shows the share that is done, and a function is told it about once a second.
        After `timeout` seconds it raises `WaitTimeout`, and the job goes on.
        """
        if progress is True:
            progress = self._show_progress
        deadline = time.monotonic() + (math.inf if timeout is None else timeout)
        while not self.finished:
            if progress:
                progress(self.progress)
            if (left := deadline - time.monotonic()) <= 0:
                raise WaitTimeout(f"Job {self.id} is {self.status} after {timeout} s.", self.id)
            if not (seconds := int(min(left, 1 if progress else 20))):
                time.sleep(min(left, 0.1))  # the service waits in whole seconds
            options = {
                "headers": {"Prefer": f"wait={seconds}"},
                "timeout": self._transport.timeout + seconds,
            }
            self._update(self._transport.json("GET", self._path, **options))
        if progress:
            progress(self.progress)
        values = self._transport.json("GET", f"{self._path}/result")
        tables = list(self._transport.items(f"{self._path}/tables"))
        used = values["provenance"]["datasets"]
        inputs = [path for dataset_id, path in _UPLOADED.copy() if dataset_id in used]
        return Result(values, tables, JobFiles(self._transport, self._path, inputs))

    def cancel(self) -> Self:
        return self._update(self._transport.json("POST", f"{self._path}/cancel"))

    def delete(self) -> None:
        self._transport.send("DELETE", self._path)

    def download(self, name: str) -> bytes:
        """A file of it: "tables/summary.csv", "tables.xlsx", "charts/NAME.png" or "report.html"."""
        return self._transport.send("GET", f"{self._path}/{quote(name)}").content

    def _show_progress(self, share: float) -> None:
        end = "\n" if self.finished else ""
        print(f"\r{self.model} {share:4.0%}", end=end, file=sys.stderr, flush=True)

    def _update(self, fields: dict[str, Any]) -> Self:
        vars(self).update({name: fields[name] for name in Job.__annotations__})
        return self


class Client:
    """`url` and `key` default to BLUECRAB_URL and BLUECRAB_API_KEY.

    Each exchange may take `timeout` seconds. One that gets no answer, or is told to come back, is
    tried `retries` more times.
    """

    def __init__(
        self,
        url: str | None = None,
        key: str | None = None,
        *,
        timeout: float = 60.0,
        retries: int = 5,
    ) -> None:
        url = url or os.environ.get("BLUECRAB_URL") or "http://127.0.0.1:8000"
        self._transport = Transport(
            url, key or os.environ.get("BLUECRAB_API_KEY"), timeout, retries
        )

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self.close()

    def close(self) -> None:
        self._transport.http.close()

    def models(self) -> list[dict[str, Any]]:
        """What each model does, with its JSON Schemas and examples."""
        return list(self._transport.items("/v1/models"))

    def upload(self, file: Any, kind: str, **options: Any) -> Dataset:
        """`file` is a path, bytes, a data frame, or for the kind "fit" a result of bay-fit.

        `options`, such as `unit` or `columns`, settle what the file leaves open. The dataset takes
        the file's name, unless the option `name` gives another.
        """
        path = None
        if isinstance(file, bytes):
            content, implied = file, {}
        elif is_frame(file) or is_result(file):
            content, implied = to_file(file), {"decimal_mark": "point"}
        else:
            path = Path(file).expanduser()
            content, implied = path.read_bytes(), {"name": path.name[-200:]}
        params = {"kind": kind, **implied, **options}
        if isinstance(columns := options.get("columns"), Mapping):
            params["columns"] = json.dumps(dict(columns))
        fields = self._transport.json("POST", "/v1/datasets", params=params, content=content)
        if path:
            _UPLOADED.add((fields["id"], path.resolve()))
        return Dataset(**{name: fields[name] for name in fields.keys() & Dataset.__annotations__})

    def submit(
        self,
        model: str,
        request: Mapping[str, Any] | None = None,
        *,
        label: str | None = None,
        idempotency_key: str | None = None,
    ) -> Job:
        """Any `Path`, data frame or earlier result in the request is uploaded first.

        Retries cannot double the job. To make your own repeats safe too, give the key.
        """
        if not isinstance(model, str):
            raise BluecrabError('model must be the name of a model, such as "assessment".')
        if is_frame(request):
            raise BluecrabError('request must be a dict of fields, such as {"survey": frame}.')
        if isinstance(request, str | Path) and request:
            raise BluecrabError(f"request is {str(request)!r}. It must be a dict of fields.")
        key = (idempotency_key or "").strip() or uuid.uuid4().hex
        if not (key.isascii() and key.isprintable()):
            raise BluecrabError(f"idempotency_key is {key!r}. It must be printable ASCII.")
        path = f"/v1/models/{quote(model, safe='')}"
        schema = functools.cache(lambda: self._transport.json("GET", path)["request_schema"])
        body = with_uploads(dict(request or {}), self.upload, schema)
        try:
            fields = self._transport.json(
                "POST",
                f"{path}/jobs",
                params={"label": label},
                content=json.dumps(body, default=_as_json),
                headers={"Content-Type": "application/json", "Idempotency-Key": key},
            )
        except InvalidRequest as error:
            if any(is_path_as_text(fault, schema) for fault in error.errors):
                error.args = (f"{error} To send a file, give a pathlib.Path in place of the text.",)
            raise
        return Job(self._transport, fields)

    def run(
        self,
        model: str,
        request: Mapping[str, Any] | None = None,
        *,
        label: str | None = None,
        timeout: float | None = None,
        progress: bool | Progress | None = None,
    ) -> Result:
        """Submit, and wait."""
        return self.submit(model, request, label=label).wait(timeout=timeout, progress=progress)

    def job(self, job_id: str) -> Job:
        return Job(
            self._transport, self._transport.json("GET", f"/v1/jobs/{quote(job_id, safe='')}")
        )

    def jobs(
        self, *, status: str | None = None, model: str | None = None, label: str | None = None
    ) -> Iterator[Job]:
        """Newest first."""
        for fields in self._transport.items("/v1/jobs", status=status, model=model, label=label):
            yield Job(self._transport, fields)


def _as_json(value: Any) -> Any:
    if isinstance(value, Dataset):
        return {"dataset": value.id}
    if isinstance(value, range | Generator):
        return list(value)
    for method in ("tolist", "isoformat"):  # numpy's and pandas's values, and dates
        if hasattr(value, method):
            return getattr(value, method)()
    raise TypeError(f"A request cannot hold a {type(value).__name__}.")
