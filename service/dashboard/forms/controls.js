// Controls for single values. What cannot be read is sent as typed, for the service to explain.

import { h, select } from "../dom.js";
import { inches, titleOf } from "../words.js";

const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;
let controls = 0;

/** A control with its label, and the place where errors about `path` appear. */
export function labelled(label, control, { path, hint, beside } = {}) {
  control.id = `control-${++controls}`;
  const help = hint ? h("p.hint", { id: `${control.id}-hint` }, hint) : null;
  if (help) control.setAttribute("aria-describedby", help.id);
  const row = h("div.control", control, beside);
  return h("div.field", { "data-path": path }, h("label", { for: control.id }, label), row, help);
}

export function describe({ schema, forms }) {
  const source = schema["x-source"];
  const text = [schema.description ?? forms[0].description, source && `Source: ${source}.`];
  return text.filter(Boolean).join(" ").replaceAll("`", "");
}

function slotField(slot, name, control, beside) {
  const unit = slot.schema["x-unit"];
  const label = [titleOf(name, unit), unit && unit !== name && h("span.unit", ` (${unit})`)];
  return labelled(label, control, { path: slot.path, hint: describe(slot), beside });
}

export function scalarField(slot, name) {
  const control = scalarControl(slot);
  if (slot.schema["x-unit"] !== "mm") return slotField(slot, name, control);
  const beside = h("span.unit");
  const convert = () =>
    beside.textContent = Number.isFinite(slot.value) ? `${inches(slot.value)} in` : "";
  control.addEventListener("input", convert);
  convert();
  return slotField(slot, name, control, beside);
}

function scalarControl(slot) {
  const choices = slot.forms.map(choicesOf);
  if (choices.every(Boolean)) {
    const canBeBlank = slot.nullable || slot.value === undefined;
    const blank = canBeBlank ? [[slot.nullable ? null : undefined, "not set"]] : [];
    return select([...blank, ...choices.flat()], slot.value, slot.set);
  }
  return textBox(slot, slot.value, (text) => parse(text, slot.forms));
}

function choicesOf(form) {
  if (form.type === "boolean") return [[true, "yes"], [false, "no"]];
  const values = "const" in form ? [form.const] : form.enum;
  return values?.map((value) => [value, String(value)]);
}

/** A list of numbers or names, with commas between. */
export function listField(slot, name, itemForms) {
  const separator = isNumeric(itemForms) ? /\s*[,;]\s*|\s+/ : /\s*,\s*/;
  const read = (text) => text.split(separator).map((item) => item ? parse(item, itemForms) : null);
  const control = textBox(slot, slot.value?.join(", "), read, []);
  control.placeholder = "values, with commas between";
  return slotField(slot, name, control);
}

function textBox(slot, shown, read, whenEmpty) {
  const oninput = ({ target }) => {
    const text = target.value.trim();
    slot.set(text ? read(text) : slot.nullable ? null : whenEmpty);
  };
  const placeholder = slot.nullable ? "not set" : slot.fallback;
  return h("input", { value: shown, placeholder, oninput, autocomplete: "off" });
}

function isNumeric(forms) {
  return forms.some(({ type }) => type === "number" || type === "integer");
}

function parse(text, forms) {
  return isNumeric(forms) ? numberOr(text) : text;
}

/** The number that `text` spells, through `convert`, or else the text. */
export function numberOr(text, convert = (number) => number) {
  return NUMBER.test(text) && Number.isFinite(Number(text)) ? convert(Number(text)) : text;
}

/** For what no other control can show. The browser holds the form back until the JSON is valid. */
export function jsonBox(slot, rows = 5) {
  const oninput = ({ target }) => {
    try {
      slot.set(target.value.trim() ? JSON.parse(target.value) : undefined);
      target.setCustomValidity("");
    } catch (error) {
      target.setCustomValidity(`This is not valid JSON. ${error.message}`);
    }
  };
  const text = JSON.stringify(slot.value ?? undefined, null, 2);
  return h("textarea", { rows, oninput, spellcheck: "false", placeholder: "JSON" }, text);
}
