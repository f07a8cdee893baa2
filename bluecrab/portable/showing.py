"""How a result and its charts print, show in a notebook, and become data frames and files."""

import base64
import html
import json
import os
import textwrap
from abc import ABC, abstractmethod
from collections.abc import Collection
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..errors import BluecrabError
from .saving import save_file, save_folder

if TYPE_CHECKING:
    import pandas

WHOLE_FILES = ("result.json", "report.html", "tables.xlsx")

_MOST_WARNINGS_PRINTED = 3
_ENDINGS_OF_FILES = (".json", ".html", ".xlsx", ".csv", ".pdf", ".png", ".svg", ".xls")


class ShownChart(ABC):
    title: str
    description: str
    _inputs: Collection[Path] = ()

    @abstractmethod
    def _content(self, name: str) -> bytes:
        """In the form that this file's name ends in."""

    @property
    def spec(self) -> dict[str, Any]:
        """The chart as Vega-Lite, with its data."""
        return dict(json.loads(self._content("chart.json")))

    @property
    def svg(self) -> str:
        return self._content("chart.svg").decode()

    @property
    def png(self) -> bytes:
        return self._content("chart.png")

    def save(self, file: str | os.PathLike[str]) -> Path:
        """Write it in the form that the file's name ends in: .png, .svg, or .json for Vega-Lite."""
        file = Path(file).expanduser()
        return save_file(file, self._content(file.name), None, self._inputs)

    def _repr_svg_(self) -> str:
        return self.svg

    def _repr_png_(self) -> bytes:
        return self.png


class ShownResult(dict[str, Any], ABC):
    _inputs: Collection[Path] = ()
    """The files that it was made from, which saving must not replace."""

    if TYPE_CHECKING:  # either an attribute or a property

        @property
        def tables(self) -> dict[str, list[dict[str, Any]]]: ...

    @abstractmethod
    def rows(self, table: str) -> list[dict[str, Any]]: ...

    @abstractmethod
    def _content(self, name: str) -> bytes:
        """The one of `WHOLE_FILES` that has the same ending as this file's name."""

    @abstractmethod
    def _tables_and_charts(self) -> dict[str, bytes]:
        """Their files, by name."""

    @abstractmethod
    def _charts_to_show(self) -> list[ShownChart]: ...

    def frame(self, table: str) -> "pandas.DataFrame":
        """One table, with dates as dates and NaN for numbers that are undefined. Needs pandas.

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

    def save(self, folder: str | os.PathLike[str]) -> Path:
        """Write result.json, report.html, tables.xlsx, and every table and chart, into `folder`.

        The folder is made if need be. An earlier result in it is replaced, and no other file: if
        one is in the way, nothing is saved, and `BluecrabError` names it. A name that ends in
        .json, .html or .xlsx is taken for a file, and gets only that one of the three.
        """
        folder, model = Path(folder).expanduser(), self.get("provenance", {}).get("model")
        if folder.suffix.lower() in _ENDINGS_OF_FILES and not folder.is_dir():
            return save_file(folder, self._content(folder.name), model, self._inputs)
        files = {name: self._content(name) for name in WHOLE_FILES} | self._tables_and_charts()
        return save_folder(folder, files, model, self._inputs)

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
            parts += map(_image, self._charts_to_show())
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


def _image(chart: ShownChart) -> str:
    source = f"data:image/svg+xml;base64,{base64.b64encode(chart.svg.encode()).decode()}"
    words = html.escape(f"{chart.title}. {chart.description}")
    return f'<p><img src="{source}" alt="{words}" style="max-width:100%"></p>'
