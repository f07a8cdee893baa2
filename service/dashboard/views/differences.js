// What differs between two requests, and between two tables.

import { changeInWords } from "../advice/changes.js";
import { valueInWords } from "../forms/controls.js";
import { leaves } from "../forms/leaves.js";
import { isSet, Slot } from "../forms/slot.js";
import { pathInWords, titleOf, wordsOf } from "../names.js";
import { capitalised } from "../words.js";
import { seasonsInWords } from "./calendar.js";
import { formatsOf } from "./table.js";

const ABSENT = "–";
const isChange = (slot) => slot.forms[0]?.title === "BayChange" && isSet(slot.value);
const isRules = (slot) => slot.forms[0]?.items?.$ref?.endsWith("/Regulation") && isSet(slot.value);
const isTwelveMonths = ({ value }) => value?.length === 12 && [...value].every(Number.isFinite);
const isCaption = ({ parent, path }) =>
  parent?.forms[0].title === "Calendar" && /\.(description|date|source)$/.test(path);

/**
 * The options, scenarios and the like of two requests are paired by name. Those left over are
 * paired in order, since an edit often renames one. Gives the first's name for each of the second's.
 */
export function renamings(first, second) {
  const namesIn = (list) => Array.isArray(list) ? list.flatMap((each) => each?.name ?? []) : [];
  return new Map(
    Object.keys(first).flatMap((field) => {
      const [a, b] = [first, second].map((request) => namesIn(request[field]));
      const [onlyA, onlyB] = [a.filter((x) => !b.includes(x)), b.filter((x) => !a.includes(x))];
      return onlyB.slice(0, onlyA.length).map((name, index) => [name, onlyA[index]]);
    }),
  );
}

/** A row {what, a, b} for each setting that differs between the requests of two `results`. */
export function requestDifferences(schema, results, renamed) {
  const [a, b] = results.map((result, side) =>
    settingsOf(schema, result.provenance, side ? renamed : new Map())
  );
  return [...new Set([...a.keys(), ...b.keys()])].flatMap((what) => {
    const [first, second] = [a.get(what), b.get(what)];
    const isSame = first && second ? first.value === second.value : (first ?? second).isUsual;
    return isSame ? [] : { what, a: first?.text ?? ABSENT, b: second?.text ?? ABSENT };
  });
}

/** By its name in words, each setting's `value`, its `text`, and whether it `isUsual`. */
function settingsOf(schema, { request, files }, renamed) {
  const placeOf = (slot) => {
    if (!slot.parent) return [];
    const step = slot.path.slice(slot.parent.path.length).replace(/^\./, "");
    if (!step.startsWith("[")) return [...placeOf(slot.parent), pathInWords(step)];
    const item = pathInWords(slot.path.split(".").at(-1));
    const name = slot.value?.name ??
      (slot.forms.some((form) => form.properties?.name) && slot.value);
    const named = typeof name === "string" &&
      item.replace(/\d+$/, () => `“${renamed.get(name) ?? name}”`);
    return [...placeOf(slot.parent).slice(0, -1), named || item];
  };
  const textOf = (slot) => {
    if (isChange(slot)) return changeInWords(slot.value);
    const file = files?.find(({ dataset }) => dataset === slot.value);
    return file ? `${file.name ?? "A file"} (${file.dataset.slice(0, 6)})` : valueInWords(slot);
  };
  const entry = (slot) => [capitalised(placeOf(slot).join(", ")), {
    value: JSON.stringify(slot.value ?? null),
    text: textOf(slot),
    isUsual: !isSet(slot.value) || slot.value === slot.schema.default,
  }];
  // Rules go by whose they are, since one date can add or remove a spell and so move the rest.
  const seasons = (slot) =>
    seasonsInWords(slot.value).map(([name, text]) => [
      capitalised([...placeOf(slot.parent), name].join(", ")),
      { value: text, text },
    ]);
  const isWhole = (slot) => isChange(slot) || isRules(slot) || isTwelveMonths(slot);
  return new Map(
    leaves(Slot.root(schema, { work: { request } }), isWhole).filter((slot) => !isCaption(slot))
      .flatMap((slot) => isRules(slot) ? seasons(slot) : [entry(slot)]),
  );
}

/** A row {what, a, b, change} for each cell that reads differently in the two `tables`. */
export function cellDifferences(columns, tables, renamed) {
  const formats = formatsOf(columns, tables.flat());
  const text = (row, column) =>
    row ? formats[columns.indexOf(column)](row[column.name], row) : ABSENT;
  const keys = keyColumns(columns, tables);
  const keyOf = (row, side) => keys.map(({ name }) => side && renamed.get(row[name]) || row[name]);
  const [a, b] = tables.map((rows, side) =>
    new Map(rows.map((row) => [JSON.stringify(keyOf(row, side)), row]))
  );
  const nameOf = (rows) => (column) => {
    const said = [...new Set(rows.filter(Boolean).map((row) => text(row, column)))].join(" → ");
    if (said === ABSENT) return [];
    return column.type === "string" ? said : `${wordsOf(column.name)} ${said}`;
  };
  const change = (rows, column) => {
    const [before, after] = rows.map((row) => row?.[column.name]);
    // The difference of two settings that were found, such as dates, is not itself a setting.
    if (![before, after].every(Number.isFinite) || (rows[0].field && column.name === "value")) {
      return "";
    }
    const gap = text({ [column.name]: Math.abs(after - before) }, column).replace("+", "");
    const isPoints = column.unit === "%" || gap.endsWith("%");
    return `${after > before ? "+" : "-"}${gap.replace("%", "")}${isPoints ? " points" : ""}`;
  };
  return [...new Set([...a.keys(), ...b.keys()])].flatMap((key) => {
    const rows = [a.get(key), b.get(key)];
    const lead = keys.flatMap(nameOf(rows)).join(", ");
    return columns.filter((column) => !keys.includes(column)).flatMap((column) => {
      const [{ name, unit }, [a, b]] = [column, rows.map((row) => text(row, column))];
      const figure = titleOf(name, unit) + (unit && unit !== "fraction" ? ` (${unit})` : "");
      const what = lead ? `${lead}: ${figure}` : figure;
      return a === b ? [] : { what, a, b, change: change(rows, column) };
    });
  });
}

/** The fewest columns that tell the rows apart: names and whole numbers first, in their order. */
function keyColumns(columns, tables) {
  const isMeasured = ({ type }) => type === "number";
  const ordered = columns.toSorted((a, b) => isMeasured(a) - isMeasured(b));
  const tellsApart = (keys) =>
    tables.every((rows) =>
      new Set(rows.map((row) => JSON.stringify(keys.map(({ name }) => row[name])))).size ===
        rows.length
    );
  const leading = Math.max(columns.findIndex(({ type }) => type !== "string"), 0);
  let keys = ordered.slice(0, tables.some((rows) => rows.length > 1) ? leading : 0);
  while (keys.length < ordered.length && !tellsApart(keys)) {
    keys = ordered.slice(0, keys.length + 1);
  }
  return keys;
}
