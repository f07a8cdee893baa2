// What an option's calendar shows beside its open days: bushel limits, quotas, sponge bans, cull
// rings, the sanctuary and any value that is still to be found. Each is a row, with a bar over the
// days on which it acts.

import { isSet } from "../forms/slot.js";
import { spawningPlace, stock } from "../forms/stock.js";
import { count, percent, written } from "../words.js";
import { ringsInWords } from "./actions.js";
import { whoseInWords } from "./changes.js";
import { VARIED } from "./varied.js";

const DAYS = Array.from(
  { length: 366 },
  (_, day) => new Date(Date.UTC(2024, 0, day + 1)).toISOString().slice(5, 10),
);

const isWithin = (day, first = "01-01", last = "12-31") =>
  first <= last ? day >= first && day <= last : day >= first || day <= last;

/** A bar for each run of days of which `noteOn(day)` says the same thing. */
function bars(fleet, kind, noteOn) {
  const found = [];
  let before;
  for (const day of DAYS) {
    const note = noteOn(day);
    if (note && note === before) found.at(-1).closes = day;
    else if (note) found.push({ fleet, kind, note, opens: day, closes: day });
    before = note;
  }
  return found;
}

/** `spells` are the option's open spells. Gives its marks `now`, and today's as they were `before`. */
export function marksOf({ changes = [], solve, effective_from: start }, spells) {
  const isInForce = (day) => !start || day >= start;

  /** Over the days on which the crabs of `change` are fished, and `noteOn(day)` says something. */
  function whileOpen(change, name, noteOn) {
    const isFor = (spell) =>
      ["fleet", "sex", "shell"].every((part) => !change[part] || change[part] === spell[part]);
    const isOpen = (day) => spells.some((s) => isFor(s) && isWithin(day, s.opens, s.closes));
    const kind = [name, ...whoseInWords({ ...change, fleet: null })].join(", ");
    const fleet = change.fleet ?? "All fleets";
    return bars(fleet, kind, (day) => isInForce(day) && isOpen(day) && noteOn(day));
  }

  function ofChange(change) {
    const { bushel_limits: limits, bushel_limit_multiplier: times, quota_lb: quota } = change;
    const limit = ({ bushels, licence, from, to }) =>
      whileOpen(
        change,
        licence ? `limit for ${licence}` : "daily limit",
        (day) => isWithin(day, from, to) && `${count(bushels, "bushel")} a day`,
      );
    const scaled = () => `${times < 1 ? "cut" : "raised"} by ${percent(Math.abs(times - 1))}`;
    const closing = () => `closes once ${written(quota)} lb are landed since 1 January`;
    const { sponge_ban_from: from, sponge_ban_to: to, cull_ring_mm: ring } = change;
    const sponges = (day) => from ? isWithin(day, from, to) && "put back" : "may be kept";
    const females = { ...change, sex: "female", shell: "hard" };
    return [
      ...from || change.lift_sponge_ban ? whileOpen(females, "sponge crabs", sponges) : [],
      ...isSet(ring) ? whileOpen(change, "cull rings", () => ringsInWords(ring)) : [],
      ...(limits ?? []).flatMap(limit),
      ...isSet(times) && times !== 1 ? whileOpen(change, "bushel limits", scaled) : [],
      ...isSet(quota) ? whileOpen(change, "quota", closing) : [],
    ];
  }

  const unknown = solve
    ? whileOpen(changes.at(-1), VARIED[solve.vary].words, () => "still to be found, in the run")
    : [];
  const latest = (name) => changes.map((change) => change[name]).findLast(isSet);
  const [first, last, share] = ["from", "to", "share"].map((name) => latest(`sanctuary_${name}`));
  const sanctuary = (day) =>
    isInForce(day) ? sanctuaryOn(day, first, last, share) : sanctuaryOn(day);
  const place = (spawningPlace() ?? stock).name;
  return {
    now: [
      ...(solve ? changes.slice(0, -1) : changes).flatMap(ofChange),
      ...unknown,
      ...bars(place, "sanctuary", sanctuary),
    ],
    before: bars(place, "sanctuary", (day) => sanctuaryOn(day)),
  };
}

function sanctuaryOn(day, first, last, share) {
  const today = spawningPlace()?.sanctuary;
  if (!(today || first) || !isWithin(day, first ?? today.opens, last ?? today?.closes)) return null;
  if (share === 0) return "opened to fishing";
  return share ? `closed, and holds ${percent(share)} of mature females` : "closed to fishing";
}
