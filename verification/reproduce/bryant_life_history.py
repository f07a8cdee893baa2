"""Bryant 1991, chapter 5."""

from collections.abc import Iterator
from functools import partial

from api_schemas.studies.life_history import LifeHistoryResult, Optimum
from bluecrab.execution import run
from bluecrab.studies.life_history import LIFE_HISTORY
from verification.reproduce import Comparison

compared = partial(Comparison, "Bryant 1991")


def _search(species: str, **request: object) -> tuple[LifeHistoryResult, Optimum]:
    result = run(LIFE_HISTORY, {"species": species, **request})
    assert isinstance(result, LifeHistoryResult)
    assert result.optimum is not None
    return result, result.optimum


def _tactic(optimum: Optimum) -> str:
    return f"{optimum.first_mature_instar}, {optimum.penultimate_instar}"


def _widths(result: LifeHistoryResult, *instars: int) -> str:
    return ", ".join(f"{result.instars[instar - 1].size_mm:.1f}" for instar in instars)


def compare() -> Iterator[Comparison]:
    result, optimum = _search("carcinus-maenas")
    yield compared("*Carcinus*: best p and n", "12, 25", _tactic(optimum))
    yield compared(
        "*Carcinus*: mm in instars 12, 20 and 25", "81.0, 199, 248", _widths(result, 12, 20, 25)
    )
    yield compared(
        "*Carcinus*: n from which eggs are within 5%",
        "20",
        str(optimum.penultimate_within_5_percent),
    )
    for batches in (2, 3):
        yield compared(
            f"*Carcinus*: best p and n with {batches} batches",
            "p a little higher, n unrealistically long",
            _tactic(_search("carcinus-maenas", batches=batches)[1]),
        )

    result, optimum = _search("cancer-pagurus")
    yield compared(
        "*Cancer*: best p and n",
        "19, 36",
        _tactic(optimum),
        "Eggs only rise with n, so in both programs it is rounding that stops at about 36.",
    )
    yield compared(
        "*Cancer*: n from which eggs are within 1%", "24", str(optimum.penultimate_within_1_percent)
    )
    yield compared(
        "*Cancer*: mm in instars 19 and 24",
        "99.1, 233",
        _widths(result, 19, 24),
        "The first width is not printed, and ours is chosen to give 99.1. His growth equation "
        "does not lead from there to 233.",
    )

    result, _ = _search("hyas-coarctatus")
    yield compared("*Hyas*: mm at maturity in instar 16", "185", _widths(result, 16))
    days = [round(row.settlement_day) for row in result.settlement]
    yield compared("*Hyas*: days of settlement", "143, 164, 185", ", ".join(map(str, days)))
    unlisted = "Not traced: his program for this species is not printed."
    for species, molt, survival_days, published, reason in (
        ("hyas-coarctatus", 0.8, 500, "1,980", ""),
        ("hyas-coarctatus", 0.75, 400, "342", ""),
        ("inachus-dorsettensis", 0.8, 500, "2,480 at p = 20", unlisted),
        ("inachus-dorsettensis", 0.75, 400, "95", ""),
    ):
        _, optimum = _search(species, molt_survival=molt, intermolt_survival_days=survival_days)
        yield compared(
            f"*{species.partition('-')[0].title()}*: most eggs, ω {molt}, ν {survival_days}",
            published,
            f"{optimum.lifetime_eggs:,.1f} at p = {optimum.first_mature_instar}",
            reason,
        )
