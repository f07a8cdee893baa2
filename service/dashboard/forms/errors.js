// Shows errors beside their boxes, in the words and units of those boxes.

import { CONTROLS, focusOn, h, unfoldAround } from "../dom.js";
import { pathInWords, plain } from "../names.js";
import { capitalised, count, dayOfYear } from "../words.js";

let errors = 0;

/** `place` is a control, or a part of the form. */
export function showError(place, text) {
  clearError(place);
  const message = place.shownError = h("p.error", { id: `error-${++errors}` }, text);
  unfoldAround(place);
  if (place.unfold) return place.lastChild.prepend(message);
  if (!place.matches(CONTROLS)) return place.append(message);
  const table = place.closest(".scroller");
  if (table) table.after(message);
  else place.closest(".sentence, .field, .dataset, form").append(message);
  place.setAttribute("aria-invalid", "true");
  place.setAttribute("aria-errormessage", message.id);
}

export function clearError(place) {
  place.shownError?.remove();
  place.removeAttribute("aria-invalid");
  place.removeAttribute("aria-errormessage");
}

export function clearErrors(form) {
  for (const each of form.querySelectorAll(".error")) each.remove();
  for (const control of form.querySelectorAll("[aria-invalid]")) clearError(control);
}

/**
 * An edit takes away the errors of the parts around it, and the service's errors of the boxes
 * beside it, which it may have mended. Returns whether that was the last one.
 */
export function clearErrorsAround(control) {
  const hadErrors = control.form.querySelector(".error");
  for (let place = control; place !== control.form; place = place.parentElement) clearError(place);
  const beside = control.closest(".sentence, .grid, tr")?.querySelectorAll("[aria-invalid]:valid");
  beside?.forEach(clearError);
  return hadErrors && !control.form.querySelector(".error");
}

/** Marks each control that holds the form back. Returns what to say of them, if there are any. */
export function showComplaints(form) {
  const controls = [...form.querySelectorAll(`:is(${CONTROLS}):invalid`)];
  for (const control of controls) showError(control, control.validationMessage);
  return controls.length ? summary(controls) : null;
}

/** Marks the faults of a problem document. Returns what is left to say about the whole form. */
export function showProblem(form, problem) {
  const found = problem.errors.map((error) => ({ error, place: reveal(form, error.field) }));
  const places = Map.groupBy(found.filter(({ place }) => place), ({ place }) => place);
  for (const [place, faults] of places) {
    const texts = faults.map(({ error }) => place.validationMessage || reworded(error, place));
    showError(place, [...new Set(texts)].join(" "));
  }
  const unplaced = found.filter(({ place }) => !place).map(({ error }) => error.message);
  if (!places.size) return problem.message;
  return [summary([...places.keys()]), ...unplaced].join(" ");
}

function summary(places) {
  focusOn(places[0]);
  places[0].shownError.scrollIntoView({ block: "center" });
  return `Nothing was run: ${count(places.length, "thing")} to mend, marked above.`;
}

/** The element that is nearest to a path such as options[0].changes[1].fleet. */
export function placeOf(form, field) {
  const holds = ({ dataset: { path } }) =>
    field === path || field.startsWith(`${path}.`) || field.startsWith(`${path}[`);
  return [...form.querySelectorAll("[data-path]")].filter(holds)
    .sort((a, b) => a.dataset.path.length - b.dataset.path.length).pop();
}

/** Unfolding a place may build a nearer one inside it. */
function reveal(form, field) {
  let place;
  while (place !== placeOf(form, field)) (place = placeOf(form, field)).unfold?.();
  return place;
}

/** Gives the label of its box to a field that is named by its path, or as in "above low, 3". */
function withLabels(text, place) {
  return text.replace(/\b[a-z]\w*(\.[a-z]\w*)+|\b[a-z_]+(?=, -?\d)/g, (name, isPath) => {
    const path = isPath ? name : place.dataset.path.replace(/\w+$/, name);
    const other = placeOf(place.closest("form"), path);
    const isBox = other?.dataset.path === path && other !== place && other.matches(CONTROLS);
    return isBox && other.ariaLabel ? `“${other.ariaLabel}”` : name;
  });
}

/** The service's "female_exploitation is 1.2. It must be ...", said of the control at `place`. */
export function reworded({ field, message, allowed }, place) {
  const ending = `. It must be ${allowed}.`;
  if (!message.startsWith(`${field} `) || !message.endsWith(ending)) return plain(message);
  if (place?.matches(".dataset") && allowed.startsWith("the id of")) {
    return "This file has been deleted. Give it again, or choose another.";
  }
  const control = place?.matches(CONTROLS) ? place : null;
  // Names that are to be typed, or are a file's own, are given as they are.
  const isTyped = control?.quote && allowed.startsWith("one of ");
  const inWords = isTyped || control?.dataset.namesColumns ? String : plain;
  const steps = field.split(".");
  const within = steps.slice(place?.dataset.path.split(".").length).join(".");
  const name = place?.matches(".dataset")
    ? "The file"
    : control?.ariaLabel ?? capitalised(pathInWords(within || steps.at(-1)));
  const fault = message.slice(field.length + 1, -ending.length);
  const wanted = inWords(place ? withLabels(allowed, place) : allowed)
    .replace(/(?<=” to )(true|false)\b/g, (found) => found === "true" ? "yes" : "no")
    .replace(/\bleft out\b|\bnull\b/g, () => control?.whenUnset ?? "blank")
    .replace(
      /\b[01]\d-[0-3]\d\b(?!-)/g,
      (day, at, all) => all[at - 1] === "-" ? day : dayOfYear(day),
    )
    .replace(
      /( \(\w+\))?, (\d[\d.]*)(?=[:,]|$)/,
      (found, _unit, number) => control?.inOwnTerms ? `, ${control.inOwnTerms(+number)}` : found,
    );
  if (!/^is ([-\d"[{]|null|true|false)/.test(fault)) {
    return `${name} ${inWords(fault)}. It must be ${wanted}.`;
  }
  const typed = control?.quote?.() ?? (control?.selectedOptions?.[0] &&
    `“${control.selectedOptions[0].text}”`);
  if (typed) return `${name} is ${typed}. It must be ${wanted}.`;
  const isReadable = /^is ([-\d]|"(?![\w-]{20,}"|an? (list|object) of))/.test(fault);
  return isReadable ? `${name} ${fault}. It must be ${wanted}.` : `${name} must be ${wanted}.`;
}
