// One fleet's rules: the dates of its whole season, and then each open spell as a sentence.

import { h, live, phrase, quiet } from "../dom.js";
import {
  amountBox,
  box,
  choice,
  dayBox,
  isUnread,
  ringBox,
  sizeBox,
  tick,
} from "../forms/boxes.js";
import { at, redrawn } from "../forms/lists.js";
import { listOf, Misread, numeric, PERCENT, RING } from "../forms/readings.js";
import { Slot } from "../forms/slot.js";
import { spanBoxes } from "../forms/spans.js";
import { EVERY_PLACE, placeChoices, stock } from "../forms/stock.js";
import { dayOfYear } from "../words.js";
import { USUAL_SPONGE_BAN } from "./actions.js";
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
    fleet.name && potsEditor(rules.parent, fleet),
    h(
      "div.sentence.aside",
      phrase("The fleet is called", nameBox(rules, fleet, isOurs)),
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
  return phrase(end, control, follow);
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
    phrase("≥", size("min_width_mm", "Minimum size")),
    phrase("≤", size("max_width_mm", "Maximum size")),
    live(h("span.contents"), () => mayCarryEggs(rule.value), (may) => may && spongeBan(rule)),
    remove && quiet("×", remove, "Remove this spell"),
  );
}

const mayCarryEggs = (rule) =>
  Boolean(rule?.sponge_ban_from) ||
  (rule?.sex === "female" && rule.shell === "hard" && rule.mature !== false);

function spongeBan(rule) {
  const names = Object.keys(USUAL_SPONGE_BAN);
  const isBanned = () => Boolean(rule.value?.sponge_ban_from);
  const lifted = Object.fromEntries(names.map((name) => [name, undefined]));
  const days = (isOn) =>
    isOn && ["from", spanBoxes(rule, names, ["First banned day", "Last banned day"])];
  return [
    tick("no sponge crabs", isBanned(), (isOn) => rule.update(isOn ? USUAL_SPONGE_BAN : lifted)),
    live(h("span.contents"), isBanned, days),
  ];
}

/** What the `calendar` lists of a fleet, apart from its rules. */
function potsEditor(calendar, fleet) {
  const listed = () => calendar.value.fleets ?? [];
  const isOurs = ({ name }) => name === fleet.name;
  const field = (name) => {
    const set = (value) => {
      const all = listed().some(isOurs) ? listed() : [...listed(), { name: fleet.name }];
      calendar.update({
        fleets: all.map((each) => isOurs(each) ? { ...each, [name]: value } : each),
      });
    };
    const like = calendar.field("fleets").item(0).field(name);
    return new Slot({ ...like, given: () => listed().find(isOurs)?.[name], set });
  };
  const unplaced = { "data-path": null }; // A fleet's place in that list may change.
  const usualRing = [...stock.baseline.fleets ?? [], ...stock.fleets].filter(isOurs)
    .map((each) => each.cull_ring_mm).find(Number.isFinite);
  const isEarlier = "until_year" in calendar.properties;
  const placeholder = isEarlier ? "today’s" : usualRing ? RING.show(usualRing) : "none";
  const places = [[null, "its usual place"], ...placeChoices(), [EVERY_PLACE, "every place"]];
  const place = stock.places.length > 1 && choice(field("place"), "Fleet’s place", places);
  if (place) delete place.dataset.path;
  const effort = {
    ...unplaced,
    class: "long",
    placeholder: stock.name ? "as in the fit" : "twelve numbers, in any unit, if known",
  };
  return [
    h(
      "div.sentence",
      phrase(
        "Its cull rings are",
        ringBox(field("cull_ring_mm"), "Fleet’s cull rings", { ...unplaced, placeholder }),
      ),
      place && phrase("and it fishes", place),
    ),
    h(
      "div.sentence",
      "Its effort in each month from January is",
      box(field("effort_by_month"), "Effort by month", listOf(numeric()), effort),
    ),
    h(
      "div.sentence",
      phrase(
        "It takes",
        amountBox(field("catch_share"), "Fleet’s share", PERCENT, {
          ...unplaced,
          placeholder: "fitted",
        }),
      ),
      "of the females caught",
      h("span.hint", "Give this for every fleet, or for none."),
    ),
  ];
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
