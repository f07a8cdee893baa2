// A result, with the answer first.

import { bullets, card, fill, fold, h, select } from "../dom.js";
import { labelled } from "../forms/controls.js";
import { count, titleOf } from "../words.js";
import { calendar } from "./calendar.js";
import { fileLink } from "./files.js";
import { readable, table } from "./table.js";

export function resultView(job, model, result, [firstChart, ...otherCharts]) {
  const tables = model.tables.filter(({ name }) => result[name]?.length);
  const [firstTable, ...otherHeadlines] = model.headline_tables
    .flatMap((name) => tables.filter((each) => each.name === name))
    .map((each) => card(titleOf(each.name), tableView(job, each, result[each.name])));
  const folded = tables.filter(({ name }) => !model.headline_tables.includes(name)).map((each) => {
    const size = h("span.unit", ` ${count(result[each.name].length, "row")}`);
    return fold([titleOf(each.name), size], () => tableView(job, each, result[each.name]));
  });
  return [
    h("section.card.answer", h("h2", "The answer"), h("p", result.answer)),
    result.warnings.length > 0 &&
    h("section.notice", h("h2", "Warnings"), bullets(result.warnings)),
    firstChart,
    firstTable,
    otherCharts,
    model.name === "season-outlook" && optionCalendars(result.calendar),
    otherHeadlines,
    card("More figures", folded, fold("Single values", () => singleValues(model, result))),
    result.assumptions.length > 0 && card("What this assumes", bullets(result.assumptions)),
  ];
}

function tableView(job, { name, description, columns }, rows) {
  const path = `v1/jobs/${job.id}/tables/${name}.csv`;
  const link = fileLink("Download CSV", path, `${job.model}-${name}-${job.id.slice(0, 8)}.csv`);
  return [h("p.caption.hint", h("span", description), link), table(titleOf(name), columns, rows)];
}

function singleValues(model, result) {
  const entry = ([name, { description, "x-unit": unit }]) => {
    const value = result[name];
    if (name === "answer" || typeof value === "object") return null;
    const shown = typeof value === "number" ? readable(value) : String(value);
    return [
      h("dt", titleOf(name, unit)),
      h("dd", shown, " ", unit, " ", h("span.hint", description)),
    ];
  };
  const { seed, engine_version: version } = result.provenance;
  return h(
    "dl",
    Object.entries(model.result_schema.properties).map(entry),
    [h("dt", "Seed"), h("dd", seed), h("dt", "Engine version"), h("dd", version)],
  );
}

function optionCalendars(spells) {
  const [baseline, ...options] = Map.groupBy(spells, (spell) => spell.option);
  if (!baseline) return null;
  const drawing = h("div");
  const draw = (rules) => fill(drawing, calendar(rules, rules === baseline[1] ? [] : baseline[1]));
  const choices = [...options, baseline].map(([name, rules]) => [rules, name]);
  const hint = "An outline marks days that are open under the baseline, and closed here.";
  const chooser = labelled("Option", select(choices, choices[0][0], draw), { hint });
  return card("The rules under each option", chooser, draw(choices[0][0]));
}
