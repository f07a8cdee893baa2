"""Puckett's (2006) analyses of growth and age."""

import numpy as np

from api_schemas.field.growth_curve import GrowthCurveRequest, GrowthCurveResult
from api_schemas.field.juvenile_growth import JuvenileGrowthRequest, JuvenileGrowthResult
from api_schemas.field.lipofuscin_age import LipofuscinAgeRequest, LipofuscinAgeResult
from api_schemas.field.size_modes import SizeModesRequest, SizeModesResult
from bluecrab.execution.model import Example, Model, Size, run_by, split_by
from bluecrab.execution.pieces import count_pieces
from bluecrab.field.growth import charts, inputs
from bluecrab.field.growth.juveniles import read_juveniles
from bluecrab.field.hooks import checked_by, count_rows, holding_work, sized_by_rows
from bluecrab.inputs.case import Case


def _size_of_modes(case: Case[SizeModesRequest]) -> Size:
    """The work lies in the dates."""
    rows, records = count_rows(case), case.once(inputs.width_frequencies)
    dates = max(len(np.unique(records["date"])), 1) if "date" in records else 1
    most_modes = case.request.modes or case.request.max_modes
    work = 100_000 * dates * most_modes
    pieces = count_pieces(work, 10e6, dates)
    return Size(
        rounds=(pieces,),
        work=20 * rows + work,
        result_rows=100 * dates,
        piece_work=holding_work(case),
    )


JUVENILE_GROWTH = Model(
    name="juvenile-growth",
    title="Juvenile growth",
    description="When did this winter's juveniles settle, and when will they reach the peeler and "
    "hard crab fisheries? Follows each crab molt by molt through a temperature record.",
    source="Puckett 2006, chapter 2",
    request=JuvenileGrowthRequest,
    result=JuvenileGrowthResult,
    examples=[
        Example("made-up-survey", "300 made-up juveniles in the usual year.", {}),
        Example(
            "warm-year",
            "Three made-up crabs in water 2 °C warmer, fished as in 2003.",
            {
                "data": {"rows": [{"width_mm": 12}, {"width_mm": 25}, {"width_mm": 48}]},
                "temperature": {"warming_c": 2},
                "fishing_mortality": 1.0,
                "peeler_share": 0.06,
            },
        ),
    ],
    science=run_by("bluecrab.field.growth.juvenile_growth"),
    size=sized_by_rows(work_per_row=100, results_per_row=1),
    check=checked_by(read_juveniles),
    headline_tables=["instars", "sizes"],
    charts=charts.JUVENILE_GROWTH,
)


GROWTH_CURVE = Model(
    name="growth-curve",
    title="Growth curve",
    description="How does width rise with age, and do groups differ? Fits the seasonal von "
    "Bertalanffy curve, and gives growth rates and the age at which half are legal.",
    source="Puckett 2006, chapter 2",
    request=GrowthCurveRequest,
    result=GrowthCurveResult,
    examples=[
        Example("two-ponds", "Made-up crabs of known age in two ponds.", {}),
        Example(
            "pooled-and-plain",
            "The same made-up crabs, as one group and with no seasonal swing.",
            {"columns": {"group": None}, "seasonal": False},
        ),
    ],
    science=run_by("bluecrab.field.growth.growth_curve"),
    size=sized_by_rows(work_per_row=100),
    check=checked_by(inputs.widths_at_age),
    headline_tables=["parameters", "tests", "legal_ages"],
    charts=charts.GROWTH_CURVE,
)


SIZE_MODES = Model(
    name="size-modes",
    title="Size modes",
    description="Which cohorts are in these samples, and how fast do they grow? Splits widths into "
    "normal modes and follows them from date to date.",
    source="Puckett 2006, chapter 2",
    request=SizeModesRequest,
    result=SizeModesResult,
    examples=[
        Example("monthly-samples", "Four made-up monthly samples of two cohorts.", {}),
        Example(
            "as-puckett",
            "The same made-up samples in 10 mm classes, with two modes in each.",
            {"modes": 2, "bin_width_mm": 10},
        ),
    ],
    science=split_by("bluecrab.field.growth.size_modes"),
    size=_size_of_modes,
    check=checked_by(inputs.width_frequencies),
    headline_tables=["modes", "growth_rates", "recruitment", "parameters"],
    charts=charts.SIZE_MODES,
)


LIPOFUSCIN_AGE = Model(
    name="lipofuscin-age",
    title="Age from lipofuscin",
    description="How old are these crabs? Reads age from the lipofuscin index, compares it with "
    "age from width, and counts the age classes in each fishery.",
    source="Puckett 2006, chapter 3",
    request=LipofuscinAgeRequest,
    result=LipofuscinAgeResult,
    examples=[
        Example("known-ages", "100 made-up crabs, aged by both methods and checked.", {}),
        Example(
            "own-calibration",
            "One made-up crab, aged by a made-up calibration of six.",
            {
                "data": {"rows": [{"lipofuscin_index": 0.15, "width_mm": 135}]},
                "calibration": {
                    "rows": [
                        {"age_years": age, "lipofuscin_index": index}
                        for age, index in zip(
                            (0.2, 0.5, 0.9, 1.2, 1.5, 1.8),
                            (0.03, 0.06, 0.09, 0.2, 0.27, 0.55),
                            strict=True,
                        )
                    ]
                },
            },
        ),
    ],
    science=run_by("bluecrab.field.growth.lipofuscin_age"),
    size=sized_by_rows(work_per_row=100, results_per_row=1),
    check=checked_by(inputs.lipofuscin),
    headline_tables=["age_classes", "errors", "parameters"],
    charts=charts.LIPOFUSCIN_AGE,
)
