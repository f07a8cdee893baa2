import json
import os
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from bluecrab_client._portable.saving import CHART_ENDINGS
from bluecrab_client._portable.showing import ShownChart, ShownResult
from bluecrab_client._transport import Transport
from bluecrab_client.errors import BluecrabError, NotFound


class JobFiles:
    """Fetches a job's files, even after its `Client` is closed. Its pickle holds no key."""

    inputs: Collection[Path] = ()
    """The files that the job's datasets were uploaded from, which saving must not replace."""

    def __init__(self, transport: Transport, path: str, inputs: Collection[Path]) -> None:
        self.inputs = inputs
        self._url, self._key, self._path = transport.url, transport.key, path
        self._timeout, self._retries = transport.timeout, transport.retries

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_key": None}

    def __deepcopy__(self, memo: object) -> "JobFiles":
        return self

    def charts(self, *, patient: bool = True) -> dict[str, "Chart"]:
        with self._connected(patient) as transport:
            return {
                each["name"]: Chart(
                    each["name"], each["title"], each["description"], self, self.inputs
                )
                for each in transport.items(f"{self._path}/charts")
            }

    def get(self, name: str) -> bytes:
        with self._connected(patient=True) as transport:
            return transport.send("GET", f"{self._path}/{name}").content

    @contextmanager
    def _connected(self, patient: bool) -> Iterator[Transport]:
        key = self._key or os.environ.get("BLUECRAB_API_KEY")
        transport = Transport(self._url, key, self._timeout, self._retries if patient else 0)
        with transport.http:
            yield transport


@dataclass(frozen=True)
class Chart(ShownChart):
    """One chart of a result. A notebook shows it, and `save` writes it to a file."""

    name: str
    title: str
    description: str = field(repr=False)
    _files: JobFiles = field(repr=False, compare=False)
    _inputs: Collection[Path] = field(default=(), repr=False, compare=False)

    def _content(self, name: str) -> bytes:
        if (ending := Path(name).suffix.lower()) not in (".png", ".svg", ".json"):
            raise BluecrabError(f"{name} must be a name ending in .png, .svg or .json.")
        return self._files.get(f"charts/{self.name}{ending}")


class Result(ShownResult):
    """A job's result, as the service sent it: `result["answer"]`, `result["summary"]`.

    It prints briefly, and a notebook shows its answer and charts. `dict(result)` prints in full.
    Charts and files are fetched from the service when they are asked for.
    """

    tables: dict[str, list[dict[str, Any]]]
    """Each table's columns, with their types and units."""

    _files: JobFiles | None = None

    def __init__(
        self, values: dict[str, Any], tables: list[dict[str, Any]], files: JobFiles | None = None
    ) -> None:
        super().__init__(values)
        self._files, self._inputs = files, files.inputs if files else ()
        self.tables = {each["name"]: each["columns"] for each in tables}

    @property
    def charts(self) -> list[str]:
        """The names of the charts that this result has the data for, the most telling first."""
        return list(self._job().charts())

    def rows(self, table: str) -> list[dict[str, Any]]:
        if table not in self.tables:
            raise NotFound(f"There is no table {table!r}, only {', '.join(self.tables)}.")
        return self.get(table) or []

    def chart(self, name: str | None = None) -> Chart:
        """One of its `charts`, by default the first."""
        charts = self._job().charts()
        if (chart := charts.get(name or next(iter(charts), ""))) is None:
            raise NotFound(f"There is no chart {name!r}. It has: {', '.join(charts) or 'none'}.")
        return chart

    def _tables_and_charts(self) -> dict[str, bytes]:
        addresses = {f"{name}.csv": f"tables/{name}.csv" for name in self.tables} | {
            f"{name}.{ending}": f"charts/{name}.{ending.removeprefix('vl.')}"
            for name in self.charts
            for ending in CHART_ENDINGS
        }
        return {Path(name).name: self._job().get(each) for name, each in addresses.items()}

    def _content(self, name: str) -> bytes:
        match Path(name).suffix.lower():
            case ".json":
                return json.dumps(self).encode()
            case ".html":
                return self._job().get("report.html")
            case ".xlsx":
                return self._job().get("tables.xlsx")
        raise BluecrabError(f"{name} must be a folder, or a name ending in .json, .html or .xlsx.")

    def _charts_to_show(self) -> list[ShownChart]:
        return list(self._job().charts(patient=False).values())

    def _job(self) -> JobFiles:
        if self._files is None:
            raise BluecrabError(
                "This result did not come from a job, so it has no charts or files."
            )
        return self._files
