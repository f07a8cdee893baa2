"""Rains's Figures 3.2 to 3.10."""

from bluecrab.export.charts import Axis, Chart, Row, Stored, gather, level, theme, where, words
from bluecrab.export.plain_names import FISHERIES, capital

_PREDICTORS = {
    "mature_sex_ratio": "Mature males for each female",
    "operational_sex_ratio": "Free males for each maturing female",
    "mates_per_male": "Mates per male",
}
_SPERM = Axis("sperm_per_female", "Sperm per female")


def _fishery(row: Row) -> str:
    return capital(FISHERIES[row["fishery"]])


def _choice(row: Row) -> str:
    return f"{words(row['mate_choice'])} choice"


_FISHERY = Axis(_fishery, None, "category")


def changes(result: Stored) -> Chart:
    return (
        Chart(
            "What fishing does to sperm per female",
            f"The change from no fishing, with {level(result)} intervals, for each fishery, "
            "multiple of today's fishing and way of choosing a mate.",
            Axis("change_percent", "Change in sperm per female (%)"),
            _FISHERY,
            panel=_choice,
        )
        .rule(x=0)
        .estimates([row for row in result["grid"] if row["fishery"] != "NO0"])
    )


def _by_fishery(rows: list[Row], title: str, figures: str, axis: str | None) -> Chart:
    return Chart(
        title,
        f"The mean of replicates in each fishery, as in Rains's Figures {figures}.",
        Axis("value", axis, zero=True),
        _FISHERY,
        series=_choice,
        panel="measure",
        free="x",
        side_by_side=True,
    ).dots(rows, 40)


def sperm(result: Stored) -> Chart:
    rows = gather(result["grid"], {"sperm_per_female": "Per female", "sperm_per_male": "Per male"})
    return _by_fishery(rows, "Sperm per female and per male", "3.2 and 3.3", "Sperm")


def mating(result: Stored) -> Chart:
    rows = gather(result["grid"], _PREDICTORS)
    return _by_fishery(rows, "Sex ratios and matings", "3.4 to 3.6", None)


def saturation(result: Stored) -> Chart:
    most = max((row["mature_sex_ratio"] or 0 for row in result["grid"]), default=0)
    curve = [
        {"mature_sex_ratio": ratio, "sperm_per_female": fit["max_sperm"] * ratio / (half + ratio)}
        for fit in where(result["saturation"], metric="sperm_per_female")
        for half in [fit["half_saturation"]]
        for ratio in (most * (step / 100) ** 2 for step in range(1, 101))
        if half + ratio > 0
    ]
    return (
        Chart(
            "Sperm per female against the sex ratio",
            "Each scenario's mean, and a saturating curve through them, as in Rains's Figure 3.7.",
            Axis("mature_sex_ratio", _PREDICTORS["mature_sex_ratio"], zero=True),
            _SPERM,
            series=_choice,
        )
        .line(curve, name="Fitted curve", colour=theme.SLATE)
        .dots(result["grid"])
    )


def regressions(result: Stored) -> Chart:
    rows = gather(result["grid"], _PREDICTORS)
    lines = [
        row | {"sperm_per_female": fit["intercept"] + fit["slope"] * row["value"]}
        for fit in result["regressions"]
        for row in map(dict, where(rows, measure=_PREDICTORS[fit["predictor"]]))
        if row["value"] is not None
    ]
    return (
        Chart(
            "What goes with sperm per female",
            "Each scenario's mean, and a straight line through them, as in Rains's Figures 3.9 "
            "and 3.10.",
            Axis("value", None),
            _SPERM,
            series=_choice,
            panel="measure",
            free="x",
        )
        .line(lines, name="Fitted line", colour=theme.SLATE)
        .dots(rows, 40)
    )


SPERM_LIMITATION = [changes, sperm, mating, saturation, regressions]
