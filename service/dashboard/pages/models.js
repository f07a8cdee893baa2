// The catalogue, and the page that runs any model of it.

import { get, items } from "../api.js";
import { button, card, fill, h, heading, select } from "../dom.js";
import { describe, jsonBox, labelled } from "../forms/controls.js";
import { datasetKind, fields, isListOfParts, list, moreSettings, source } from "../forms/fields.js";
import { keepDraft, runForm, startingDraft } from "../forms/run.js";
import { Slot } from "../forms/slot.js";
import { titleOf } from "../words.js";

const LONG_FORM = 15; // parameters, past which only the usual ones are shown at first
const USUALLY_SET = ["columns", "year", "years", "replicates"];
const RARELY_SET = ["seed", "interval_level", "include_replicates"];

export async function modelsPage() {
  const tile = ({ name, title, description }) =>
    h("a.card", { href: `#/models/${name}` }, h("code", name), h("h2", title), h("p", description));
  const tiles = (await items("v1/models")).map(tile);
  return [heading("All models", "Each runs from a form, or from its JSON."), h("div.tiles", tiles)];
}

export async function modelPage(name, { from }) {
  const [model, draft] = await Promise.all([get(`v1/models/${name}`), startingDraft(from)]);
  const root = Slot.root(
    model.request_schema,
    draft.request,
    (request) => keepDraft(draft, { request }),
  );
  const [body, about] = [h("div"), h("p.hint")];

  function draw() {
    toggle.textContent = draft.asJson ? "Edit as a form" : "Edit as JSON";
    if (draft.asJson) return fill(body, h("div.card", labelled("Request", jsonBox(root, 22))));
    try {
      return fill(body, parameters(root, model.examples));
    } catch { // JSON can have any shape, and a form only the schema's
      keepDraft(draft, { asJson: true });
      draw().prepend(h("p.notice", "The form cannot show this request. Run it to see why."));
      return body;
    }
  }

  function load(example) {
    root.set(example?.request ?? {});
    fill(about, example?.description);
    draw();
  }

  const toggle = button("", () => {
    if (draft.asJson && !toggle.form.reportValidity()) return;
    keepDraft(draft, { asJson: !draft.asJson });
    draw();
  });
  const examples = [[null, "The defaults"], ...model.examples.map((each) => [each, each.name])];
  if (Object.keys(draft.request ?? {}).length) examples.unshift([draft, "What you had"]);
  const start = labelled("Start from", select(examples, examples[0][0], load));
  return [
    heading(model.title, model.description, " ", h("span.hint", `Source: ${model.source}`)),
    runForm(model.name, draft, [h("section.card", h("div.run", start, toggle), about), draw()]),
  ];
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
  const { data = [], lists = [], main = [], rare = [] } = Object.groupBy(names, (name) => {
    const slot = root.field(name);
    const [form] = slot.forms;
    if (datasetKind(slot)) return datasetKind(slot) === "temperature" ? "rare" : "data";
    if (isListOfParts(slot) && (slot.fallback?.length || form.minItems) && !slot.nullable) {
      return "lists";
    }
    if (RARELY_SET.includes(name)) return "rare";
    return usual.has(name) || !(isLong || form.properties) ? "main" : "rare";
  });
  const part = (build) => (name) => {
    const slot = root.field(name);
    const element = card(titleOf(name), h("p.hint", describe(slot)), build(slot));
    element.dataset.path = name;
    return element;
  };
  return [
    data.map(part(source)),
    lists.map(part(list)),
    card("Parameters", fields(root, main), moreSettings(root, rare)),
  ];
}
