// "Find the value that...": the sentence that stands for an option's `solve` and its last change.

import { h, live, phrase, select } from "../dom.js";
import { amountBox, choice, isUnread, tick } from "../forms/boxes.js";
import { numeric } from "../forms/readings.js";
import { stock } from "../forms/stock.js";
import { wordsOf } from "../names.js";
import { settingInWords } from "../words.js";
import { changeInWords, whoseInWords } from "./changes.js";
import { heldFor, VARIED, VARIED_CHOICES, variedChange } from "./varied.js";

const OF_FLEETS = new Map([
  ["female_catch_lb", "the catch of females"],
  ["male_catch_lb", "the catch of males"],
  ["catch_lb", "the whole catch"],
  ["value_dollars", "the catch’s value"],
]);
const AIMS = new Map([
  ...OF_FLEETS,
  ["recreational_catch", "the recreational catch"],
  ["adult_females", "next winter’s adult females"],
  ["eggs", "this summer’s eggs"],
  ["next_year_eggs", "next summer’s eggs"],
]);
const DIRECTIONS = new Map([[-1, "cut"], [1, "raise"], [0, "leave unchanged"]]);

const signOf = (change) => isUnread(change) ? change.sign : Math.sign(change);

/** The fields of an option that, after its `changes`, finds a value. */
export function withSolve(changes = []) {
  const solve = { vary: "effort_multiplier", quantity: "female_catch_lb", "change_percent": -20 };
  return { changes: [...changes, { sex: "female" }], solve };
}

export function solveInWords({ solve, changes }) {
  const { vary, quantity, change_percent: change, each_fleet: isShared } = solve;
  const amount = change !== 0 && `by ${isUnread(change) ? "…" : `${Math.abs(change)}%`}`;
  const aim = [
    VARIED[vary].words,
    "to",
    DIRECTIONS.get(signOf(change)),
    AIMS.get(quantity),
    amount,
  ];
  const words = [...aim, isShared && "in each fleet"].filter(Boolean).join(" ");
  return [...whoseInWords(changes.at(-1)), words].join(" · ");
}

/** A row of the result's table `solutions`. */
export function solutionInWords({ fleet, field, value }) {
  const lead = field === "bushel_limits"
    ? "a daily limit of"
    : /_(from|to|mm)$/.test(field) && wordsOf(field, "mm");
  if (lead) return [fleet, `${lead} ${settingInWords(field, value)}`].filter(Boolean).join(" · ");
  const decimals = { "effort_multiplier": 3, "bushel_limit_multiplier": 3 };
  return changeInWords({ fleet, [field]: Number(value.toFixed(decimals[field] ?? 0)) });
}

export function solveEditor(option, fleets, removeButton) {
  const change = option.field("changes").items.at(-1);
  const solve = option.field("solve");
  const [quantity, aim, isShared] = ["quantity", "change_percent", "each_fleet"]
    .map((name) => solve.field(name));
  let [sign, size] = [signOf(aim.value), 20];

  function chooseDirection(chosen) {
    size = Math.abs(aim.value) || size;
    aim.set((sign = chosen) * size);
  }
  const amount = () => {
    const signed = (percent) => sign * percent + 0;
    const reading = numeric("%", { shown: signed, stored: signed, isAmount: true });
    return sign !== 0 && ["by", amountBox(aim, "Percent to aim for", reading, { mark: { sign } })];
  };
  const chooseAim = (name) =>
    solve.update({ quantity: name, "each_fleet": OF_FLEETS.has(name) && isShared.value });
  const chooseField = (vary) => {
    solve.update({ vary });
    change.set(heldFor(vary, change.value));
  };
  const hasPrices = () => stock.prices.length || option.shared.draft.work.request.prices?.length;
  const aims = () =>
    [...AIMS].filter(([name]) =>
      name !== "value_dollars" || hasPrices() || name === quantity.value
    );
  const sharing = (canShare) => canShare && tick("in each fleet", isShared.value, isShared.set);
  return h(
    "div.sentence",
    { "data-path": solve.path },
    phrase("Find the", choice(solve.field("vary"), "Value to find", VARIED_CHOICES, chooseField)),
    variedChange(change, () => solve.value?.vary, fleets),
    phrase(
      "that would",
      select([...DIRECTIONS], sign, chooseDirection, { "aria-label": "Direction" }),
    ),
    live(h("span.phrase"), aims, (all) => choice(quantity, "Aim", all, chooseAim)),
    live(h("span.phrase"), () => sign, amount),
    live(h("span.phrase"), () => OF_FLEETS.has(quantity.value), sharing),
    removeButton,
  );
}
