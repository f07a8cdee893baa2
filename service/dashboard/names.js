// The API's names of fields and columns, in plain words.

// The service makes this module from bluecrab/export/plain_names.py.
import { CHOICES, COUNTED_UNITS, NAMES, OF_NAMES, PHRASES, SAYINGS, UNITS } from "./vocabulary.js";
import { capitalised, dayOfYear } from "./words.js";

const own = (table, name) => table && Object.hasOwn(table, name) ? table[name] : undefined;
const named = (name) => own(NAMES, name);
const endingOf = (name) => Object.keys(UNITS).find((ending) => name.endsWith(`_${ending}`));

/** The unit that ends a name such as `width_mm`, if one does. */
export function unitIn(name) {
  return UNITS[endingOf(name.length > 1 ? `_${name}` : name)];
}

/** `min_width_mm` is "minimum width" if its `unit` is shown beside it, or else has it in brackets. */
export function wordsOf(name, unit) {
  if (named(name)) return named(name);
  const ending = endingOf(name);
  const stem = ending ? name.slice(0, -ending.length - 1) : name;
  const rephrase = (text, [pattern, words]) => text.replace(new RegExp(pattern, "g"), words);
  const said = named(stem) ?? Object.entries(PHRASES).reduce(rephrase, stem.replaceAll("_", " "));
  if (COUNTED_UNITS.includes(unit)) return said.replace(new RegExp(` ${unit}$`), "");
  return ending && !unit ? `${said} (${UNITS[ending]})` : said;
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
  return path.replace(/\.(\d+)\b/g, "[$1]").split(".").map(step).join(", ");
}

/** A value that the field `name` may take, in words. */
export function choiceInWords(name, value) {
  const isName = /^[a-z][a-z\d]*[_.[][\w.[\]]+$/.test(value);
  return own(own(CHOICES, name), value) ?? (isName ? pathInWords(value) : String(value));
}

/** A code or one of the API's own names in words, and any other text as it is. */
export function cellInWords(column, text) {
  if (OF_NAMES.includes(column)) return choiceInWords(column, text);
  return own(own(CHOICES, column), text) ?? text;
}

const QUOTED = /"[^"]*"|“[^”]*”/;
const PATH = /\b[a-z]\w*(?:\[\d+\])?(?:\.[a-z]\w*(?:\[\d+\])?)*/;
const NO_NAME = /^(e\.g|i\.e)$|\.(csv|tsv|txt|xls[xmb]?|ods|json|ya?ml|gz|zip|gov|org|edu|com)$/i;
const SAID = Object.keys(SAYINGS).map((phrase) => phrase.replace(/[()]/g, "\\$&"));
const DAY = /(?<=\b(?:from|to|on|until|none,) )(?:0\d|1[0-2])-[0-3]\d(?![-\d%])/;
const PARTS = new RegExp([QUOTED.source, "`", ...SAID, PATH.source, DAY.source].join("|"), "g");

/**
 * A sentence of the service's, with its days, and the names that `isName` picks, as words. What is
 * in quotation marks is the user's own, and is kept.
 */
export function plain(text, isName = (found) => !NO_NAME.test(found)) {
  return text.replace(PARTS, (found, at) => {
    if (found === "`") return "";
    if (/^\d/.test(found)) return dayOfYear(found);
    if (Object.hasOwn(SAYINGS, found)) return SAYINGS[found];
    if (!/^[a-z].*[_.[]/.test(found) || !isName(found)) return found;
    return text.endsWith(". ", at) ? capitalised(pathInWords(found)) : pathInWords(found);
  });
}

// What a schema's description says of JSON, as it is on a page.
const OF_JSON = [
  [/"null" \(in quotes\)|null(?= and linearm)/g, "constant"],
  [/, as MM-DD| \(`\{\}`\)/g, ""],
  [/\bnull\b/gi, "blank"],
  [/\btrue(?= (if|for|where|with)\b|[.,;])/gi, "“yes”"],
  [/\bfalse\b/gi, "“no”"],
];

/** The description of a field, a table or a column. No part of it is a user's own. */
export function described(text) {
  const said = OF_JSON.reduce((said, each) => said.replace(...each), text ?? "");
  return plain(said)
    .replace(/(?<=^“?|(?<!al|\b\w)\. “?)[a-z](?=[a-z-]+\b)/g, capitalised);
}
