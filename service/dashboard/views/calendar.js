// Draws a calendar of rules: a row for each fleet and kind of crab, and a bar for each open spell.
// A rule that has a `kind` and a `note` of its own stands for a measure, such as a quota.

import { h } from "../dom.js";
import { dayNumber, dayOfYear, inches, MONTHS, rounded } from "../words.js";

const DAYS = 366;
const DAYS_A_LETTER = 3.3;
const percent = (days) => `${100 * days / DAYS}%`;
const kindOf = ({ kind, shell, sex }) => kind ?? `${shell} ${sex}s`;
const rowOf = (rule) => `${rule.fleet} ${kindOf(rule)}`;

/** `before` are the rules to outline behind these, so that what has changed stands out. */
export function calendar(rules, before = []) {
  const fleet = (name) => {
    const [now, then] = [rules, before].map((all) => all.filter((rule) => rule.fleet === name));
    return h(
      "div.fleet",
      h("div.fleet-name", h("strong", name ?? "All")),
      h("div", fleetRows(now, then)),
    );
  };
  return calendarFrame([...new Set([...before, ...rules].map((rule) => rule.fleet))].map(fleet));
}

/** Only the rows in which `rules` differ from those `before`, or null if none does. */
export function changedCalendar(rules, before) {
  const [now, then] = [rules, before].map((all) => Map.groupBy(all, rowOf));
  const text = (spells = []) => spells.map(inWords).sort().join();
  const isChanged = (rule) => text(now.get(rowOf(rule))) !== text(then.get(rowOf(rule)));
  const changed = [rules, before].map((all) => all.filter(isChanged));
  return changed.flat().length ? calendar(...changed) : null;
}

/** The months, above the elements of `fleets`. */
export function calendarFrame(fleets) {
  const month = (name, index) => {
    const left = percent(dayNumber(`${String(index + 1).padStart(2, "0")}-01`));
    return h("span", { style: { left } }, name[0], h("span.rest", name.slice(1, 3)));
  };
  return h(
    "div.calendar",
    { role: "group", "aria-label": "Calendar of rules" },
    h("div.months", { "aria-hidden": "true" }, MONTHS.map(month)),
    fleets,
  );
}

/** A row for each kind of crab in one fleet's rules. */
export function fleetRows(rules, before = []) {
  const drawable = (rule) => dayNumber(rule.opens) >= 0 && dayNumber(rule.closes) >= 0;
  const row = (kind) => {
    const [bars, outlines] = [rules, before]
      .map((all) => all.filter((rule) => kindOf(rule) === kind && drawable(rule)));
    const byDate = bars.toSorted((a, b) => a.opens.localeCompare(b.opens));
    return h(
      "div.spells",
      h("span", kind),
      h("div.track", outlines.map((rule) => spans(rule).map(outline)), bars.map(bar)),
      said(byDate, "span.said"),
      said(byDate.filter((rule) => !fitsItsBar(rule)), "span.said.short-ones"),
    );
  };
  const inOrder = (a, b) => Boolean(a.kind) - Boolean(b.kind) || kindOf(a).localeCompare(kindOf(b));
  return [...new Set([...before, ...rules].sort(inOrder).map(kindOf))].map(row);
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

function limitsOf(rule, size) {
  const effort = Math.round(100 * (rule.relative_effort ?? 1));
  return rule.note ?? [
    effort !== 100 && `${effort}% effort`,
    rule.min_width_mm > 0 && `≥ ${size(rule.min_width_mm)}`,
    rule.max_width_mm > 0 && `≤ ${size(rule.max_width_mm)}`,
    typeof rule.mature === "boolean" && (rule.mature ? "mature" : "immature"),
    dayNumber(rule.sponge_ban_from) >= 0 && dayNumber(rule.sponge_ban_to) >= 0 &&
    `no sponge crabs from ${dayOfYear(rule.sponge_ban_from)} to ${dayOfYear(rule.sponge_ban_to)}`,
  ].filter(Boolean).join(", ");
}

/** The spells of each fleet's kind of crab in words, by the name of their row. */
export function seasonsInWords(rules) {
  const byDate = rules.toSorted((a, b) => a.opens.localeCompare(b.opens));
  const nameOf = (rule) => [rule.fleet, kindOf(rule)].filter(Boolean).join(", ");
  return [...Map.groupBy(byDate, nameOf)].map(([name, own]) => [name, own.map(inWords).join("; ")]);
}

function inWords(rule) {
  const limits = limitsOf(rule, (mm) => `${inches(mm)} in (${rounded(mm, 2)} mm)`);
  return `${dayOfYear(rule.opens)} to ${dayOfYear(rule.closes)}${limits && `: ${limits}`}`;
}

function inBrief(rule) {
  const date = (day) => dayOfYear(day).replace(/(?<= \w{3})\w+/, "");
  const limits = limitsOf(rule, (mm) => `${inches(mm)} in`);
  return `${date(rule.opens)} – ${date(rule.closes)}${limits && `, ${limits}`}`;
}

function fitsItsBar(rule) {
  return dayNumber(rule.closes) - dayNumber(rule.opens) > DAYS_A_LETTER * inBrief(rule).length;
}

/** Words beneath the bars that are too short to hold them, as all are on a phone. */
function said(rules, tag) {
  return rules.length > 0 && h(tag, { "aria-hidden": "true" }, rules.map(inBrief).join("; "));
}

function bar(rule) {
  const title = inWords(rule);
  const attributes = { title, role: "img", "aria-label": title, "data-sex": rule.sex };
  const text = fitsItsBar(rule) && inBrief(rule);
  return spans(rule).map((style) => h("span.bar", { style, ...attributes }, text));
}
