// The steps of a rule with triggers: "If adult females are below 70 million, allow a catch of 10%".

import { h, live, phrase, quiet, select } from "../dom.js";
import { amountBox } from "../forms/boxes.js";
import { at, redrawn } from "../forms/lists.js";
import { numeric, PERCENT } from "../forms/readings.js";
import { isSet } from "../forms/slot.js";
import { defaultThreshold } from "../forms/starters.js";
import { hasWinterSurvey, record } from "../forms/stock.js";
import { measuresEditor } from "./measures.js";

const COUNTS = [
  ["adult_females", "adult females"],
  ["adult_males", "adult males"],
  ["juveniles", "juveniles"],
];
const TESTS = [["below"], ["above"], ["above", "below"]];
const SETTINGS = {
  "effort_multiplier": { verb: "fish at", of: "of today’s effort", label: "Effort", usual: 1 },
  "rate": { verb: "allow a catch of", of: "of the females", label: "Share of females", usual: 0.1 },
};

export const settingOf = (step) => isSet(step.rate) ? "rate" : "effort_multiplier";

const surveys = () => record?.surveys ?? [];

/** A stock with no winter count is watched by its first survey. */
function newCondition(count, below) {
  const [survey] = hasWinterSurvey() ? [] : surveys();
  return survey ? { source: survey.name, below: survey.median } : { count, below };
}

export const newStep = () => ({
  when: [newCondition("adult_females", defaultThreshold())],
  "effort_multiplier": 0.5,
});

/** "fish at [80]% of today's effort", after its verb. */
export function settingBox(slot, name, options) {
  const { label, of } = SETTINGS[name];
  return phrase(amountBox(slot.field(name), label, PERCENT, options), of);
}

/** `procedure.tune.step` is kept on the same step as steps are added, moved and removed. */
export function stepsEditor(procedure, fleets) {
  const steps = procedure.field("steps");
  const having = (changed) => {
    const { tune } = procedure.value;
    const step = changed.indexOf(steps.value[tune?.step - 1]) + 1;
    const followed = !tune?.step ? tune : step ? { ...tune, step } : undefined;
    return { ...procedure.value, steps: changed, tune: followed };
  };
  return redrawn(procedure, (change) => {
    const last = steps.value.length - 1;
    const step = (slot, index) => {
      const remove = () => change.undoably(having(steps.value.toSpliced(index, 1)));
      const raise = () => {
        const swapped = steps.value.toSpliced(index - 1, 2, slot.value, steps.value[index - 1]);
        change(having(swapped), at(steps.item(index - 1).path));
      };
      const buttons = index < last && [
        index > 0 && quiet("Move up", raise, `Move step ${index + 1} up`),
        quiet("Remove", remove, `Remove step ${index + 1}`),
      ];
      return h(
        "div.step",
        { role: "group", "aria-label": `Step ${index + 1}`, "data-path": slot.path },
        h("div.sentence", h("strong", `Step ${index + 1}`), buttons),
        index < last && conditionsEditor(slot.field("when")),
        settingEditor(slot, index < last ? "then" : last ? "Otherwise" : "Always"),
        measuresEditor(slot, fleets),
      );
    };
    const add = () =>
      change(having(steps.value.toSpliced(last, 0, newStep())), at(steps.item(last).path));
    return [
      h("p.hint", "Each season is set by the first step whose conditions all hold."),
      steps.items.map(step),
      h("div.adders", quiet("+ Add a step", add)),
    ];
  });
}

function settingEditor(step, lead) {
  const typed = {};
  const choose = (name) => {
    const other = settingOf(step.value);
    typed[other] = step.value[other];
    step.update({ [other]: undefined, [name]: typed[name] ?? SETTINGS[name].usual });
  };
  const verbs = Object.entries(SETTINGS).map(([name, { verb }]) => [name, verb]);
  const amount = (name) => settingBox(step, name, { isNeeded: true });
  return h(
    "div.sentence",
    lead,
    select(verbs, settingOf(step.value), choose, { "aria-label": "What the step sets" }),
    live(h("span.contents"), () => settingOf(step.value), amount),
  );
}

function conditionsEditor(slot) {
  return redrawn(slot, (change) => {
    const more = newCondition("juveniles", 150);
    const add = () => change([...slot.value, more], at(slot.item(slot.value.length).path));
    const sentence = (each, index) => {
      const remove = () => change.undoably(slot.value.toSpliced(index, 1));
      return conditionEditor(
        each,
        index ? "and" : "If",
        slot.value.length > 1 && quiet("×", remove, "Remove this condition"),
        index === slot.value.length - 1 && quiet("+ and", add, "Add a condition"),
      );
    };
    return slot.items.map(sentence);
  });
}

function conditionEditor(slot, lead, ...buttons) {
  const test = () =>
    TESTS.findLast((names) => names.every((name) => isSet(slot.value[name]))) ?? TESTS[0];
  const isOfSurvey = () => Boolean(slot.value.source);
  const median = () => surveys().find(({ name }) => name === slot.value.source)?.median;
  const typed = {};
  function choose(names) {
    for (const name of test()) typed[name] = slot.value[name];
    const number = Object.values(typed).find(Number.isFinite) ?? 100;
    const values = { above: number, below: number, ...typed };
    if (names.length > 1 && !(values.below > values.above)) values.below = 2 * number;
    const chosen = Object.fromEntries(names.map((name) => [name, values[name]]));
    slot.update({ above: undefined, below: undefined, ...chosen });
  }
  const bound = (name, index) => [
    index > 0 && "and",
    amountBox(
      slot.field(name),
      name === "below" ? "Below" : "Above",
      numeric(slot.value.source ? undefined : "million"),
      {
        isNeeded: true,
      },
    ),
  ];
  const tests = TESTS.map((names) => [names, names[1] ? "between" : names[0]]);
  return h(
    "div.sentence",
    { "data-path": slot.path },
    lead,
    watchedChoice(slot),
    phrase(
      live(h("span"), isOfSurvey, (isIt) => isIt ? "is" : "are"),
      select(tests, test(), choose, { "aria-label": "Test" }),
    ),
    live(h("span.phrase"), () => [test(), slot.value.source], ([names]) => names.map(bound)),
    phrase("for", amountBox(slot.field("years"), "Winters running", numeric())),
    live(h("span"), isOfSurvey, (isIt) => isIt ? "years running" : "winters running"),
    buttons,
    live(h("span.hint"), median, (usual) => usual && `Its median in the record is ${usual}.`),
  );
}

/** One of the winter's counts, or another survey of the fit. Each survey has a unit of its own. */
function watchedChoice(slot) {
  const { count, source } = slot.value;
  const names = new Set([...surveys().map(({ name }) => name), ...source ? [source] : []]);
  const estimated = hasWinterSurvey() ? "" : "estimated ";
  const choices = [
    ...COUNTS.map(([count, words]) => [{ count }, estimated + words]),
    ...[...names].map((source) => [{ source }, source]),
  ];
  const choose = (watched) => {
    const usual = surveys().find(({ name }) => name === watched.source)?.median ??
      defaultThreshold();
    const { above, below } = slot.value;
    const bounds = (watched.source || slot.value.source) &&
      {
        above: isSet(above) ? usual : undefined,
        below: isSet(below) ? usual * (1 + isSet(above)) : undefined,
      };
    slot.update({ count: undefined, source: undefined, ...watched, ...bounds });
  };
  const [current] = choices.find(([each]) =>
    source ? each.source === source : each.count === count
  );
  return select(choices, current, choose, { "aria-label": "Count" });
}
