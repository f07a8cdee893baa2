// A span of days that ends before it starts runs across New Year. That may be a slip, so it is asked.

import { h, live, phrase, refreshLive } from "../dom.js";
import { count, dayNumber, dayOfYear } from "../words.js";
import { dayBox, tick } from "./boxes.js";
import { clearError } from "./errors.js";

/** The names of the fields that hold a span's first and last days. */
export const SPANS = [
  ["opens", "closes"],
  ["closed_from", "closed_to"],
  ["from", "to"],
  ["sanctuary_from", "sanctuary_to"],
  ["sponge_ban_from", "sponge_ban_to"],
  ["season_opens", "season_closes"],
];

const confirmed = new Set();

/** Says a `doubt` about `slot`, and holds the form back with a `complaint` until it is answered. */
export function confirmation(slot, doubt, complaint) {
  if (slot.shared.draft.work.title) confirmed.add(doubt); // an example's or a job's, not typed
  const yes = tick("Yes, that is meant", false, (isMeant) => {
    confirmed[isMeant ? "add" : "delete"](doubt);
    refreshLive(); // one answer serves every part that raises this doubt
  });
  const follow = live(h("span"), () => confirmed.has(doubt), (isMeant) => {
    const control = Object.assign(yes.firstChild, { checked: isMeant });
    control.setCustomValidity(isMeant ? "" : complaint);
    clearError(control);
  });
  return h("div.sentence.notice", { role: "status" }, `${doubt} Is that meant?`, yes, follow);
}

/** A span of up to `usualDays` is not asked about. */
export function newYearQuestion(first, last, usualDays = 0) {
  function ask([from, to]) {
    const days = 367 + dayNumber(to) - dayNumber(from);
    if (!(days <= 366 && days > usualDays)) return null;
    const span = `${dayOfYear(from)} to ${dayOfYear(to)}`;
    const doubt = `${span} runs across New Year, for ${count(days, "day")}.`;
    return confirmation(first, doubt, "Answer this question, or change a date.");
  }
  return live(h("div.question"), () => [first.value, last.value], ask);
}

/** "[1 June] to [14 June]", for the fields `names` of a slot. */
export function spanBoxes(slot, names, labels, usualDays) {
  const [first, last] = names.map((name) => slot.field(name));
  return [
    dayBox(first, labels[0], { isNeeded: true }),
    phrase("to", dayBox(last, labels[1], { isNeeded: true })),
    newYearQuestion(first, last, usualDays),
  ];
}
