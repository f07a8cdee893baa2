// A result, with the answer first.

import { solutionInWords } from "../advice/solve.js";
import { bullets, card, fill, fold, h, select } from "../dom.js";
import { labelled } from "../forms/controls.js";
import { formsOf, isSet } from "../forms/slot.js";
import { described, plain, titleOf } from "../names.js";
import { count, dayOfYear } from "../words.js";
import { calendar } from "./calendar.js";
import { fileLink } from "./files.js";
import { formatsOf, table } from "./table.js";

export function resultView(job, model, result, [firstChart, ...otherCharts]) {
  const tables = model.tables.filter(({ name }) => result[name]?.length);
  const [firstTable, ...otherHeadlines] = model.headline_tables
    .flatMap((name) => tables.filter((each) => each.name === name))
    .map((each) => card(titleOf(each.name), tableView(job, each, result[each.name])));
  const folded = tables.filter(({ name }) => !model.headline_tables.includes(name)).map((each) => {
    const size = h("span.unit", ` ${count(result[each.name].length, "row")}`);
    return fold([titleOf(each.name), size], () => tableView(job, each, result[each.name]));
  });
  const inWords = wordingOf(model, result);
  const sentences = (texts) => bullets(texts.map(inWords));
  const workbook = fileLink(
    "Download every table, as one Excel workbook",
    `v1/jobs/${job.id}/tables.xlsx`,
    `${job.model}-${job.id.slice(0, 8)}.xlsx`,
  );
  return [
    h("section.card.answer", h("h2", "The answer"), h("p", inWords(result.answer))),
    filesUsed(result.provenance),
    result.warnings.length > 0 &&
    h("section.notice", h("h2", "Warnings"), sentences(result.warnings)),
    valuesFound(result.solutions),
    firstChart,
    firstTable,
    otherCharts,
    model.name === "season-outlook" && optionCalendars(result.calendar),
    otherHeadlines,
    card(
      "More figures",
      h("p", workbook),
      folded,
      fold("Single values", () => singleValues(model, result)),
    ),
    result.assumptions.length > 0 && card("What this assumes", sentences(result.assumptions)),
  ];
}

/** Puts a result's sentences in words. It tells the API's names from a user's, such as a file's. */
export function wordingOf({ request_schema: request, result_schema: schema }, result) {
  const fields = [request, schema].flatMap((root) =>
    [root, ...Object.values(root.$defs ?? {})].flatMap(({ properties = {} }) =>
      Object.entries(properties).map((
        [name, field],
      ) => [name, formsOf(field, root.$defs).map((form) => form.enum)])
    )
  );
  const fitted = [result.parameters, result.priors].flat().map((row) => row?.parameter);
  const names = new Set([fields, fitted].flat(Infinity));
  return (text) => plain(text, (path) => path.match(/[a-z]\w*/g).every((step) => names.has(step)));
}

function filesUsed({ files, datasets }) {
  const named = ({ kind, name }) => `${name ?? "a file with no name"} (${kind})`;
  const used = files?.length
    ? files.map(named).join("; ")
    : count(datasets.length, "uploaded file");
  return datasets.length > 0 && h("p.files", h("strong", "Data used: "), used);
}

function valuesFound(solutions = []) {
  const found = (row) => [
    solutionInWords(row),
    row.day && row.field.endsWith("_days") && `: ${dayOfYear(row.day)}`,
    !row.is_reached && ", which misses the aim",
  ];
  const option = ([name, rows]) => [h("p", h("strong", name)), bullets(rows.map(found))];
  const options = [...Map.groupBy(solutions, (row) => row.option)];
  return options.length > 0 && card("The values that were found", options.map(option));
}

function tableView(job, { name, description, columns }, rows) {
  const path = `v1/jobs/${job.id}/tables/${name}.csv`;
  const link = fileLink("Download CSV", path, `${job.model}-${name}-${job.id.slice(0, 8)}.csv`);
  // The draws of a fit have a further column for each value of their stock.
  const further = Object.keys(rows[0]).filter((key) => !columns.some((each) => each.name === key));
  // An empty column is of something that this stock or run lacks, such as prices or a threshold.
  const all = [...columns, ...further.map((key) => ({ name: key, type: "number" }))]
    .filter((column) => rows.some((row) => isSet(row[column.name])));
  return [
    h("p.caption.hint", h("span", described(description)), link),
    table(titleOf(name), all, rows),
  ];
}

/** The values of a result that are in no table, as the columns of a table of one row. */
export function singleColumns({ result_schema: schema }) {
  return Object.entries(schema.properties).flatMap(([name, field]) => {
    const [{ type }] = formsOf(field, schema.$defs);
    const isSingle = name !== "answer" && type !== "array" && type !== "object";
    const unit = name === "interval_level" ? "fraction" : field["x-unit"];
    return isSingle ? { name, type, unit, description: field.description } : [];
  });
}

function singleValues(model, result) {
  const columns = singleColumns(model).filter(({ name }) => isSet(result[name]));
  const formats = formatsOf(columns, [result]);
  const entry = ({ name, unit, description }, index) => [
    h("dt", titleOf(name, unit)),
    h(
      "dd",
      formats[index](result[name], result),
      " ",
      unit !== "fraction" && unit,
      " ",
      h("span.hint", described(description)),
    ),
  ];
  const { seed, engine_version: version } = result.provenance;
  return h(
    "dl",
    columns.map(entry),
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
