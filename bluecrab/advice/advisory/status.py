"""The state of the stock, and what is expected if the rules stay as they are."""

from collections.abc import Iterator

from bluecrab.advice.words.status import was_judged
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
        "The latest winter dredge surveys",
        "",
        [Heading("Count", "millions", False), *(Heading(str(row["year"])) for row in rows)],
        [
            [title, *(NOT_KNOWN if row[name] is None else _count(row[name]) for row in rows)]
            for name, title in counts.items()
        ],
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
    for last in _known(result["survey"], "female_exploitation")[-1:]:
        taken, most = last["female_exploitation"], result["threshold_exploitation"]
        yield (
            f"In {last['year']}, the last season on record, the fishery took {percent(taken)} of "
            f"females. That was {'' if taken > most else 'not '}overfishing: the threshold is "
            f"{percent(most)} and the target {percent(result['target_exploitation'])}."
        )


def _verdict(result: Stored, count: float) -> str:
    if not was_judged(result):
        return "That is not on the scale of the reference points, so no status is given."
    least, aim = result["threshold_females_millions"], result["target_females_millions"]
    threshold, target = (
        f"threshold of {as_given(least)} million",
        f"target of {as_given(aim)} million",
    )
    if count < least:
        return f"The stock is depleted: it is below the {threshold}, and the {target}."
    against_target = "but is below" if count < aim else "and meets"
    return f"The stock is not depleted: it clears the {threshold}, {against_target} the {target}."


def _millions(row: Row, column: str, noun: str, scale: float = 1) -> str:
    ends = interval(row["low"] / scale, row["high"] / scale)
    return f"{rounded(row[column] / scale)} million {noun}" + (ends and f" ({ends})")


def _females(row: Row) -> str:
    return _millions(row, "adult_females_millions", "adult females")


def _ahead(result: Stored) -> Iterator[str]:
    forecast, catch = result["outlook"][0], result["catch_by_option"][0]
    taken = forecast["female_exploitation"]
    yield (
        f"Under the baseline, which is the rules with no change, the season of {result['year']} "
        f"is expected to land {_millions(catch, 'catch_lb', 'pounds', 1e6)}"
        + (f" and to take {percent(taken)} of females." if taken else ".")
    )
    yield (f"The survey of {result['year'] + 1} would then count {_females(forecast)}.")
    if was_judged(result):
        yield (
            f"The chance that it is below the threshold is "
            f"{chance(forecast['probability_below_threshold'])}, and that it is above the target "
            f"{chance(forecast['probability_above_target'])}."
        )
    for check in where(result["forecasts"], model="assessment"):
        yield (f"As a check, a simpler model of the survey alone forecasts {_females(check)}.")
    yield f"The ranges in brackets are {level(result)} intervals."
