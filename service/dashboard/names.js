// The API's names of fields and columns, in plain words.

import { capitalised } from "./words.js";

// A name that ends in its unit, as a pattern, and that unit.
const UNITS = [
  ["million_lb", "million lb"],
  ["million_dollars", "million $"],
  ["dollars_per_lb", "$/lb"],
  ["c_per_decade", "°C/decade"],
  ["m_s", "m/s"],
  ["mm3", "mm³"],
  ["km2", "km²"],
  ["percent", "%"],
  ["dollars", "$"],
  ["deg", "degrees"],
  ["c", "°C"],
  ["j", "J"],
  ...["millions", "trillions", "lb", "mm", "km", "g", "ml"].map((unit) => [unit, unit]),
];

const WHOLE_NAMES = {
  "aicc": "corrected Akaike criterion (AICc)",
  "bic": "Bayesian criterion (BIC)",
  "delta_aicc": "AICc above the best",
  "df": "degrees of freedom",
  "residual_df": "residual degrees of freedom",
  "rss": "residual sum of squares",
  "log_rmse": "root mean square error of the log",
  "r_squared": "R²",
  "chi_squared": "χ²",
  "p_value": "p-value",
  "runs_p_value": "runs test, p-value",
  "runs_z": "runs test, z",
  "p05": "5th percentile",
  "p25": "25th percentile",
  "p50": "median",
  "p75": "75th percentile",
  "p95": "95th percentile",
  "low": "lower end",
  "high": "upper end",
  "sd": "standard deviation",
  "dollars_per_lb": "price",
  "lb_per_female": "cost per female",
  "dollars_per_female": "cost per female",
  "dollars_per_billion_eggs": "cost per billion eggs",
  "is_reached": "aim met",
  "daily_c": "daily temperatures",
  "rows": "typed values",
  "added_rows": "typed winters",
};

const PHRASES = [
  [/ (low|high)$/, (_, end) => `, ${end === "low" ? "lower" : "upper"} end`],
  [/ log sd\b/, ", standard deviation of the log"],
  [/ sd\b/, ", standard deviation"],
  [/(.) standard error$/, "$1, standard error"],
  [/ cv$/, ", coefficient of variation"],
  [/^sd\b/, "standard deviation"],
  [/^is /, ""],
  [/\bmin\b/, "minimum"],
  [/\bmax\b/, "maximum"],
  [/\b(maryland|virginia|august)\b/, capitalised],
];

/** The unit that ends a name such as `width_mm`, if one does. */
export function unitIn(name) {
  return UNITS.find(([suffix]) => `_${name}`.endsWith(`_${suffix}`) && name.length > 1)?.[1];
}

/** `min_width_mm` is "minimum width" if its `unit` is shown beside it, or else has it in brackets. */
export function wordsOf(name, unit) {
  if (Object.hasOwn(WHOLE_NAMES, name)) return WHOLE_NAMES[name];
  const [suffix, own] = UNITS.find(([suffix]) => name.endsWith(`_${suffix}`)) ?? [];
  let stem = suffix ? name.slice(0, -suffix.length - 1) : name;
  if (unit && stem.endsWith(`_${unit}`)) stem = stem.slice(0, -unit.length - 1);
  if (unit === "$" || unit === "lb") stem = stem.replace(/_(dollars|lb)(?=_(low|high)$)/, "");
  const words = PHRASES.reduce((text, pair) => text.replace(...pair), stem.replaceAll("_", " "));
  return own && !unit ? `${words} (${own})` : words;
}

export function titleOf(name, unit) {
  return capitalised(wordsOf(name, unit));
}

/** options[0].changes[1].fleet is "option 1, change 2, fleet". */
export function pathInWords(path) {
  const step = (text) => {
    const [, name, index] = text.match(/^(.*?)(?:\[(\d+)\])?$/);
    if (index === undefined) return wordsOf(name);
    return `${wordsOf(name).replace(/ies$/, "y").replace(/(?<=ss)es$|s$/, "")} ${+index + 1}`;
  };
  return path.split(".").map(step).join(", ");
}

/** A sentence of the service's, with the names that `isName` picks as words. Quotes are kept. */
export function plain(text, isName = (found) => /[_[]/.test(found)) {
  const quotedOrName = /"[^"]*"|“[^”]*”|`|\b[a-z]\w*(?:\[\d+\])?(?:\.[a-z]\w*(?:\[\d+\])?)*/g;
  const inWords = (found) =>
    /^[a-z].*[_.[]/.test(found) && isName(found) ? pathInWords(found) : found;
  return text.replace(quotedOrName, (found) => found === "`" ? "" : inWords(found));
}
