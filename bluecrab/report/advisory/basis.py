"""What the advice rests on: its assumptions, and the data that it was given."""

import calendar
import re
from collections import defaultdict

from api_schemas.outlook import OutlookRequest
from bluecrab.charts import Row, Stored, settings
from bluecrab.common.plain_names import SAYINGS, capital
from bluecrab.models.outlook import SEASON_OUTLOOK
from bluecrab.report.figures import as_given, day, joined, percent
from bluecrab.report.regulations import calendar_in_words, crabs, unedited_preset
from bluecrab.report.request_words import Entry, changed_settings, file_name, own_fleets

# An assumption ends with the fields that would replace it, which are of use only to the analyst.
_FIELD = rf"(?:{'|'.join([*OutlookRequest.model_fields, 'effort_displaced'])})(?:\.\w+)?"
_FIELDS = re.compile(rf" \({_FIELD}(?:, {_FIELD})*\)(?=\.)")
_DAYS = re.compile(
    r"\b(from|to|on|until) ((?:0[1-9]|1[0-2])-(?:0[1-9]|[12]\d|3[01]))(?=[ ,:;]|\.?$|\. )"
)
_QUOTED = re.compile(r'(“[^”]*”|"[^"]*")')
_SAID_ELSEWHERE = {"options", "baseline", "survey", "year", "fit", "landings", "trips"}
_SAID_ELSEWHERE |= {"female_exploitation", "reference_points", "include_savings", "interval_level"}


def assumptions(result: Stored) -> list[str]:
    """The result's own, without the names of the request's fields."""
    return [_for_a_board(_FIELDS.sub("", text)) for text in result["assumptions"]]


def warnings(result: Stored) -> list[str]:
    return [_for_a_board(text) for text in result["warnings"]]


def _for_a_board(text: str) -> str:
    """With days and fields in words. What is in quotation marks is the user's own, and is kept."""

    def reworded(part: str) -> str:
        for phrase, plainer in SAYINGS.items():
            part = part.replace(phrase, plainer)
        return _DAYS.sub(lambda found: f"{found[1]} {day(found[2])}", part)

    parts = enumerate(_QUOTED.split(text))
    return "".join(part if at % 2 else reworded(part) for at, part in parts)


def data(result: Stored) -> list[Entry]:
    request = settings(result)
    entries = [Entry("Survey", _survey(result)), _rules(request["baseline"]), _landings(result)]
    if (asked := result["female_exploitation_asked"]) is not None:
        entries.append(
            Entry("Fishing", f"The baseline was set to take {percent(asked)} of females.")
        )
    if dataset := request.get("trips", {}).get("dataset"):
        entries.append(Entry("Trips", f"The file {file_name(result, dataset)}."))
    if "fit" in request:
        entries.append(Entry("Fit", _fit(result, request["fit"])))
    return entries


def other_settings(result: Stored) -> list[Entry]:
    return changed_settings(SEASON_OUTLOOK, result, but=_SAID_ELSEWHERE)


def _survey(result: Stored) -> str:
    given, years = settings(result)["survey"], [row["year"] for row in result["survey"]]
    sources = [f"the file {file_name(result, given['dataset'])}"] if given["dataset"] else []
    if typed := [str(row["year"]) for row in given["rows"] or []]:
        sources.append(f"counts entered for {joined(typed) if sources else 'this run'}")
    counted = {row["year"] for row in result["survey"] if row["adult_females_millions"] is not None}
    gaps = [str(year) for year in range(years[0], years[-1] + 1) if year not in counted]
    return (
        f"{capital(joined(sources) or 'the published figures')}. The winters used are {years[0]} "
        f"to {years[-1]}"
        + (f", with no count of adult females in {joined(gaps)}." if gaps else ".")
    )


def _rules(baseline: Row) -> Entry:
    preset = unedited_preset(baseline)
    source = preset and f"Source: {baseline.get('source') or preset.source}"
    more = source or "The calendar above gives them in full."
    fleets = [_fleet(each) for each in own_fleets(baseline) or []]
    return Entry(
        "Rules", f"{calendar_in_words(baseline)}. {more}", [each for each in fleets if each.text]
    )


def _fleet(fleet: Row) -> Entry:
    facts = [f"fishes in {fleet['place']}"] if fleet.get("place") else []
    if fleet.get("catch_share") is not None:
        facts.append(f"takes {percent(fleet['catch_share'])} of the females caught")
    if efforts := fleet.get("effort_by_month"):
        facts.append(f"has monthly efforts, from January, of {', '.join(map(as_given, efforts))}")
    return Entry(fleet["name"], joined(facts))


def _landings(result: Stored) -> Entry:
    given = settings(result)["landings"]
    if isinstance(given, dict) and given["dataset"]:
        return Entry("Landings", f"The file {file_name(result, given['dataset'])}.")
    months = defaultdict(list)
    for row in sorted(given if isinstance(given, list) else [], key=lambda row: row["month"] or 0):
        if row["catch_lb"] is not None:
            when = calendar.month_name[row["month"]] if row["month"] else "the whole season"
            months[f"{row['fleet']}, {crabs(row['sex'])}"].append(
                f"{row['catch_lb']:,.0f} lb in {when}"
            )
    parts = [Entry(whose, joined(each)) for whose, each in months.items()]
    said = "Entered for this run." if parts else "None were given for this season."
    return Entry("Landings", said, parts)


def _fit(result: Stored, fit: Row) -> str:
    if fit["job"]:
        return f"The model was fitted for this advice, in job {fit['job']}."
    if fit["dataset"]:
        return f"The file {file_name(result, fit['dataset'])}."
    return "The model's stored fit to the published survey and landings."
