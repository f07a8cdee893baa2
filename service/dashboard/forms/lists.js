// Lists whose items can be added and removed. A removal can be undone.

import { button, fill, focusOn, h, live, quiet } from "../dom.js";
import { titleOf } from "../names.js";
import { labelOf, scalarControl } from "./controls.js";
import { starter } from "./starters.js";

/**
 * Draws a part of the form with `draw(change)`, and again after each `change(value, focus)` of the
 * slot. `focus()` finds the element to go to then. `change.undoably` offers the old value back.
 */
export function redrawn(slot, draw, element = h("div")) {
  function change(value, focus, undo) {
    slot.set(value);
    fill(element, draw(change), undo);
    focusOn(focus?.(element) ?? undo);
  }
  change.undoably = (value) => {
    const before = slot.given();
    const undo = quiet("Undo", () => change(before, () => element));
    const isLatest = () => slot.given() === value || slot.given() === before;
    change(value, null, live(h("p.hint"), isLatest, (canUndo) => canUndo && ["Removed. ", undo]));
  };
  element.dataset.path = slot.path;
  return fill(element, draw(change));
}

/** Finds the element of the part of the request at `path`. */
export const at = (path) => (element) =>
  [...element.querySelectorAll("[data-path]")].find((each) => each.dataset.path === path);

/**
 * `item(slot, index, remove)` draws one item; `remove` is missing where the list may not shrink.
 * `adders` are [text, make] pairs, and `frame` goes around the items.
 */
export function listEditor(slot, item, adders, frame = (items) => items) {
  const { minItems = 0, maxItems = Infinity } = slot.forms[0];
  return redrawn(slot, (change) => {
    const values = () => slot.value ?? [];
    const remove = (index) => () => {
      const left = values().toSpliced(index, 1);
      change.undoably(left.length || !slot.nullable ? left : null);
    };
    const add = (make) => () =>
      change([...values(), make()], (element) => {
        const added = at(`${slot.path}[${values().length - 1}]`)(element);
        added.unfold?.();
        return added;
      });
    const canShrink = values().length > minItems || slot.nullable;
    const items = slot.items.map((each, index) => item(each, index, canShrink && remove(index)));
    const buttons = adders.map(([text, make]) => button(text, add(make)));
    return [frame(items), values().length < maxItems && h("p.actions", buttons)];
  });
}

/**
 * A list of flat objects, as a table of boxes. `controls` replace the usual control of some
 * columns, and `headings` the usual heading.
 */
export function rowsEditor(slot, { adder, controls = {}, headings = {} } = {}) {
  const first = slot.item(0);
  const names = Object.keys(first.properties);
  const heading = (name) => h("th", headings[name] ?? labelOf(first.field(name), name));
  // A phone has no room for the table, so there each box has its own heading.
  const headed = (control, at) =>
    h("td", { "data-heading": names[at] && heading(names[at]).textContent }, control);
  const row = (each, index, remove) => {
    const cell = (name) => {
      const field = each.field(name);
      const label = `${titleOf(name, field.schema["x-unit"])} in row ${index + 1}`;
      return controls[name]?.(field, label) ?? scalarControl(field, name, label);
    };
    const cells = [...names.map(cell), remove && quiet("×", remove, `Remove row ${index + 1}`)];
    return h("tr", { "data-path": each.path }, cells.map(headed));
  };
  const frame = (rows) =>
    rows.length > 0 &&
    h("div.scroller", h("table.rows", h("thead", h("tr", names.map(heading))), h("tbody", rows)));
  return listEditor(slot, row, [adder ?? ["Add one", () => starter(slot)]], frame);
}
