// Builds a form from a JSON Schema.

import { button, fill, focusOn, fold, h, select } from "../dom.js";
import { titleOf } from "../words.js";
import { describe, jsonBox, labelled, listField, scalarField } from "./controls.js";
import { datasetPicker } from "./dataset.js";
import { formsOf } from "./slot.js";

const MOST_ITEMS = 200; // a longer list is data, and is shown as JSON

const isScalar = (form) => form.type && form.type !== "object" && form.type !== "array";
const tagOf = (form) => Object.entries(form.properties ?? {}).find(([, each]) => "const" in each);

/** The named fields of an object: single values in a grid, then the larger parts. */
export function fields(slot, names = Object.keys(slot.properties)) {
  const shown = names.filter((name) => !("const" in slot.properties[name]));
  const built = shown.map((name) => field(slot.field(name), name));
  const small = built.filter((each) => each.matches(".field"));
  return [small.length > 0 && h("div.grid", small), built.filter((each) => !small.includes(each))];
}

/** Built at once, so that an error can find its field. */
export function moreSettings(slot, names) {
  const details = fold("More settings", () => fields(slot, names));
  details.unfold();
  details.open = false;
  return details;
}

export function field(slot, name) {
  const [form] = slot.forms;
  if (slot.forms.every(isScalar)) return scalarField(slot, name);
  if (slot.forms.length === 1 && form.items) {
    const itemForms = formsOf(form.items, slot.definitions);
    if (itemForms.every((each) => isScalar(each) || each.type === "null")) {
      return listField(slot, name, itemForms);
    }
    if (itemForms.every((each) => each.properties) && !(slot.value?.length > MOST_ITEMS)) {
      return section(slot, name, () => list(slot));
    }
  } else if (canChoose(slot.forms)) return section(slot, name, () => contents(slot));
  return section(slot, name, () => jsonBoxNamed(slot, name));
}

function section(slot, name, build) {
  const hint = describe(slot);
  const body = () => [hint && h("p.hint", hint), build()];
  return fold(titleOf(name), body, { "data-path": slot.path });
}

function jsonBoxNamed(slot, name) {
  const box = jsonBox(slot);
  box.ariaLabel = `${titleOf(name)}, as JSON`;
  return box;
}

/** Whether a value shows which of these forms it has: by its type, or by a tag such as `kind`. */
function canChoose(forms) {
  const objects = forms.filter((form) => !isScalar(form));
  return objects.every((form) => form.properties) && (objects.length === 1 || objects.every(tagOf));
}

function contents(slot) {
  if (!canChoose(slot.forms)) return jsonBoxNamed(slot, slot.path);
  if (slot.forms.length > 1 || slot.nullable) return union(slot);
  return datasetKind(slot) ? source(slot) : fields(slot);
}

function union(slot) {
  const body = h("div");
  const draw = (form) =>
    fill(body, form && (isScalar(form) ? field(slot.as(form), "value") : contents(slot.as(form))));
  const choose = (form) => {
    const name = slot.value?.name;
    if (!form?.properties) slot.set(form ? undefined : null);
    else slot.set({ ...blank(form), ...(form.properties.name && { name }) });
    draw(form);
  };
  const nameOf = (form) => isScalar(form) ? "a single value" : tagOf(form)?.[1].const ?? "as below";
  const choices = slot.forms.map((form) => [form, nameOf(form)]);
  if (slot.nullable) choices.unshift([null, "not set"]);
  const current = slot.forms.find((form) => hasForm(slot.value, form)) ?? choices[0][0];
  const chooser = select(choices, current, choose);
  const label = titleOf(tagOf(slot.forms[0])?.[0] ?? "given");
  return [h("div.grid", labelled(label, chooser)), draw(current)];
}

function hasForm(value, form) {
  if (value === null || value === undefined) return false;
  if (typeof value !== "object") return isScalar(form);
  const [name, tag] = tagOf(form) ?? [];
  return !isScalar(form) && (!tag || value[name] === tag.const);
}

function blank(form) {
  const [name, tag] = tagOf(form) ?? [];
  return tag ? { [name]: tag.const } : {};
}

function list(slot) {
  const element = h("div.items");
  const values = () => slot.value ?? [];
  const change = (changed, opened) => {
    slot.set(changed.length || !slot.nullable ? changed : null);
    draw();
    element.children[opened]?.unfold();
    focusOn(element.children[opened] ?? element.lastChild);
  };
  const item = (value, index) => {
    const name = h("span", itemName(value, index));
    const oninput = () => fill(name, itemName(values()[index], index));
    const actions = h(
      "p.actions",
      button("Duplicate", () => change([...values(), values()[index]], values().length)),
      button("Remove", () => change(values().toSpliced(index, 1))),
    );
    const each = slot.item(index);
    return fold(name, () => [contents(each), actions], { "data-path": each.path, oninput });
  };
  const add = () => change([...values(), blank(slot.item(0).forms[0])], values().length);
  const draw = () => fill(element, values().map(item), h("p.actions", button("Add one", add)));
  return draw();
}

function itemName(item, index) {
  const given = Object.values(item ?? {}).filter((each) => each && typeof each !== "object");
  return `${index + 1}. ${item?.name ?? given.slice(0, 6).join(" · ")}`;
}

export function datasetKind(slot) {
  return slot.forms.length === 1 && slot.properties?.dataset?.["x-dataset-kind"];
}

/** An object that names an uploaded dataset, or else gives its values in place. */
export function source(slot, withoutFile = "None: the default, or the values given below") {
  const others = Object.keys(slot.properties).filter((name) => name !== "dataset");
  const inPlace = others.filter((name) =>
    slot.field(name).nullable && slot.field(name).forms[0].items
  );
  const rest = h("div", fields(slot, others));
  const onChoice = (dataset) => {
    slot.update({ dataset, ...Object.fromEntries(inPlace.map((name) => [name, undefined])) });
    fill(rest, fields(slot, others));
  };
  return [datasetPicker(slot.field("dataset"), withoutFile, onChoice), rest];
}
