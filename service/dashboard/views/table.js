// A table that draws one page of its rows at a time, however many it has.

import { button, fill, h } from "../dom.js";
import { cellInWords, described, titleOf } from "../names.js";
import { dayNumber, dayOfYear, settingInWords, written } from "../words.js";

const PAGE_ROWS = 25;
const OF_DAYS = /^(opens|closes(_low|_high)?|from|to|day|options_start)$/;

/** A row that stands for those that are left out. */
export const GAP = {};

/**
 * `columns` are as the API describes them, or have a `title` of their own. The cells of one with no
 * `type` are shown exactly as they are.
 */
export function table(title, columns, rows) {
  const formats = formatsOf(columns, rows);
  const texts = (row) =>
    columns.map(({ name }, at) => row === GAP ? "⋮" : formats[at](row[name], row));
  const aligned = columns.map(({ name }) => ({
    class: rows.some((row) => typeof row[name] === "number") && "number",
  }));
  const header = ({ name, unit, description, title = titleOf(name, unit) }, index) =>
    h(
      "th",
      { scope: "col", title: description && described(description), ...aligned[index] },
      title,
      unit && unit !== "fraction" && h("span.unit", unit),
    );
  const cell = (value, index) =>
    h("td", aligned[index], aligned[index].class ? value : h("div.text", value));
  const line = (row) => h("tr", texts(row).map(cell));
  const body = h("tbody");
  const show = (shown) => fill(body, shown.map(line));
  const scroller = h(
    "div.scroller",
    { tabindex: 0, role: "region", "aria-label": title },
    h("table", h("thead", h("tr", columns.map(header))), body),
  );
  show(rows.slice(0, PAGE_ROWS));
  return [scroller, rows.length > PAGE_ROWS && pager(rows, texts, show)];
}

/** The filter looks in the `texts` of each row, which are what its cells show. */
function pager(rows, texts, show) {
  let [found, first] = [rows, 0];
  let lines;
  const place = h("span.hint", { role: "status" });
  const turnTo = (row) => {
    if (row < 0 || (row && row >= found.length)) return;
    first = row;
    const shown = found.slice(first, first + PAGE_ROWS);
    const [from, to, all] = [first + 1, first + shown.length, found.length].map(grouped.format);
    show(shown);
    fill(place, shown.length ? `Rows ${from} to ${to} of ${all}` : "No row matches");
  };
  const oninput = ({ target }) => {
    const words = searchable(target.value).split(/\s+/);
    lines ??= rows.map((row) => searchable(texts(row).join(" ")));
    found = rows.filter((_, index) => words.every((word) => lines[index].includes(word)));
    turnTo(0);
  };
  turnTo(0);
  return h(
    "div.actions",
    h("input", {
      type: "search",
      placeholder: "Filter rows",
      "aria-label": "Filter rows",
      oninput,
    }),
    button("Previous", () => turnTo(first - PAGE_ROWS)),
    button("Next", () => turnTo(first + PAGE_ROWS)),
    place,
  );
}

const searchable = (text) => text.toLowerCase().replaceAll("_", " ").replaceAll(",", "");
// Halves go to the even digit, as they do in the charts and the report.
const numbers = (options) =>
  new Intl.NumberFormat("en-US", { roundingMode: "halfEven", ...options });
const grouped = numbers({ maximumFractionDigits: 0 });
const significant = numbers({ maximumSignificantDigits: 4 });

const isShare = ({ name, unit }) => unit === "fraction" || name.startsWith("probability");

/** A share's interval and standard error are shown as the share is, which comes just before them. */
function likeItsEstimate(columns, index) {
  const estimate = columns.slice(0, index + 1)
    .findLast(({ name }) => !/^(low|high|standard_error)$/.test(name));
  const { name, unit } = columns[index];
  return estimate && isShare(estimate) && !unit
    ? { ...estimate, name, unit: "fraction" }
    : columns[index];
}

/** For each column, the function that writes a cell of a row. */
export function formatsOf(columns, rows) {
  return columns.map((_, index) => formatOf(likeItsEstimate(columns, index), rows));
}

function formatOf({ name, type, unit }, rows) {
  const format = type === "number" ? numberFormat(name, unit, rows) : textFormat(name, type);
  return (cell, row) => {
    if (cell === null || cell === undefined) return "–";
    if (name === "value" && row.field) return settingInWords(row.field, cell);
    return typeof cell === "boolean" ? (cell ? "yes" : "no") : format(cell);
  };
}

function textFormat(name, type) {
  if (!type) return (cell) => typeof cell === "number" ? written(cell) : cell;
  return (cell) => {
    if (OF_DAYS.test(name) && dayNumber(cell) >= 0) return dayOfYear(cell);
    return cellInWords(name, String(cell));
  };
}

/** Percentages, shares and chances line up, to a tenth of a point. The rest keep four figures. */
function numberFormat(name, unit, rows) {
  const tenths = { minimumFractionDigits: 1, maximumFractionDigits: 1 };
  if (unit === "%" || (unit === "millions" && rows.some((row) => row[name] >= 10))) {
    const signDisplay = name.includes("change") ? "exceptZero" : "negative";
    return numbers({ ...tenths, signDisplay }).format;
  }
  if (isShare({ name, unit })) {
    return numbers({ ...tenths, style: "percent" }).format;
  }
  return readable;
}

function readable(number) {
  const size = Math.abs(number);
  if (size && (size < 1e-4 || size >= 1e12)) return number.toExponential(2);
  if (size >= 1000 && size < 10_000) return String(Number(number.toFixed(1))); // it may be a year
  return significant.format(number);
}
