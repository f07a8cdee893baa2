// Shows a problem document's errors beside their fields.

import { CONTROLS, focusOn, h, unfoldAround } from "../dom.js";
import { count, titleOf } from "../words.js";

export function clearErrors(form) {
  for (const each of form.querySelectorAll(".error")) each.remove();
  for (const control of form.querySelectorAll("[aria-invalid]")) {
    control.removeAttribute("aria-invalid");
    control.removeAttribute("aria-errormessage");
  }
}

/** Returns what is left to say about the whole form. */
export function showErrors(form, problem) {
  const places = problem.errors.map((error, index) => {
    const place = reveal(form, error.field);
    if (place) mark(place, error, `error-${index}`);
    return place;
  });
  const first = places.find(Boolean);
  focusOn(first);
  form.querySelector(".error")?.scrollIntoView({ block: "center" });
  if (!first || !places.every(Boolean)) return problem.message;
  return `Nothing was run: ${count(places.length, "field")} to mend, marked above.`;
}

/** The element that is nearest to a path such as options[0].changes[1].fleet, unfolded. */
function reveal(form, field) {
  const holds = ({ dataset: { path } }) =>
    field === path || field.startsWith(`${path}.`) || field.startsWith(`${path}[`);
  const nearest = () =>
    [...form.querySelectorAll("[data-path]")].filter(holds)
      .sort((a, b) => b.dataset.path.length - a.dataset.path.length)[0];
  let place;
  while (place !== nearest()) (place = nearest()).unfold?.();
  unfoldAround(place);
  return place;
}

function mark(place, error, id) {
  const text = error.message.replace(place.dataset.path, nameIn(place));
  const message = h("p.error", { id }, text.replace(/ or null\.$/, ", or blank."));
  if (place.unfold) return place.lastChild.prepend(message);
  (place.closest(".sentence, .field") ?? place).append(message);
  if (place.dataset.path !== error.field) return;
  const control = place.matches(CONTROLS) ? place : place.querySelector(CONTROLS);
  control?.setAttribute("aria-invalid", "true");
  control?.setAttribute("aria-errormessage", id);
}

/** The last step of a path is enough, since the message stands beside its field. */
function nameIn(place) {
  return titleOf(
    place.dataset.path.split(".").pop().replace(/s?\[(\d+)\]$/, (_, n) => ` ${+n + 1}`),
  );
}
