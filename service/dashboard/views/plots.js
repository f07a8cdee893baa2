// A small plot of each series in a file, so that a slip shows before anything is fitted to it.

import { h } from "../dom.js";
import { isSet } from "../forms/slot.js";
import { titleOf, wordsOf } from "../names.js";
import { MONTHS } from "../words.js";

const MOST_PLOTS = 24;
const MOST_DOTS = 120;
const [WIDTH, HEIGHT] = [300, 90];
const brief = new Intl.NumberFormat("en-US", { notation: "compact", maximumSignificantDigits: 3 });
const sum = (numbers) => numbers.reduce((total, each) => total + each, 0);
const named = (...parts) => parts.filter(Boolean).join(" · ");

// For each kind of dataset: its series, as [title, points], where a point is [year, value].
const SERIES = {
  observations: (rows) => grouped(rows, observed).map(([title, own]) => [title, byYear(own)]),
  landings: (rows) =>
    grouped(rows.filter((row) => row.catch_lb !== null), (row) => named(row.fleet, "catch (lb)"))
      .map(([title, own]) => [title, yearly(own, (all) => sum(all.map((row) => row.catch_lb)))]),
  survey: (rows) =>
    Object.keys(rows[0]).filter((name) => name !== "year")
      .map((name) => [titleOf(name), rows.map((row) => [row.year, row[name]])]),
  temperature: (rows) => [[
    "Water temperature (°C)",
    rows.map((row) => [1970 + Date.parse(row.date) / 31_556_952_000, row.temperature_c]),
  ]],
};

const grouped = (rows, keyOf) => [...Map.groupBy(rows, keyOf)];
const yearly = (rows, valueOf) =>
  grouped(rows, (row) => row.year).map(([year, own]) => [year, valueOf(own)]);

function observed(
  { source, measure, sex, mature, place, min_width_mm: least, max_width_mm: most },
) {
  const crabs = [sex && `${sex}s`, isSet(mature) && (mature ? "mature" : "immature"), place];
  if (measure === "size_share") return named(source, ...crabs, "mean width (mm)");
  const widths = [least && `from ${least} mm`, most && `under ${most} mm`];
  return named(source, ...crabs, ...widths, wordsOf(measure));
}

/** A year's catches and efforts are summed, and its surveys and widths are averaged. */
function byYear(rows) {
  const middle = ({ min_width_mm: least, max_width_mm: most }) =>
    ((least ?? 0) + (most ?? least)) / 2;
  return yearly(rows, (own) => {
    const total = sum(own.map((row) => row.value));
    if (own[0].measure !== "size_share") {
      return /catch|effort/.test(own[0].measure) ? total : total / own.length;
    }
    return sum(own.map((row) => row.value * middle(row))) / total;
  });
}

export function plotsOf(kind, rows) {
  const isKnown = ([, value]) => Number.isFinite(value);
  const series = SERIES[kind](rows).map(([title, points]) => [title, points.filter(isKnown)])
    .filter(([, points]) => points.length);
  const hidden = series.length - MOST_PLOTS;
  return [
    h("div.plots", series.slice(0, MOST_PLOTS).map(([title, points]) => plot(title, points))),
    hidden > 0 && h("p.hint", `${hidden} more are not drawn.`),
  ];
}

export function monthlyPlot(title, values) {
  const points = values.map((value, month) => [month, value]);
  return h("div.plots", plot(title, points, (month) => MONTHS[month]));
}

/** The scale starts from zero, unless a value is below it. */
function plot(title, points, nameOf = Math.floor) {
  const sorted = points.toSorted(([a], [b]) => a - b);
  const [first, last] = [sorted[0][0], sorted.at(-1)[0]];
  const [low, high] = [Math.min, Math.max].map((most) =>
    sorted.reduce((found, [, value]) => most(found, value), 0)
  );
  const places = sorted.map(([time, value]) => [
    WIDTH * (time - first) / (last - first || 1),
    HEIGHT * (high - value) / (high - low || 1),
  ]);
  const [from, to, top, bottom] = [nameOf(first), nameOf(last), ...[high, low].map(brief.format)];
  const said = `${title}: ${from} to ${to}, at most ${top}`;
  return h(
    "figure.plot",
    h("figcaption", title),
    h("div.scale", h("span", top), h("span", bottom)),
    h(
      "svg",
      { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "img", "aria-label": said },
      h("polyline", { points: places.join(" ") }),
      places.length <= MOST_DOTS && places.map(([cx, cy]) => h("circle", { cx, cy, r: 2 })),
    ),
    h("div.span", h("span", String(from)), h("span", String(to))),
  );
}
