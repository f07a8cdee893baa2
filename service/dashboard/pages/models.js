// The catalogue, and the page that runs any model of it.

import { get, items } from "../api.js";
import { button, card, fill, h, heading, select } from "../dom.js";
import { describe, jsonBox, labelled } from "../forms/controls.js";
import { datasetKind, fields, moreSettings, source } from "../forms/fields.js";
import { keepDraft, runForm, startingDraft } from "../forms/run.js";
import { Slot } from "../forms/slot.js";
import { titleOf } from "../words.js";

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
      return fill(body, parameters(root));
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

/** The data, then the main parameters, then the groups of parameters that are rarely changed. */
function parameters(root) {
  const { data = [], main = [], rare = [] } = Object.groupBy(
    Object.keys(root.properties),
    (name) => {
      const slot = root.field(name);
      if (datasetKind(slot) && datasetKind(slot) !== "temperature") return "data";
      const isGroup = slot.forms[0].properties && slot.fallback !== undefined;
      return RARELY_SET.includes(name) || (isGroup && !slot.given()) ? "rare" : "main";
    },
  );
  const dataCard = (name) => {
    const slot = root.field(name);
    return card(titleOf(name), h("p.hint", describe(slot)), source(slot));
  };
  const element = card("Parameters", fields(root, main), moreSettings(root, rare));
  for (const each of element.querySelectorAll(":scope > [data-path]")) {
    if (root.field(each.dataset.path).value?.length) each.unfold();
  }
  return [data.map(dataCard), element];
}
