"""Hester 1983, chapters 3 and 4. Her winds are not printed, so chapter 2 cannot be compared."""

from collections.abc import Iterator
from functools import partial

from api_schemas.studies.cohorts import AugustCohort, CohortsResult, MayCohort
from bluecrab.execution import run
from bluecrab.studies.cohorts import COHORTS
from verification.reproduce import Comparison

compared = partial(Comparison, "Hester 1983")


def _figure(number: int, **changes: object) -> CohortsResult:
    example = next(each for each in COHORTS.examples if each.name == f"figure-{number}")
    result = run(COHORTS, example.request | changes)
    assert isinstance(result, CohortsResult)
    return result


def _last_catches(number: int) -> str:
    return ", ".join(str(cohort.last_catch_year) for cohort in _figure(number).cohorts)


def compare() -> Iterator[Comparison]:
    for name, cohort, published in (
        ("May", MayCohort(), "0.9210, 0.0333, 0.7675"),
        ("August", AugustCohort(), "0.6579, 0.1352, 0.4605"),
    ):
        ours = (
            f"{cohort.juvenile_mortality:.6f}, {cohort.mortality_before_spawning:.6f}, "
            f"{cohort.mortality_after_spawning:.6f}"
        )
        yield compared(f"{name}'s M, Z′₁ and Z′₂ for exact replacement (Table 1)", published, ours)

    for number, published in ((15, "46%"), (16, "65%")):
        quantity = f"May's share of the catch (Figure {number})"
        yield compared(f"{quantity}, by her program", published, f"{_figure(number).may_share:.1%}")
        yield compared(
            f"{quantity}, by her text",
            published,
            f"{_figure(number, catch_equation='baranov').may_share:.1%}",
            "Her program takes each month's catch from the crabs left at its end.",
        )

    yield compared("Last year of May and August catch (Figure 9)", "13, 42", _last_catches(9))
    yield compared(
        "Last year of May and August catch (Figure 12)",
        "13, 44",
        _last_catches(12),
        "Dying after spawning only takes catch away, so from the same start it cannot outlast "
        "the 42 of Figure 9. Her first spawners are not printed.",
    )
    yield compared(
        "Last year of May catch (Figure 10)",
        "57",
        str(_figure(10).cohorts[0].last_catch_year),
        "Her first spawners are not printed. The catch equation of her text gives "
        f"{_figure(10, catch_equation='baranov').cohorts[0].last_catch_year}.",
    )
    yield compared("Last year of May and August catch (Figure 17)", "within 15", _last_catches(17))
    share = _figure(20).may_share
    assert share is not None
    yield compared(
        "May catch over August catch (Figure 20)",
        "three orders of magnitude",
        f"{share / (1 - share):,.0f}",
    )
