// Today's rules: a preset or the user's own, drawn as a calendar and edited on it.

import { fill, focusOn, h, live, quiet, select } from "../dom.js";
import { labelled } from "../forms/controls.js";
import { isSet, Slot } from "../forms/slot.js";
import { calendarsOfStock, EVERY_PLACE, fleetsIn, stock } from "../forms/stock.js";
import { calendarFrame, fleetRows } from "../views/calendar.js";
import { distinct } from "../words.js";
import { fleetEditor, fleetOf, newRule } from "./fleet.js";

/** The user's own calendar, or the name of one of the stock's. */
const baselineOf = (slot) => slot.value ?? calendarsOfStock()[0].name;

function rulesOf(slot) {
  const preset = calendarsOfStock().find(({ name }) => name === slot.value);
  return slot.value?.rules ?? (preset ?? stock.baseline).rules;
}

export const fleetNames = (slot) => fleetsIn(rulesOf(slot));

/** The listed fleets, after an edit of the rules that may have renamed or removed one. */
function followed(fleets, before, after) {
  const added = after.find((name) => !before.includes(name));
  const renamed = (fleet) => after.includes(fleet.name) ? fleet : { ...fleet, name: added };
  const left = fleets?.map(renamed).filter(({ name }) => name);
  return left?.length ? left : undefined;
}

/** The calendar in `slot`, drawn and edited. */
export function calendarEditor(slot) {
  const rules = new Slot({
    ...slot.field("rules"),
    set(edited) {
      const fleets = followed(slot.value.fleets, fleetsIn(rules.value), fleetsIn(edited));
      slot.update({ fleets, rules: edited });
    },
  });
  const drawing = h("div", { "data-path": slot.path });

  function draw(opened) {
    const names = [...new Set(rules.value.map(fleetOf))];
    const fleets = names.map((name) => fleetSection(rules, name, names.length > 1, draw));
    fill(drawing, calendarFrame(fleets), h("p.actions", quiet("+ Add a fleet", addFleet)));
    fleets[names.indexOf(opened)]?.unfold();
    return drawing;
  }

  function addFleet() {
    const name = distinct("New fleet", fleetsIn(rules.value));
    rules.set([...rules.value, newRule(name)]);
    if (stock.places.length > 1) {
      slot.update({ fleets: [...slot.value.fleets ?? [], { name, place: EVERY_PLACE }] });
    }
    focusOn(draw(name).querySelector(".fleet-rules:not([hidden])"));
  }

  return draw();
}

export function baselineEditor(slot) {
  const presets = calendarsOfStock();
  const isOwn = () => typeof baselineOf(slot) !== "string";
  // The first edit makes a preset's rules the user's own. Its shares of the catch are left out,
  // which keeps the fleets at the fit's efforts, as the preset does.
  const edited = (name) => {
    const fleets = presets.find((each) => each.name === name)?.fleets
      ?.map((fleet) => ({ ...fleet, "catch_share": null }))
      .filter((fleet) => Object.values(fleet).filter(isSet).length > 1);
    return { name: `${name}, edited`, ...fleets?.length && { fleets } };
  };
  const given = () => ({
    ...isOwn() ? slot.value : edited(baselineOf(slot)),
    rules: rulesOf(slot),
  });
  const own = new Slot({ ...slot.as(slot.forms.find((form) => form.properties)), given });
  const drawing = h("div");
  const drawFleets = () => fill(drawing, calendarEditor(own));

  // Each edit of a preset starts another calendar of the user's own, and all of them are kept.
  // A choice is the name of a preset, or a place among those calendars.
  const kept = () => slot.aside("calendars") ?? [];
  const chosen = () => isOwn() ? slot.aside("place") ?? kept().length : baselineOf(slot);
  const calendars = () => isOwn() ? kept().toSpliced(chosen(), 1, slot.value) : kept();

  function choose(choice) {
    const isPreset = typeof choice === "string";
    slot.setAside("calendars", calendars());
    slot.setAside("place", isPreset ? undefined : choice);
    slot.set(choice === presets[0].name ? undefined : isPreset ? choice : kept()[choice]);
    drawFleets();
  }

  function chooser() {
    const choices = [
      ...calendars().map((_, place) => [place, `Your own rules${place ? ` (${place + 1})` : ""}`]),
      ...presets.map(({ name, date }) => [name, date ? `${name} (as of ${date})` : name]),
    ];
    const hadFocus = choosing.contains(document.activeElement);
    const control = select(choices, chosen(), choose);
    if (hadFocus) queueMicrotask(() => control.focus());
    return labelled("Calendar", control);
  }

  const about = (name) => {
    const preset = presets.find((each) => each.name === name);
    return preset && h("p.hint", preset.description, " ", preset.source);
  };
  const choosing = h("div");
  return h(
    "div",
    { "data-path": slot.path },
    live(choosing, chosen, chooser),
    drawFleets(),
    live(h("div"), () => !isOwn() && baselineOf(slot), about),
  );
}

/** One fleet's part of the calendar. Its button, or a click on one of its bars, opens its rules. */
function fleetSection(rules, firstName, hasOthers, onRemoved) {
  const fleet = { name: firstName }; // which its editor may change
  const itsRules = () => rules.value.filter((rule) => fleetOf(rule) === fleet.name);
  const remove = () => {
    if (!confirm(`Remove ${fleet.name ?? "this fleet"} and all its rules?`)) return;
    rules.set(rules.value.filter((rule) => fleetOf(rule) !== fleet.name));
    onRemoved();
  };
  const toggle = quiet("", () => show(editor.hidden), `Edit ${firstName ?? "the"} rules`);
  const editor = h("div.fleet-rules", fleetEditor(rules, fleet, hasOthers && remove));
  const show = (isShown) => {
    editor.hidden = !isShown;
    toggle.ariaExpanded = String(isShown);
    toggle.textContent = isShown ? "Done" : "Edit";
  };
  const onclick = ({ target }) => target.matches(".bar") && show(true);
  const element = h(
    "div.fleet",
    { role: "group", "aria-label": firstName ?? "All fleets" },
    h("div.fleet-name", live(h("strong"), () => fleet.name, (name) => name ?? "All"), toggle),
    live(h("div.editable", { onclick }), itsRules, (each) => fleetRows(each)),
    editor,
  );
  element.unfold = () => show(true);
  show(false);
  return element;
}
