"""Bryant's eggs, energy and oxygen, and Rains's counts of sperm."""

from bluecrab.export.charts import Axis, Chart, Stored, level, theme, where, words

_GROUP = Axis("group", None, "category")
_SPERM = "Sperm per female"
_BASES = {"counted": "As counted", "corrected": "Corrected to empty", "empty": "Empty females"}


def energy(result: Stored) -> Chart:
    return Chart(
        "Where a female's energy is",
        f"Each tissue's mean share of her energy, with its {level(result)} interval, as in "
        "Bryant's Figure 4.3.",
        Axis("estimate", "Share of energy (%)", "percent", zero=True),
        Axis(lambda row: words(row["parameter"].removeprefix("share_in_")), None, "category"),
        series="group",
        side_by_side=True,
    ).estimates([row for row in result["estimates"] if row["parameter"].startswith("share_in_")])


def eggs(result: Stored) -> Chart:
    return (
        Chart(
            "Eggs in a batch",
            f"Each female, and each group's mean with its {level(result)} interval.",
            Axis("estimate", "Eggs", zero=True),
            _GROUP,
            side_by_side=True,
        )
        .dots(result["eggs"], 24, x="egg_number", name="A female", colour=theme.GREY)
        .estimates(where(result["estimates"], parameter="egg_number"), name="Mean")
    )


def oxygen(result: Stored) -> Chart:
    return (
        Chart(
            "Oxygen use by temperature",
            f"Means with {level(result)} intervals, and any Q10 curve, as in Bryant's Figure 4.5.",
            Axis("temperature_c", "Temperature (°C)"),
            Axis("estimate", "Oxygen (µL an hour per dry gram)"),
            series="group",
        )
        .line(result["oxygen"], y="fitted")
        .estimates(result["oxygen"])
    )


def rivers(result: Stored) -> Chart:
    return (
        Chart(
            "Sperm per female, by river",
            f"Each female, and each mean with its {level(result)} interval, as in Rains's "
            "Figure 2.4.",
            Axis("mean", _SPERM, zero=True),
            Axis("river", None, "category"),
            series=lambda row: f"Mean: {_BASES[row['basis']].lower()}",
            side_by_side=True,
        )
        .dots(result["females"], 24, x="sperm_count", name="A female", colour=theme.GREY)
        .estimates(result["counts"])
    )


def _against(result: Stored, predictor: str, chart: Chart) -> Chart:
    females = [row for row in result["females"] if row[predictor] is not None]
    terms = where(result["coefficients"], regression=f"counts on {predictor.replace('_', ' ')}")
    fit = {row["term"]: row["estimate"] for row in terms}
    chart.dots(females, 30, series="river")
    if not fit or None in fit.values():
        return chart
    ends = [end(row[predictor] for row in females) for end in (min, max)]
    line = [{predictor: x, "sperm_count": fit["intercept"] + fit[predictor] * x} for x in ends]
    return chart.line(line, name="Fitted line", colour=theme.INK)


def sex_ratio(result: Stored) -> Chart:
    chart = Chart(
        "Sperm against the sex ratio",
        "Each female's count against the sex ratio where she was, as in Rains's Figure 2.5.",
        Axis("sex_ratio", "Mature males for each mature female"),
        Axis("sperm_count", _SPERM),
    )
    return _against(result, "sex_ratio", chart)


def fullness(result: Stored) -> Chart:
    chart = Chart(
        "Sperm against the fullness of the spermathecae",
        "A full female has mated lately and lost little sperm, as in Rains's Figure 2.6.",
        Axis("fullness", "Fullness (%)", "percent"),
        Axis("sperm_count", _SPERM),
    )
    return _against(result, "fullness", chart)


def sperm_per_egg(result: Stored) -> Chart:
    return Chart(
        "Sperm for each egg of a lifetime",
        f"For the mean count, with its {level(result)} interval, by the number of broods.",
        Axis("sperm_per_egg", "Sperm per egg", zero=True),
        Axis(lambda row: f"{row['broods']:.3g} broods ({row['broods_from']})", None, "category"),
        series=lambda row: _BASES.get(row["basis"], "Reference"),
        side_by_side=True,
    ).estimates(result["sperm_per_egg"])


REPRODUCTIVE_INVESTMENT = [energy, eggs, oxygen]
SPERM_COUNTS = [rivers, sex_ratio, fullness, sperm_per_egg]
