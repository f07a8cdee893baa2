"""A result as one self-contained page to print."""

import base64
import functools
import hashlib
from collections.abc import Mapping
from dataclasses import dataclass
from importlib.resources import files
from typing import TYPE_CHECKING, Self

from bluecrab.execution.model import AnyModel
from bluecrab.export.charts import Stored, theme
from bluecrab.export.charts.pictures import Picture, draw, to_svg
from bluecrab.export.report import sentences
from bluecrab.export.report.request_words import changed_settings
from bluecrab.export.report.tables import headline_tables

if TYPE_CHECKING:
    import jinja2

_STYLE = files(__name__).joinpath("templates", "page.css").read_text(encoding="utf-8")
_STYLE_HASH = base64.b64encode(hashlib.sha256(_STYLE.encode()).digest()).decode()

POLICY = (
    f"default-src 'none'; img-src data:; style-src 'sha256-{_STYLE_HASH}'; "
    "base-uri 'none'; form-action 'none'"
)
_WIDEST_SHRUNK = 460  # pixels: the text of a wider chart would be too small to read on a phone


@dataclass(frozen=True)
class _Figure:
    alt: str
    wide: str
    narrow: str
    """Each is an SVG, as an address that holds the whole image."""
    scrolls_on_a_phone: bool

    @classmethod
    def of(cls, wide: Picture, narrow: Picture) -> Self:
        svgs = to_svg(wide.spec), to_svg(narrow.spec)
        first, second = (
            f"data:image/svg+xml;base64,{base64.b64encode(svg.encode()).decode()}" for svg in svgs
        )
        width = float(svgs[1].partition(' width="')[2].partition('"')[0])
        return cls(f"{wide.title}. {wide.description}", first, second, width > _WIDEST_SHRUNK)


def to_html(
    model: AnyModel, result: Stored, label: str | None = None, facts: Mapping[str, str] = {}
) -> str:
    """`facts` are added to the provenance."""
    for_phones = draw(model.charts, result, theme.PHONE_WIDTH)
    charts = {
        name: _Figure.of(picture, for_phones.get(name, picture))
        for name, picture in draw(model.charts, result).items()
    }
    if model.report:
        template = _templates().from_string(model.report.template.read_text(encoding="utf-8"))
        contents = dict(model.report.contents(model, result))
    else:
        template = _templates().get_template("report.html")
        tables, settings = headline_tables(model, result), changed_settings(model, result)
        contents = {"tables": tables, "settings": settings}
    page = {"model": model, "result": result, "label": label, "facts": facts, "charts": charts}
    page["answer"] = sentences.in_words(result["answer"], sentences.names_of(model, result))
    page["assumptions"] = sentences.assumptions(model, result)
    page["warnings"] = sentences.warnings(model, result)
    return template.render(page | contents, policy=POLICY, style=_STYLE)


@functools.cache
def _templates() -> "jinja2.Environment":
    import jinja2  # a run that prints no report does not wait for it

    return jinja2.Environment(
        loader=jinja2.PackageLoader(__name__),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
