"""The colours and symbols of a chart's series, and the legend that explains them."""

from collections.abc import Sequence

from bluecrab.export.charts import theme
from bluecrab.export.charts.axes import Json
from bluecrab.export.charts.chart import Chart
from bluecrab.export.charts.text import Lines, widest, wrap

_SYMBOL_WIDTH = 42


Palette = dict[str, str]
"""The colour of each series, by its name."""


def palette_of(charts: Sequence[Chart]) -> Palette:
    """A series has one colour in all the charts, which no series that is drawn beside it has.

    Where no such colour is left, each legend finds it one of its own.
    """
    palette = {name: colour for chart in charts for name, colour in chart.colours.items()}
    legends = [_named(chart) for chart in charts]
    for name in (name for names in legends for name in names if name not in palette):
        taken = {palette.get(other) for names in legends if name in names for other in names}
        if free := [colour for colour in theme.COLOURS if colour not in taken]:
            palette[name] = free[0]
    return palette


def _named(chart: Chart) -> list[str]:
    names = list(chart.names["series"])
    return names[: len(theme.COLOURS) - 2] if len(names) > len(theme.COLOURS) else names


class Legend:
    """Where series outnumber the colours, the later ones are grey, and share one entry."""

    def __init__(self, chart: Chart, room: int, palette: Palette) -> None:
        self._room = room
        names, named = list(chart.names["series"]), _named(chart)
        self.is_crowded = names != named
        given = [(palette | chart.colours).get(name) for name in named]
        spare = (colour for colour in theme.COLOURS if colour not in given)
        self._colours = [colour or next(spare, theme.GREY) for colour in given]
        self.labels = [_lines(name, room) for name in named]
        if self.is_crowded:
            self._colours.append(theme.GREY)
            self.labels.append(["Others"])
        self._series = chart.drawn("series")
        self._entries = sorted({self.entry(series) for series in self._series})
        self._symbols = self._choose_symbols(chart)
        self._is_shown = bool(self._entries and (names[1:] or chart.colours))

    def entry(self, series: int) -> int:
        """From 1, since Vega-Lite would merge the legend with a hidden one of the same domain."""
        return min(series + 1, len(self.labels))

    def paint(self) -> Json:
        colours = [self._colours[self.entry(series) - 1] for series in self._series]
        return _encoding("series", self._series, colours, None)

    def shape(self) -> Json:
        return _encoding("entry", self._entries, self._symbols, self._legend())

    def layers(self) -> list[Json]:
        """A layer with no points, whose legend stands for lines, dots and areas alike."""
        colours = [self._colours[entry - 1] for entry in self._entries]
        colour = _encoding("entry", self._entries, colours, self._legend())
        encoding = {"color": colour, "shape": self.shape()}
        layer = {"transform": [{"filter": "false"}], "mark": "point", "encoding": encoding}
        return [layer] if self._is_shown else []

    def _choose_symbols(self, chart: Chart) -> list[str]:
        symbols = dict.fromkeys(self._entries, "square")
        for kind, symbol in theme.SYMBOLS.items():
            points = (p for layer in chart.layers if layer.kind == kind for p in layer.points)
            symbols |= {self.entry(p["series"]): symbol for p in points if "series" in p}
        dotted = [entry for entry, symbol in symbols.items() if symbol == theme.SYMBOLS["dots"]]
        return list((symbols | dict(zip(dotted, theme.SHAPES, strict=False))).values())

    def _legend(self) -> Json | None:
        if not self._is_shown:
            return None
        columns = _columns([self.labels[entry - 1] for entry in self._entries], self._room)
        return {"title": None, "labelExpr": "series_names[datum.value - 1]", "columns": columns}


def key_to_numbers(entries: list[str], room: int) -> tuple[list[Lines], list[Json]]:
    """The lines of each entry, and a layer with no points whose legend lists them."""
    names = [_lines(entry, room) for entry in entries]
    if not names:
        return [], []
    legend = {
        "title": None,
        "labelExpr": "key_names[datum.value]",
        "columns": _columns(names, room),
    }
    legend |= {"symbolSize": 0, "labelOffset": 0, "direction": "vertical"}
    scale = {"domain": list(range(len(names)))}
    encoding = {"opacity": {"field": "key", "type": "ordinal", "scale": scale, "legend": legend}}
    return names, [{"transform": [{"filter": "false"}], "mark": "point", "encoding": encoding}]


def _lines(name: object, room: int) -> Lines:
    return wrap(name, room - _SYMBOL_WIDTH, 12)


def _columns(names: list[Lines], room: int) -> int:
    widths = [widest(lines, 12) + _SYMBOL_WIDTH for lines in names]
    return len(widths) if sum(widths) < room else max(int(room / max(widths)), 1)


def _encoding(field: str, domain: list[int], values: list[str], legend: Json | None) -> Json:
    scale = {"domain": domain, "range": values}
    return {"field": field, "type": "nominal", "scale": scale, "legend": legend}
