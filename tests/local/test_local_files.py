import pandas as pd
import pytest

from api_schemas.base import Request, Schema
from api_schemas.temperature import TemperatureSource
from bluecrab.errors import InvalidRequest, UnreadableFile
from bluecrab.local.local_files import LocalFiles


class Site(Schema):
    water: TemperatureSource | None = None


class Study(Request):
    temperature: TemperatureSource = TemperatureSource()
    sites: list[Site] | None = None
    notes: dict[str, str] | None = None


@pytest.fixture
def files(tmp_path):
    (tmp_path / "bay.csv").write_text("date,reading\n2024-01-01,41\n2024-01-02,50\n")
    (tmp_path / "empty.csv").touch()
    return LocalFiles(tmp_path, 1_000_000)


def test_a_file_and_its_options_become_a_dataset_wherever_one_may_be_named(files):
    source = {"file": "bay.csv", "unit": "F", "warming_c": 1}
    body = files.replace({"temperature": source, "sites": [{}, {"water": source}]}, Study)
    [dataset] = files.datasets.values()
    assert dataset.columns["temperature_c"] == [5, 10]
    named = {"dataset": dataset.id, "warming_c": 1}
    assert body == {"temperature": named, "sites": [{}, {"water": named}]}
    assert "file" in source


@pytest.mark.parametrize(
    "body", [{"file": "x"}, {"notes": {"file": "x"}}, {"temperature": 7}, [1], None]
)
def test_all_else_is_left_for_the_schema_to_judge(files, body):
    assert files.replace(body, Study) == body


@pytest.mark.parametrize(
    ("source", "words"),
    [
        ({"file": "absent.csv"}, r"sites\[0\].water.file .*No such file"),
        ({"file": "."}, "Is a directory|Permission denied"),
        ("bay.csv", r'water is "bay.csv". It must be \{"file": PATH\}'),
        ({"file": 7}, "the path of a file"),
        ({"file": "bay.csv", "dataset": "abc"}, "left out when a file is given"),
        ({"file": "bay.csv", "unit": 1}, "unit is 1"),
    ],
)
def test_a_bad_source_is_refused(files, source, words):
    with pytest.raises(InvalidRequest, match=words):
        files.replace({"sites": [{"water": source}]}, Study)


def test_an_unreadable_file_is_named(files):
    with pytest.raises(UnreadableFile, match=r"^empty\.csv: "):
        files.replace({"temperature": {"file": "empty.csv"}}, Study)


DAYS = pd.to_datetime(["2024-01-01", "2024-01-02"])
LOGGER = pd.DataFrame({"date": DAYS, "water": [5.125, 10.25]})


@pytest.mark.parametrize(
    "frame",
    [
        LOGGER,
        LOGGER.set_index("date"),
        LOGGER.set_index("date", drop=False),
        LOGGER.set_axis([7, 3]),
        LOGGER.convert_dtypes(),
        LOGGER.groupby("date").agg({"water": ["mean"]}).rename(columns={"water": "temperature"}),
        pd.Series([5.125, 10.25], DAYS),
        pd.Series([5.125, 10.25], pd.CategoricalIndex(DAYS)),
        pd.Series([5.125, 10.25], DAYS.to_period("D"), name="water"),
    ],
)
def test_a_data_frame_reads_the_same_however_it_is_indexed(files, frame):
    before = frame.copy()
    files.replace({"temperature": {"file": frame, "unit": "C"}}, Study)
    [dataset] = files.datasets.values()
    assert dataset.columns == {
        "date": ["2024-01-01", "2024-01-02"],
        "temperature_c": [5.125, 10.25],
    }
    assert frame.equals(before)


def test_the_option_columns_may_be_a_mapping(files, tmp_path):
    (tmp_path / "odd.csv").write_text("a,b,c\n2024-01-01,5,9\n")
    source = {"file": "odd.csv", "columns": {3: "temperature", "b": None}}
    files.replace({"temperature": source}, Study)
    [dataset] = files.datasets.values()
    assert dataset.columns["temperature_c"] == [9]
