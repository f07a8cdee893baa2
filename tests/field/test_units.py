import numpy as np
import pytest

from bluecrab.field.growth import GROWTH_CURVE
from bluecrab.field.records.units import converted
from tests.support.tables import analyse, analyse_file


@pytest.mark.parametrize(
    ("header", "name", "expected"),
    [
        ("Width (in)", "width_mm", 1854.2),
        ("Age (days)", "age_years", 0.2),
        ("age", "age_years", 73),
        ("Egg weight (g)", "egg_dry_weight_mg", 73_000),
        ("weight_mg", "dry_weight_g", 0.073),
        ("Volume (µL)", "sample_volume_ml", 0.073),
        ("Oxygen per g", "oxygen_ul_per_hour_g", 73),
    ],
)
def test_values_come_in_the_unit_that_the_analysis_needs(header, name, expected):
    assert converted(np.array([73.0]), header, name) == pytest.approx([expected])


def test_ages_in_months_are_never_taken_for_years():
    months = np.arange(3, 40)
    widths = 187 * -np.expm1(-1.5 * months / 12)
    request = {"columns": {"age_years": "Age (months)"}, "seasonal": False}
    lines = "".join(f"{age},{width}\n" for age, width in zip(months, widths, strict=True))
    for result in (
        analyse(GROWTH_CURVE, {"Age (months)": months, "width_mm": widths}, **request),
        analyse_file(GROWTH_CURVE, f"Age (months),width_mm\n{lines}".encode(), **request),
    ):
        assert result.parameters[1].estimate == pytest.approx(1.5)
