// Winters that are typed under a survey, such as the newest counts before any file has them.

import { isBuiltIn } from "../advice/stock.js";
import { h } from "../dom.js";
import { box } from "./boxes.js";
import { rowsEditor } from "./lists.js";
import { PERCENT } from "./readings.js";

const isCounted = (row) => Number.isFinite(row.juveniles_millions ?? row.adult_females_millions);

/** The last winter that has a count, in the file, the published figures or what is typed. */
export function latestWinter(survey, typed = survey.field("added_rows").value?.filter(isCounted)) {
  const dataset = survey.field("dataset");
  const file = survey.shared.files.get(dataset.path);
  const published = { year: Number(survey.forms[0].description.match(/-(\d{4})\b/)[1]) };
  const own = dataset.value ? file?.lastRows ?? [] : survey.field("rows").value;
  const years = [...own?.filter(isCounted) ?? (isBuiltIn() ? [published] : []), ...typed ?? []].map(
    ({ year }) => year,
  );
  return years.filter(Number.isFinite).sort().pop();
}

/** The year of the season that the request at `root` asks about. */
export function seasonYear(root) {
  return [root.field("year").value, latestWinter(root.field("survey"))].find(Number.isInteger);
}

export function addedWinters(survey) {
  const added = survey.field("added_rows");
  const next = () => (latestWinter(survey, added.value) ?? new Date().getFullYear() - 1) + 1;
  return rowsEditor(added, {
    adder: ["Type a new winter’s counts", () => ({ year: next() })],
    controls: { "female_exploitation": (slot, label) => box(slot, label, PERCENT) },
    headings: { "female_exploitation": ["Female exploitation", h("span.unit", " (%)")] },
  });
}
