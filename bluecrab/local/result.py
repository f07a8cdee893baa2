"""What `bluecrab.run` returns: a dict, which can also show, tabulate and save itself."""

import json
from collections.abc import Collection
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

import yaml

from bluecrab.errors import InvalidRequest
from bluecrab.portable.saving import CHART_ENDINGS, check
from bluecrab.portable.showing import WHOLE_FILES, ShownChart, ShownResult

if TYPE_CHECKING:
    from api_schemas.tables import TableDescription
    from bluecrab.execution.model import AnyModel
    from bluecrab.export.charts.pictures import Picture


@dataclass(frozen=True)
class Chart(ShownChart):
    """One chart of a result. A notebook shows it, and `save` writes it to a file."""

    name: str
    title: str
    description: str = field(repr=False)
    _spec: str = field(repr=False)
    _inputs: Collection[Path] = field(default=(), repr=False, compare=False)

    def _content(self, name: str) -> bytes:
        from bluecrab.export.charts.pictures import to_png, to_svg

        match Path(name).suffix.lower():
            case ".png":
                return to_png(self._spec)
            case ".svg":
                return to_svg(self._spec).encode()
            case ".json":
                return self._spec.encode()
        raise InvalidRequest.at("file", name, "a name ending in .png, .svg or .json")


class Result(ShownResult):
    """A result, as the service would send it: `result["answer"]`, `result["summary"]`.

    It prints briefly, and a notebook shows its answer and charts. `dict(result)` prints in full.
    `Result(json.loads(text))` opens the text of a result.json again.
    """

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

    def chart(self, name: str | None = None) -> Chart:
        """One of its `charts`, by default the first."""
        pictures = self._pictures()
        if (picture := pictures.get(name or next(iter(pictures), ""))) is None:
            allowed = f"one of this result's charts: {', '.join(pictures) or 'none'}"
            raise InvalidRequest.at("chart", name, allowed)
        return _chart_of(picture, self._inputs)

    def _tables_and_charts(self) -> dict[str, bytes]:
        from bluecrab.export.tables import to_csv

        upgraded = self._upgraded()
        files = {f"{name}.csv": to_csv(upgraded, each) for name, each in self._tables().items()}
        for chart in map(_chart_of, self._pictures().values()):
            names = (f"{chart.name}.{ending}" for ending in CHART_ENDINGS)
            files |= {name: chart._content(name) for name in names}
        return files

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

    def _charts_to_show(self) -> list[ShownChart]:
        return list(map(_chart_of, self._pictures().values()))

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
    check(folder, [*WHOLE_FILES, *tables, *charts], model.name, inputs)


def _chart_of(picture: "Picture", inputs: Collection[Path] = ()) -> Chart:
    return Chart(picture.name, picture.title, picture.description, picture.spec, inputs)


# PyYAML goes by the exact type, and would refuse or tag a result that it can write as a dict.
for _dumper in (yaml.SafeDumper, yaml.Dumper):
    yaml.add_representer(Result, lambda dumper, result: dumper.represent_dict(result), _dumper)
