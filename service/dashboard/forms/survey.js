// Winters that are typed under a survey, such as the newest counts before any file has them.

import { h, live } from "../dom.js";
import { box } from "./boxes.js";
import { rowsEditor } from "./lists.js";
import { PERCENT } from "./readings.js";
import { confirmation } from "./spans.js";
import { record } from "./stock.js";

const isCounted = (row) => Number.isFinite(row.juveniles_millions ?? row.adult_females_millions);

/** The last winter that has a count: in the file or the fit's own survey, or in what is typed. */
export function latestWinter(survey, typed = survey.field("added_rows").value?.filter(isCounted)) {
  const dataset = survey.field("dataset");
  const file = survey.shared.files.get(dataset.path);
  const usual = record?.winters ?? [Number(survey.forms[0].description.match(/-(\d{4})\b/)[1])];
  const own = dataset.value ? file?.lastRows ?? [] : survey.field("rows").value;
  const yearsOf = (rows) => rows?.map(({ year }) => year);
  const years = [...yearsOf(own?.filter(isCounted)) ?? usual, ...yearsOf(typed) ?? []];
  return years.filter(Number.isFinite).sort().pop();
}

/** The year of the season that the request at `root` asks about. */
export function seasonYear(root) {
  const usual = [latestWinter(root.field("survey")), record?.season];
  return [root.field("year").value, ...usual].find(Number.isInteger);
}

export function addedWinters(survey) {
  const added = survey.field("added_rows");
  const next = () => (latestWinter(survey, added.value) ?? new Date().getFullYear() - 1) + 1;
  const rows = rowsEditor(added, {
    adder: ["Type a new winter’s counts", () => ({ year: next() })],
    controls: { "female_exploitation": (slot, label) => box(slot, label, PERCENT) },
    headings: { "female_exploitation": ["Female exploitation", h("span.unit", " (%)")] },
  });
  const ask = (question) =>
    confirmation(added, question, "Answer this question, or mend the year.");
  return [rows, live(h("div.question"), () => doubts(survey), (all) => all.map(ask))];
}

/** A typed year may be a slip if it leaves a gap after the survey, or lies well inside it. */
function doubts(survey) {
  const last = latestWinter(survey, []);
  const typed = (survey.field("added_rows").value ?? []).map(({ year }) => year);
  return typed.filter(Number.isInteger).flatMap((year) => {
    if (year < last - 1) return `The survey runs to ${last}, so ${year} is no new winter.`;
    if (!(year > last + 1) || typed.includes(year - 1)) return [];
    return `The survey runs to ${last}, so ${year} leaves a gap after it.`;
  });
}
