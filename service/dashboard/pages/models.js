// The catalogue, and the page that runs any model of it.

import { baselineEditor } from "../advice/baseline.js";
import { get, items } from "../api.js";
import { button, card, h, heading } from "../dom.js";
import { isUnread } from "../forms/boxes.js";
import { describe, jsonField } from "../forms/controls.js";
import { clearErrors, showComplaints } from "../forms/errors.js";
import {
  datasetKind,
  fields,
  isListOfParts,
  isSources,
  list,
  moreSettings,
  source,
  sources,
} from "../forms/fields.js";
import { INNER_PARTS } from "../forms/inner.js";
import { runForm } from "../forms/run.js";
import { titleOf } from "../names.js";
import { formAddress, hasOwnPage } from "../views/status.js";

const LONG_FORM = 15; // parameters, past which only the usual ones are shown at first
const USUALLY_SET = [
  "columns",
  "year",
  "years",
  "replicates",
  "survey_date",
  "recruitment",
  "fishing",
  "log_x",
  "log_y",
];
const RARELY_SET = ["seed", "interval_level", "include_replicates"];

export async function modelsPage() {
  const tile = ({ name, title, description }) =>
    h("a.card", { href: formAddress(name) }, h("code", name), h("h2", title), h("p", description));
  const tiles = (await items("v1/models")).map(tile);
  return [heading("All models", "Each runs from a form."), h("div.tiles", tiles)];
}

export async function modelPage(name, query) {
  const model = await get(`v1/models/${name}`);
  let asJson = false;

  function build(root, redraw) {
    const toggle = ({ target }) => {
      clearErrors(target.form);
      if (asJson && showComplaints(target.form)) return;
      asJson = !asJson;
      redraw();
      document.getElementById("as-json").focus();
    };
    const switcher = () =>
      h("p.actions", button(asJson ? "Edit as a form" : "Edit as JSON", toggle, { id: "as-json" }));
    const json = (notice) => [switcher(), notice, h("div.card", jsonField(root, "Request", 22))];
    asJson ||= isUnread(root.value);
    if (asJson) return json();
    try {
      return [switcher(), parameters(root, model.examples)];
    } catch { // JSON can have any shape, and a form only the schema's
      asJson = true;
      return json(h("p.notice", "The form cannot show this request. Run it to see why."));
    }
  }

  const plainer = hasOwnPage(name) &&
    h(
      "p.notice.good",
      "This model also has ",
      h("a", { href: formAddress(name) }, "a plainer form"),
      ".",
    );
  return [
    heading(model.title, model.description, " ", h("span.hint", `Source: ${model.source}`)),
    plainer,
    await runForm(`models/${name}`, model, query, { build }),
  ];
}

/** A stock brings its own temperatures, and other models need only one series of them. */
function isSeldomGiven(slot) {
  const hasStock = ["stock", "fit"].some((name) => name in slot.parent.properties);
  return datasetKind(slot) === "temperature" && (hasStock || slot.nullable);
}

/** The data, then what is usually set, then the rest folded away. */
function parameters(root, examples) {
  const names = Object.keys(root.properties);
  const isLong = names.length > LONG_FORM;
  const usual = new Set([
    ...USUALLY_SET,
    ...root.schema.required ?? [],
    ...examples.flatMap(({ request }) => Object.keys(request)),
  ]);
  const { data = [], rules = [], lists = [], inner = [], main = [], rare = [] } = Object.groupBy(
    names,
    (name) => {
      const slot = root.field(name);
      const [form] = slot.forms;
      if (name === "baseline") return "rules";
      if ("request" in root.properties && name in INNER_PARTS) return "inner";
      if (isSources(slot)) return "stock" in root.properties ? "data" : "rare";
      if (datasetKind(slot)) return isSeldomGiven(slot) ? "rare" : "data";
      if (isListOfParts(slot) && (slot.fallback?.length || form.minItems) && !slot.nullable) {
        return "lists";
      }
      if (RARELY_SET.includes(name)) return "rare";
      return usual.has(name) || !(isLong || form.properties) ? "main" : "rare";
    },
  );
  const part = (build) => (name) => {
    const slot = root.field(name);
    const element = card(titleOf(name), h("p.hint", describe(slot)), build(slot));
    element.dataset.path = name;
    return element;
  };
  const usualOnes = card("Settings", fields(root, main), moreSettings(root, rare));
  usualOnes.querySelector("[data-path=columns]")?.unfold();
  return [
    data.map(part((slot) => isSources(slot) ? sources(slot) : source(slot))),
    rules.map(part(baselineEditor)),
    lists.map(part(list)),
    usualOnes,
    inner.map((name) => part(INNER_PARTS[name])(name)),
  ];
}
