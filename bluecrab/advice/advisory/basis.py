"""What the advice rests on: the data and the settings that it was given."""

import calendar

from api_schemas.advice.presets import EVERY_PLACE
from api_schemas.advice.releases import RECREATIONAL
from bluecrab.advice.words.regulations import (
    calendar_in_words,
    kept_source,
    own_fleets,
    unedited_preset,
)
from bluecrab.execution.model import AnyModel
from bluecrab.export.charts import Row, Stored, distinct, settings, where
from bluecrab.export.figures import as_given, joined, percent, width
from bluecrab.export.harvest_words import crabs, rule_in_words, sponge_ban
from bluecrab.export.report.request_words import Entry, changed_settings, file_name
from bluecrab.export.report.tables import Heading, Table

_SAID_ELSEWHERE = {"options", "baseline", "survey", "year", "fit", "landings", "trips"}
_SAID_ELSEWHERE |= {"female_exploitation", "reference_points", "include_savings", "interval_level"}


def data(result: Stored) -> list[Entry]:
    request = settings(result)
    entries = [Entry("Survey", _survey(result))] if result["survey"] else []
    entries += [_rules(request["baseline"]), _landings(result)]
    if (asked := result["female_exploitation_asked"]) is not None:
        entries.append(
            Entry("Fishing", f"The baseline was set to take {percent(asked)} of females.")
        )
    if request["trips"] and (dataset := request["trips"]["dataset"]):
        entries.append(Entry("Trips", _file(result, dataset)))
    if request["fit"]:
        entries.append(Entry("Fit", _fit(result, request["fit"])))
    return entries


def other_settings(model: AnyModel, result: Stored) -> list[Entry]:
    return changed_settings(model, result, but=_SAID_ELSEWHERE)


def _survey(result: Stored) -> str:
    given, years = settings(result)["survey"], [row["year"] for row in result["survey"]]
    if given["dataset"]:
        source = f"The file {file_name(result, given['dataset'])}"
    else:
        source = "Counts entered for this run" if given["rows"] else _own_record(result)
    if typed := [str(row["year"]) for row in given["added_rows"]]:
        source += f", with figures typed in for {joined(typed)}"
    counted = {row["year"] for row in result["survey"] if row["adult_females_millions"] is not None}
    gaps = [str(year) for year in range(years[0], years[-1] + 1) if year not in counted]
    return f"{source}. The winters used are {years[0]} to {years[-1]}" + (
        f", with no count of adult females in {joined(gaps)}." if gaps else "."
    )


def _own_record(result: Stored) -> str:
    fit = settings(result)["fit"]
    return (
        "The fit's own counts"
        if fit and (fit["job"] or fit["dataset"])
        else "The published figures"
    )


def _rules(baseline: Row) -> Entry:
    preset = unedited_preset(baseline)
    source = preset and f"Source: {baseline['source'] or preset.source}"
    more = source or f"The annex's calendar gives them in full. {kept_source(baseline)}".strip()
    return Entry("Rules", f"{calendar_in_words(baseline)}. {more}")


def rules_not_drawn(result: Stored) -> list[Entry]:
    """What the baseline has that the calendar's bars do not show."""
    baseline = settings(result)["baseline"]
    entries = [_fleet(each) for each in own_fleets(baseline) or []]
    for rule in baseline["rules"] or []:
        if rule["fleet"] == RECREATIONAL:
            entries.append(Entry("Recreational fishers", rule_in_words(rule | {"fleet": None})))
        else:
            entries += [Entry(rule["fleet"], words) for words in sponge_ban(rule)]
    return list({(each.label, each.text): each for each in entries if each.text}.values())


def _fleet(fleet: Row) -> Entry:
    place = "every place" if fleet["place"] == EVERY_PLACE else fleet["place"]
    facts = [f"fishes in {place}"] if place else []
    if fleet["catch_share"] is not None:
        facts.append(f"takes {percent(fleet['catch_share'])} of the females caught")
    if ring := fleet.get("cull_ring_mm"):
        facts.append(f"has cull rings of {width(ring)}")
    if efforts := fleet["effort_by_month"]:
        facts.append(f"has monthly efforts, from January, of {', '.join(map(as_given, efforts))}")
    return Entry(fleet["name"], joined(facts))


def _landings(result: Stored) -> Entry:
    """A line for each fleet, so that a reader can tell which figures these were."""
    given, rows = settings(result)["landings"], _landed(result)
    if isinstance(given, dict) and given["dataset"]:
        said = _file(result, given["dataset"])
    else:
        said = "Entered for this run." if rows else "None were given for this season."
    parts = []
    for fleet in distinct(rows, "fleet"):
        own = where(rows, fleet=fleet)
        totals = (_total(where(own, sex=sex)) for sex in distinct(own, "sex"))
        parts.append(Entry(fleet, "; ".join(totals)))
    return Entry("Landings", said, parts)


def _landed(result: Stored) -> list[Row]:
    """A result of an earlier release has only those that were typed, in its request."""
    given = settings(result)["landings"]
    rows = result["landings"] or (given if isinstance(given, list) else [])
    known = [row for row in rows if row["catch_lb"] is not None]
    return sorted(known, key=lambda row: row["month"] or 0)


def _total(rows: list[Row]) -> str:
    pounds = sum(row["catch_lb"] for row in rows)
    return f"{pounds:,.0f} lb of {crabs(rows[0]['sex'])} in {_months(distinct(rows, 'month'))}"


def _months(months: list[int | None]) -> str:
    """Such as "April to June and August"."""
    known = [month for month in months if month]
    firsts = (calendar.month_name[month] for month in known if month - 1 not in known)
    lasts = (calendar.month_name[month] for month in known if month + 1 not in known)
    spans = (" to ".join(dict.fromkeys(ends)) for ends in zip(firsts, lasts, strict=True))
    return joined(spans) or "the whole season"


def landings_by_month(result: Stored) -> Table:
    rows = _landed(result)
    return Table(
        "The landings that were given",
        "",
        [*(Heading(title, None, False) for title in ("Fleet", "Crabs", "Month")), Heading("lb")],
        [
            [fleet, crabs(row["sex"]), _months([row["month"]]), f"{row['catch_lb']:,.0f}"]
            for fleet in distinct(rows, "fleet")
            for row in where(rows, fleet=fleet)
        ],
    )


def _file(result: Stored, dataset: str) -> str:
    """The dashboard names pasted rows after their kind."""
    name = file_name(result, dataset)
    is_pasted = name in ("“Pasted landings”", "“Pasted trips”")
    return "Pasted from a spreadsheet." if is_pasted else f"The file {name}."


def _fit(result: Stored, fit: Row) -> str:
    if fit["job"]:
        return f"The result {file_name(result, fit['dataset'])}, of job {fit['job']}."
    if fit["dataset"]:
        return _file(result, fit["dataset"])
    return "The model's stored fit to the published survey and landings."
