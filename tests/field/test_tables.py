"""Field data as people really keep them: other names, labels, codes and layouts."""

import numpy as np
import pytest

from bluecrab.errors import InvalidRequest
from bluecrab.execution import run
from bluecrab.field.growth import GROWTH_CURVE, JUVENILE_GROWTH, LIPOFUSCIN_AGE, SIZE_MODES
from bluecrab.field.sizes import SIZE_REGRESSION, SIZE_STRUCTURE
from tests.readers.files import reading

DAYS = ["2021-06-15", "2021-07-15", "2021-08-14"]


def analyse(model, file, *, data=None, **request):
    table = reading(file, "table").dataset
    return run(model, {"data": {"dataset": table.id} | (data or {}), **request}, {table.id: table})


def table(header, lines):
    return "\n".join([header, *(",".join(map(str, line)) for line in lines)])


def crabs_near(mean_mm, width_mm):
    return round(60 * np.exp(-((width_mm - mean_mm) ** 2) / 50))


def cohort(header, label):
    """One cohort, which grows 24 mm in each 30 days."""
    lines = [(label(day), 30 + 24 * n + off) for n, day in enumerate(DAYS) for off in range(-9, 10)]
    repeats = [round(5 * np.exp(-(off**2) / 32)) for off in range(-9, 10)] * len(DAYS)
    return table(header, [line for line, n in zip(lines, repeats, strict=True) for _ in range(n)])


def growth_rate(result):
    [rate] = [each.estimate for each in result.growth_rates if each.parameter == "mm_per_day"]
    return rate


@pytest.mark.parametrize("name", ["Frequency", "N", "No. of crabs", "Total"])
def test_a_count_under_another_name_is_found(name):
    lines = [(mm, crabs_near(40, mm) + crabs_near(90, mm)) for mm in range(20, 115, 5)]
    result = analyse(SIZE_MODES, table(f"Width (mm),{name}", lines), max_modes=3)
    assert [mode.mean_mm for mode in result.modes] == pytest.approx([40, 90], abs=0.1)
    assert "was taken for it" in result.warnings[0]


@pytest.mark.parametrize(
    "file",
    [
        cohort("Sample Date,Width (mm)", str),
        cohort("Cruise,CW (mm)", str),
        cohort("Year,Month,Day,Width (mm)", lambda day: day.replace("-", ",")),
    ],
    ids=["Sample Date", "Cruise", "Year, Month, Day"],
)
def test_a_date_under_another_name_is_found(file):
    result = analyse(SIZE_MODES, file, modes=1)
    assert (len(result.fits), growth_rate(result)) == (3, pytest.approx(0.8, abs=0.01))
    assert "There is no column date" in " ".join(result.warnings)
    assert result.unused_columns == []


def test_null_keeps_a_likely_column_out():
    result = analyse(
        SIZE_MODES, cohort("Sample Date,Width (mm)", str), columns={"date": None}, modes=1
    )
    assert (len(result.fits), result.unused_columns) == (1, ["sample_date"])


def test_a_group_under_another_name_is_found():
    ages = np.repeat([0.5, 1, 1.5, 2, 3, 4], 2)
    lines = [
        (pond, age, round(180 * (1 - np.exp(-k * age)) + (-1) ** n, 1))
        for pond, k in (("A", 1), ("B", 1.5))
        for n, age in enumerate(ages)
    ]
    result = analyse(GROWTH_CURVE, table("Pond,Age (years),Width (mm)", lines), seasonal=False)
    rates = {each.group: each.estimate for each in result.parameters if each.parameter == "k"}
    assert rates == pytest.approx({"A": 1, "B": 1.5}, abs=0.02)


def test_an_unused_column_is_named_and_warned_of_only_if_it_may_matter():
    lacking = analyse(JUVENILE_GROWTH, "Width (mm),Anzahl\n30,2\n40,7\n")
    assert "not used: anzahl. None was found for count" in " ".join(lacking.warnings)
    whole = analyse(JUVENILE_GROWTH, "Width (mm),Count,Boat\n30,2,A\n40,7,A\n")
    assert (whole.unused_columns, whole.warnings) == (["boat"], [])
    flagged = analyse(JUVENILE_GROWTH, "Width (mm),Count,QC\n30,2,\n40,7,bad\n")
    assert "qc looks like a quality flag" in flagged.warnings[0]


@pytest.mark.parametrize(
    ("header", "label"),
    [
        (",".join(["midlength", *DAYS]), str),
        (",6/15/2021,7/15/2021,8/14/2021", str),
        ("midLengths,X2021.06.15,X2021.07.15,X2021.08.14", str),
        ("Width,44362,44392,44422", str),
        ("Width (mm),Jun-21,Jul-21,Aug-21", lambda mm: f"{mm - 2}-{mm + 2}"),
    ],
)
def test_length_frequencies_with_their_dates_across_the_top(header, label):
    lines = [
        (label(mm), *(crabs_near(30 + 24 * n, mm) for n in range(3))) for mm in range(10, 99, 4)
    ]
    result = analyse(SIZE_MODES, table(header, lines), modes=1)
    assert [mode.mean_mm for mode in result.modes] == pytest.approx([30, 54, 78], abs=0.1)
    assert growth_rate(result) == pytest.approx(0.8, abs=0.02)


def test_one_label_typed_in_three_ways_is_one_stage():
    stages = ["adult", "Adult", "adult.", "juvenile", "juvenile", "juveniles"] * 2
    lines = [("MF"[n % 2], stage, 60 + n) for n, stage in enumerate(stages)]
    result = analyse(SIZE_STRUCTURE, table("Sex,Stage,Width (mm)", lines))
    assert {each.stage for each in result.sex_ratios} == {"adult", "juvenile", "all"}
    assert result.sex_ratio_tests[0].df == 1
    assert "taken for one label" in " ".join(result.warnings)


def test_a_label_is_the_same_with_or_without_its_hyphen():
    lines = [("MF"[n % 2], ["sub-adult", "subadult", "adult"][n % 3], 60 + n) for n in range(12)]
    result = analyse(SIZE_STRUCTURE, table("Sex,Stage,Width (mm)", lines))
    assert result.sex_ratio_tests[0].df == 1


def test_labels_that_only_look_alike_stay_apart_with_a_warning():
    lines = [("MF"[n % 2], ["juv", "juvenile", "adult"][n % 3], 60 + n) for n in range(12)]
    result = analyse(SIZE_STRUCTURE, table("Sex,Stage,Width (mm)", lines))
    assert result.sex_ratio_tests[0].df == 2
    assert '"juv" and "juvenile"' in " ".join(result.warnings)


def test_codes_for_sex_are_refused_until_they_are_explained():
    file = table("SEX,Width (mm)", [(1 + (n > 3), 50 + n) for n in range(12)])
    with pytest.raises(InvalidRequest, match="sex_codes"):
        analyse(SIZE_STRUCTURE, file)
    [ratio] = analyse(SIZE_STRUCTURE, file, data={"sex_codes": "1=male,2=female"}).sex_ratios
    assert (ratio.males, ratio.females) == (4, 8)
    uploaded = reading(file, "table", sex_codes="1=male,2=female").dataset
    assert uploaded.columns["sex"].count("female") == 8


def test_an_upload_and_a_run_name_a_bad_cell_by_one_line():
    file = "York River\n\nWidth (mm)\n50\n\nlost\n20\n30\n"
    assert 'On line 6, "lost"' in reading(file, "table").warnings[0]
    with pytest.raises(InvalidRequest, match='"lost" on line 6'):
        analyse(JUVENILE_GROWTH, file)


def test_a_curve_says_when_its_asymptote_is_not_settled():
    ages = np.repeat([0.5, 1, 1.5, 2, 2.5, 3], 4)
    widths = 200 * (1 - np.exp(-0.13 * (ages + 1.3))) + np.tile([-5, -2, 2, 5], 6)
    file = table("age_years,width_mm", zip(ages, widths.round(1), strict=True))
    answer = analyse(GROWTH_CURVE, file, seasonal=False).answer
    assert "asymptote is not settled" in answer
    assert "level off at" not in answer


def test_modes_say_when_their_asymptote_is_not_settled():
    days = [f"2021-{month:02}-15" for month in range(1, 13)]
    means = [20, 27, 31, 38, 42, 49, 53, 60, 63, 70, 73, 80]
    lines = [
        (day, mm, crabs_near(mean, mm))
        for day, mean in zip(days, means, strict=True)
        for mm in range(mean - 12, mean + 13, 2)
    ]
    result = analyse(SIZE_MODES, table("date,width_mm,count", lines), modes=1)
    assert "asymptote is not settled" in result.answer
    assert "level off at" not in result.answer


def test_other_answers_say_when_the_data_do_not_support_them():
    straight = table("x,y", [(n, n + (n * 7 % 5) / 5) for n in range(1, 31)])
    bent = analyse(SIZE_REGRESSION, straight, x="x", y="y", breakpoints=1)
    assert "may be chance" in bent.answer
    assert "beyond the calibration" in analyse(LIPOFUSCIN_AGE, "lipofuscin_index\n2\n3\n").answer


def test_a_column_of_counts_for_each_sex():
    lines = [(mm, crabs_near(40, mm), crabs_near(90, mm)) for mm in range(20, 115, 5)]
    result = analyse(SIZE_MODES, table("Width (mm),Males,Females", lines), max_modes=3)
    assert [mode.mean_mm for mode in result.modes] == pytest.approx([40, 90], abs=0.1)
    assert "50% " in analyse(SIZE_STRUCTURE, table("Width (mm),M,F", lines)).answer


def test_size_classes_with_no_known_count_get_a_warning():
    lines = [(mm, crabs_near(40, mm)) for mm in range(20, 115, 5)]
    result = analyse(SIZE_MODES, table("Width (mm),June", lines))
    assert any("look like size classes" in warning for warning in result.warnings)


def test_a_year_and_a_month_make_a_date():
    file = cohort("Year,Month,Width (mm)", lambda day: day[:7].replace("-", ","))
    assert growth_rate(analyse(SIZE_MODES, file)) == pytest.approx(48 / 61, abs=0.005)


def test_a_sex_may_come_with_its_stage_and_other_species_are_named():
    kinds = [("Mature female", "blue"), ("F (sponge)", "blue"), ("M", "blue")]
    lines = [(100 + n, *kinds[n % 3]) for n in range(29)] + [(20, "male", "mud")]
    result = analyse(SIZE_STRUCTURE, table("Width (mm),Sex,Species", lines))
    assert "67% " in result.answer
    assert any("whatever their species: blue, mud" in warning for warning in result.warnings)
