"""Analyses of body size: its distribution in a sample, and its relation to other measurements."""

from api_schemas.field.size_regression import SizeRegressionRequest, SizeRegressionResult
from api_schemas.field.size_structure import SizeStructureRequest, SizeStructureResult
from bluecrab.execution.model import Model, run_by, split_by
from bluecrab.field.hooks import checked_by, sized_by_rows
from bluecrab.field.sizes import charts, examples, regression_data, structure_data

SIZE_STRUCTURE = Model(
    name="size-structure",
    title="Size structure and sex ratios",
    description="Size histograms and sex ratios of your crabs, whether the ratio changes with "
    "stage, and whether size or any other measurement differs by site and sex.",
    source="Bryant 1991, chapter 2",
    request=SizeStructureRequest,
    result=SizeStructureResult,
    examples=examples.STRUCTURE,
    science=run_by("bluecrab.field.sizes.structure"),
    size=sized_by_rows(work_per_row=200, results_per_row=2),
    check=checked_by(structure_data.read),
    headline_tables=("sex_ratio_tests", "sex_ratios", "comparison_tests"),
    charts=charts.SIZE_STRUCTURE,
)


SIZE_REGRESSION = Model(
    name="size-regression",
    title="Regressions on size",
    description="Fits one measurement to another, with groups, covariates and breakpoints: growth "
    "per molt, intermolt period, fecundity, condition, and the change in shape at maturity.",
    source="Bryant 1991, chapters 3 and 4; Puckett 2006, chapter 2",
    request=SizeRegressionRequest,
    result=SizeRegressionResult,
    examples=examples.REGRESSION,
    science=split_by("bluecrab.field.sizes.regression"),
    size=regression_data.size,
    check=regression_data.check,
    headline_tables=("coefficients", "breakpoints", "fits"),
    charts=charts.SIZE_REGRESSION,
)
