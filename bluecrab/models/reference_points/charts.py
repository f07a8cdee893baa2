"""The settled Bay against effort."""

from bluecrab.charts import Axis, Chart, Stored, level, theme

_EFFORT = Axis("effort_multiplier", "Effort, as a multiple of today's", zero=True)
_NAMES = {
    "current": "Today",
    "msy": "Greatest yield",
    "spr-30": "30% potential",
    "spr-40": "40% potential",
}


def _against_effort(result: Stored, title: str, y: Axis, short: str) -> Chart:
    rows, points = result["curve"], result["points"]
    return (
        Chart(
            title,
            f"The settled Bay, with its {level(result)} interval and the named points.",
            _EFFORT,
            y,
        )
        .band(rows, low=f"{short}_low", high=f"{short}_high")
        .line(rows)
        .dots(points, 70, colour=theme.RED)
        .labels(points, lambda row: _NAMES[row["name"]])
    )


def catch(result: Stored) -> Chart:
    y = Axis("catch_million_lb", "Catch (million lb a year)", zero=True)
    return _against_effort(result, "Catch against effort", y, "catch")


def spawning_potential(result: Stored) -> Chart:
    y = Axis(
        "spawning_potential_ratio",
        "Eggs, as a share of those with no fishing",
        "percent",
        zero=True,
    )
    return _against_effort(result, "Spawning potential against effort", y, "spawning_potential")


def females(result: Stored) -> Chart:
    y = Axis("adult_females_millions", "Adult females (millions)", zero=True)
    chart = _against_effort(result, "Adult females against effort", y, "females")
    for name in ("threshold", "target"):
        millions = result[f"{name}_females_millions"]
        chart.rule(f"{name.title()}\n{millions:g} million", y=millions)
    return chart


def exploitation(result: Stored) -> Chart:
    y = Axis("female_exploitation", "Female exploitation", "percent", zero=True)
    return _against_effort(result, "Exploitation against effort", y, "exploitation")


def msy_by_form(result: Stored) -> Chart:
    return (
        Chart(
            "How far the greatest yield rests on the form of recruitment",
            f"The effort that gives it under each form and elasticity, with its {level(result)} "
            "interval.",
            _EFFORT,
            Axis(
                lambda row: f"{row['recruitment_form']}, {row['recruitment_elasticity']:g}",
                None,
                "category",
            ),
        )
        .rule("Today", x=1)
        .estimates(result["msy_by_form"], low="effort_low", high="effort_high")
    )


REFERENCE_POINTS = [catch, spawning_potential, females, exploitation, msy_by_form]
