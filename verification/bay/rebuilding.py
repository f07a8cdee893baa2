"""The measures that give North Carolina's stock an even chance of rebuilding in ten years.

Its record is not ours to distribute, so this gives nothing where ../shared/data/stocks is missing.
"""

from collections.abc import Iterator, Mapping
from statistics import fmean
from typing import Any

import bluecrab
from bluecrab.export.figures import day
from verification.bay.record import requests

_FEMALES = {"sex": "female"}
_BAN = _FEMALES | {"sponge_ban_from": "04-01", "sponge_ban_to": "09-30"}
_CLOSING = {"vary": "close_early_days", "low": 0, "high": 240}
_BUSHELS = {"vary": "bushel_limit_multiplier", "low": 0.05, "high": 1}
_MEASURES: dict[str, tuple[list[dict[str, str]], dict[str, Any]]] = {
    "bushel limit": ([_FEMALES], _BUSHELS),
    "closure": ([_FEMALES], _CLOSING),
    "sponge ban": ([_BAN], {"vary": "sponge_ban_to", "low": "04-01", "high": "09-30"}),
    "sponge ban and closure": ([_BAN, _FEMALES], _CLOSING),
}


# Each aim is the mean of the mature females in some years, under one operating model.
_AIMS = {
    "the record's mean": (range(1982, 2026), {"name": "base"}),
    "the same, at recent mortality": (
        range(1982, 2026),
        {"name": "recent mortality", "mortality_multiplier": 1.18},
    ),
    "the mean of the 1990s": (range(1990, 2000), {"name": "base"}),
}


def plans(fit: Mapping[str, Any], years: range, model: Mapping[str, object]) -> Iterator[str]:
    females = [row for row in fit["estimates"] if row["quantity"] == "mature_females_millions"]
    millions = round(fmean(row["estimate"] for row in females if row["year"] in years))
    aim = {"by_year": females[-1]["year"] + 10, "adult_females_millions": millions}
    procedures = [
        {"name": name, "kind": "fixed-rules", "changes": changes, "tune": tune | {"rebuild": aim}}
        for name, (changes, tune) in _MEASURES.items()
    ]
    request = {"fit": fit, "procedures": procedures, "years": 10, "replicates": 400, "seed": 1}
    result = bluecrab.run("management", request | {"operating_models": [model]}, workers=-1)
    yield result["answer"]
    yield "\n| measure | value | verdict | chance | catch, first season | catch, ten years |"
    yield "|---" * 6 + "|"
    for plan, row in zip(result["rebuilding_plans"], result["rebuilding"], strict=True):
        value = day(plan["day"]) if plan["day"] else f"{plan['value']:.0%}"
        yield (
            f"| {plan['procedure']} | {value} | {plan['verdict']} | "
            f"{row['probability_rebuilt']:.0%} ({row['low']:.0%} to {row['high']:.0%}) | "
            f"{row['first_catch_change_percent']:+.0f}% | {row['catch_change_percent']:+.0f}% |"
        )


def report() -> Iterator[str]:
    if request := requests().get("North Carolina"):
        fit = bluecrab.run("bay-fit", request | {"seed": 1}, workers=-1)
        for name, (years, model) in _AIMS.items():
            yield f"\nNorth Carolina, to {name}"
            yield from plans(fit, years, model)
