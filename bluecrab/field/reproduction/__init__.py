"""Analyses of mature females: the sperm that they store, and what they put into eggs."""

from api_schemas.field.reproductive_investment import InvestmentRequest, InvestmentResult
from api_schemas.field.sperm_counts import SpermCountsRequest, SpermCountsResult
from bluecrab.execution.model import Model, run_by
from bluecrab.field.hooks import checked_by, sized_by_rows
from bluecrab.field.reproduction import charts, examples, investment_data, sperm_data

REPRODUCTIVE_INVESTMENT = Model(
    name="reproductive-investment",
    title="Reproductive investment",
    description="Egg numbers from egg size and batch weight, the share of a female's energy in "
    "soma, ovaries and eggs, and her oxygen use against temperature.",
    source="Bryant 1991, chapter 4",
    request=InvestmentRequest,
    result=InvestmentResult,
    examples=examples.INVESTMENT,
    science=run_by("bluecrab.field.reproduction.investment"),
    size=sized_by_rows(work_per_row=300, results_per_row=4),
    check=checked_by(investment_data.read),
    headline_tables=("estimates", "oxygen"),
    charts=charts.REPRODUCTIVE_INVESTMENT,
)


SPERM_COUNTS = Model(
    name="sperm-counts",
    title="Sperm counts in the field",
    description="Whether the sperm that females store differs between rivers or follows the sex "
    "ratio, and how many sperm that leaves for each egg of a lifetime.",
    source="Rains 2014, chapter 1",
    request=SpermCountsRequest,
    result=SpermCountsResult,
    examples=examples.SPERM,
    science=run_by("bluecrab.field.reproduction.sperm"),
    size=sized_by_rows(work_per_row=150, results_per_row=1),
    check=checked_by(sperm_data.read),
    headline_tables=("counts", "tests", "sperm_per_egg"),
    charts=charts.SPERM_COUNTS,
)
