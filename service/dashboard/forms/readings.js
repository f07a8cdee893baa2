// How typed text becomes a value of the request, and back. Text that could mean two things is
// never guessed at.
//
// A reading has `read(text)` and `show(value)`. One of numbers also has the `unit` of its box, and
// `shown(value)`, which is the request's number in that unit.

import { dayOfYear, inches, MM_PER_INCH, MONTHS, rounded, written } from "../words.js";

/** Its message completes the sentence "It must be ...". */
export class Misread extends Error {}

function refuse(allowed) {
  throw new Misread(allowed);
}

const PLAIN = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/;
const GROUPED = /^[-+]?[1-9]\d{0,2}([, \u00a0\u202f]\d{3})+(\.\d*)?$/;
const SCALES = { thousand: 1e3, million: 1e6, billion: 1e9, trillion: 1e12 };
const SCALE = Object.keys(SCALES).join("|");
const WIDEST_INCHES = 12;
const SPACED = "numbers with a comma and a space between them, such as 1,200,000, 2,400,000";

/**
 * `500,000`, `1.5 million` or `3e8`, with or without the box's `unit` after it. In a box that
 * counts in millions, `1.5 million` is 1.5 and `950 thousand` is 0.95.
 */
function readNumber(typed, unit = "") {
  let text = typed.toLowerCase().replace(/^[−–]/, "-");
  const suffix = [unit, unit.replace(/s$/, ""), `${unit}s`].find((each) => text.endsWith(each));
  if (unit && suffix) text = text.slice(0, -suffix.length).trim();
  if (unit.includes("$")) text = text.replace(/^\$\s*/, "");
  if (unit === "fraction" && text.endsWith("%")) return rounded(readNumber(text, "%") / 100, 12);
  const [, digits, scale] = text.match(new RegExp(`^(.*?)\\s*(${SCALE})?$`, "s"));
  if (/^[-+]?\d+,\d+$/.test(digits) && !GROUPED.test(digits)) {
    refuse(`a number with a point for its decimals, such as ${digits.replace(",", ".")}`);
  }
  const isNumber = PLAIN.test(digits) || GROUPED.test(digits);
  const number = Number(digits.replace(/[,\s]/g, ""));
  if (!isNumber || !Number.isFinite(number)) refuse("a number");
  const countedIn = SCALES[unit.match(`^(?:${SCALE})`)?.[0]] ?? 1;
  return scale ? rounded(number * SCALES[scale] / countedIn) : number;
}

/** A number that is `shown` in other terms than it is `stored`. An amount is never negative. */
export function numeric(unit, { shown = Number, stored = Number, isAmount = false } = {}) {
  function read(text) {
    const number = readNumber(text, unit);
    if (isAmount && number < 0) refuse("0 or more");
    if (mayBeShare(number) && !text.endsWith("%")) {
      refuse(
        `typed as ${rounded(number * 100)} for that share, or with its % sign if it is so small`,
      );
    }
    if (mayBeUnscaled(number) && !/[a-z]$/i.test(text)) {
      refuse(`typed as ${rounded(number / 1e6)}, or with the word million if it is so large`);
    }
    return stored(number);
  }
  const mayBeShare = (number) => unit === "%" && number !== 0 && Math.abs(number) < 1;
  const mayBeUnscaled = (number) => unit?.startsWith("million") && number >= 100_000;
  const mark = (number) => mayBeShare(number) ? "%" : mayBeUnscaled(number) ? " million" : "";
  const show = (value) => written(shown(value)) + mark(shown(value));
  return { unit, shown, read, show };
}

export const TEXT = { read: (text) => text, show: String };

export const PERCENT = numeric("%", {
  shown: (share) => rounded(share * 100),
  stored: (percent) => rounded(percent / 100, 10),
});

/** `5.25`, `5 1/4` or `5¼`. */
function readInches(text) {
  const spelt = text.replace(/[¼-¾⅛-⅞]/, " $&").normalize("NFKC").replace("⁄", "/").trim();
  const [, whole = 0, above, below] = spelt.match(/^(?:(\d+)[\s-]+)?(\d+)\/([1-9]\d*)$/) ?? [];
  if (!above) return readNumber(spelt);
  if (+above >= +below) refuse("a size such as 5.25, or 5 1/4 with a space before the fraction");
  return +whole + above / below;
}

function readWidth(typed, usualUnit) {
  const [, text, unit = usualUnit] = typed.toLowerCase()
    .match(/^(.*?)\s*(mm|cm|inches|inch|in\.?|["”″]|'')?$/s);
  if (unit === "mm" && !/[/¼-¾⅛-⅞]/.test(text)) return readNumber(text);
  if (unit === "cm") return rounded(readNumber(text) * 10);
  const size = readInches(text);
  if (size > WIDEST_INCHES) refuse(`in inches. For millimetres, type ${size} mm`);
  return rounded(size * MM_PER_INCH);
}

/** A legal size, which rules give in inches. Both readings take the other unit if it is typed. */
export const INCHES = {
  unit: "in",
  shown: inches,
  read: (text) => readWidth(text, "in"),
  show: (mm) => inches(mm) > WIDEST_INCHES ? `${mm} mm` : String(inches(mm)),
};
/** A cull ring, which rules give in sixteenths of an inch. */
export const RING = {
  ...INCHES,
  show(mm) {
    let [parts, of] = [Math.round(16 * mm / MM_PER_INCH), 16];
    if (Math.abs(parts * MM_PER_INCH / 16 - mm) > 0.1) return `${rounded(mm, 2)} mm`;
    while (of > 1 && parts % 2 === 0) [parts, of] = [parts / 2, of / 2];
    return of > 1 ? `${Math.floor(parts / of)} ${parts % of}/${of}` : String(parts);
  },
};
export const MILLIMETRES = { ...numeric("mm"), read: (text) => readWidth(text, "mm") };

function monthNamed(name) {
  return MONTHS.findIndex((month) => name.length > 2 && month.toLowerCase().startsWith(name)) + 1;
}

/** `16 December`, `Dec 16th` or `12/16`. The rules hold in every year, so a year is passed over. */
function readDay(typed) {
  const parts = typed.toLowerCase().replace(/(?<=\d)(st|nd|rd|th)\b|\bof\b/g, "")
    .match(/\d+|[a-z]+|[^\s,./-]/g)?.filter((part) => !/^\d{4}$/.test(part)) ?? [];
  const [name] = parts.filter((part) => !/^\d+$/.test(part));
  const numbers = parts.filter((part) => part !== name).map(Number);
  const [month, day] = name ? [monthNamed(name), numbers[0]] : numbers;
  const daysInMonth = new Date(2024, month, 0).getDate();
  if (parts.length !== 2 || !(month >= 1 && month <= 12 && day >= 1)) {
    refuse("a date such as 16 December, or 12/16 with the month first");
  }
  if (day > daysInMonth) refuse(`a real date: ${MONTHS[month - 1]} has ${daysInMonth} days`);
  return [month, day].map((part) => String(part).padStart(2, "0")).join("-");
}

export const DAY = { read: readDay, show: dayOfYear, isRewritten: true };

/** A day, with its year if one is typed. */
export const DATE = {
  read: (text) => [...text.match(/\b\d{4}\b/) ?? [], readDay(text)].join("-"),
  show: (date) => `${dayOfYear(date.slice(-5))} ${date.slice(0, -6)}`.trim(),
  isRewritten: true,
};

export const MONTH = {
  read(text) {
    const month = monthNamed(text.toLowerCase().replace(/\.$/, "")) || Number(text);
    return MONTHS[month - 1] ? month : refuse("a month, such as May or 5");
  },
  show: (month) => MONTHS[month - 1] ?? String(month),
  isRewritten: true,
};

/** The items of a list of numbers, in which a comma may part two items or a number's thousands. */
function numbersIn(text) {
  const words = text.split(/\s*;\s*|\s*,\s+|\s+,\s*|\s+/);
  const items = words.flatMap((word) => {
    if (!GROUPED.test(word)) {
      if (/(^|,)[1-9],\d{3}(,|$)/.test(word) && word.split(",").length > 2) refuse(SPACED);
      return words.length > 1 && /^\d+,\d+$/.test(word) ? word : word.split(",");
    }
    if (words.length > 1 || /,0/.test(word)) return word;
    const [one, several] = [word.replaceAll(",", ""), word.replaceAll(",", ", ")];
    return refuse(`${one} if it is one number, or ${several} if it is several`);
  });
  if (items.some((item) => /^0\d\d$/.test(item))) refuse(SPACED);
  return items;
}

/** Several values, each of which `item` reads. A gap between two commas is a missing value. */
export function listOf(item) {
  function read(typed) {
    const text = typed.replace(/\s*[,;]$/, "");
    const items = item.shown ? numbersIn(text) : text.split(/\s*,\s*/);
    try {
      return items.map((each) => each ? item.read(each) : null);
    } catch (error) {
      return refuse(`a list in which each value is ${error.message}`);
    }
  }
  const show = (values) => values.map((each) => each === null ? "" : item.show(each)).join(", ");
  return { ...item, isRewritten: false, read, show };
}

export const AS_JSON = {
  read(text) {
    try {
      return JSON.parse(text);
    } catch (error) {
      return refuse(`valid JSON: ${error.message}`);
    }
  },
  show: (value) => JSON.stringify(value, null, 2),
};
