"""A result as one self-contained page to print."""

import base64
import contextlib
import functools
import hashlib
import json
from collections.abc import Iterator, Mapping
from importlib.resources import files
from typing import Any

import jinja2
from pydantic import ValidationError

from bluecrab.charts import Row, Stored, level, settings
from bluecrab.charts.pictures import draw, to_svg
from bluecrab.charts.text import printable as short
from bluecrab.execution.model import AnyModel
from bluecrab.report.tables import headline_tables

_STYLE = files(__name__).joinpath("page.css").read_text(encoding="utf-8")
_STYLE_HASH = base64.b64encode(hashlib.sha256(_STYLE.encode()).digest()).decode()

POLICY = (
    f"default-src 'none'; img-src data:; style-src 'sha256-{_STYLE_HASH}'; "
    "base-uri 'none'; form-action 'none'"
)
_LONGEST_SETTING = 400
_MOST_ENTRIES = 12


def to_html(
    model: AnyModel, result: Stored, label: str | None = None, facts: Mapping[str, str] = {}
) -> str:
    """`facts` are added to the provenance."""
    charts = [
        (picture, base64.b64encode(to_svg(picture.spec).encode()).decode())
        for picture in draw(model.charts, result).values()
    ]
    return _template().render(
        model=model,
        result=result,
        label=label,
        facts=facts,
        charts=charts,
        tables=headline_tables(model, result),
        level=level(result) if result.get("interval_level") else None,
        settings=list(_settings(model, settings(result))),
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


def _settings(model: AnyModel, request: Row) -> Iterator[tuple[str, str]]:
    """What is not a default, with a line for each scenario, option or procedure."""
    with contextlib.suppress(ValidationError):  # if an earlier release stored it, show it all
        request = model.request.model_validate(request).model_dump(
            mode="json", exclude_defaults=True
        )
    for name, value in request.items():
        if isinstance(value, list) and value and all(map(_is_named, value)):
            for index, entry in enumerate(value[:_MOST_ENTRIES]):
                parts = {key: _brief(part) for key, part in entry.items()}
                yield f"{name}[{index}]", _setting({"name": entry["name"]} | parts)
            if value[_MOST_ENTRIES:]:
                yield name, f"{len(value) - _MOST_ENTRIES:,} more"
        elif name != "seed":
            yield name, _setting(_brief(value))


def _is_named(value: object) -> bool:
    return isinstance(value, dict) and bool(value.get("name"))


def _brief(value: Any) -> object:
    """A preset, such as a calendar of rules, goes by its name."""
    return value["name"] if _is_named(value) else value


def _setting(value: object) -> str:
    text = value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)
    return short(text, _LONGEST_SETTING)
