// A span of days that ends before it starts runs across New Year. That may be a slip, so it is asked.

import { h, live, refreshLive } from "../dom.js";
import { count, dayNumber, dayOfYear } from "../words.js";
import { dayBox, tick } from "./boxes.js";
import { clearError } from "./errors.js";

/** The names of the fields that hold a span's first and last days. */
export const SPANS = [
  ["opens", "closes"],
  ["closed_from", "closed_to"],
  ["from", "to"],
  ["sanctuary_from", "sanctuary_to"],
  ["season_opens", "season_closes"],
];

const confirmed = new Set();

/** Holds the form back until it is answered. A span of up to `usualDays` is not asked about. */
export function newYearQuestion(first, last, usualDays = 0) {
  function ask([from, to]) {
    const days = 367 + dayNumber(to) - dayNumber(from);
    if (!(days <= 366 && days > usualDays)) return null;
    const span = `${dayOfYear(from)} to ${dayOfYear(to)}`;
    if (first.shared.draft.work.title) confirmed.add(span); // an example's or a job's, not typed
    const yes = tick("Yes, that is meant", false, (isMeant) => {
      confirmed[isMeant ? "add" : "delete"](span);
      refreshLive(); // one answer serves every rule that has this span
    });
    const follow = live(h("span"), () => confirmed.has(span), (isMeant) => {
      const control = Object.assign(yes.firstChild, { checked: isMeant });
      control.setCustomValidity(isMeant ? "" : "Answer this question, or change a date.");
      clearError(control);
    });
    const question = `${span} runs across New Year, for ${count(days, "day")}. Is that meant?`;
    return h("div.sentence.notice", { role: "status" }, question, yes, follow);
  }
  return live(h("div.question"), () => [first.value, last.value], ask);
}

/** "[1 June] to [14 June]", for the fields `names` of a slot. */
export function spanBoxes(slot, names, labels, usualDays) {
  const [first, last] = names.map((name) => slot.field(name));
  return [
    dayBox(first, labels[0], { isNeeded: true }),
    h("span.phrase", "to", dayBox(last, labels[1], { isNeeded: true })),
    newYearQuestion(first, last, usualDays),
  ];
}
