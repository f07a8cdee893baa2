// The form of `sensitivity`: another model's request, the numbers in it to vary, and the output.

import { get, items } from "../api.js";
import { button, fill, h, later, live, select } from "../dom.js";
import { pathInWords } from "../names.js";
import { capitalised, moment } from "../words.js";
import { choice, liveChoice } from "./boxes.js";
import { labelled, scalarField, valueInWords } from "./controls.js";
import { moreSettings } from "./fields.js";
import { leaves } from "./leaves.js";
import { rowsEditor } from "./lists.js";
import { formsOf, isSet, Slot } from "./slot.js";

const USUAL_REPLICATES = 4; // as the service sets them, where no request is given

const isNumber = ({ type }) => type === "number" || type === "integer";

/** By field, the parts of the form of `sensitivity` that follow from the model that it analyses. */
export const INNER_PARTS = { request: innerRequest, parameters: ranges, output };

/** The request that `root` holds, as one of the model that it names. */
function heldRequest(root) {
  const [slot, model] = [root.field("request"), root.field("model")];
  // The schema lists the models' requests in the order of their names.
  const schema = slot.forms[model.forms[0].enum.indexOf(model.value)];
  const usual = "replicates" in schema.properties ? { replicates: USUAL_REPLICATES } : {};
  return new Slot({ ...slot, schema, given: () => slot.given() ?? usual });
}

/** The path of each number in the held request, and its name with the value that it has now. */
export function numbersOf(root) {
  const canVary = ({ forms, path, value }) =>
    forms.some(isNumber) && path !== "request.seed" && typeof value !== "string";
  return leaves(heldRequest(root)).filter(canVary).map((slot) => {
    const path = slot.path.slice("request.".length);
    const now = isSet(slot.value) ? `: ${valueInWords(slot)}` : "";
    return [path, capitalised(pathInWords(path)) + now];
  });
}

function ranges(slot) {
  const path = (field, label) => {
    const choices = () => {
      const listed = numbersOf(slot.parent);
      const isLost = field.value && !listed.some(([path]) => path === field.value);
      return isLost
        ? [[field.value, `${capitalised(pathInWords(field.value))} (not found)`], ...listed]
        : listed;
    };
    return liveChoice(field, label.replace("Path", "Parameter"), choices);
  };
  return rowsEditor(slot, {
    controls: { path },
    headings: { path: "Parameter, and its value now" },
  });
}

/** A number of the model's result: its table, its column, and what picks its rows. */
function output(slot) {
  const [table, column, where] = ["table", "column", "where"].map((name) => slot.field(name));

  function draw({ result_schema: root }) {
    const formOf = (field) => formsOf(field, root.$defs)[0];
    const fieldsOf = (form) =>
      Object.entries(form.properties ?? {}).filter(([name]) => name !== "provenance");
    const figuresOf = (form, within = "") =>
      fieldsOf(form).flatMap(([name, field]) =>
        isNumber(formOf(field)) ? within + name : figuresOf(formOf(field), `${within}${name}.`)
      );
    const rowOf = (name) => name ? formOf(formOf(root.properties[name] ?? {}).items ?? {}) : root;
    const listed = (names) => names.map((name) => [name, capitalised(pathInWords(name))]);
    const tables = fieldsOf(root).map(([name]) => name).filter((name) =>
      figuresOf(rowOf(name)).length
    );
    const onTable = (name) =>
      slot.set({ table: name, column: figuresOf(rowOf(name))[0], where: {} });
    const pick = ([name, field]) => {
      const cell = new Slot({
        schema: { anyOf: [field, { type: "null" }] },
        shared: { ...slot.shared, definitions: root.$defs },
        parent: where,
        path: `${where.path}.${name}`,
        given: () => where.value?.[name] ?? null,
        set: (value) => where.set({ ...where.value, [name]: value ?? undefined }),
      });
      return scalarField(cell, name);
    };
    const picks = ([name, field]) => formOf(field).type !== "number" || name in (where.value ?? {});
    return live(h("div"), () => table.value, (name) => [
      h(
        "div.grid",
        labelled(
          "Table",
          choice(table, "Table", [[null, "None: a single value"], ...listed(tables)], onTable),
        ),
        labelled("Figure", choice(column, "Figure", listed(figuresOf(rowOf(name))))),
      ),
      name && h("p.hint", "Choose its rows. Where several are left, their figures are averaged."),
      name && h("div.grid", fieldsOf(rowOf(name)).filter(picks).map(pick)),
    ]);
  }

  const fetched = (name) => later(h("div"), get(`v1/models/${name}`), draw);
  return live(h("div"), () => slot.parent.field("model").value, fetched);
}

function innerRequest(slot) {
  const model = slot.parent.field("model");
  let shown = model.value;

  function draw(name) {
    if (name !== shown) { // One model's settings mean nothing to another.
      slot.setAside(shown, slot.given());
      slot.set(slot.aside(shown = name));
    }
    const own = heldRequest(slot.parent);
    const names = Object.keys(own.properties).filter((each) => each !== "seed");
    const settings = () => moreSettings(own, names, `The settings of ${name}`);
    const body = h("div", settings());
    const take = (request) => {
      slot.set(request);
      fill(body, settings()).firstChild.unfold();
    };
    return [earlierJobs(name, take), body];
  }

  return live(h("div"), () => model.value, draw);
}

/** Nothing is replaced until the button is pressed. */
function earlierJobs(model, onRequest) {
  const element = h("div.run");
  return later(element, items("v1/jobs", { model, status: "succeeded" }), (jobs) => {
    let chosen = jobs[0]?.id;
    const named = (job) => [job.id, `${job.label ?? "A job"}, ${moment(job.created_at)}`];
    const take = async () => {
      const { seed: _seed, ...request } = await get(`v1/jobs/${chosen}/request?as_sent=true`);
      if (element.isConnected) onRequest(request);
    };
    const chooser = select(jobs.map(named), chosen, (id) => chosen = id);
    return chosen && [labelled("An earlier job", chooser), button("Use its settings", take)];
  });
}
