"""The settled stock against effort."""

from bluecrab.advice.words.status import female_points
from bluecrab.export.charts import Axis, Chart, Row, Stored, level, theme
from bluecrab.export.plain_names import NAMED_POINTS, RECRUITMENT_FORMS, capital

_EFFORT = Axis("effort_multiplier", "Effort, as a multiple of today's", zero=True)


def _against_effort(result: Stored, title: str, y: Axis, short: str) -> Chart:
    rows = result["curve"]
    long_term = result["long_term_curve"] if short in ("catch", "females") else []
    return (
        Chart(
            title,
            f"Where the stock settles after many years at each effort, with its {level(result)} "
            "interval.",
            _EFFORT,
            y,
        )
        .band(rows, low=f"{short}_low", high=f"{short}_high", name="Mean", colour=theme.SLATE)
        .line(rows, name="Mean")
        .line(long_term, "dashed", name="At long-term recruitment", colour=theme.SLATE)
        .dots(result["points"], 110, series=_name)
    )


def _name(row: Row) -> str:
    return capital(NAMED_POINTS[row["name"]])


def _form(row: Row) -> str:
    form = row["recruitment_form"]
    elasticity = "" if form == "null" else f", elasticity {row['recruitment_elasticity']:g}"
    return capital(RECRUITMENT_FORMS[form]) + elasticity


def points(result: Stored) -> Chart:
    measures = {
        "Effort (× today's)": ("effort_multiplier", "effort", 1),
        "Female exploitation (%)": ("female_exploitation", "exploitation", 100),
        "Catch (million lb a year)": ("catch_million_lb", "catch", 1),
        "Adult females (millions)": ("adult_females_millions", "females", 1),
    }
    rows = [
        {"name": row["name"], "measure": measure, "value": times * row[column]}
        | {end: times * row[f"{short}_{end}"] for end in ("low", "high")}
        for measure, (column, short, times) in measures.items()
        for row in result["points"]
    ]
    return Chart(
        "The named points",
        f"Where the stock settles at each, with its {level(result)} interval.",
        Axis("value", None, zero=True),
        Axis(_name, None, "category"),
        panel="measure",
        free="x",
    ).estimates(rows)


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
    for name, millions in female_points(result).items():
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
            Axis(_form, None, "category"),
        )
        .rule("Today", x=1)
        .estimates(result["msy_by_form"], low="effort_low", high="effort_high")
    )


REFERENCE_POINTS = [catch, points, spawning_potential, females, exploitation, msy_by_form]
