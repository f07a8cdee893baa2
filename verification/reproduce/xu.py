"""Xu, Shaw, Shi and Lipcius: juveniles and adults as two differential equations."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from bluecrab.execution import run
from bluecrab.studies.stages import STAGE_DYNAMICS, STOCK_RECRUIT
from bluecrab.studies.stages.fitting import aicc
from verification.reproduce import Comparison

# K, RSS, AICc and weight. The last weight is printed as "<0.01".
TABLE_3 = {
    "hyperAm": (3, 55310.5, 298.9, 0.27),
    "null": (2, 60854.4, 299.1, 0.25),
    "hyperm": (3, 55650.0, 299.1, 0.25),
    "rickerm": (3, 56729.0, 299.6, 0.19),
    "rickerAm": (3, 62503.8, 302.4, 0.05),
    "linearm": (2, 102499.5, 313.7, 0.0),
}

_row = partial(Comparison, "Xu et al.")


def compare() -> Iterator[Comparison]:
    yield from _dynamics()
    yield from _fits()


def _sigmoid(**predation: float) -> Any:
    return run(STAGE_DYNAMICS, {"predation": {"form": "sigmoid", **predation}})


def _dynamics() -> Iterator[Comparison]:
    base: Any = run(STAGE_DYNAMICS, {})
    state = base.equilibria[-1]
    yield _row("juveniles, adults", "30.58, 27.92", f"{state.juveniles:.3f}, {state.adults:.3f}")
    for form, published, result in (("linear", "11.99", base), ("sigmoid", "29.72", _sigmoid())):
        quantity = f"critical fishing rate, {form} predation"
        yield _row(quantity, published, f"{result.critical_fishing_rate:.3f}")
    feeding = (f"{_sigmoid(half_saturation=x).max_feeding_rate:.3f}" for x in (30, 118))
    yield _row("maximum feeding rate at x = 30, 118", "1.61, 13.05", ", ".join(feeding))
    for x, predators, published, reason in (
        (5, 100, "one", ""),
        (1, 100, "three, in a middle range of p", ""),
        (1, 150, "one, low, at a high p", ""),
        (0.1, 60, "two, at a very small x", "The paper misses the smallest."),
    ):
        states = _sigmoid(half_saturation=x, predators=predators).equilibria[1:]
        ours = ", ".join(f"{state.adults:.4g}" for state in states)
        yield _row(f"positive equilibria at x = {x}, p = {predators}", published, ours, reason)


def _fits() -> Iterator[Comparison]:
    yield _row(
        "Table 3's AICc, from its RSS with n = 28",
        ", ".join(f"{criterion}" for _, _, criterion, _ in TABLE_3.values()),
        ", ".join(f"{aicc(rss, 28, count):.1f}" for count, rss, _, _ in TABLE_3.values()),
    )
    result: Any = run(STOCK_RECRUIT, {})
    fits = {fit.form: fit for fit in result.fits + result.fishing_fits}
    yield _row(
        "mean juveniles at settlement",
        "118",
        f"{fits['null'].alpha:.1f}",
        "Not a test: the default `juvenile_correction` is set from this mean.",
    )
    yield _row(
        "RSS of constant recruitment",
        f"{TABLE_3['null'][1]:,.0f}",
        f"{fits['null'].rss:,.0f}",
        "At the same mean, the paper's juveniles vary less than the public table's. So no single "
        "factor gives its series, which it does not print.",
    )
    ricker, hyperbolic = fits["rickerm"], fits["hyperbolic"]
    other_series = "Fitted to a different series of juveniles, as above."
    yield _row("Ricker α, b", "30.62, 0.01256", f"{ricker.alpha:.2f}, {ricker.b:.5f}", other_series)
    best = result.fits[0]
    yield _row(
        "best form, weight", "hyperAm, 0.27", f"{best.form}, {best.weight:.2f}", other_series
    )
    other_catches = "The paper does not print its catches; ours are exploitation × counted females."
    yield _row("linear fishing rate", "0.294", f"{fits['linear'].rate:.3f}", other_catches)
    ours = f"{hyperbolic.rate:.3f}, {hyperbolic.half_saturation:.3f}"
    yield _row("hyperbolic fishing f, s", "37.097, 69.130", ours, other_catches)
