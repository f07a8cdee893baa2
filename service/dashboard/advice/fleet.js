// One fleet's rules: the dates of its whole season, and then each open spell as a sentence.

import { h, live, quiet } from "../dom.js";
import { box, choice, dayBox, isUnread, sizeBox } from "../forms/boxes.js";
import { at, redrawn } from "../forms/lists.js";
import { Misread } from "../forms/readings.js";
import { Slot } from "../forms/slot.js";
import { spanBoxes } from "../forms/spans.js";
import { dayOfYear } from "../words.js";
import { moveSeasons, seasonEnds } from "./seasons.js";

const SEXES = [["female", "females"], ["male", "males"]];
const SHELLS = ["hard", "peeler", "soft"].map((shell) => [shell, shell]);
const MATURITIES = [[null, "mature or not"], [true, "mature only"], [false, "immature only"]];
const SEASONS = [
  ["Whole season", ["female", "male"]],
  ["Females’ season", ["female"]],
  ["Males’ season", ["male"]],
];

export const fleetOf = (rule) => rule.fleet ?? null;

export function newRule(fleet) {
  return {
    fleet,
    sex: "male",
    shell: "hard",
    opens: "04-01",
    closes: "11-30",
    "min_width_mm": 127,
  };
}

/** `rules` is the slot of every fleet's rules. `fleet.name` says whose to edit, and follows it. */
export function fleetEditor(rules, fleet, removeFleet) {
  const isOurs = (rule) => fleetOf(rule) === fleet.name;
  let seasonEdits = 0;
  const season = ([label, sexes]) => {
    const isMoved = (rule) => isOurs(rule) && sexes.includes(rule.sex);
    const spells = () => rules.value.filter(isMoved);
    const end = (name) =>
      seasonBox(rules.item(0).field(name), spells, name, label, (day) => {
        moveSeasons(rules, isMoved, name, day);
        seasonEdits++;
      });
    return h("div.sentence", h("span.whose", label), end("opens"), end("closes"));
  };
  // A spell's slot goes by its place among all the rules, which another fleet's edits may move.
  const outsideEdits = () => [seasonEdits, rules.value.filter((rule) => !isOurs(rule)).length];
  return [
    SEASONS.map(season),
    h("p.hint", "Each open spell, with its size limits:"),
    live(h("div"), outsideEdits, () => spellsEditor(rules, fleet, isOurs)),
    h(
      "div.sentence.aside",
      h("span.phrase", "The fleet is called", nameBox(rules, fleet, isOurs)),
      removeFleet && quiet("Remove this fleet", removeFleet),
    ),
  ];
}

/** The day on which `spells()` all open or close, as `end` says. `like` is a slot of such a day. */
function seasonBox(like, spells, end, label, onDay) {
  const days = () => seasonEnds(spells(), end);
  const slot = new Slot({
    ...like,
    given: () => days().length === 1 ? days()[0] : undefined,
    set: (day) => onDay(isUnread(day) ? undefined : day),
  });
  const control = dayBox(slot, `${label} ${end}`, { isNeeded: false, "data-path": null });
  const follow = live(h("span"), days, ({ length, 0: first }) => {
    control.placeholder = length > 1 ? "varies" : length ? dayOfYear(first) : "closed";
    control.disabled = !length;
    if (control !== document.activeElement) control.reset();
  });
  return h("span.phrase", end, control, follow);
}

function spellsEditor(rules, fleet, isOurs) {
  return redrawn(rules, (change) => {
    const ours = rules.items.filter((rule) => isOurs(rule.value));
    const remover = (rule) => () =>
      change.undoably(rules.value.filter((each) => each !== rule.value));
    const add = () =>
      change([...rules.value, newRule(fleet.name)], at(rules.item(rules.value.length).path));
    return [
      ours.map((rule) => spell(rule, ours.length > 1 && remover(rule))),
      h("div.adders", quiet("+ Add an open spell", add)),
    ];
  });
}

function spell(rule, remove) {
  const size = (name, label) => sizeBox(rule.field(name), label, { placeholder: "any" });
  return h(
    "div.sentence.spell",
    { "data-path": rule.path },
    choice(rule.field("shell"), "Shell", SHELLS),
    choice(rule.field("sex"), "Sex", SEXES),
    spanBoxes(rule, ["opens", "closes"], ["First open day", "Last open day"]),
    choice(rule.field("mature"), "Maturity", MATURITIES),
    h("span.phrase", "≥", size("min_width_mm", "Minimum size")),
    h("span.phrase", "≤", size("max_width_mm", "Maximum size")),
    remove && quiet("×", remove, "Remove this spell"),
  );
}

function nameBox(rules, fleet, isOurs) {
  function read(name) {
    if (rules.value.some((rule) => rule.fleet === name && !isOurs(rule))) {
      throw new Misread("a name that no other fleet has");
    }
    return name;
  }
  function set(name) {
    if (!name || isUnread(name)) return;
    rules.set(rules.value.map((rule) => isOurs(rule) ? { ...rule, fleet: name } : rule));
    fleet.name = name;
  }
  const slot = new Slot({ ...rules.item(0).field("fleet"), given: () => fleet.name, set });
  const options = { isNeeded: fleet.name !== null, maxlength: 200, "data-path": null };
  return box(slot, "Fleet’s name", { read, show: String }, options);
}
