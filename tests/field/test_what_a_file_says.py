"""What a table says of its units and dates is used, and what cannot be is not."""

import numpy as np
import pytest

from bluecrab.errors import InvalidRequest
from bluecrab.field.growth import JUVENILE_GROWTH, SIZE_MODES
from bluecrab.field.reproduction import SPERM_COUNTS
from bluecrab.field.sizes import SIZE_REGRESSION
from tests.support.tables import analyse, analyse_file


def test_a_negative_weight_is_not_fitted():
    widths = [90, 100, 110, 120, 130, 140]
    data = {"width_mm": widths, "weight_g": [2 * w - 100 if w != 120 else -1 for w in widths]}
    file = "Width (mm),Weight (g)\n" + "".join(
        f"{w},{g}\n" for w, g in zip(*data.values(), strict=True)
    )
    request = {"x": "width_mm", "y": "weight_g"}
    for result in (
        analyse(SIZE_REGRESSION, data, **request),
        analyse_file(SIZE_REGRESSION, file.encode(), **request),
    ):
        assert result.rows_used == 5
        assert " is 2 " in result.answer


@pytest.mark.parametrize(
    ("header", "multiple"),
    [("Sperm (millions)", 1e6), ("Sperm count (×10⁶)", 1e6), ("Sperm in thousands", 1e3)],
)
def test_sperm_are_counted_in_the_unit_of_their_header(header, multiple):
    counts = np.array([2.1e8, 3.4e8, 2.9e8, 4.0e8])
    plain = analyse(SPERM_COUNTS, {"sperm_count": counts})
    file = f"{header}\n" + "".join(f"{count / multiple}\n" for count in counts)
    assert analyse_file(SPERM_COUNTS, file.encode()).answer == plain.answer


def test_juveniles_were_measured_when_their_file_says():
    def settled(dates, **request):
        result = analyse(JUVENILE_GROWTH, {"Width (mm)": [20, 30, 40]} | dates, **request)
        return [crab.settlement_date for crab in result.settlement], " ".join(result.warnings)

    expected, _ = settled({}, survey_date="2023-04-20")
    assert settled({"Date": ["2023-04-20"] * 3})[0] == expected
    found, warnings = settled({"Date": ["2023-04-02", "2023-04-20", "2023-05-01"]})
    assert (found, "all were dated 2023-04-20" in warnings) == (expected, True)
    years = {"Date": ["2021-04-20", "2022-04-20", "2023-04-20"]}
    assert settled(years, survey_date="2023-04-20")[0] == expected
    with pytest.raises(InvalidRequest, match="2021-04-20 to 2023-04-20"):
        settled(years)


@pytest.mark.parametrize("columns", [{}, {"date": "year"}])
def test_frequencies_of_several_years_are_a_sample_for_each(columns):
    file = b"Width,2016,2017\n30,5,0\n35,20,0\n40,5,4\n45,0,16\n50,0,4\n"
    result = analyse_file(SIZE_MODES, file, columns=columns, modes=1)
    found = [(mode.date.year, round(mode.mean_mm)) for mode in result.modes]
    assert found == [(2016, 35), (2017, 45)]


def test_a_last_size_class_may_be_open():
    file = b"Width,Count\n30-34,5\n35-39,20\n40-44,20\n45+,5\n"
    [mode] = analyse_file(SIZE_MODES, file, modes=1).modes
    assert mode.mean_mm == pytest.approx(39.5, abs=0.1)
