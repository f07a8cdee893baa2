"""Bryant's size distributions and regressions."""

from bluecrab.export.charts import Axis, Chart, Row, Stored, distinct, level, settings


def _site(row: Row) -> str:
    return "All sites" if row["site"] == "all" else str(row["site"])


def sizes(result: Stored) -> Chart:
    rows = sorted(result["histogram"], key=lambda row: (row["site"], row["sex"]))
    return Chart(
        "Sizes by site and sex",
        "Crabs by carapace width and life stage, as in Bryant's Figures 2.3 to 2.6.",
        Axis("width_mm", "Carapace width (mm)"),
        Axis("crabs", "Crabs"),
        series="stage",
        panel=lambda row: f"{_site(row)}: {row['sex']}s",
        across=2,
    ).bars(rows, settings(result)["bin_width_mm"])


def sex_ratios(result: Stored) -> Chart:
    return (
        Chart(
            "The share of females",
            f"By site and stage, with {level(result)} intervals; the line is equal numbers.",
            Axis("female_share", "Females (%)", "percent"),
            Axis(_site, None, "category"),
            series="stage",
            side_by_side=True,
        )
        .rule(x=0.5)
        .estimates(result["sex_ratios"])
    )


def comparison(result: Stored) -> Chart:
    rows, asked = result["comparison_cells"], settings(result)["comparison"]
    average = "mean" if asked["method"] == "anova" else "median"
    return Chart(
        "The groups compared",
        f"The {average} of each group, with its {level(result)} interval.",
        Axis("estimate", asked["value"] or "Carapace width (mm)"),
        Axis("first_factor", None, "category"),
        series="second_factor",
        panel="stage" if len(distinct(rows, "stage")) > 1 else None,
        free="x",
        side_by_side=True,
    ).estimates(rows)


def _x(result: Stored) -> Axis:
    return Axis("x", settings(result)["x"])


def regression(result: Stored) -> Chart:
    asked = settings(result)
    response = {
        "y": asked["y"],
        "percent-increment": "Increment (%)",
        "fulton-condition": f"{asked['y']} / {asked['x']}³",
    }[asked["response"]]
    chart = Chart(
        "The fitted lines over the data",
        f"Each line that could be fitted has its {level(result)} interval, with any covariates "
        "at their means.",
        _x(result),
        Axis("estimate", response, zero=False),
        series="group",
    )
    if len(distinct(result["points"], "group")) == 1:
        for row in result["breakpoints"]:
            chart.rule("Breakpoint", x=row["estimate"])
    curves = result["curve"]
    return (
        chart.dots(result["points"], 30, y="y")
        .band(curves, each="segment")
        .line(curves, each="segment")
    )


def residuals(result: Stored) -> Chart:
    return (
        Chart(
            "What the lines miss",
            "Observed less fitted values; a line that suits the data leaves no pattern.",
            _x(result),
            Axis("residual", "Residual, on the scale of the fit"),
            series="group",
        )
        .rule(y=0)
        .dots(result["points"], 30)
    )


def breakpoint_profile(result: Stored) -> Chart:
    return Chart(
        "How well each place for a breakpoint fits",
        "The residual sum of squares with one breakpoint there; lowest is best.",
        _x(result),
        Axis("rss", "Sum of squares"),
        series="group",
    ).line(result["breakpoint_profile"])


SIZE_STRUCTURE = [sizes, sex_ratios, comparison]
SIZE_REGRESSION = [regression, residuals, breakpoint_profile]
