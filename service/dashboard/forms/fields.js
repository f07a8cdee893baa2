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
  const isOptional = (name) => !slot.forms[0].required?.includes(name);
  const shown = names.filter((name) => !("const" in slot.properties[name])).sort((a, b) =>
    isOptional(a) - isOptional(b)
  );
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
  if (slot.forms.every(isScalar)) return scalarField(slot, name);
  if (itemForms(slot)?.every(isScalar)) return listField(slot, name, itemForms(slot));
  return section(slot, name, () => {
    if (isListOfParts(slot)) return list(slot);
    if (canChoose(slot.forms)) return contents(slot);
    return labelled(`${titleOf(name)}, as JSON`, jsonBox(slot));
  });
}

function itemForms({ forms, definitions }) {
  return forms.length === 1 && forms[0].items ? formsOf(forms[0].items, definitions) : undefined;
}

export function isListOfParts(slot) {
  const forms = itemForms(slot) ?? [];
  return !forms.every(isScalar) && canChoose(forms) && !(slot.value?.length > MOST_ITEMS);
}

function section(slot, name, build) {
  const hint = describe(slot);
  const body = () => [hint && h("p.hint", hint), build()];
  return fold(titleOf(name), body, { "data-path": slot.path });
}

/** Whether a value shows which of these forms it has: by its type, or by a tag such as `kind`. */
function canChoose(forms) {
  const objects = forms.filter((form) => !isScalar(form));
  return objects.every((form) => form.properties) && (objects.length === 1 || objects.every(tagOf));
}

function contents(slot) {
  if (slot.forms.length > 1 || slot.nullable) return union(slot);
  return datasetKind(slot) ? source(slot) : fields(slot);
}

function union(slot) {
  const body = h("div");
  const draw = (form) =>
    fill(
      body,
      form &&
        (isScalar(form) ? h("div.grid", field(slot.as(form), "name")) : contents(slot.as(form))),
    );
  const choose = (form) => {
    const name = slot.value?.name;
    slot.set(form?.properties?.name ? { ...blank(form), name } : form && blank(form));
    draw(form);
  };
  const nameOf = (form) => isScalar(form) ? "by name" : tagOf(form)?.[1].const ?? "in full";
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
  if (isScalar(form)) return false;
  const [name, tag] = tagOf(form) ?? [];
  if (value[name] !== undefined) return value[name] === tag.const;
  return !tag || Object.keys(value).every((field) => field in form.properties);
}

function blank(form) {
  if (isScalar(form)) return form.enum?.[0];
  const [name, tag] = tagOf(form) ?? [];
  return tag ? { [name]: tag.const } : {};
}

export function list(slot) {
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
    const rename = () => fill(name, itemName(values()[index], index));
    const actions = h(
      "p.actions",
      button("Duplicate", () => change([...values(), values()[index]], values().length)),
      button("Remove", () => change(values().toSpliced(index, 1))),
    );
    const each = slot.item(index);
    return fold(name, () => [contents(each), actions], {
      "data-path": each.path,
      oninput: rename,
      onchange: rename,
    });
  };
  const add = () => change([...values(), blank(slot.item(0).forms[0])], values().length);
  const draw = () => fill(element, values().map(item), h("p.actions", button("Add one", add)));
  return draw();
}

function itemName(item, index) {
  if (typeof item === "string") return `${index + 1}. ${item}`;
  const given = Object.values(item ?? {}).filter((each) => each && typeof each !== "object");
  return `${index + 1}. ${item?.name ?? given.slice(0, 6).join(" · ")}`;
}

export function datasetKind(slot) {
  return slot.forms.length === 1 && slot.properties?.dataset?.["x-dataset-kind"];
}

/** An object that names an uploaded dataset, or else gives its values in place. */
export function source(slot, withoutFile = "No file: the default, or values typed below") {
  const others = Object.keys(slot.properties).filter((name) => name !== "dataset");
  const inPlace = others.filter((name) =>
    slot.field(name).nullable && slot.field(name).forms[0].items
  );
  const restOf = () => [
    inPlace.map((name) => field(slot.field(name), "or type the values")),
    fields(slot, others.filter((name) => !inPlace.includes(name))),
  ];
  const rest = h("div", restOf());
  const onChoice = (dataset) => {
    slot.update({ dataset, ...Object.fromEntries(inPlace.map((name) => [name, undefined])) });
    fill(rest, restOf());
  };
  return [datasetPicker(slot.field("dataset"), withoutFile, onChoice), rest];
}
