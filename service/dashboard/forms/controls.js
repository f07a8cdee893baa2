// The labelled control for a value of a schema, or for a list of such values.

import { h, live } from "../dom.js";
import { choiceInWords, described, titleOf } from "../names.js";
import { count } from "../words.js";
import { box, choice, inOtherUnit } from "./boxes.js";
import {
  AS_JSON,
  DATE,
  DAY,
  INCHES,
  listOf,
  MILLIMETRES,
  MONTH,
  numeric,
  PERCENT,
  TEXT,
} from "./readings.js";
import { isSet } from "./slot.js";
import { EVERY_PLACE, placeChoices } from "./stock.js";

const LEGAL_SIZE = /^(min_width|max_width|cull_ring|(later_)?(hard|peeler))_mm$/;
let controls = 0;

/** A control with its label and its hint. */
export function labelled(label, control, { hint, beside } = {}) {
  control.id = `control-${++controls}`;
  const help = hint ? h("p.hint", { id: `${control.id}-hint` }, hint) : null;
  if (help) control.setAttribute("aria-describedby", help.id);
  const row = h("div.control", control, beside);
  return h("div.field", h("label", { for: control.id }, label), row, help);
}

export function describe({ schema, forms }) {
  const source = schema["x-source"];
  const text = [schema.description ?? forms[0].description, source && `Source: ${source}.`];
  return described(text.filter(Boolean).join(" "));
}

/** How the text of the field `name`, which may take these `forms`, is read. */
function readingOf(slot, name, forms = slot.forms) {
  const unit = slot.schema["x-unit"];
  if (forms.some((form) => form["x-allowed"]?.includes("MM-DD"))) return DAY;
  if (forms.some((form) => form["x-allowed"]?.startsWith("a date"))) return DATE;
  if (!forms.some(({ type }) => type === "number" || type === "integer")) return TEXT;
  if (/^months?$/.test(name)) return MONTH;
  if (unit === "mm") return LEGAL_SIZE.test(name) ? INCHES : MILLIMETRES;
  const [reading, words] = [numeric(unit), forms.flatMap((form) => choicesOf(form) ?? [])];
  const read = (text) => words.find(([word]) => word === text)?.[0] ?? reading.read(text);
  return { ...reading, read };
}

/** A single value as it would be typed, with its unit. A share is a percentage. */
export function valueInWords(slot) {
  const { value, path } = slot;
  const name = path.match(/(\w+)(\[\d+\])*$/)[1];
  if (!isSet(value)) return "not set";
  if (typeof value === "object") return Object.values(value).join(", ");
  if (typeof value === "boolean") return value ? "yes" : "no";
  if (slot.forms.some((form) => form.enum) || name === "path") return choiceInWords(name, value);
  const reading = slot.schema["x-unit"] === "fraction" ? PERCENT : readingOf(slot, name);
  if (typeof value === "string" && reading.shown) return value;
  return [reading.show(value).replace(/%$/, ""), reading.unit].join(reading.unit === "%" ? "" : " ")
    .trim();
}

/** The name of a field, with the unit in which its box is typed. */
export function labelOf(slot, name) {
  const unit = readingOf(slot, name) === INCHES ? "inches" : slot.schema["x-unit"];
  return [titleOf(name, unit), unit && unit !== name && h("span.unit", ` (${unit})`)];
}

export function scalarControl(slot, name, label = titleOf(name, slot.schema["x-unit"])) {
  const choices = name === "place"
    ? [placesFor(slot)]
    : slot.forms.map((form) => choicesOf(form, name));
  if (!choices.every(Boolean)) return box(slot, label, readingOf(slot, name));
  return choice(slot, label, [...slot.nullable ? [[null, "not set"]] : [], ...choices.flat()]);
}

export function scalarField(slot, name) {
  const other = new Map([[INCHES, "mm"], [MILLIMETRES, "in"]]).get(readingOf(slot, name));
  const around = { hint: describe(slot), beside: other && inOtherUnit(slot, other) };
  return labelled(labelOf(slot, name), scalarControl(slot, name), around);
}

/** A stock that is being written out has places of its own, which are typed. */
function placesFor({ parent, shared }) {
  if ("stock" in shared.fields) return undefined;
  const isFleet = parent.forms[0].title === "Fleet";
  return [...placeChoices(), ...isFleet ? [[EVERY_PLACE, "every place"]] : []];
}

function choicesOf(form, name) {
  if (form.type === "boolean") return [[true, "yes"], [false, "no"]];
  const values = "const" in form ? [form.const] : form.enum;
  return values?.map((value) => [value, choiceInWords(name, value)]);
}

/** A list of numbers or names, with commas between. It says how many it has found. */
export function listField(slot, name, itemForms) {
  const reading = listOf(readingOf(slot, name, itemForms));
  const placeholder = "values, with commas between";
  const control = box(slot, titleOf(name, slot.schema["x-unit"]), reading, { placeholder });
  const beside = live(h("span.unit"), () => slot.value?.length, (n) => n > 0 && count(n, "value"));
  return labelled(labelOf(slot, name), control, { hint: describe(slot), beside });
}

/** For what no other control can show. */
export function jsonField(slot, label, rows = 5) {
  const attributes = { rows, spellcheck: "false", placeholder: "JSON", isNeeded: false };
  return labelled(label, box(slot, label, AS_JSON, attributes));
}
