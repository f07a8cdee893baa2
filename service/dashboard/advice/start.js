// Where a run of a stock starts from: the survey, its winter, and the fit.

import { h, live } from "../dom.js";
import { box } from "../forms/boxes.js";
import { labelled } from "../forms/controls.js";
import { source } from "../forms/fields.js";
import { numeric } from "../forms/readings.js";
import { latestWinter } from "../forms/survey.js";
import { isBuiltIn } from "./stock.js";

export const STARTING_FIELDS = ["survey", "year", "fit"];

/** `others` stand beside the box for the year. */
export function startingPoint(root, ...others) {
  const [survey, year, fit] = STARTING_FIELDS.map((name) => root.field(name));
  const label = "Winter to start from";
  const control = box(year, label, numeric(), { class: "short" });
  const caution = ([asked, latest]) => {
    control.placeholder = latest ?? "latest";
    const text = `The survey runs to ${latest}, but this run starts from ${asked} and takes no ` +
      "notice of later winters. Leave the winter blank to start from the latest.";
    return asked < latest && Number.isFinite(asked) && h("p.notice", text);
  };
  return [
    h(
      "div",
      { "data-path": survey.path },
      source(survey, isBuiltIn() ? "The published figures" : "The fit’s own record"),
    ),
    h(
      "div.columns",
      labelled(label, control, { hint: "Blank is the survey’s latest winter." }),
      others,
    ),
    live(h("div", { role: "status" }), () => [year.value, latestWinter(survey)], caution),
    source(fit),
    h(
      "p.hint",
      "The fit says how fast the stock’s crabs grow and die, and how hard the fleets fish.",
    ),
  ];
}
