"""Bryant's fitness surfaces, and the life that the best tactic gives."""

from bluecrab.export.charts import Axis, Chart, Stored, distinct, gather, theme, words

_EGGS = "Eggs hatched for each crab that settles"
_MATURITY = Axis("first_mature_instar", "First mature instar", "whole")


def fitness(result: Stored) -> Chart | None:
    rows, best = result["surface"], result["optimum"]
    if not (rows and best):
        return None
    if len(rows) == len(distinct(rows, "first_mature_instar")):  # it matures at its last molt
        chart = Chart(
            "Lifetime eggs for each tactic",
            "The eggs that a crab can expect to hatch, by the instar in which it matures.",
            _MATURITY,
            Axis("lifetime_eggs", _EGGS),
        ).line(rows, name="Each tactic")
    else:
        chart = Chart(
            "Lifetime eggs for each tactic",
            "The fitness surface over when to mature and when to stop molting, as in Bryant's "
            "Figure 5.4.",
            Axis("penultimate_instar", "Instar that ends in the last molt", "whole"),
            Axis(_MATURITY.column, _MATURITY.title, "whole", zero=False),
            shade=_EGGS,
        ).cells(rows, "lifetime_eggs")
    return chart.dots([best], 110, name="The best", colour=theme.RED)


def life(result: Stored) -> Chart:
    measures = {"size_mm": "Size (mm)", "percent": "Still alive (%)", "eggs": "Eggs in the instar"}
    rows = gather([row | {"percent": 100 * row["survival"]} for row in result["instars"]], measures)
    return (
        Chart(
            "The life of a crab that follows the best tactic",
            "Its size, its chance of being alive and its eggs, instar by instar.",
            Axis("instar", "Instar", "whole"),
            Axis("value", None),
            panel="measure",
            free="y",
        )
        .line(rows, "faint")
        .dots(rows, 36, series=lambda row: words(row["stage"]))
    )


def _grid(result: Stored, column: str, title: str, shade: str) -> Chart:
    return Chart(
        title,
        "The best tactic for each pair of survivals, as in Bryant's Figures 5.5 to 5.7.",
        Axis("molt_survival", "Survival of a molt (%)", "percent"),
        Axis("intermolt_survival_days", "Survival between molts, ν (days)", zero=False),
        shade=shade,
    ).cells(result["grid"], column)


def best_maturity(result: Stored) -> Chart:
    return _grid(result, "first_mature_instar", "When to mature", "First mature instar")


def best_last_molt(result: Stored) -> Chart:
    shade = "Instar that ends in the last molt"
    return _grid(result, "penultimate_instar", "When to stop molting", shade)


LIFE_HISTORY = [fitness, life, best_maturity, best_last_molt]
