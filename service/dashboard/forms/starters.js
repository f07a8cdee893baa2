// What "Add one" gives: an item that the service accepts as it stands, beside those in the list.

import { wordsOf } from "../names.js";
import { distinct } from "../words.js";
import { formsOf } from "./slot.js";
import { spawningPlace, stock } from "./stock.js";

const firstFree = (values, taken) => values.find((value) => !taken.includes(value));

/** The count of adult females, in millions, below which the stock is depleted, if it has one. */
export const defaultThreshold = () => stock.reference_points.threshold_females_millions ?? 1;

const firstFleet = () => stock.baseline.rules[0].fleet;

export function winterFishery() {
  return { place: spawningPlace()?.name, opens: "12-01", closes: "02-28", "quota_lb": 1.5e6 };
}

// By the name of the item's schema: what its required fields and their bounds do not tell.
const STARTERS = {
  AddedFishery: winterFishery,
  BushelLimit: () => ({ bushels: 10 }),
  Condition: () => ({ below: defaultThreshold() }),
  EarlierRules: (earlier) => ({
    "until_year": Math.min(2001, ...earlier.map((each) => each.until_year)) - 1,
  }),
  Fleet(fleets, slot) {
    const named = slot.parent.value.rules?.map((rule) => rule.fleet) ?? [firstFleet()];
    return { name: firstFree(named, fleets.map((fleet) => fleet.name)) };
  },
  HarvestRule: () => ({ "daily_fishing_mortality": 0.002 }),
  Landing(rows) {
    const { fleet = firstFleet(), month = 3 } = rows.at(-1) ?? {};
    return { fleet, month: Math.min(month + 1, 12), "catch_lb": null };
  },
  Loss: () => ({ "share_killed": 0.1 }),
  ParameterRange(ranges) {
    const usual = [
      { path: "biology.natural_mortality", low: 0.6, high: 1.2 },
      { path: "biology.molt_speed", low: 1, high: 1.5 },
      { path: "biology.female_maturity_width_mm", low: 100, high: 120 },
      { path: "biology.male_maturity_width_mm", low: 100, high: 115 },
    ];
    return usual.find(({ path }) => !ranges.some((range) => range.path === path));
  },
  Price: () => ({ "dollars_per_lb": 2 }),
  Procedure: () => ({ kind: "fixed-rules" }),
  RateChange(changes, slot) {
    const before = changes.at(-1)?.year ?? slot.parent.parent.field("start_year").value;
    return { year: before + 1, rate: changes.at(-1)?.rate ?? slot.parent.field("rate").value };
  },
  Regulation: (rules) => ({ fleet: rules.at(-1)?.fleet }),
  WindReading(rows) {
    const hourLater = Date.parse(rows.at(-1)?.time) + 3_600_000 || Date.UTC(2020, 6);
    return { time: new Date(hourLater).toISOString() };
  },
  YearlyLoss: () => ({ "share_killed": 0.1, probability: 0.2 }),
};

/** A new item for the list in `slot`. */
export function starter(slot) {
  const [items, first] = [slot.value ?? [], slot.item(0)];
  const [form] = first.forms;
  if (form.enum) return firstFree(form.enum, items.map((item) => item.name ?? item));
  return { ...required(form, items, slot.shared), ...STARTERS[form.title]?.(items, slot) };
}

/** A value for each field that an object must have. `others` are the objects before it. */
export function required(form, others, { definitions }) {
  const valueOf = (name) => {
    const forms = formsOf(form.properties[name], definitions);
    const [{ type, minimum = 0, maximum = 1, ...field }] = forms;
    const earlier = others.map((other) => other[name]);
    if (forms.some((each) => each.type === "null")) return null;
    if ("const" in field || field.enum) return field.const ?? field.enum[0];
    if (name === "name") return distinct(`new ${noun(form)}`, earlier);
    if (name === "year") return Math.max(...earlier.filter(Number.isFinite), 1999) + 1;
    if (type === "string") return { opens: "04-01", closes: "11-30" }[name];
    if (type === "array") return [1];
    return earlier.at(-1) ?? Math.max(minimum, Math.min(1, maximum));
  };
  return Object.fromEntries((form.required ?? []).map((name) => [name, valueOf(name)]));
}

function noun({ title }) {
  return wordsOf(title.replace(/\B[A-Z]/g, "_$&").toLowerCase());
}
