// One change to the rules, as a sentence to fill in: whose rules, and what is done to them.

import { fill, h, select } from "../dom.js";
import { choice, liveChoice } from "../forms/boxes.js";
import { RECREATIONAL, stock } from "../forms/stock.js";
import { actionInWords, ACTIONS, actionsOf, valuesOf } from "./actions.js";

export const SEXES = [[null, "both sexes"], ["female", "females"], ["male", "males"]];
const SHELLS = [[null, "any shell"], ["hard", "hard"], ["peeler", "peeler"], ["soft", "soft"]];

export function whose({ fleet, sex, shell }) {
  return { ...fleet && { fleet }, ...sex && { sex }, ...shell && { shell } };
}

export function newChange() {
  return { ...ACTIONS[0].start };
}

/** A change that does several things, as one change for each. */
export function splitChange(change) {
  return actionsOf(change).map((action) => ({ ...whose(change), ...valuesOf(change, action) }));
}

export function whoseInWords({ fleet, sex, shell }) {
  const crabs = (sex || shell) && [shell, sex ? `${sex}s` : "crabs"].filter(Boolean).join(" ");
  return [fleet, crabs].filter(Boolean);
}

export function changeInWords(change) {
  const actions = actionsOf(change).map((action) => actionInWords(change, action));
  return [...whoseInWords(change), ...actions].join(" · ");
}

/** `fleets()` gives the names of the fleets that today's rules have. */
export function whoseChoices(slot, fleets) {
  const names = () => new Set([...fleets(), ...stock.recreational_share ? [RECREATIONAL] : []]);
  const listed = () => [[null, "All fleets"], ...[...names()].map((name) => [name, name])];
  return [
    liveChoice(slot.field("fleet"), "Fleet", listed),
    choice(slot.field("sex"), "Sex", SEXES),
    choice(slot.field("shell"), "Shell", SHELLS),
  ];
}

export function changeEditor(slot, fleets, removeButton) {
  let [current] = actionsOf(slot.value);
  const amount = h("span.contents", current.controls(slot));
  const typed = new Map(); // by action, so that a look through the list loses nothing
  const choose = (action) => {
    typed.set(current, valuesOf(slot.value, current));
    slot.set({ ...whose(slot.value), ...typed.get(current = action) ?? action.start });
    element.querySelectorAll(".error").forEach((error) => error.remove());
    fill(amount, action.controls(slot));
  };
  const actions = ACTIONS.filter((action) => action === current || (action.isOffered?.() ?? true))
    .map((action) => [action, action.label]);
  const element = h(
    "div.sentence",
    { "data-path": slot.path },
    whoseChoices(slot, fleets),
    select(actions, current, choose, { "aria-label": "Change" }),
    amount,
    removeButton,
  );
  return element;
}
