// Where a run of a stock starts from: the fit, any newer survey, and the year.

import { card, h, live } from "../dom.js";
import { box } from "../forms/boxes.js";
import { labelled } from "../forms/controls.js";
import { optional, source, sources } from "../forms/fields.js";
import { numeric } from "../forms/readings.js";
import { hasWinterSurvey, record } from "../forms/stock.js";
import { latestWinter } from "../forms/survey.js";

/** A stock with a winter survey has its `observations` among the rarer settings. */
export const startingFields = () => ["survey", "year", "fit", !hasWinterSurvey() && "observations"];

/** `others` stand beside the box for the year. */
export function startingPoint(root, ...others) {
  const start = hasWinterSurvey() ? fromWinter : fromIndices;
  return card("1. The stock and its survey", source(root.field("fit")), start(root, others));
}

function fromWinter(root, others) {
  const [survey, year] = [root.field("survey"), root.field("year")];
  const label = "Winter to start from";
  const control = box(year, label, numeric(), { class: "short" });
  const caution = ([asked, latest]) => {
    control.placeholder = latest ?? "latest";
    const text = `The survey runs to ${latest}, but this run starts from ${asked} and takes no ` +
      "notice of later winters. Leave the winter blank to start from the latest.";
    return asked < latest && Number.isFinite(asked) && h("p.notice", text);
  };
  const usual = record
    ? `The fit’s own survey, ${record.winters[0]} to ${record.winters.at(-1)}`
    : "The published figures";
  return [
    h("div", { "data-path": survey.path }, source(survey, usual)),
    h(
      "div.columns",
      labelled(label, control, { hint: "Blank is the survey’s latest winter." }),
      others,
    ),
    live(h("div", { role: "status" }), () => [year.value, latestWinter(survey)], caution),
  ];
}

function fromIndices(root, others) {
  const [slot, label] = [root.field("observations"), "Season to start from"];
  const control = box(root.field("year"), label, numeric(), { class: "short" });
  const hint =
    `Blank is the first season that the record does not cover: ${record.season}, with no newer rows.`;
  const parts = [...new Set(record.surveys.map(({ source }) => source)), "the catch"];
  return [
    h(
      "p.hint",
      `It starts from the fit’s own record: ${parts.join(", ")}.`,
    ),
    optional("Newer rows of its surveys and catches", slot, () => sources(slot)),
    h("div.columns", labelled(label, control, { hint }), others),
  ];
}
