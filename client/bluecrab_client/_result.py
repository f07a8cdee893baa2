import base64
import html
import json
import os
import textwrap
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

from bluecrab_client._saving import CHART_ENDINGS, save_file, save_folder
from bluecrab_client._transport import Transport
from bluecrab_client.errors import BluecrabError, NotFound

if TYPE_CHECKING:
    import pandas

_MOST_WARNINGS_PRINTED = 3
_ENDINGS_OF_FILES = (".json", ".html", ".xlsx", ".csv", ".pdf", ".png", ".svg", ".xls")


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
                each["name"]: Chart(each["name"], each["title"], each["description"], self)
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
class Chart:
    """One chart of a result. A notebook shows it, and `save` writes it to a file."""

    name: str
    title: str
    description: str = field(repr=False)
    _files: JobFiles = field(repr=False, compare=False)

    @property
    def spec(self) -> dict[str, Any]:
        """The chart as Vega-Lite, with its data."""
        return dict(json.loads(self._files.get(f"charts/{self.name}.json")))

    @property
    def svg(self) -> str:
        return self._files.get(f"charts/{self.name}.svg").decode()

    @property
    def png(self) -> bytes:
        return self._files.get(f"charts/{self.name}.png")

    def save(self, file: str | os.PathLike[str]) -> Path:
        """Write it in the form that the file's name ends in: .png, .svg, or .json for Vega-Lite."""
        file = Path(file).expanduser()
        if (ending := file.suffix.lower()) not in (".png", ".svg", ".json"):
            raise BluecrabError(f"{file.name} must be a name ending in .png, .svg or .json.")
        content = self._files.get(f"charts/{self.name}{ending}")
        return save_file(file, content, None, self._files.inputs)

    def _repr_svg_(self) -> str:
        return self.svg

    def _repr_png_(self) -> bytes:
        return self.png


class Result(dict[str, Any]):
    """A job's result, as the service sent it: `result["answer"]`, `result["summary"]`.

    It prints briefly, and a notebook shows its answer and charts. `dict(result)` prints in full.
    Charts and files are fetched from the service when they are asked for.
    """

    _files: JobFiles | None = None

    def __init__(
        self, values: dict[str, Any], tables: list[dict[str, Any]], files: JobFiles | None = None
    ) -> None:
        super().__init__(values)
        self._files = files
        self.tables: dict[str, list[dict[str, Any]]] = {t["name"]: t["columns"] for t in tables}
        """Each table's columns, with their types and units."""

    @property
    def charts(self) -> list[str]:
        """The names of the charts that this result has the data for, the most telling first."""
        return list(self._job().charts())

    def rows(self, table: str) -> list[dict[str, Any]]:
        if table not in self.tables:
            raise NotFound(f"There is no table {table!r}, only {', '.join(self.tables)}.")
        return self.get(table) or []

    def frame(self, table: str) -> "pandas.DataFrame":
        """With dates as dates, and NaN for numbers that are undefined. Needs pandas.

        The frame's `attrs["units"]` gives the unit of each column that has one.
        """
        try:
            import pandas
        except ImportError:
            raise BluecrabError("Data frames need pandas: install it, or use rows().") from None
        rows, types = self.rows(table), {c["name"]: c["type"] for c in self.tables[table]}
        frame = pandas.DataFrame(rows, columns=list(types))
        for name, kind in types.items():
            if kind == "number":
                frame[name] = frame[name].astype(float)
            elif kind in ("date", "date-time"):
                frame[name] = pandas.to_datetime(frame[name], format="ISO8601")
        frame.attrs["units"] = {c["name"]: c["unit"] for c in self.tables[table] if c.get("unit")}
        return frame

    def chart(self, name: str | None = None) -> Chart:
        """One of its `charts`, by default the first."""
        charts = self._job().charts()
        if (chart := charts.get(name or next(iter(charts), ""))) is None:
            raise NotFound(f"There is no chart {name!r}. It has: {', '.join(charts) or 'none'}.")
        return chart

    def save(self, folder: str | os.PathLike[str]) -> Path:
        """Write result.json, report.html, tables.xlsx, and every table and chart, into `folder`.

        The folder is made if need be. An earlier result in it is replaced, and no other file: if
        one is in the way, nothing is saved, and `BluecrabError` names it. A name that ends in
        .json, .html or .xlsx is taken for a file, and gets only that one of the three.
        """
        folder, model = Path(folder).expanduser(), self.get("provenance", {}).get("model")
        inputs = self._files.inputs if self._files else ()
        if folder.suffix.lower() in _ENDINGS_OF_FILES and not folder.is_dir():
            return save_file(folder, self._content(folder.name), model, inputs)
        files = {
            name: self._content(name) for name in ("result.json", "report.html", "tables.xlsx")
        }
        addresses = {f"{name}.csv": f"tables/{name}.csv" for name in self.tables} | {
            f"{name}.{ending}": f"charts/{name}.{ending.removeprefix('vl.')}"
            for name in self.charts
            for ending in CHART_ENDINGS
        }
        files |= {Path(name).name: self._job().get(each) for name, each in addresses.items()}
        return save_folder(folder, files, model, inputs)

    def _content(self, name: str) -> bytes:
        match Path(name).suffix.lower():
            case ".json":
                return json.dumps(self).encode()
            case ".html":
                return self._job().get("report.html")
            case ".xlsx":
                return self._job().get("tables.xlsx")
        raise BluecrabError(f"{name} must be a folder, or a name ending in .json, .html or .xlsx.")

    def __repr__(self) -> str:
        if not self._is_whole():
            return super().__repr__()
        warnings = [f"Warning: {each}" for each in self["warnings"][:_MOST_WARNINGS_PRINTED]]
        if more := len(self["warnings"]) - len(warnings):
            warnings.append(f'There are {more} more in result["warnings"].')
        lines = [textwrap.shorten(each, 200, placeholder=" ...") for each in warnings]
        answer = textwrap.shorten(self["answer"], 700, placeholder=" ...")
        return "\n".join([f"<Result of {self._name()}>", answer, *lines, self._contents()])

    def _repr_html_(self) -> str | None:
        if not self._is_whole():
            return None
        parts = [f"<p><strong>{html.escape(self['answer'])}</strong></p>"]
        parts += [f"<p>Warning: {html.escape(each)}</p>" for each in self["warnings"]]
        try:
            parts += map(_image, self._job().charts(patient=False).values())
        except BluecrabError as error:
            parts.append(f"<p>The charts cannot be shown. {html.escape(str(error))}</p>")
        assumed = "".join(f"<li>{html.escape(each)}</li>" for each in self.get("assumptions", []))
        parts.append(f"<details><summary>Assumptions</summary><ul>{assumed}</ul></details>")
        parts.append(f"<p><small>{html.escape(f'{self._name()}. {self._contents()}')}</small></p>")
        # Without these classes, Jupyter would set the words between two dollar signs as algebra.
        return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'

    def _is_whole(self) -> bool:
        """It is a dict, so a program may have taken these out."""
        return {"answer", "warnings"} <= self.keys() and "model" in self.get("provenance", ())

    def _name(self) -> str:
        return f"{self['provenance']['model']}, seed {self['provenance'].get('seed')}"

    def _contents(self) -> str:
        counts = [f"{name} {len(self[name]):,}" for name in self.tables if self.get(name)]
        return f"Rows in each table: {', '.join(counts) or 'none'}."

    def _job(self) -> JobFiles:
        if self._files is None:
            raise BluecrabError(
                "This result did not come from a job, so it has no charts or files."
            )
        return self._files


def _image(chart: Chart) -> str:
    source = f"data:image/svg+xml;base64,{base64.b64encode(chart.svg.encode()).decode()}"
    words = html.escape(f"{chart.title}. {chart.description}")
    return f'<p><img src="{source}" alt="{words}" style="max-width:100%"></p>'
