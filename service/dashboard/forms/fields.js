// Builds a form from a JSON Schema.

import { button, fill, fold, h, live, select } from "../dom.js";
import { cellInWords, titleOf } from "../names.js";
import { dayNumber, dayOfYear, distinct } from "../words.js";
import { columnField, namesColumns } from "./columns.js";
import { describe, jsonField, labelled, listField, scalarField } from "./controls.js";
import { datasetPicker } from "./dataset.js";
import { fitPicker } from "./fit.js";
import { listEditor, redrawn, rowsEditor } from "./lists.js";
import { formsOf, Slot } from "./slot.js";
import { newYearQuestion, SPANS } from "./spans.js";
import { required, starter } from "./starters.js";
import { stock } from "./stock.js";
import { addedWinters } from "./survey.js";

const MOST_ITEMS = 200; // a longer list is data, and is shown as JSON
const MOST_COLUMNS = 6;
const NOT_FOR_PEOPLE = ["function"];

const isScalar = (form) => form.type && form.type !== "object" && form.type !== "array";
const tagOf = (form) => Object.entries(form.properties ?? {}).find(([, each]) => "const" in each);

/** The named fields of an object: single values in a grid, then the larger parts. */
export function fields(slot, names = Object.keys(slot.properties)) {
  const isOptional = (name) => !slot.forms[0].required?.includes(name);
  const isShown = (name) => !("const" in slot.properties[name] || NOT_FOR_PEOPLE.includes(name));
  const shown = names.filter(isShown).sort((a, b) => isOptional(a) - isOptional(b));
  const built = shown.map((name) => field(slot.field(name), name));
  const small = built.filter((each) => each.matches(".field"));
  const questions = SPANS.filter((span) => span.every((name) => shown.includes(name)))
    .map((span) => newYearQuestion(...span.map((name) => slot.field(name))));
  const large = built.filter((each) => !small.includes(each));
  return [small.length > 0 && h("div.grid", small), questions, large];
}

/** Built at once, so that an error can find its field. */
export function moreSettings(slot, names, title = "More settings") {
  const details = fold(title, () => fields(slot, names));
  details.unfold();
  details.open = false;
  return details;
}

/** Folded away, unless the request has a file or rows there. */
export function optional(title, slot, build) {
  const element = fold(title, build, { "data-path": slot.path });
  const hasData = (each) => each.dataset || each.rows || each.added_rows?.length || each.fleet;
  if ([slot.value].flat().some(hasData)) element.unfold();
  return element;
}

export function field(slot, name) {
  const typed = () => {
    if (slot.forms.every(isScalar)) return scalarField(slot, name);
    return itemForms(slot)?.every(isScalar) && listField(slot, name, itemForms(slot));
  };
  if (namesColumns(slot)) return columnField(slot, name, typed);
  return typed() || section(slot, name, () => {
    if (isListOfParts(slot)) return list(slot);
    if (isSources(slot)) return sources(slot);
    if (slot.forms.some((form) => form.items) && slot.forms.some(kindOf)) return rowsOrFile(slot);
    if (canChoose(slot.forms)) return contents(slot);
    return jsonField(slot, `${titleOf(name)}, as JSON`);
  });
}

function itemForms({ forms, shared }) {
  const isList = forms.length === 1 && forms[0].items;
  return isList ? formsOf(forms[0].items, shared.definitions) : undefined;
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
  if (datasetKind(slot)) return source(slot);
  return [fields(slot), slot.forms[0].additionalProperties instanceof Object && namedFields(slot)];
}

/** The fields whose names come from a stock's own places, fleets and surveys. */
function namedFields(slot) {
  const slope = ({ name }) => `${name.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, "_")}_price_slope`;
  const ofStock = {
    Priors: Object.keys(stock.priors),
    Facts: Object.keys(stock.facts),
    Market: stock.places.map(slope),
  };
  const shown = new Set(Object.keys(slot.properties));
  const [grid, name] = [h("div"), h("input")];
  const add = (each) => {
    if (each && !shown.has(each) && shown.add(each)) grid.append(field(slot.field(each), each));
  };
  [...ofStock[slot.forms[0].title] ?? [], ...Object.keys(slot.value ?? {})].forEach(add);
  const adder = button("Show it", () => add(name.value.trim()));
  return [grid, labelled("Another, by its name", name, { beside: adder })];
}

function union(slot) {
  const body = h("div");
  const draw = (form) =>
    fill(
      body,
      form &&
        (isScalar(form) ? h("div.grid", field(slot.as(form), "name")) : contents(slot.as(form))),
    );
  const nameOf = (form) => isScalar(form) ? "by name" : tagOf(form)?.[1].const ?? "in full";
  const choices = slot.forms.map((form) => [form, nameOf(form)]);
  if (slot.nullable) choices.unshift([null, "not set"]);
  let current = slot.forms.find((form) => hasForm(slot.value, form)) ?? choices[0][0];
  const choose = (form) => {
    if (current) slot.setAside(nameOf(current), slot.value);
    slot.set(form && (slot.aside(nameOf(form)) ?? blank(form, slot)));
    draw(current = form);
  };
  const chooser = select(choices, current, choose);
  const label = titleOf(tagOf(slot.forms[0])?.[0] ?? "given");
  return [h("div.grid", labelled(label, chooser)), draw(current)];
}

export function hasForm(value, form) {
  if (value === null || value === undefined) return false;
  if (typeof value !== "object") return isScalar(form);
  if (isScalar(form)) return false;
  const [name, tag] = tagOf(form) ?? [];
  if (value[name] !== undefined) return value[name] === tag.const;
  return !tag || Object.keys(value).every((field) => field in form.properties);
}

function blank(form, { value, fallback, shared }) {
  if (isScalar(form)) return form.enum?.[0] ?? (hasForm(fallback, form) ? fallback : undefined);
  if (form.title === "Stock") return stock;
  const [name, tag] = tagOf(form) ?? [];
  return {
    ...required(form, [], shared),
    ...tag && { [name]: tag.const },
    ...form.properties.name && value?.name && { name: value.name },
  };
}

export function list(slot) {
  const first = slot.item(0);
  const names = first.forms.length === 1 ? Object.keys(first.properties) : [];
  const isFlat = names.every((name) => first.field(name).forms.every(isScalar));
  if (names.length && names.length <= MOST_COLUMNS && isFlat) return rowsEditor(slot);
  const item = (each, index, remove) => {
    const name = live(h("span"), () => itemName(each.value), (text) => `${index + 1}. ${text}`);
    const duplicate = () => {
      slot.set([...slot.value, copyOf(each.value, slot.value)]);
      element.replaceWith(list(slot));
    };
    const actions = [button("Duplicate", duplicate), remove && button("Remove", remove)];
    return fold(name, () => [contents(each), h("p.actions", actions)], { "data-path": each.path });
  };
  const element = listEditor(slot, item, [["Add one", () => starter(slot)]]);
  return element;
}

function copyOf(item, items) {
  return item.name ? { ...item, name: distinct(item.name, items.map(({ name }) => name)) } : item;
}

function itemName(item) {
  if (typeof item === "string") return item;
  const given = Object.entries(item ?? {}).filter(([, each]) => /string|number/.test(typeof each));
  const inWords = ([name, value]) =>
    dayNumber(value) >= 0 ? dayOfYear(value) : cellInWords(name, value);
  return typeof item?.name === "string" ? item.name : given.slice(0, 6).map(inWords).join(" · ");
}

const kindOf = (form) => form.properties?.dataset?.["x-dataset-kind"];

export function datasetKind(slot) {
  return slot.forms.length === 1 && kindOf(slot.forms[0]);
}

/** An object that names an uploaded dataset, or else gives its values in place. */
export function source(slot, withoutFile = "No file: the default") {
  if (datasetKind(slot) === "fit") return fitPicker(slot);
  const others = Object.keys(slot.properties).filter((name) =>
    !/^(dataset|added_rows)$/.test(name)
  );
  const inPlace = others.find((name) =>
    slot.field(name).nullable && slot.field(name).forms[0].items
  );
  const dataset = slot.field("dataset");
  const onChoice = (id) => {
    if (inPlace && !dataset.value) slot.setAside(inPlace, slot.field(inPlace).given());
    slot.update({ dataset: id, ...inPlace && { [inPlace]: id ? undefined : slot.aside(inPlace) } });
  };
  const typed = (hasFile) => {
    if (hasFile || !inPlace) return null;
    const values = slot.field(inPlace);
    // Rows with no set columns could be typed only as JSON, and are better pasted.
    if (!values.value && !canChoose(itemForms(values)) && !itemForms(values).every(isScalar)) {
      return null;
    }
    const element = field(values, "or type all the values");
    if (values.value) element.unfold?.();
    return element;
  };
  return [
    datasetPicker(dataset, withoutFile, onChoice),
    "added_rows" in slot.properties && addedWinters(slot),
    live(h("div"), () => Boolean(dataset.value), typed),
    fields(slot, others.filter((name) => name !== inPlace)),
  ];
}

/** Whether the slot takes one source, or a list of them. */
export function isSources(slot) {
  const many = slot.forms.find((form) => form.items);
  return slot.forms.some(kindOf) && Boolean(many) && itemForms(slot.as(many)).every(kindOf);
}

export function sources(slot) {
  const many = slot.as(slot.forms.find((form) => form.items));
  const given = () => Array.isArray(slot.given()) ? undefined : slot.given();
  const one = new Slot({ ...slot, schema: slot.forms.find(kindOf), given, fallback: {} });
  return redrawn(slot, (change) => {
    if (slot.value?.length) return list(many);
    const add = () => change([one.value, {}], (element) => element);
    return [source(one, "No file"), h("p.actions", button("Add another file", add))];
  });
}

/** Either rows, or an object that names a dataset. `implied` is for the file, the rest for the rows. */
export function rowsOrFile(slot, { implied, ...options } = {}) {
  const rows = slot.as(slot.forms.find((form) => form.items));
  const dataset = slot.as(slot.forms.find(kindOf)).field("dataset");
  const onChoice = (id) => {
    if (!dataset.value) slot.setAside("rows", slot.given());
    slot.set(id ? { dataset: id } : slot.aside("rows"));
  };
  const hasRows = () => !slot.value || Array.isArray(slot.value);
  return [
    datasetPicker(dataset, "No file", onChoice, implied),
    live(h("div"), hasRows, (isShown) => isShown && rowsEditor(rows, options)),
  ];
}
