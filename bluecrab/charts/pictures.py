"""A result's charts, as specs and as images."""

import functools
import json
import logging
import pkgutil
from dataclasses import dataclass

from bluecrab.charts.rows import Stored
from bluecrab.charts.vega import VERSION, to_spec

log = logging.getLogger(__name__)

_PNG_SCALE = 2


@dataclass(frozen=True)
class Picture:
    name: str
    title: str
    description: str
    spec: str
    """Vega-Lite, as JSON."""


def draw(charts: str | None, result: Stored) -> dict[str, Picture]:
    """Those of a model's `charts` that have something to show, by name."""
    pictures = {}
    for make in pkgutil.resolve_name(charts) if charts else ():
        name = make.__name__
        try:
            if (chart := make(result)) and not chart.is_empty:
                spec = to_spec(chart)
                text = json.dumps(spec, allow_nan=False, separators=(",", ":"))
                pictures[name] = Picture(name, spec["title"]["text"], spec["description"], text)
        except Exception:
            # The others are still of use. A result stored by an earlier release may lack a column.
            log.exception("The chart %s was left out", name)
    return pictures


@functools.lru_cache(16)  # the PNG and the report start from the same SVG
def to_svg(spec: str) -> str:
    """Holds the interpreter's lock throughout, so a server must call it in another process."""
    import vl_convert  # takes 100 MB once used

    return vl_convert.vegalite_to_svg(spec, vl_version=VERSION, allowed_base_urls=[])


def to_png(spec: str) -> bytes:
    import vl_convert

    return vl_convert.svg_to_png(to_svg(spec), scale=_PNG_SCALE)
