// The fields of a change whose value can be found, by an option's `solve` or a rule's `tune`.
// The form holds that change with no action of its own, apart from the other end of a period.

import { h, live } from "../dom.js";
import { dayBox } from "../forms/boxes.js";
import { DAY, INCHES, numeric, PERCENT, RING } from "../forms/readings.js";
import { splitChange, whose, whoseChoices } from "./changes.js";

// Each has its `words`. For a search there are also the `reading` of its boxes, their `unit` if the
// reading's would not do, and the `range` that is first offered.
export const VARIED = {
  "effort_multiplier": { words: "effort", reading: PERCENT, unit: "of today’s", range: [0, 1] },
  "bushel_limit_multiplier": {
    words: "bushel limits",
    reading: PERCENT,
    unit: "of today’s",
    range: [0.1, 1],
  },
  "bushel_limits": { words: "daily limit in bushels", reading: numeric("bushels"), range: [1, 50] },
  "close_early_days": {
    words: "closing date",
    reading: numeric("days"),
    unit: "earlier",
    range: [0, 180],
  },
  "delay_opening_days": {
    words: "opening date",
    reading: numeric("days"),
    unit: "later",
    range: [0, 120],
  },
  "closed_to": { words: "last day of a closure", reading: DAY, range: ["06-01", "12-31"] },
  "closed_from": { words: "first day of a closure", reading: DAY, range: ["01-01", "09-30"] },
  "min_width_mm": { words: "minimum size", reading: INCHES, range: [127, 165.1] },
  "sponge_ban_to": { words: "last day of a sponge ban", reading: DAY, range: ["04-01", "12-31"] },
  "sponge_ban_from": {
    words: "first day of a sponge ban",
    reading: DAY,
    range: ["01-01", "09-30"],
  },
  "cull_ring_mm": { words: "size of cull rings", reading: RING, range: [50.8, 76.2] },
  "quota_lb": { words: "quota", reading: numeric("lb"), range: [1e6, 5e7] },
};
export const VARIED_CHOICES = Object.entries(VARIED).map(([name, { words }]) => [name, words]);

const OTHER_END = {
  "closed_to": { name: "closed_from", day: "06-01", lead: "starts on", label: "First closed day" },
  "closed_from": { name: "closed_to", day: "09-30", lead: "ends on", label: "Last closed day" },
  "sponge_ban_to": {
    name: "sponge_ban_from",
    day: "04-01",
    lead: "starts on",
    label: "First banned day",
  },
  "sponge_ban_from": {
    name: "sponge_ban_to",
    day: "09-30",
    lead: "ends on",
    label: "Last banned day",
  },
};

/** What the form holds of a `change` whose field `vary` is to be found. */
export function heldFor(vary, change) {
  const other = OTHER_END[vary];
  return {
    ...whose(change),
    ...other && { [other.name]: change[other.name] ?? other.day },
    ...vary === "bushel_limits" && change[vary] && { [vary]: change[vary] },
  };
}

/** A request's changes, as those that are `fixed` and the one that is `held` to be varied. */
export function splitVaried(changes, vary) {
  const held = heldFor(vary, changes.at(-1));
  const found = [vary, ...OTHER_END[vary] ? [OTHER_END[vary].name] : []];
  const rest = { ...changes.at(-1), ...Object.fromEntries(found.map((name) => [name, null])) };
  return { fixed: [...changes.slice(0, -1), rest].flatMap(splitChange), held };
}

/** The change as a request gives it. A period needs both its ends, though one is replaced. */
export function toVary(vary, held) {
  return OTHER_END[vary] ? { ...held, [vary]: held[OTHER_END[vary].name] } : held;
}

/** "for [All fleets] [females] [any shell]", in the slot `change`. `vary()` is the field to find. */
export function variedChange(change, vary, fleets) {
  const rest = ([name, limits]) => {
    const other = OTHER_END[name];
    const licences = limits?.map(({ licence }) => licence ?? "every licence");
    if (!other) return licences && `(in the limits for ${licences.join(", ")})`;
    return [
      `that ${other.lead}`,
      dayBox(change.field(other.name), other.label, { isNeeded: true }),
    ];
  };
  return [
    live(h("span.phrase"), () => [vary(), change.value.bushel_limits], rest),
    "for",
    h("span.contents", { "data-path": change.path }, whoseChoices(change, fleets)),
  ];
}
