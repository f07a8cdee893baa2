"""The answer, assumptions and warnings of a closed loop."""

from collections.abc import Iterator, Sequence

from api_schemas.management import ManagementRequest, ManagementResult, Metric
from api_schemas.survey import SurveyYear
from bluecrab.common.sentences import listed
from bluecrab.models.assessment import NOT_OFFICIAL
from bluecrab.models.assessment.series import recent_exploitation
from bluecrab.models.bay import words as bay
from bluecrab.models.management import plan

_BOOM_MILLIONS = 5000  # twenty times the most adult females ever counted
_FEWEST_SURVEYS = 5

_ASSUMED = {
    ("recruitment_form", "recruitment_elasticity"): "Juveniles are assumed to follow the form {} "
    "of January's fertilised eggs, with an elasticity of {:g}. The survey says little about either",
    ("recruitment_log_sd", "mortality_log_sd"): "From year to year, juveniles vary with a log-sd "
    "of {:g} and natural mortality with one of {:g}",
    ("male_winter_survival",): "At each year's end only {:.0%} of males are assumed to remain, "
    "which gives about as many as the survey finds",
    ("adult_count_log_sd", "juvenile_count_log_sd"): "The survey counts adults with an error of "
    "{:g} in logs, and juveniles with one of {:g}. Its first January is taken as true",
    ("sperm_needed_per_egg", "mate_choice"): "An egg is assumed to need {:g} sperm, which nobody "
    "has measured, and the choice of mates is {}",
    ("temperature_sd_c", "warming_c_per_decade"): "Whole years are warmer or colder than the "
    "temperatures given, by {:g} °C, and warm by {:g} °C a decade. Warmth acts only on molting and "
    "on the recovery of sperm",
}
_IMPLEMENTATION = {
    ("implementation_error",): "The fleets are assumed to carry out a procedure with an error of "
    "{:g} in logs, and no bias"
}
_COUNTED: dict[Metric, str] = {
    "probability_catch_shortfall": "The catch asked for could not be taken, and was cut to what "
    "the stock gave, in these seasons: {}.",
    "probability_fallback": "The survey that a procedure wanted was missing, so it used the last "
    "one before, or closed if there was none, in these seasons: {}.",
    "probability_died_out": "The stock died out in these replicates: {}.",
}


def answer(request: ManagementRequest, result: ManagementResult) -> str:
    world = result.operating_models[0].operating_model
    rows = [row for row in result.tradeoffs if (row.operating_model, row.period) == (world, "all")]
    outcomes = [
        f"“{row.procedure}” lands {row.catch_million_lb:,.1f} million lb a year, with "
        f"{row.adult_females_millions:,.0f} million adult females and a count below the threshold "
        f"in {row.probability_below_threshold:.1%} of years"
        for row in rows
    ]
    years = f"{request.years} year{'s' * (request.years > 1)}"
    first = f"Over {years} of the operating model “{world}”, {listed(outcomes, '; ')}."
    worst = max(
        (row for row in result.tradeoffs if row.period == "all"),
        key=lambda row: row.probability_below_threshold,
    )
    if worst.operating_model == world:
        return first
    return (
        f"{first} The greatest risk is {worst.probability_below_threshold:.0%}, for "
        f"“{worst.procedure}” under “{worst.operating_model}”."
    )


def assumptions(request: ManagementRequest, survey: Sequence[SurveyYear]) -> Iterator[str]:
    yield NOT_OFFICIAL
    yield (
        "It compares procedures; it does not forecast the Bay. Standard errors cover the luck of "
        "the draws alone. The values below hold in every operating model that does not change them."
    )
    spans = {
        name: (survey[-1].year + each[0], survey[-1].year + each[-1])
        for name, each in plan.periods(request).items()
    }
    yield (
        "The short term is the seasons of {}-{}, and the long term {}-{}. Females are those of the "
        "January after each season.".format(*spans["short"], *spans["long"])
    )
    sentences: list[str] = []
    for procedure in request.procedures:
        if procedure.kind == "no-fishing":
            continue
        if procedure.limits == "effort":
            sentences.append("A limit on effort is assumed to take its rate of the true females.")
        elif procedure.kind != "fixed-rules":
            sentences.append(
                "A rate becomes a catch of females by the survey's counts, so errors in those are "
                "errors in exploitation. Effort on both sexes is what takes that catch (limits)."
            )
        elif procedure.female_exploitation == recent_exploitation(survey):
            sentences.append(
                "Fixed rules are assumed to keep the daily rates that take "
                f"{procedure.female_exploitation:.1%} of females in the first year, the mean of "
                "the last three known seasons (female_exploitation)."
            )
        sentences += [*bay.calendar_assumptions(procedure.baseline), bay.EVEN_SEASON]
        sentences += bay.unreplaced(procedure, _IMPLEMENTATION)
    yield from dict.fromkeys(sentences)
    if request.recruitment_years is None and request.mean_juveniles_millions is None:
        yield (
            "Recruitment is assumed to be as in the whole survey. In 2021-2024 it was half that of "
            "1990-2020: try the model “low recruitment” (recruitment_years)."
        )
    yield from bay.unreplaced(request, _ASSUMED)
    yield from bay.assumptions(request, survey[-1])


def warnings(
    request: ManagementRequest, survey: Sequence[SurveyYear], result: ManagementResult
) -> Iterator[str]:
    yield from bay.warnings(request, survey[-1])
    if len(survey) < _FEWEST_SURVEYS:
        yield f"Recruitment rests on a survey of fewer than {_FEWEST_SURVEYS} years."
    if request.replicates == 1:
        yield "One replicate gives no standard errors or intervals."
    found = [row for row in result.performance if row.period == "all" and row.mean]
    for metric, sentence in _COUNTED.items():
        out_of = request.replicates * (1 if metric == "probability_died_out" else request.years)
        counts = [
            f"{(row.mean or 0) * out_of:,.0f} of {out_of:,} for “{row.procedure}” under "
            f"“{row.operating_model}”"
            for row in found
            if row.metric == metric
        ]
        if counts:
            yield sentence.format(listed(counts, "; "))
    booms = (row for row in result.tradeoffs if row.adult_females_millions > _BOOM_MILLIONS)
    if names := dict.fromkeys(f"“{row.operating_model}”" for row in booms):
        yield (
            f"The stock grows far beyond any yet seen, under {listed(names)}. "
            "Juveniles are capped at a billion million, only to keep the figures finite."
        )
