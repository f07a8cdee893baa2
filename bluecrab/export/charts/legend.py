"""The colours and symbols of a chart's series, and the legend that explains them."""

from bluecrab.export.charts import theme
from bluecrab.export.charts.axes import Json
from bluecrab.export.charts.chart import Chart
from bluecrab.export.charts.text import Lines, widest, wrap

_SYMBOL_WIDTH = 42


class Legend:
    """Where series outnumber the colours, the later ones are grey, and share one entry."""

    def __init__(self, chart: Chart, room: int) -> None:
        self._room = room
        names = list(chart.names["series"])
        self.is_crowded = len(names) > len(theme.COLOURS)
        named = names[: len(theme.COLOURS) - 2] if self.is_crowded else names
        spare = (colour for colour in theme.COLOURS if colour not in chart.colours.values())
        self._colours = [chart.colours.get(name) or next(spare, theme.GREY) for name in named]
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
