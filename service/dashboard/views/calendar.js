// Draws a calendar of rules: a row for each fleet and kind of crab, and a bar for each open spell.

import { h } from "../dom.js";
import { dayOfYear, inches, MONTHS, rounded } from "../words.js";

const DAYS = 366;
const dayNumber = (day) => (Date.parse(`2024-${day}`) - Date.parse("2024-01-01")) / 86_400_000;
const percent = (days) => `${100 * days / DAYS}%`;
const kindOf = ({ shell, sex }) => `${shell} ${sex}s`;

/** `before` are the rules to outline behind these, so that what has changed stands out. */
export function calendar(rules, before = []) {
  const drawable = (rule) => dayNumber(rule.opens) >= 0 && dayNumber(rule.closes) >= 0;
  const all = [...before, ...rules].filter(drawable);
  const row = ([kind, spells]) => {
    const outlines = spells.filter((rule) => before.includes(rule));
    const bars = spells.filter((rule) => !before.includes(rule));
    return h(
      "div.spells",
      h("span", kind),
      h("div.track", outlines.map((rule) => spans(rule).map(outline)), bars.map(bar)),
    );
  };
  const fleet = ([name, spells]) => {
    const kinds = [...Map.groupBy(spells, kindOf)].sort(([a], [b]) => a.localeCompare(b));
    return h("div.fleet", h("strong", name ?? "All"), h("div", kinds.map(row)));
  };
  const month = (name, index) => {
    const left = percent(dayNumber(`${String(index + 1).padStart(2, "0")}-01`));
    return h("span", { style: { left } }, name.slice(0, 3));
  };
  return h(
    "div.calendar",
    { role: "group", "aria-label": "Calendar of rules" },
    h("div.months", { "aria-hidden": "true" }, MONTHS.map(month)),
    [...Map.groupBy(all, (rule) => rule.fleet)].map(fleet),
  );
}

/** Where a rule lies in the year. A season that crosses New Year has two parts. */
function spans({ opens, closes }) {
  const [first, end] = [dayNumber(opens), dayNumber(closes) + 1];
  const parts = first < end ? [[first, end]] : [[0, end], [first, DAYS]];
  return parts.map(([from, to]) => ({ left: percent(from), width: percent(to - from) }));
}

function outline(style) {
  return h("span.outline", { style });
}

function bar(rule) {
  const size = (mm) => `${inches(mm)} in (${rounded(mm, 2)} mm)`;
  const effort = Math.round(100 * (rule.relative_effort ?? 1));
  const limits = [
    effort !== 100 && `${effort}% effort`,
    rule.min_width_mm > 0 && `≥ ${size(rule.min_width_mm)}`,
    rule.max_width_mm > 0 && `≤ ${size(rule.max_width_mm)}`,
    typeof rule.mature === "boolean" && (rule.mature ? "mature" : "immature"),
  ].filter(Boolean).join(", ");
  const [opens, closes] = [rule.opens, rule.closes].map(dayOfYear);
  const title = `${opens} to ${closes}${limits && `: ${limits}`}`;
  const attributes = { title, role: "img", "aria-label": title, "data-sex": rule.sex };
  return spans(rule).map((style) => h("span.bar", { style, ...attributes }, limits));
}
