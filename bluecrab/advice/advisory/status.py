"""The state of the stock, and what is expected if the rules stay as they are."""

from collections.abc import Iterator

from bluecrab.advice.words.status import female_points, females_of, was_judged
from bluecrab.export.charts import Row, Stored, level, where
from bluecrab.export.figures import NOT_KNOWN, as_given, chance, interval, percent, rounded
from bluecrab.export.report.tables import Heading, Table

_WINTERS = 5
_COUNTS = {
    "adult_females_millions": "Adult females",
    "adult_males_millions": "Adult males",
    "juveniles_millions": "Juveniles",
}


def in_words(result: Stored) -> list[str]:
    """Its paragraphs."""
    return [" ".join(part(result)) for part in (_now, _ahead)]


def recent_winters(result: Stored) -> Table:
    rows = result["survey"][-_WINTERS:]
    counts = {name: title for name, title in _COUNTS.items() if _known(rows, name)}
    return Table(
        "The latest winter surveys",
        "",
        [Heading("Count", "millions", False), *(Heading(str(row["year"])) for row in rows)],
        [
            [title, *(NOT_KNOWN if row[name] is None else _count(row[name]) for row in rows)]
            for name, title in counts.items()
        ],
    )


def scorecard(result: Stored) -> Table:
    rows = where(result["scorecard"], quantity="adult_females_millions")
    forecasts = [f"{rounded(x['forecast'])}\n{interval(x['low'], x['high'])}" for x in rows]
    return Table(
        "Past forecasts of adult females",
        "Each was made a winter earlier, though the model's lasting values saw the whole record.",
        [Heading("Winter", "millions", False), *(Heading(str(row["year"])) for row in rows)],
        [["Forecast", *forecasts], ["Counted", *(_count(x["observed"]) for x in rows)]]
        * bool(rows),
    )


def _count(millions: float) -> str:
    return as_given(float(f"{millions:.4g}"))


def _known(rows: list[Row], column: str) -> list[Row]:
    return [row for row in rows if row[column] is not None]


def _now(result: Stored) -> Iterator[str]:
    for last in _known(result["survey"], "adult_females_millions")[-1:]:
        count = last["adult_females_millions"]
        yield f"The survey of {last['year']} counted {_count(count)} million adult females."
        yield _verdict(result, count)
    for last in result["estimates"][-1:]:
        yield f"On 1 January {last['year']}, there were an estimated {_females(result, last)}."
        yield _verdict(result, last["adult_females_millions"])
    for last in _known(result["survey"], "female_exploitation")[-1:]:
        taken, most = last["female_exploitation"], result["threshold_exploitation"]
        yield (
            f"In {last['year']}, the last season on record, the fishery took {percent(taken)} of "
            "females."
        )
        aim = result["target_exploitation"]
        if most is not None:
            target = "" if aim is None else f" and the target {percent(aim)}"
            yield (
                f"That was {'' if taken > most else 'not '}overfishing: the threshold is "
                f"{percent(most)}{target}."
            )
        elif aim is not None:
            yield f"The target is {percent(aim)}."


def _verdict(result: Stored, count: float) -> str:
    if not was_judged(result):
        return "That is not on the scale of the reference points, so no status is given."
    points = female_points(result)
    named = {name: f"the {name} of {as_given(x)} million" for name, x in points.items()}
    if not points:
        return "The stock has no threshold or target for them, so no status is given."
    if count < points.get("threshold", 0):
        return f"The stock is depleted: it is below {', and '.join(named.values())}."
    is_short = count < points.get("target", 0)
    if "threshold" not in points:
        return f"The stock {'is below' if is_short else 'meets'} {named['target']}."
    target = (
        f", {'but is below' if is_short else 'and meets'} {named['target']}"
        if "target" in named
        else ""
    )
    return f"The stock is not depleted: it clears {named['threshold']}{target}."


def _millions(row: Row, column: str, noun: str, scale: float = 1) -> str:
    ends = interval(row["low"] / scale, row["high"] / scale)
    return f"{rounded(row[column] / scale)} million {noun}" + (ends and f" ({ends})")


def _females(result: Stored, row: Row) -> str:
    return _millions(row, "adult_females_millions", females_of(result))


def _ahead(result: Stored) -> Iterator[str]:
    forecast, catch = result["outlook"][0], result["catch_by_option"][0]
    taken = forecast["female_exploitation"] if result["survey"] else None
    yield (
        f"Under the baseline, which is the rules with no change, the season of {result['year']} "
        f"is expected to land {_millions(catch, 'catch_lb', 'pounds', 1e6)}"
        + (f" and to take {percent(taken)} of females." if taken else ".")
    )
    later = result["year"] + 1
    if result["survey"]:
        yield f"The survey of {later} would then count {_females(result, forecast)}."
    else:
        yield f"On 1 January {later} there would then be {_females(result, forecast)}."
    for point, side in (("threshold", "below"), ("target", "above")):
        if point in female_points(result):
            yield (
                f"The chance of being {side} the {point} is "
                f"{chance(forecast[f'probability_{side}_{point}'])}."
            )
    if (at_target := result["probability_below_threshold_at_target"]) is not None:
        yield (
            f"At the target exploitation of {percent(result['target_exploitation'])}, "
            f"the chance of being below the threshold would be {chance(at_target)}."
        )
    for check in where(result["forecasts"], model="assessment"):
        yield (
            f"As a check, a simpler model of the survey alone forecasts {_females(result, check)}."
        )
    yield f"The ranges in brackets are {level(result)} intervals."
