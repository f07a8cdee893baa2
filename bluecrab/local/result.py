"""What `bluecrab.run` returns: a dict, which can also show, tabulate and save itself."""

import base64
import html
import json
import os
import textwrap
from collections.abc import Collection
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

import yaml

from bluecrab.errors import BluecrabError, InvalidRequest
from bluecrab.saving import CHART_ENDINGS, check, save_file, save_folder

if TYPE_CHECKING:
    import pandas

    from api_schemas.tables import TableDescription
    from bluecrab.execution.model import AnyModel
    from bluecrab.export.charts.pictures import Picture

_MOST_WARNINGS_PRINTED = 3
_WHOLE_FILES = ("result.json", "report.html", "tables.xlsx")
_ENDINGS_OF_FILES = (".json", ".html", ".xlsx", ".csv", ".pdf", ".png", ".svg", ".xls")


@dataclass(frozen=True)
class Chart:
    """One chart of a result. A notebook shows it, and `save` writes it to a file."""

    name: str
    title: str
    description: str = field(repr=False)
    _spec: str = field(repr=False)
    _inputs: Collection[Path] = field(default=(), repr=False, compare=False)

    @property
    def spec(self) -> dict[str, Any]:
        """The chart as Vega-Lite, with its data."""
        return dict(json.loads(self._spec))

    @property
    def svg(self) -> str:
        from bluecrab.export.charts.pictures import to_svg

        return to_svg(self._spec)

    @property
    def png(self) -> bytes:
        from bluecrab.export.charts.pictures import to_png

        return to_png(self._spec)

    def save(self, file: str | os.PathLike[str]) -> Path:
        """Write it in the form that the file's name ends in: .png, .svg, or .json for Vega-Lite."""
        file = Path(file).expanduser()
        return save_file(file, self._content(file.name), None, self._inputs)

    def _content(self, name: str) -> bytes:
        match Path(name).suffix.lower():
            case ".png":
                return self.png
            case ".svg":
                return self.svg.encode()
            case ".json":
                return self._spec.encode()
        raise InvalidRequest.at("file", name, "a name ending in .png, .svg or .json")

    def _repr_svg_(self) -> str:
        return self.svg

    def _repr_png_(self) -> bytes:
        return self.png


class Result(dict[str, Any]):
    """A result, as the service would send it: `result["answer"]`, `result["summary"]`.

    It prints briefly, and a notebook shows its answer and charts. `dict(result)` prints in full.
    `Result(json.loads(text))` opens the text of a result.json again.
    """

    _inputs: Collection[Path] = ()

    @classmethod
    def _made_from(cls, inputs: Collection[Path], values: dict[str, Any]) -> "Result":
        result = cls(values)
        result._inputs = inputs
        return result

    @property
    def tables(self) -> dict[str, list[dict[str, Any]]]:
        """Each table's columns, with their types and units."""
        return {name: table.model_dump()["columns"] for name, table in self._tables().items()}

    @property
    def charts(self) -> list[str]:
        """The names of the charts that this result has the data for, the most telling first."""
        return list(self._pictures())

    @property
    def request(self) -> dict[str, Any]:
        """The request that gave it, in a form that this release runs, whichever one saved it."""
        from bluecrab.upgrades.requests import upgraded_request

        return upgraded_request(self["provenance"]["model"], self["provenance"]["request"])

    def rows(self, table: str) -> list[dict[str, Any]]:
        """One table, as a dict for each row."""
        if table not in (tables := self._tables()):
            raise InvalidRequest.at("table", table, f"one of {', '.join(tables)}")
        rows: list[dict[str, Any]] = self._upgraded()[table]
        return rows

    def frame(self, table: str) -> "pandas.DataFrame":
        """One table, with dates as dates and NaN for numbers that are undefined. Needs pandas.

        The frame's `attrs["units"]` gives the unit of each column that has one.
        """
        try:
            import pandas
        except ImportError:
            raise BluecrabError("Data frames need pandas: install it, or use rows().") from None
        rows, columns = self.rows(table), self._tables()[table].columns
        frame = pandas.DataFrame(rows, columns=[each.name for each in columns])
        for each in columns:
            if each.type == "number":
                frame[each.name] = frame[each.name].astype(float)
            elif each.type in ("date", "date-time"):
                frame[each.name] = pandas.to_datetime(frame[each.name], format="ISO8601")
        frame.attrs["units"] = {each.name: each.unit for each in columns if each.unit}
        return frame

    def chart(self, name: str | None = None) -> Chart:
        """One of its `charts`, by default the first."""
        pictures = self._pictures()
        if (picture := pictures.get(name or next(iter(pictures), ""))) is None:
            allowed = f"one of this result's charts: {', '.join(pictures) or 'none'}"
            raise InvalidRequest.at("chart", name, allowed)
        return _chart_of(picture, self._inputs)

    def save(self, folder: str | os.PathLike[str]) -> Path:
        """Write result.json, report.html, tables.xlsx, and every table and chart, into `folder`.

        The folder is made if need be. An earlier result in it is replaced, and no other file: if
        one is in the way, nothing is saved, and `BluecrabError` names it. A name that ends in
        .json, .html or .xlsx is taken for a file, and gets only that one of the three.
        """
        from bluecrab.export.tables import to_csv

        folder, model = Path(folder).expanduser(), self.get("provenance", {}).get("model")
        if folder.suffix.lower() in _ENDINGS_OF_FILES and not folder.is_dir():
            return save_file(folder, self._content(folder.name), model, self._inputs)
        files, upgraded = {name: self._content(name) for name in _WHOLE_FILES}, self._upgraded()
        files |= {f"{name}.csv": to_csv(upgraded, each) for name, each in self._tables().items()}
        for chart in map(_chart_of, self._pictures().values()):
            names = (f"{chart.name}.{ending}" for ending in CHART_ENDINGS)
            files |= {name: chart._content(name) for name in names}
        return save_folder(folder, files, model, self._inputs)

    def _content(self, name: str) -> bytes:
        from bluecrab.export import report
        from bluecrab.export.workbook import to_workbook

        match Path(name).suffix.lower():
            case ".json":
                return json.dumps(self).encode()
            case ".html":
                return report.to_html(self._model(), self._upgraded()).encode()
            case ".xlsx":
                return to_workbook(self._upgraded(), self._tables().values())
        raise InvalidRequest.at(
            "folder", name, "a folder, or a name ending in .json, .html or .xlsx"
        )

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
        for chart in map(_chart_of, self._pictures().values()):
            source = f"data:image/svg+xml;base64,{base64.b64encode(chart.svg.encode()).decode()}"
            words = html.escape(f"{chart.title}. {chart.description}")
            parts.append(f'<p><img src="{source}" alt="{words}" style="max-width:100%"></p>')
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
        counts = [f"{name} {len(self[name]):,}" for name in self._tables() if self.get(name)]
        return f"Rows in each table: {', '.join(counts) or 'none'}."

    def _model(self) -> "AnyModel":
        from bluecrab.catalogue import find_model

        return find_model(self["provenance"]["model"])

    def _upgraded(self) -> dict[str, Any]:
        """An earlier release may have saved it."""
        from bluecrab.upgrades.results import upgraded_result

        return upgraded_result(self._model(), self)

    def _tables(self) -> dict[str, "TableDescription"]:
        from bluecrab.export.tables import tables_of

        return tables_of(self._model().result, self)

    def _pictures(self) -> dict[str, "Picture"]:
        from bluecrab.export.charts.pictures import draw

        return draw(self._model().charts, self._upgraded())


def check_folder(folder: Path, model: "AnyModel", inputs: Collection[Path]) -> None:
    """Refuse, before any work is done, a folder that a result of `model` could not be saved in."""
    from bluecrab.export.tables import describe_tables

    tables = [f"{name}.csv" for name in describe_tables(model.result)]
    charts = [f"{make.__name__}.{ending}" for make in model.charts for ending in CHART_ENDINGS]
    check(folder, [*_WHOLE_FILES, *tables, *charts], model.name, inputs)


def _chart_of(picture: "Picture", inputs: Collection[Path] = ()) -> Chart:
    return Chart(picture.name, picture.title, picture.description, picture.spec, inputs)


# PyYAML goes by the exact type, and would refuse or tag a result that it can write as a dict.
for _dumper in (yaml.SafeDumper, yaml.Dumper):
    yaml.add_representer(Result, lambda dumper, result: dumper.represent_dict(result), _dumper)
