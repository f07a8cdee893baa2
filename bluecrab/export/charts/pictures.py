"""A result's charts, as specs and as images."""

import functools
import json
import os
import zlib
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from types import ModuleType

from bluecrab.export.charts.chart import Chart
from bluecrab.export.charts.legend import palette_of
from bluecrab.export.charts.rows import Stored
from bluecrab.export.charts.theme import WIDTH
from bluecrab.export.charts.vega import VERSION, to_spec

ChartMaker = Callable[[Stored], Chart | None]
"""Draws one chart of a stored result, or gives None if the result has nothing to show in it."""

_PNG_SCALE = 1.25  # any finer, and nine panels take over 0.3 s
_PNG_HEADER_BYTES = 33
# A chunk of text that names the maker, by which a later save knows that it may replace the file.
_MAKER = b"tEXtSoftware\0bluecrab"
_PNG_MARK = (len(_MAKER) - 4).to_bytes(4) + _MAKER + zlib.crc32(_MAKER).to_bytes(4)


@dataclass(frozen=True)
class Picture:
    name: str
    title: str
    description: str
    spec: str
    """Vega-Lite, as JSON."""


def draw(charts: Iterable[ChartMaker], result: Stored, width: int = WIDTH) -> dict[str, Picture]:
    """Those of a model's `charts` that have something to show, by name."""
    made = {make.__name__: chart for make in charts if (chart := make(result))}
    shown = {name: chart for name, chart in made.items() if not chart.is_empty}
    pictures, palette = {}, palette_of(list(shown.values()))
    for name, chart in shown.items():
        spec = to_spec(chart, width, palette)
        text = json.dumps(spec, allow_nan=False, separators=(",", ":"))
        pictures[name] = Picture(name, chart.title, spec["description"], text)
    return pictures


@functools.lru_cache(32)  # the PNG and the report start from the same SVG
def to_svg(spec: str) -> str:
    """Holds the interpreter's lock throughout, so a server must call it in another process."""
    svg: str = _renderer().vegalite_to_svg(spec, vl_version=VERSION, allowed_base_urls=[])
    return svg


def to_png(spec: str) -> bytes:
    png: bytes = _renderer().svg_to_png(to_svg(spec), scale=_PNG_SCALE)
    return png[:_PNG_HEADER_BYTES] + _PNG_MARK + png[_PNG_HEADER_BYTES:]


@functools.cache
def _renderer() -> ModuleType:
    """vl-convert, which takes 100 MB, with its own copy of the theme's font.

    It would prefer the system's copy and open that file for every letter, which takes three times
    as long. It looks for fonts once, when it first draws text.
    """
    import vl_convert

    before = os.environ.get("FONTCONFIG_FILE")
    os.environ["FONTCONFIG_FILE"] = str(Path(__file__).with_name("fonts.conf"))
    vl_convert.svg_to_png('<svg xmlns="http://www.w3.org/2000/svg"><text y="20">a</text></svg>')
    del os.environ["FONTCONFIG_FILE"]
    if before is not None:
        os.environ["FONTCONFIG_FILE"] = before
    return vl_convert
