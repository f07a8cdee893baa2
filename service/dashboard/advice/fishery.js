// A fishery that is added to today's, such as a winter dredge, as a sentence to fill in.

import { h, phrase } from "../dom.js";
import { amountBox, box, choice, sizeBox } from "../forms/boxes.js";
import { numeric, TEXT } from "../forms/readings.js";
import { spanBoxes } from "../forms/spans.js";
import { winterFishery } from "../forms/starters.js";
import { isBuiltIn, placeChoices, spawningPlace } from "../forms/stock.js";
import { distinct, written } from "../words.js";
import { hasUnread } from "./actions.js";
import { SEXES } from "./changes.js";

const WINTER_DAYS = 152; // from 1 November to 31 March

export function newFishery(others = []) {
  const usual = isBuiltIn() ? "winter dredge" : "winter fishery";
  return { name: distinct(usual, others.map(({ name }) => name)), ...winterFishery() };
}

export function fisheryInWords({ name, place, quota_lb: pounds }) {
  return hasUnread([name, pounds])
    ? "a new fishery"
    : `${name}${place ? ` in ${place}` : ""} · ${written(pounds)} lb`;
}

export function fisheryEditor(slot, removeButton) {
  const size = (name, label) => sizeBox(slot.field(name), label, { placeholder: "usual" });
  return h(
    "div.sentence",
    { "data-path": slot.path },
    phrase("Open a fishery called", box(slot.field("name"), "Fishery’s name", TEXT)),
    spawningPlace() && phrase("in", choice(slot.field("place"), "Place", placeChoices())),
    "from",
    spanBoxes(
      slot,
      ["opens", "closes"],
      ["Fishery’s first day", "Fishery’s last day"],
      WINTER_DAYS,
    ),
    phrase("to land", amountBox(slot.field("quota_lb"), "Fishery’s quota", numeric("lb"))),
    phrase("of", choice(slot.field("sex"), "Sex taken", SEXES)),
    phrase("at least", size("min_width_mm", "Fishery’s minimum size")),
    phrase("at most", size("max_width_mm", "Fishery’s maximum size")),
    removeButton,
  );
}
