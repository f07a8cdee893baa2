"""The fit to each real record: how closely it follows it, its values, and its forecasts.

The records of North Carolina and Florida are not ours to distribute. They are read from
../shared/data/stocks, and are left out where that is missing.
"""

import json
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

import bluecrab

_FOLDER = Path(__file__).resolve().parents[3] / "shared" / "data" / "stocks"
_SEEDS = (1, 2, 3)
_TRAPS = {"fleet": "traps", "shell": "hard", "opens": "01-01", "closes": "12-31"}
_FLORIDA = {
    "name": "Florida's Gulf",
    # The means at Apalachicola of the National Estuarine Research Reserve.
    "temperature": {
        "monthly_c": [15.6, 16.3, 18.5, 22.3, 26.2, 28.5, 29, 29.2, 27.9, 23.9, 17.6, 16.2]
    },
    "recruitment_months": [8, 9, 10, 11],
    "spawning": {"opens": "03-01", "closes": "10-31"},
    "baseline": {
        "rules": [_TRAPS | {"sex": sex, "min_width_mm": 127} for sex in ("male", "female")]
    },
}


def requests() -> dict[str, dict[str, Any]]:
    """Of `bay-fit`, by stock."""
    if not _FOLDER.is_dir():
        return {"Chesapeake": {}}
    carolina = json.loads((_FOLDER / "north_carolina.json").read_text(encoding="utf-8"))
    florida = {"stock": _FLORIDA, "observations": _FOLDER / "florida_gulf_1986_2011.csv"}
    return {
        "Chesapeake": {},
        "North Carolina": {
            "stock": carolina,
            "observations": _FOLDER / "north_carolina_1982_2024.csv",
        },
        "Florida": florida,
        "Florida, told its total mortality": florida | {"facts": {"total_mortality": 3.1}},
    }


def report() -> Iterator[str]:
    for name, request in requests().items():
        fit, *others = (bluecrab.run("bay-fit", request | {"seed": x}, workers=-1) for x in _SEEDS)
        yield f"\n## {name}\n\n{fit['answer']}\n"
        apart = max(
            abs(ours["estimate"] - theirs["estimate"]) / (ours["high"] - ours["low"]) * 3.29
            for other in others
            for ours, theirs in zip(fit["estimates"], other["estimates"], strict=True)
        )
        starts = max(x["chains_disagreement"] or 1 for y in (fit, *others) for x in y["parameters"])
        settled = sum(each["is_settled"] for each in (fit, *others))
        yield (
            f"{settled} of {len(_SEEDS)} seeds settled. Their estimates differ by at most "
            f"{apart:.2f} sd, and their starts' values by {starts - 1:.2f} sd.\n"
        )
        yield from _misfits(fit)
        yield "\n| value | prior's median | best | 90% interval |\n|---|---|---|---|"
        for x in fit["parameters"]:
            ends = f"{x['low']:.3g}-{x['high']:.3g}"
            yield f"| {x['parameter']} | {x['prior_median']} | {x['estimate']:.3g} | {ends} |"
        yield "\n| forecast | years | log error | of last year's | held |\n|---|---|---|---|---|"
        for x in fit["skill_scores"]:
            yield (
                f"| {x['source']} | {x['first_year']}-{x['last_year']} | {x['log_error']:.3f} | "
                f"{x['last_value_log_error']:.3f} | {x['covered']} of {x['forecasts']} |"
            )


def _misfits(fit: dict[str, Any]) -> Iterator[str]:
    errors, misplaced = defaultdict(list), defaultdict(float)
    for row in fit["residuals"]:
        if row["measure"] != "size_share" and row["observed"]:
            name = f"{row['source']}, {row['measure']}, {row['sex'] or 'both sexes'}"
            errors[name].append(np.log([row["fitted"], row["observed"]]))
    yield "| series | log error | of a flat line | worst |\n|---|---|---|---|"
    for name, pairs in errors.items():
        fitted, observed = np.transpose(pairs)
        off = fitted - observed
        worst = np.abs(np.expm1(off)).max()
        yield f"| {name} | {np.sqrt(np.mean(off**2)):.2f} | {observed.std():.2f} | {worst:.0%} |"
    yield "\n| mean | observed | fitted |\n|---|---|---|"
    for row in fit["fit"]:
        name = f"{row['quantity']}, {row['fleet'] or 'all'}, {row['period']}"
        if row["month"]:
            misplaced[f"pounds in the wrong month: {name}"] += (
                abs(row["fitted"] - row["observed"]) / 2
            )
        else:
            yield f"| {name} | {row['observed']:.3g} | {row['fitted']:.3g} |"
    for row in fit["sizes"]:
        misplaced[f"crabs in the wrong class: {row['source']}"] += 50 * abs(
            row["fitted"] - row["observed"]
        )
    yield from (f"| {name} | | {percent:.1f}% |" for name, percent in misplaced.items())
