// A fishery that is added to today's, such as a winter dredge, as a sentence to fill in.

import { h } from "../dom.js";
import { amountBox, box, choice, sizeBox } from "../forms/boxes.js";
import { numeric, TEXT } from "../forms/readings.js";
import { spanBoxes } from "../forms/spans.js";
import { isBuiltIn, placeChoices, spawningPlace } from "../forms/stock.js";
import { distinct, written } from "../words.js";
import { hasUnread } from "./actions.js";
import { SEXES } from "./changes.js";

const WINTER_DAYS = 152; // from 1 November to 31 March

export function newFishery(others = []) {
  const name = distinct(
    isBuiltIn() ? "winter dredge" : "winter fishery",
    others.map((other) => other.name),
  );
  return {
    name,
    place: spawningPlace()?.name,
    opens: "12-01",
    closes: "02-28",
    "quota_lb": 1_500_000,
  };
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
    h("span.phrase", "Open a fishery called", box(slot.field("name"), "Fishery’s name", TEXT)),
    spawningPlace() && h("span.phrase", "in", choice(slot.field("place"), "Place", placeChoices())),
    "from",
    spanBoxes(
      slot,
      ["opens", "closes"],
      ["Fishery’s first day", "Fishery’s last day"],
      WINTER_DAYS,
    ),
    h(
      "span.phrase",
      "to land",
      amountBox(slot.field("quota_lb"), "Fishery’s quota", numeric("lb")),
    ),
    h("span.phrase", "of", choice(slot.field("sex"), "Sex taken", SEXES)),
    h("span.phrase", "at least", size("min_width_mm", "Fishery’s minimum size")),
    h("span.phrase", "at most", size("max_width_mm", "Fishery’s maximum size")),
    removeButton,
  );
}
