// The API's names of fields and columns, in plain words.

// The service makes this module from bluecrab/export/plain_names.py.
import { COUNTED_UNITS, NAMES, PHRASES, SAYINGS, UNITS } from "./vocabulary.js";
import { capitalised } from "./words.js";

const named = (name) => Object.hasOwn(NAMES, name) ? NAMES[name] : undefined;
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
  return path.split(".").map(step).join(", ");
}

const QUOTED = /"[^"]*"|“[^”]*”/;
const PATH = /\b[a-z]\w*(?:\[\d+\])?(?:\.[a-z]\w*(?:\[\d+\])?)*/;
const SAID = Object.keys(SAYINGS).map((phrase) => phrase.replace(/[()]/g, "\\$&"));
const PARTS = new RegExp([QUOTED.source, "`", ...SAID, PATH.source].join("|"), "g");

/** A sentence of the service's, with the names that `isName` picks as words. Quotes are kept. */
export function plain(text, isName = (found) => /[_[]/.test(found)) {
  return text.replace(PARTS, (found, at) => {
    if (found === "`") return "";
    if (Object.hasOwn(SAYINGS, found)) return SAYINGS[found];
    if (!/^[a-z].*[_.[]/.test(found) || !isName(found)) return found;
    return text.endsWith(". ", at) ? capitalised(pathInWords(found)) : pathInWords(found);
  });
}
