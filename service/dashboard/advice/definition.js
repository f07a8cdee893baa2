// The steps of a stock's own form: what it is, its rules, and its record.

import { get } from "../api.js";
import { card, fill, h, live, quiet } from "../dom.js";
import { amountBox, box, tickFor } from "../forms/boxes.js";
import { labelled } from "../forms/controls.js";
import { datasetPicker } from "../forms/dataset.js";
import { clearError } from "../forms/errors.js";
import { field, fields, moreSettings, optional, source, sources } from "../forms/fields.js";
import { listEditor } from "../forms/lists.js";
import { listOf, numeric, PERCENT, TEXT } from "../forms/readings.js";
import { spanBoxes } from "../forms/spans.js";
import { builtInStock, SEED } from "../forms/stock.js";
import { monthlyPlot, plotsOf } from "../views/plots.js";
import { MONTHS } from "../words.js";
import { calendarEditor } from "./baseline.js";
import { newRule } from "./fleet.js";
import { RELEASES, releasesEditor } from "./releases.js";

const OF_THE_STOCK = ["name", "temperature", "recruitment_months", "spawning"];
const ON_THE_PAGE = [
  ...OF_THE_STOCK,
  ...["baseline", "earlier_rules", "reference_points", "recreational_share", ...RELEASES],
  ...["stock", "observations", "landings", "survey"],
];

/** Only the rules start filled in, since they are drawn. The rest is the user's to say. */
export function editableStock({ stock, seed = SEED, ...rest }, isOfAJob) {
  const males = newRule("pots");
  const females = { ...males, sex: "female", mature: true, "min_width_mm": null };
  const blank = {
    temperature: {},
    "recruitment_months": [],
    baseline: { rules: [males, females] },
  };
  const isWhole = stock instanceof Object;
  return { ...rest, seed, stock: isWhole ? stock : isOfAJob ? builtInStock() : blank };
}

export function stockSteps(root) {
  const given = root.field("stock");
  const stock = given.as(given.forms.find((form) => form.properties));
  const rest = (slot) => Object.keys(slot.properties).filter((name) => !ON_THE_PAGE.includes(name));
  return [
    card("1. The stock", name(stock.field("name")), seasons(stock)),
    card("2. Its water temperatures", temperatures(stock.field("temperature"))),
    card("3. Its rules", rules(stock)),
    card("4. Its surveys and landings", record(root)),
    card(
      "5. If you know more",
      field(stock.field("reference_points"), "reference_points"),
      moreSettings(stock, rest(stock), "Places, prices and what else is known of the stock"),
      moreSettings(root, rest(root), "The fit’s settings"),
    ),
  ];
}

function name(slot) {
  const label = "Name of the stock";
  const isBuiltIn = () => slot.value === builtInStock().name;
  const note =
    "This is the built-in stock’s name, so its published record is used where you give none.";
  return [
    h("div.columns", labelled(label, box(slot, label, TEXT, { maxlength: 200 }))),
    live(h("div"), isBuiltIn, (isIt) => isIt && h("p.notice", note)),
  ];
}

function seasons(stock) {
  const slot = stock.field("recruitment_months");
  const inOrder = (months) => slot.set(months.sort((a, b) => a - b));
  const ticks = MONTHS.map((name, at) => tickFor(slot, at + 1, name, inOrder));
  const inWinter = "With none, they enter on 1 January, at the widths that a winter survey finds.";
  const ask = (months) => {
    ticks[0].firstChild.setCustomValidity(months?.length === 0 ? "Tick at least one month." : "");
    clearError(ticks[0].firstChild);
    return !months && h("p.hint", inWinter);
  };
  const labels = ["First day of spawning", "Last day of spawning"];
  return [
    h(
      "fieldset.field",
      { "data-path": slot.path },
      h("legend", "The months in which juveniles settle"),
      h("div.ticks", ticks),
      live(h("div"), () => slot.value, ask),
    ),
    h(
      "div.sentence",
      "Females spawn from",
      spanBoxes(stock.field("spawning"), ["opens", "closes"], labels),
    ),
  ];
}

/** Twelve means, or else a daily record. With neither, the service would use the Chesapeake's. */
function temperatures(slot) {
  const [monthly, dataset] = [slot.field("monthly_c"), slot.field("dataset")];
  const label = "Mean of each month, from January (°C)";
  const drawn = (values) => values?.length === 12 && monthlyPlot("Water temperature (°C)", values);
  const means = (hasRecord) =>
    hasRecord ? h("p.hint", "To type twelve monthly means instead, choose “No file”.") : [
      labelled(label, box(monthly, label, listOf(numeric()), { isNeeded: true }), {
        hint: "Type twelve numbers, or paste a row or a column of cells.",
      }),
      live(h("div"), () => monthly.value, drawn),
    ];
  const onChoice = (id) => {
    if (!dataset.value) slot.setAside("means", monthly.value);
    slot.update({
      dataset: id,
      "monthly_c": id ? undefined : slot.aside("means"),
      "daily_c": undefined,
    });
  };
  const picker = () => [datasetPicker(dataset, "No file", onChoice), plotted(slot, "temperature")];
  const others = ["warming_c", "max_gap_days", "fill_from_default"];
  return [
    live(h("div"), () => Boolean(dataset.value || slot.value.daily_c), means),
    optional("Or give a daily record", slot, () => [picker(), fields(slot, others)]),
  ];
}

function rules(stock) {
  const [today, earlier] = [stock.field("baseline"), stock.field("earlier_rules")];
  const period = (slot, index, remove) =>
    h(
      "div.option",
      { role: "group", "aria-label": `Earlier rules ${index + 1}`, "data-path": slot.path },
      h(
        "div.sentence",
        "Until the end of",
        box(slot.field("until_year"), "Last year of these rules", numeric(), { class: "short" }),
        quiet("Remove", remove, `Remove earlier rules ${index + 1}`),
      ),
      calendarEditor(slot),
    );
  const copy = () => ({ rules: (earlier.value.at(-1) ?? today.value).rules });
  return [
    h(
      "p.hint",
      "Today’s rules. Press Edit for a fleet’s seasons, sizes, sponge ban, cull rings and effort. It needs the name that your files give it.",
    ),
    calendarEditor(today),
    listEditor(earlier, period, [["Add the rules of earlier years", copy]]),
    h(
      "div.sentence",
      "Recreational fishers take",
      amountBox(stock.field("recreational_share"), "Recreational catch", PERCENT),
      "as many males as the fleets do",
    ),
    h(
      "p.hint",
      "They follow the fleets’ rules for males, unless you add a fleet called recreational.",
    ),
    releasesEditor(stock),
  ];
}

function record(root) {
  const [observations, landings, survey] = ["observations", "landings", "survey"]
    .map((name) => root.field(name));
  const withPlots = (slot, kind) => () => [source(slot, "No file"), plotted(slot, kind)];
  return [
    h(
      "p.hint",
      "It needs five years or more of catch, and as many of a survey or of effort. One file may " +
        "hold them all, with their sizes.",
    ),
    sources(observations),
    plotted(observations, "observations"),
    optional("Landings, in a file of their own", landings, withPlots(landings, "landings")),
    optional("A winter survey that counts the whole stock", survey, withPlots(survey, "survey")),
  ];
}

/** Plots the rows of the source or sources in `slot`. */
function plotted(slot, kind) {
  const rowsOf = async ({ dataset, rows }) =>
    typeof dataset === "string" ? (await get(`v1/datasets/${dataset}`)).rows : rows ?? [];
  return live(h("div"), () => [slot.value].flat(), (all) => {
    const place = h("div");
    Promise.all(all.map(rowsOf)).then((found) => found.flat()).then(
      (rows) => fill(place, rows.length > 0 && plotsOf(kind, rows)),
      () => {}, // The file's own box says why it could not be fetched.
    );
    return place;
  });
}
