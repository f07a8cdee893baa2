// Controls for one value each. A box that cannot be read says why, and holds the form back.

import { h, live, phrase, select } from "../dom.js";
import { inches, rounded, written } from "../words.js";
import { clearError, showError } from "./errors.js";
import { DAY, INCHES, Misread, RING } from "./readings.js";
import { formsOf } from "./slot.js";

const LONGEST_QUOTE = 60;

/**
 * Text that cannot be read stands in the request as `{typed: text}`. So it is kept with the draft,
 * and the service would refuse it.
 */
export const isUnread = (value) => typeof value?.typed === "string";

/**
 * A box whose text `reading` turns into the slot's value. A blank `isNeeded` where the slot has
 * no default. `mark` is kept with unread text, and the rest are the control's attributes.
 */
export function box(slot, label, reading, { isNeeded, mark, ...attributes } = {}) {
  isNeeded ??= !slot.nullable && slot.fallback === undefined;
  const textOf = (value) => {
    if (isUnread(value)) return value.typed;
    const isMistyped = typeof value === "string" && reading.shown;
    return value === null || value === undefined || isMistyped ? value ?? "" : reading.show(value);
  };

  /** The value of the box's text, which is checked on the way. */
  function read() {
    const text = control.value.trim();
    let [value, complaint] = [{ typed: text, ...mark }, ""];
    try {
      if (text) value = checked(reading.read(text), slot, reading);
      else if (isNeeded) complaint = `${label} is blank. It must be given.`;
      else value = slot.nullable ? null : slot.forms[0].items ? [] : undefined;
    } catch (error) {
      if (!(error instanceof Misread)) throw error;
      complaint = `${label} is ${control.quote()}. It must be ${error.message}.`;
    }
    control.setCustomValidity(complaint);
    return value;
  }

  function oninput() {
    slot.set(read());
    clearError(control);
  }

  function onchange() {
    if (control.validationMessage) showError(control, control.validationMessage);
    else if (reading.isRewritten && control.value.trim()) control.value = textOf(read());
  }

  const control = h(attributes.rows ? "textarea" : "input", {
    "aria-label": label,
    "data-path": slot.path,
    placeholder: isNeeded || slot.nullable ? null : textOf(slot.fallback),
    autocomplete: "off",
    oninput,
    onchange,
    ...attributes,
  });
  /** What was typed, and any number of the request, as an error should give them. */
  control.quote = () => quoted(control.value.trim(), reading.unit);
  control.inOwnTerms = (number) => reading.shown ? amountOf(number, reading) : written(number);
  control.reset = () => {
    control.value = textOf(slot.value);
    clearError(control);
    read();
  };
  control.reset();
  return control;
}

function withUnit(number, unit) {
  return !unit || unit === "fraction" ? number : `${number}${unit === "%" ? "" : " "}${unit}`;
}

function amountOf(value, { shown, unit }) {
  return withUnit(written(shown(value)), unit);
}

function quoted(text, unit) {
  if (/^-?[\d,.]+$/.test(text) && text.length < LONGEST_QUOTE) return withUnit(text, unit);
  if (!text) return "blank";
  return `“${text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text}”`;
}

/** The value, if its numbers are within the schema's bounds, which are said in the box's terms. */
function checked(value, { forms, shared }, reading) {
  const each = forms[0].items ? formsOf(forms[0].items, shared.definitions) : forms;
  const form = each.find(({ type }) => type === "number" || type === "integer");
  const numbers = form && reading.shown ? [value].flat().filter(Number.isFinite) : [];
  for (const number of numbers) {
    if (form.type === "integer" && !Number.isInteger(number)) throw new Misread("a whole number");
    const [, bound, words] = [
      [number < form.minimum, form.minimum, ["at least", "at most"]],
      [number > form.maximum, form.maximum, ["at most", "at least"]],
      [number <= form.exclusiveMinimum, form.exclusiveMinimum, ["above", "below"]],
      [number >= form.exclusiveMaximum, form.exclusiveMaximum, ["below", "above"]],
    ].find(([isBroken]) => isBroken) ?? [];
    const isReversed = reading.shown(100) < reading.shown(0); // as a cut is to a multiplier
    if (words) throw new Misread(`${words[+isReversed]} ${amountOf(bound, reading)}`);
  }
  return value;
}

/** A short box in a sentence, with its unit after it. */
export function amountBox(slot, label, reading, options) {
  const control = box(slot, label, reading, { class: "short", ...options });
  if (reading.unit === "lb") control.classList.add("wide");
  return phrase(control, reading.unit);
}

export function dayBox(slot, label, options) {
  return box(slot, label, DAY, { class: "day", ...options });
}

/** A legal size in inches, with its millimetres after it. */
export function sizeBox(slot, label, options) {
  return phrase(amountBox(slot, label, INCHES, options), inOtherUnit(slot, "mm"));
}

export function ringBox(slot, label, options) {
  return phrase(amountBox(slot, label, RING, options), inOtherUnit(slot, "mm"));
}

export function inOtherUnit(slot, unit) {
  const convert = (mm) => unit === "mm" ? rounded(mm, 2) : inches(mm);
  const draw = (mm) => Number.isFinite(mm) && `= ${convert(mm)} ${unit}`;
  return live(h("span.unit"), () => slot.value, draw);
}

/** `choices` are [value, text] pairs. A value that is not among them is shown as it is. */
export function choice(slot, label, choices, onChoice = slot.set) {
  const current = slot.value ?? null;
  const isListed = choices.some(([value]) => (value ?? null) === current);
  const all = isListed ? choices : [...choices, [current, String(current ?? "Choose…")]];
  const [chosen] = all.find(([value]) => (value ?? null) === current);
  const control = select(all, chosen, onChoice, { "aria-label": label, "data-path": slot.path });
  /** What an error should call the choice that leaves the field out. */
  control.whenUnset = choices[0]?.[0] === null ? `“${choices[0][1]}”` : undefined;
  return control;
}

/** A choice whose `choices()` follow the rest of the form. */
export function liveChoice(slot, label, choices) {
  return live(h("span.phrase"), choices, (listed) => choice(slot, label, listed));
}

/** A tick that puts `value` in the list in `slot`, or takes it out. */
export function tickFor(slot, value, text = value, onChange = slot.set) {
  return tick(text, slot.value?.includes(value), (isOn) => {
    onChange([...(slot.value ?? []).filter((each) => each !== value), ...isOn ? [value] : []]);
  });
}

export function tick(text, checked, onTick) {
  const onchange = ({ target }) => onTick(target.checked);
  return h("label.tick", h("input", { type: "checkbox", checked, onchange }), text);
}
