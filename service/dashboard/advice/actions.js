// What one change to the rules can do: the end of a sentence such as "Maryland · females · open
// later by 14 days".

import { h, live, phrase, quiet } from "../dom.js";
import { amountBox, box, dayBox, isUnread, ringBox, sizeBox } from "../forms/boxes.js";
import { listEditor } from "../forms/lists.js";
import { numeric, PERCENT, RING, TEXT } from "../forms/readings.js";
import { isSet } from "../forms/slot.js";
import { spanBoxes } from "../forms/spans.js";
import { spawningPlace, stock } from "../forms/stock.js";
import { count, dayOfYear, inches, percent, rounded, written } from "../words.js";

const NEEDED = { isNeeded: true };
const USUAL_SANCTUARY = { "sanctuary_from": "05-16", "sanctuary_to": "09-15" };
export const USUAL_SPONGE_BAN = { "sponge_ban_from": "01-01", "sponge_ban_to": "12-31" };

const hasSanctuary = () => Boolean(spawningPlace()?.sanctuary);
const isWholeSanctuary = (change) =>
  Boolean(change.sanctuary_from && change.sanctuary_to && change.sanctuary_share);
const sanctuaryShare = (slot) => [
  amountBox(slot.field("sanctuary_share"), "Share in the sanctuary", PERCENT, NEEDED),
  `of ${(spawningPlace() ?? stock).name}’s mature females`,
];
export const ringsInWords = (mm) =>
  mm ? `cull rings of ${RING.show(mm).replace(/\d$/, "$& in")}` : "no cull rings";

// Each action has a `label`, the fields that it `start`s with, its `controls` and its `words`.
// Where two actions share a field, `owns` says whether a change is this one's. One that has
// `isOffered` is listed only for the stocks that it suits.
export const ACTIONS = [
  shift("delay_opening_days", "open", "later", 1),
  shift("delay_opening_days", "open", "earlier", -1),
  shift("close_early_days", "close", "earlier", 1),
  shift("close_early_days", "close", "later", -1),
  onDay("opens", "open on", "04-15", "closes"),
  onDay("closes", "close after", "10-31", "opens"),
  {
    ...span("set the season from", { opens: "04-15", closes: "10-31" }, "open", "open"),
    owns: ({ opens, closes }) => Boolean(opens && closes),
  },
  span("close from", { "closed_from": "06-01", "closed_to": "06-14" }, "closed", "closed"),
  scale("effort_multiplier", "cut effort by", "less effort", -1),
  scale("effort_multiplier", "raise effort by", "more effort", 1),
  width("min_width_mm", "minimum", 133.35),
  width("max_width_mm", "maximum", 165.1),
  scale("bushel_limit_multiplier", "cut bushel limits by", "lower bushel limits", -1),
  scale("bushel_limit_multiplier", "raise bushel limits by", "higher bushel limits", 1),
  {
    label: "set bushel limits of",
    start: { "bushel_limits": [{ bushels: 10 }] },
    controls: (slot) => bushelLimits(slot.field("bushel_limits")),
    words: (limits) => limits.map(limitInWords).join(", "),
  },
  {
    label: "close at a quota of",
    start: { "quota_lb": 10_000_000 },
    controls: (slot) => amountBox(slot.field("quota_lb"), "Quota", numeric("lb"), NEEDED),
    words: (pounds) => `quota of ${written(pounds)} lb`,
  },
  span("ban sponge crabs from", USUAL_SPONGE_BAN, "banned", "sponge crabs banned"),
  {
    label: "lift the ban on sponge crabs",
    start: { "lift_sponge_ban": true },
    owns: (change) => change.lift_sponge_ban,
    controls: () => null,
    words: () => "ban on sponge crabs lifted",
  },
  {
    label: "require cull rings of",
    start: { "cull_ring_mm": 58.7375 },
    controls: (slot) => ringBox(slot.field("cull_ring_mm"), "Cull rings", NEEDED),
    words: ringsInWords,
  },
  {
    label: "make a sanctuary from",
    start: { ...USUAL_SANCTUARY, "sanctuary_share": 0.25 },
    isOffered: () => !hasSanctuary(),
    owns: isWholeSanctuary,
    controls: (slot) => [
      spanBoxes(slot, Object.keys(USUAL_SANCTUARY), ["First sanctuary day", "Last sanctuary day"]),
      "to hold",
      sanctuaryShare(slot),
    ],
    words: (first, last, share) =>
      `sanctuary for ${percent(share)} from ${dayOfYear(first)} to ${dayOfYear(last)}`,
  },
  {
    ...span("close the sanctuary from", USUAL_SANCTUARY, "sanctuary", "sanctuary closed"),
    isOffered: hasSanctuary,
    owns: (change) => !isWholeSanctuary(change),
  },
  {
    label: "open the sanctuary",
    isOffered: hasSanctuary,
    start: { "sanctuary_share": 0 },
    owns: ({ sanctuary_share: share }) => share === 0,
    controls: () => null,
    words: () => "sanctuary opened",
  },
  {
    label: "resize the sanctuary to hold",
    start: { "sanctuary_share": 0.75 },
    isOffered: hasSanctuary,
    owns: (change) => change.sanctuary_share !== 0 && !isWholeSanctuary(change),
    controls: sanctuaryShare,
    words: (share) => `sanctuary holds ${percent(share)}`,
  },
];

/** One of two actions that move a number up or down from where it does nothing. */
function signed(name, label, boxLabel, reading, isFirst) {
  const options = { ...NEEDED, mark: { action: label } }; // unread text has no sign to go by
  return {
    label,
    owns({ [name]: value }) {
      if (isUnread(value)) return value.action === label;
      return reading.shown(value) > 0 || (isFirst && reading.shown(value) === 0);
    },
    controls: (slot) => amountBox(slot.field(name), boxLabel, reading, options),
  };
}

function shift(name, verb, direction, sign) {
  const days = (number) => sign * number + 0;
  const reading = numeric("days", { shown: days, stored: days, isAmount: true });
  return {
    ...signed(name, `${verb} ${direction} by`, "Days", reading, sign > 0),
    start: { [name]: days(14) },
    words: (value) => `${verb} ${count(days(value), "day")} ${direction}`,
  };
}

function scale(name, label, outcome, sign) {
  const shown = (multiplier) => rounded(sign * (multiplier - 1) * 100) + 0;
  const stored = (percent) => rounded(1 + sign * percent / 100);
  return {
    ...signed(name, label, "Percent", numeric("%", { shown, stored, isAmount: true }), sign < 0),
    start: { [name]: stored(10) },
    words: (value) => `${shown(value)}% ${outcome}`,
  };
}

function onDay(name, label, day, otherEnd) {
  return {
    label,
    start: { [name]: day },
    owns: (change) => !change[otherEnd],
    controls: (slot) => dayBox(slot.field(name), "Date", NEEDED),
    words: (day) => `${label} ${dayOfYear(day)}`,
  };
}

function span(label, start, kindOfDay, outcome) {
  const labels = ["First", "Last"].map((end) => `${end} ${kindOfDay} day`);
  return {
    label,
    start,
    controls: (slot) => spanBoxes(slot, Object.keys(start), labels),
    words: (first, last) => `${outcome} from ${dayOfYear(first)} to ${dayOfYear(last)}`,
  };
}

function width(name, limit, mm) {
  return {
    label: `set a ${limit} size of`,
    start: { [name]: mm },
    controls: (slot) => sizeBox(slot.field(name), "Size", NEEDED),
    words: (mm) => `${limit} ${inches(mm)} in`,
  };
}

function bushelLimits(slot) {
  const limit = (each, _, remove) =>
    h(
      "div.sentence",
      { "data-path": each.path },
      amountBox(each.field("bushels"), "Bushels", numeric("bushels")),
      phrase(
        "a day for",
        box(each.field("licence"), "Licence", TEXT, { placeholder: "every licence" }),
      ),
      "from",
      spanBoxes(each, ["from", "to"], ["First day of the limit", "Last day of the limit"]),
      slot.value.length > 1 && quiet("×", remove, "Remove this limit"),
    );
  const hasTrips = () => Boolean(slot.shared.draft.work.request.trips?.dataset);
  const lack = "These limits need trip records. Without any, cut the limits by a percentage.";
  return h(
    "div.inset",
    listEditor(slot, limit, [["Add a licence or a period", () => ({ bushels: 10 })]]),
    live(h("div"), hasTrips, (isMet) => !isMet && h("p.notice", lack)),
  );
}

function limitInWords({ bushels, licence, from = "01-01", to = "12-31" }) {
  const isAllYear = from === "01-01" && to === "12-31";
  return [
    `${count(bushels, "bushel")} a day`,
    licence && `for ${licence}`,
    !isAllYear && `from ${dayOfYear(from)} to ${dayOfYear(to)}`,
  ].filter(Boolean).join(" ");
}

export function actionsOf(change) {
  return ACTIONS.filter((action) =>
    Object.keys(action.start).some((name) => isSet(change[name])) && (action.owns?.(change) ?? true)
  );
}

/** The change's own values of an action's fields. The sanctuary's may be left as they are today. */
export function valuesOf(change, { start }) {
  return Object.fromEntries(
    Object.entries(start).map(([name, usual]) => [name, change[name] ?? usual]),
  );
}

/** Whether any box that `value` is made from holds text that could not be read. */
export function hasUnread(value) {
  return isUnread(value) || (value instanceof Object && Object.values(value).some(hasUnread));
}

export function actionInWords(change, action) {
  const values = Object.values(valuesOf(change, action));
  return hasUnread(values) ? `${action.label} …` : action.words(...values);
}
