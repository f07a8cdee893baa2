"""Xu et al.'s trajectories, equilibria and fits."""

import itertools
from collections import defaultdict

from bluecrab.export.charts import (
    Axis,
    Chart,
    Row,
    Stored,
    distinct,
    evenly,
    gather,
    settings,
    theme,
    where,
)
from bluecrab.export.plain_names import capital, cell_in_words

_DENSITY = "females per 1,000 m²"
_ADULTS = Axis("adults", f"Adults ({_DENSITY})")
_SWEPT = {
    "fishing.rate": "Fishing rate (per year)",
    "fishing.half_saturation": f"Half-saturation of fishing ({_DENSITY})",
    "predation.rate": "Predation rate (per year)",
    "predation.predators": "Predators (per 1,000 m²)",
    "predation.half_saturation": f"Half-saturation of predation ({_DENSITY})",
    "predation.max_feeding_rate": "Maximum feeding rate (per year)",
    "recruitment.alpha": "Recruitment's α",
    "recruitment.b": "Recruitment's b",
    "maturation_rate": "Maturation rate (per year)",
    "natural_mortality": "Natural mortality (per year)",
}


def _title(result: Stored, parameter: str) -> str:
    if parameter == "fishing.rate" and settings(result)["fishing"]["form"] == "hyperbolic":
        return f"Most that can be caught ({_DENSITY} a year)"
    return _SWEPT[parameter]


def _with_equilibria(chart: Chart, result: Stored) -> Chart:
    stable, unstable = (where(result["equilibria"], stable=each) for each in (True, False))
    chart.dots(stable, 110, name="Stable equilibrium", colour=theme.INK)
    return chart.dots(unstable, 110, name="Unstable equilibrium", colour=theme.RED)


def trajectory(result: Stored) -> Chart:
    measures = {"adults": "Adults", "juveniles": "Juveniles", "catch": "Catch in a year"}
    return Chart(
        "The stock through time",
        "The density of adult and juvenile females, and the rate at which adults are caught.",
        Axis("year", "Year", "whole"),
        Axis("value", _DENSITY.capitalize()),
        series="measure",
    ).line(gather(result["trajectory"], measures))


def phase_plane(result: Stored) -> Chart:
    chart = Chart(
        "The phase plane",
        "The path of adults against juveniles, and every equilibrium at the first fishing rate.",
        Axis("juveniles", f"Juveniles ({_DENSITY})", zero=True),
        _ADULTS,
    )
    # Without the years at rest, which would leave few points for the path when it is thinned.
    places = itertools.groupby(result["trajectory"], "{0[juveniles]:.4g} {0[adults]:.4g}".format)
    _with_equilibria(chart.line([next(rows) for _, rows in places], name="Path"), result)
    return chart.dots(result["trajectory"][:1], 110, name="Start", colour=theme.GREEN)


def yield_curve(result: Stored) -> Chart:
    chart = Chart(
        "The catch that can be sustained",
        "The catch at equilibrium for each density of adults, and where this fishing rate is.",
        Axis("adults", _ADULTS.title, zero=True),
        Axis("catch_millions", "Catch (millions of females a year)"),
    )
    chart.rule("Largest\nyield", y=result["largest_yield_millions"])
    chart.line(result["yield_curve"], name="Sustainable catch")
    return chart if chart.is_empty else _with_equilibria(chart, result)


def _swept(result: Stored, name: str) -> Axis:
    is_log = settings(result)[name]["scale"] == "log"
    title = _title(result, result[f"{name}_parameter"])
    return Axis(name, title, "log" if is_log else "number", zero=False)


def _branches(rows: list[Row]) -> list[Row]:
    """Numbers the branches. One goes on while the equilibria about it keep their order and kind."""
    at_x: dict[float, list[Row]] = defaultdict(list)
    for row in rows:
        at_x[row["x"]].append(row)
    numbered: list[Row] = []
    before: list[Row] = []
    for states in at_x.values():
        # Each state follows the nearest of its kind, unless another is nearer to that one.
        pairs = sorted(
            (abs(old["adults"] - new["adults"]), i, j)
            for i, old in enumerate(before)
            for j, new in enumerate(states)
            if old["stable"] == new["stable"] and bool(old["adults"]) == bool(new["adults"])
        )
        follows: dict[int, int] = {}
        for _, i, j in pairs:
            if j not in follows and before[i]["branch"] not in follows.values():
                follows[j] = before[i]["branch"]
        before = [{**s, "branch": follows.get(j, len(numbered) + j)} for j, s in enumerate(states)]
        numbered += before
    return numbered


def bifurcation(result: Stored) -> Chart:
    ys = evenly(distinct(result["grid"], "y"), 4)
    rows = [row for y in ys for row in _branches(where(result["equilibria"], y=y))]
    name = result["y_parameter"] and _title(result, result["y_parameter"]).partition(" (")[0]
    return (
        Chart(
            "The equilibria along the sweep",
            "A bifurcation diagram: the stock moves toward stable states and away from unstable.",
            _swept(result, "x"),
            _ADULTS,
            panel=(lambda row: f"{name}: {row['y']:.3g}") if any(ys) else None,
        )
        .line(where(rows, stable=True), each="branch", name="Stable")
        .line(where(rows, stable=False), "dashed", each="branch", name="Unstable", colour=theme.RED)
        .dots([row for row in result["folds"] if row["y"] in ys], name="Fold", colour=theme.INK)
    )


def _regime(row: Row) -> str:
    if row["bistable"]:
        return "Stock or extinction" if row["extinction_stable"] else "Two stable stocks"
    if row["stable_positive_equilibria"]:
        return "One stable stock"
    return "Extinction" if row["extinction_stable"] else "No stable state"


def regimes(result: Stored) -> Chart | None:
    if result["y_parameter"] is None:
        return None
    return Chart(
        "Where two stable states exist",
        "What the stock can settle at for each pair of values, as in Xu et al.'s Figure 8.",
        _swept(result, "x"),
        _swept(result, "y"),
        series=_regime,
        colours={
            "One stable stock": theme.SKY,
            "Two stable stocks": theme.ORANGE,
            "Stock or extinction": theme.WINE,
            "Extinction": theme.GREY,
        },
    ).cells(result["grid"])


def _fits(result: Stored, relation: str, table: str, chart: Chart) -> Chart:
    fits = {fit["form"]: fit for fit in result[table] if fit["converged"]}
    names = {form: capital(cell_in_words("form", form)) for form in fits}
    chart.panel = lambda row: f"{names[row['form']]}: weight {fits[row['form']]['weight']:.2f}"
    curves, data = (
        [row for form in fits for row in where(result[name], relation=relation, form=form)]
        for name in ("curves", "residuals")
    )
    if chart.y.column == "residual":
        return chart.rule(y=0).dots(data, 30)
    return chart.dots(data, 30, name="Data", colour=theme.INK).line(curves, y="fitted", name="Fit")


_SPAWNERS = Axis("stock", f"Spawners ({_DENSITY})", zero=True)


def recruitment(result: Stored) -> Chart:
    chart = Chart(
        "Recruits against spawners",
        "Each form of recruitment over the data, best first, with its Akaike weight.",
        _SPAWNERS,
        Axis("observed", f"Recruits ({_DENSITY})"),
    )
    return _fits(result, "recruitment", "fits", chart)


def recruitment_residuals(result: Stored) -> Chart:
    chart = Chart(
        "What each form of recruitment misses",
        "Observed less fitted recruits; a form that suits the data leaves no pattern.",
        _SPAWNERS,
        Axis("residual", f"Residual ({_DENSITY})"),
    )
    return _fits(result, "recruitment", "fits", chart)


def fishing(result: Stored) -> Chart:
    chart = Chart(
        "Catch against adults",
        "Each form of fishing over the data, best first, with its Akaike weight.",
        Axis("stock", _ADULTS.title, zero=True),
        Axis("observed", f"Catch ({_DENSITY} a year)"),
    )
    return _fits(result, "fishing", "fishing_fits", chart)


STAGE_DYNAMICS = [trajectory, phase_plane, yield_curve]
STAGE_SWEEP = [regimes, bifurcation]
STOCK_RECRUIT = [recruitment, recruitment_residuals, fishing]
