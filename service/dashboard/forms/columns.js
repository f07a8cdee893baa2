// A field that names a column offers those of the form's own files and typed rows.

import { h, live, select } from "../dom.js";
import { titleOf } from "../names.js";
import { tickFor } from "./boxes.js";
import { describe, labelled } from "./controls.js";

export function namesColumns(slot) {
  return /^The names? of [\w ]*\bcolumns? (that|of) /.test(slot.schema.description);
}

/** `withoutFile()` builds the field for as long as there is nothing to choose from. */
export function columnField(slot, name, withoutFile) {
  const tables = () => [...slot.shared.files.values()].filter((file) => file?.kind === "table");
  const columns = () => [
    ...new Set([...tables().flatMap((table) => table.columns), ...typedColumns(slot.parent)]),
  ];
  const draw = (found) => {
    if (!found.length && typeof slot.fallback !== "string") return withoutFile();
    return (slot.forms[0].items ? several : one)(slot, titleOf(name), found);
  };
  return live(h("div.field"), columns, draw);
}

/** The columns of the rows that are typed in this part of the request, or in any that holds it. */
function typedColumns(slot) {
  if (!slot) return [];
  const rows = [slot.value?.data?.rows, slot.value?.calibration?.rows].filter(Array.isArray).flat();
  return [...rows.flatMap((row) => Object.keys(row ?? {})), ...typedColumns(slot.parent)];
}

function one(slot, label, columns) {
  const [given, usual] = [slot.given(), slot.fallback];
  const isSought = usual && !columns.includes(usual);
  const choices = [
    ...isSought ? [[usual, "find it by its name"]] : [],
    ...columns.map((column) => [column, column]),
    ...given && given !== usual && !columns.includes(given) ? [[given, given]] : [],
    ...slot.nullable ? [[null, "not used"]] : [],
  ];
  const attributes = { "aria-label": label, "data-path": slot.path, "data-names-columns": "yes" };
  const control = select(choices, slot.value ?? null, slot.set, attributes);
  if (isSought) control.quote = () => control.selectedIndex ? `“${slot.value}”` : "not chosen yet";
  return labelled(label, control, { hint: describe(slot) });
}

function several(slot, label, columns) {
  const ticks = [...new Set([...columns, ...slot.value ?? []])].map((each) => tickFor(slot, each));
  const hint = h("p.hint", describe(slot));
  return h("fieldset.ticks", { "data-path": slot.path }, h("legend", label), ticks, hint);
}
