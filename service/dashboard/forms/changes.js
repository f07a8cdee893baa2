// One change to the rules, as a sentence to fill in: "Maryland · females · open 14 days later".

import { fill, h, select } from "../dom.js";
import { count, dayOfYear, inches, MM_PER_INCH, MONTHS, rounded } from "../words.js";
import { numberOr } from "./controls.js";

const SEXES = [[null, "both sexes"], ["female", "females"], ["male", "males"]];
const SHELLS = [[null, "any shell"], ["hard", "hard"], ["peeler", "peeler"], ["soft", "soft"]];

// Each action has the fields that it starts with, its controls, its words, and a test of whether a
// value is its own where two actions share a field.
const ACTIONS = [
  shift("delay_opening_days", "open", "later", 1),
  shift("delay_opening_days", "open", "earlier", -1),
  shift("close_early_days", "close", "earlier", 1),
  shift("close_early_days", "close", "later", -1),
  onDay("opens", "open on", "04-15"),
  onDay("closes", "close after", "10-31"),
  {
    label: "close from",
    start: { "closed_from": "06-01", "closed_to": "06-14" },
    controls: (slot) => [
      dayPicker(slot.field("closed_from"), "First closed day"),
      "to",
      dayPicker(slot.field("closed_to"), "Last closed day"),
    ],
    words: (first, last) => `closed from ${dayOfYear(first)} to ${dayOfYear(last)}`,
  },
  effort("cut", "less", -1),
  effort("raise", "more", 1),
  width("min_width_mm", "minimum", 133.35),
  width("max_width_mm", "maximum", 165.1),
];

function shift(name, verb, direction, sign) {
  const signed = (days) => sign * days;
  return {
    label: `${verb} ${direction} by`,
    start: { [name]: signed(14) },
    owns: (days) => !(signed(days) < 0),
    controls: (slot) => [numberBox(slot.field(name), "Days", signed, signed), "days"],
    words: (days) => `${verb} ${count(signed(days), "day")} ${direction}`,
  };
}

function onDay(name, label, day) {
  return {
    label,
    start: { [name]: day },
    controls: (slot) => dayPicker(slot.field(name), "Date"),
    words: (day) => `${label} ${dayOfYear(day)}`,
  };
}

function effort(verb, direction, sign) {
  const percent = (multiplier) => rounded(sign * (multiplier - 1) * 100);
  const multiplier = (percent) => rounded(1 + sign * percent / 100);
  return {
    label: `${verb} effort by`,
    start: { "effort_multiplier": multiplier(10) },
    owns: (value) => !(percent(value) < 0),
    controls: (slot) => [
      numberBox(slot.field("effort_multiplier"), "Percent", percent, multiplier),
      "%",
    ],
    words: (value) => `${percent(value)}% ${direction} effort`,
  };
}

function width(name, limit, mm) {
  return {
    label: `set a ${limit} size of`,
    start: { [name]: mm },
    controls(slot) {
      const toMm = (inches) => rounded(inches * MM_PER_INCH);
      const inInches = numberBox(slot.field(name), "Inches", inches, toMm);
      const inMm = numberBox(slot.field(name), "Millimetres");
      inInches.addEventListener("input", inMm.refresh);
      inMm.addEventListener("input", inInches.refresh);
      return [inInches, "in =", inMm, "mm"];
    },
    words: (mm) => `${limit} ${inches(mm)} in`,
  };
}

/** A number that is shown in other terms than the request's. A blank is sent as `blank`. */
export function numberBox(slot, label, shown = Number, stored = Number, blank = "") {
  const oninput = () => slot.set(box.value.trim() ? numberOr(box.value.trim(), stored) : blank);
  const box = h("input.short", { "aria-label": label, "data-path": slot.path, oninput });
  box.inputMode = "decimal";
  box.refresh = () =>
    box.value = Number.isFinite(slot.value) ? shown(slot.value) : slot.value ?? "";
  box.refresh();
  return box;
}

export function dayPicker(slot, label) {
  const part = (index, texts, name) => {
    const choices = texts.map((text, at) => [String(at + 1).padStart(2, "0"), text]);
    const set = (value) => slot.set(slot.value.split("-").with(index, value).join("-"));
    return select(choices, slot.value.split("-")[index], set, {
      "aria-label": `${label}: ${name}`,
    });
  };
  const days = Array.from({ length: 31 }, (_, day) => day + 1);
  return h(
    "span.phrase",
    { "data-path": slot.path },
    part(1, days, "day"),
    part(0, MONTHS, "month"),
  );
}

const valuesOf = (change, action) => Object.keys(action.start).map((name) => change[name] ?? null);
const whose = ({ fleet, sex, shell }) => ({ fleet, sex, shell });

function actionsOf(change) {
  const found = ACTIONS.filter((action) => {
    const [value] = valuesOf(change, action);
    return value !== null && (action.owns?.(value) ?? true);
  });
  const field = (action) => Object.keys(action.start)[0];
  return found.filter((action, index) => !index || field(action) !== field(found[index - 1]));
}

export function newChange() {
  return { ...ACTIONS[0].start };
}

/** A change that does several things, as one change for each. */
export function splitChange(change) {
  return actionsOf(change).map((action) => ({
    ...whose(change),
    ...Object.fromEntries(Object.keys(action.start).map((name) => [name, change[name]])),
  }));
}

export function changeInWords(change) {
  const { fleet, sex, shell } = change;
  const crabs = (sex || shell) && [shell, sex ? `${sex}s` : "crabs"].filter(Boolean).join(" ");
  const actions = actionsOf(change).map((action) => action.words(...valuesOf(change, action)));
  return [fleet, crabs, ...actions].filter(Boolean).join(" · ").replaceAll("NaN", "?");
}

export function changeEditor(slot, fleets, removeButton) {
  const choice = (name, label, choices) => {
    const { value, set, path } = slot.field(name);
    return select(choices, value ?? null, set, { "aria-label": label, "data-path": path });
  };
  const known = new Set([...fleets, slot.value.fleet].filter(Boolean));
  const [current] = actionsOf(slot.value);
  const amount = h("span.phrase", current.controls(slot));
  const choose = (action) => {
    slot.set({ ...whose(slot.value), ...action.start });
    fill(amount, action.controls(slot));
  };
  const actions = ACTIONS.map((action) => [action, action.label]);
  return h(
    "div.sentence",
    { "data-path": slot.path },
    choice("fleet", "Fleet", [[null, "All fleets"], ...[...known].map((name) => [name, name])]),
    choice("sex", "Sex", SEXES),
    choice("shell", "Shell", SHELLS),
    select(actions, current, choose, { "aria-label": "Change" }),
    amount,
    removeButton,
  );
}
