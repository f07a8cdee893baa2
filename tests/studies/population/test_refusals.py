# ruff: noqa: E501
import pytest

from bluecrab import execution
from bluecrab.errors import InvalidRequest
from bluecrab.execution.limits import Limits
from bluecrab.readers.dataset import Dataset
from bluecrab.studies.population import POPULATION
from tests.studies.population.runs import rule


def scenario(**fields):
    return {"scenarios": [{"name": "a", **fields}]}


@pytest.mark.parametrize(
    ("request_", "field", "words"),
    [
        ([], "", "an object"),
        ({"replicate": 5}, "replicate", "did you mean replicates?"),
        ({"biology": {"natural_mortality": -1}}, "biology.natural_mortality", "-1. It must be a number, at least 0"),
        ({"biology": {"molt_speed": float("nan")}}, "biology.molt_speed", '"nan"'),
        ({"biology": {"convention": "paper"}}, "biology.convention", "one of listing, text"),
        ({"years": True}, "years", "a number"),
        ({"years": 1.5}, "years", "a whole number"),
        ({"seed": 2**53}, "seed", "at most 9007199254740991"),
        ({"scenarios": []}, "scenarios", "at least 1"),
        ({"scenarios": [{}]}, "scenarios[0].name", "is missing"),
        ({"scenarios": [{"name": "a"}] * 2}, "scenarios.name", "used once"),
        ({"scenarios": [{"name": "a\ud800"}]}, "scenarios[0].name", "text"),
        (scenario(harvest=[rule(opens="02-30")]), "scenarios[0].harvest[0].opens", "MM-DD"),
        (scenario(harvest=[rule(closes="Dec 1")]), "scenarios[0].harvest[0].closes", "MM-DD"),
        (scenario(harvest=[rule(min_width_mm=130, max_width_mm=90)]), "scenarios[0].harvest[0].max_width_mm", "130"),
        (scenario(harvest=[{**rule(), "fishing_mortality": 1}]), "scenarios[0].harvest[0].fishing_mortality", "left out"),
        (scenario(harvest=[rule(daily_fishing_mortality=None)]), "scenarios[0].harvest[0].fishing_mortality", "given"),
        (scenario(changes=[{"fleet": "Delaware"}]), "scenarios[0].changes[0].fleet", "Delaware"),
        (scenario(changes=[{"shell": "peeler"}]), "scenarios[0].changes[0]", "matches no rule"),
        ({"temperature": {"daily_c": [10, 68]}}, "temperature.daily_c[1]", "at most 45"),
        ({"temperature": {"daily_c": [10] * 30}}, "temperature.daily_c", "2025-01-31 to 2025-12-31"),
        ({"temperature": {"dataset": "nothing"}}, "temperature.dataset", "none with this id"),
        ({"temperature": {"dataset": "winds"}}, "temperature.dataset", "this is wind"),
        ({"temperature": {"file": "a.txt"}}, "temperature.file", "not a known field"),
        ({"males": 10**7, "replicates": 1}, "crabs", "BLUECRAB_MAX_CRABS"),
        ({"males": 900_000, "replicates": 90_000}, "work", "BLUECRAB_MAX_WORK"),
        ({"replicates": 90_000, "include_replicates": True}, "result_rows", "at most 500,000"),
    ],
)  # fmt: skip
def test_a_bad_request_is_refused_by_field(request_, field, words):
    with pytest.raises(InvalidRequest) as refusal:
        execution.prepare(
            POPULATION, request_, find_dataset={"winds": Dataset("wind", {})}.get, limits=Limits()
        )
    (error,) = refusal.value.errors
    assert error.field == field
    assert words in error.message
    assert error.model_dump_json()


@pytest.mark.parametrize(
    "request_",
    [{"replicates": 20_000, "include_replicates": True}, {"males": 500_000, "females": 500_000}],
)
def test_the_limits_sit_above_real_use(request_):
    assert execution.prepare(POPULATION, request_, find_dataset={}.get, limits=Limits()).pieces > 1


@pytest.mark.parametrize(
    ("mate_choice", "changes"),
    [
        ("size", {"biology": {"partner_width_variance": 1}}),
        ("history", {"biology": {"history_max_matings": 1}}),
        ("size", {"males": 100_000}),
    ],
)
def test_the_limit_on_work_allows_for_a_slow_choice_of_mates(mate_choice, changes):
    def prepare(choice, limits):
        request = {"scenarios": [{"name": "a", "mate_choice": choice}], **changes}
        return execution.prepare(POPULATION, request, find_dataset={}.get, limits=limits)

    twice_random = Limits(max_work=2 * prepare("random", Limits()).size.work)
    with pytest.raises(InvalidRequest, match="BLUECRAB_MAX_WORK"):
        prepare(mate_choice, twice_random)
