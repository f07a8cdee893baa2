// How many of the crabs that are put back die, as a sentence of a stock or of a request.

import { h, live, phrase } from "../dom.js";
import { amountBox } from "../forms/boxes.js";
import { PERCENT } from "../forms/readings.js";
import { stock } from "../forms/stock.js";

export const RELEASES = ["release_mortality", "sponge_release_mortality"];

export function releasesEditor(slot) {
  const [any, sponge] = RELEASES.map((name) => slot.field(name));
  const ofAny = amountBox(any, "Deaths of crabs put back", PERCENT);
  const ofSponge = amountBox(sponge, "Deaths of sponge crabs put back", PERCENT);
  // A request that leaves them out has its stock's, and sponge crabs die no less than others.
  const showUsual = (typed) => {
    const usual = [stock.release_mortality, Math.max(stock.sponge_release_mortality, typed || 0)];
    [ofAny, ofSponge].forEach((each, at) => each.firstChild.placeholder = PERCENT.show(usual[at]));
  };
  return [
    h(
      "div.sentence",
      "Of the crabs that are put back,",
      phrase(ofAny, "die, and"),
      phrase(ofSponge, "of sponge crabs"),
      any.nullable && live(h("span"), () => +any.value, showUsual),
    ),
    h("p.hint", "Little of this has been measured, so the usual figures are assumptions."),
  ];
}
