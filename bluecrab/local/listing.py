"""The catalogue, for a person at a Python prompt."""

import dataclasses
import html
from typing import Any

from bluecrab.catalogue import MODELS, find_model
from bluecrab.execution.model import AnyModel
from bluecrab.export.tables import describe_tables


class Models(list[dict[str, Any]]):
    """A dict for each model. The list prints only their names and titles."""

    def __getitem__(self, key: Any) -> Any:
        """A model's name finds it too."""
        return _describe(find_model(key)) if isinstance(key, str) else super().__getitem__(key)

    def __repr__(self) -> str:
        width = max((len(each["name"]) for each in self), default=0)
        return "\n".join(f"{each['name']:{width}}  {each['title']}" for each in self)

    def _repr_html_(self) -> str:
        cell = '<td style="text-align:left">{}</td>'.format
        rows = (
            "".join(cell(html.escape(each[key])) for key in ("name", "title", "description"))
            for each in self
        )
        return f"<table>{''.join(f'<tr>{row}</tr>' for row in rows)}</table>"


def describe_models() -> Models:
    return Models(map(_describe, MODELS.values()))


def _describe(model: AnyModel) -> dict[str, Any]:
    return {
        "name": model.name,
        "title": model.title,
        "description": model.description,
        "source": model.source,
        "fields": {name: each.description for name, each in model.request.model_fields.items()},
        "tables": list(describe_tables(model.result)),
        "examples": [dataclasses.asdict(example) for example in model.examples],
    }
