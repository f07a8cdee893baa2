"""A result as one self-contained page to print."""

import base64
import functools
import hashlib
from collections.abc import Iterator, Mapping
from importlib.resources import files
from typing import Any

import jinja2
from pydantic_core import to_json, to_jsonable_python

from bluecrab.charts import Stored, level
from bluecrab.charts.pictures import draw, to_svg
from bluecrab.charts.text import short
from bluecrab.models.model import Model
from bluecrab.report.tables import headline_tables

_STYLE = files(__name__).joinpath("page.css").read_text(encoding="utf-8")
_STYLE_HASH = base64.b64encode(hashlib.sha256(_STYLE.encode()).digest()).decode()

POLICY = (
    f"default-src 'none'; img-src data:; style-src 'sha256-{_STYLE_HASH}'; "
    "base-uri 'none'; form-action 'none'"
)
_LONGEST_SETTING = 400


def to_html(
    model: Model[Any], result: Stored, label: str | None = None, facts: Mapping[str, str] = {}
) -> str:
    """`facts` are added to the provenance."""
    charts = [
        (picture, base64.b64encode(to_svg(picture.spec).encode()).decode())
        for picture in draw(model.charts, result).values()
    ]
    defaults = {
        name: to_jsonable_python(field.get_default(call_default_factory=True), fallback=repr)
        for name, field in model.request.model_fields.items()
    }
    request = {k: v for k, v in result["provenance"]["request"].items() if k != "seed"}
    return _template().render(
        model=model,
        result=result,
        label=label,
        facts=facts,
        charts=charts,
        tables=headline_tables(model, result),
        level=level(result) if result.get("interval_level") else None,
        settings=list(_changes(request, defaults)),
        policy=POLICY,
        style=_STYLE,
    )


@functools.cache
def _template() -> jinja2.Template:
    page = files(__name__).joinpath("page.html").read_text(encoding="utf-8")
    environment = jinja2.Environment(
        autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    return environment.from_string(page)


def _changes(given: object, default: object, path: str = "") -> Iterator[tuple[str, str]]:
    """Each part of the request that is not its default."""
    if isinstance(given, dict) and isinstance(default, dict):
        for name, value in given.items():
            yield from _changes(value, default.get(name), f"{path}.{name}" if path else name)
    elif given != default:
        if isinstance(given, list) and given and isinstance(given[0], dict):
            names = [each.get("name") for each in given]
            text = "; ".join(map(str, names)) if all(names) else f"a list of {len(given):,}"
        else:
            text = given if isinstance(given, str) else to_json(given).decode().replace(",", ", ")
        yield path, short(text, _LONGEST_SETTING)
