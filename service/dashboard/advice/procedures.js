// The rules that `management` tries for decades, each as sentences.

import { h, live, phrase } from "../dom.js";
import { amountBox, choice } from "../forms/boxes.js";
import { moreSettings } from "../forms/fields.js";
import { listEditor } from "../forms/lists.js";
import { numeric, PERCENT } from "../forms/readings.js";
import { count, percent } from "../words.js";
import { editableMeasures, measuresEditor, measuresInWords, naming, timing } from "./measures.js";
import { newStep, settingBox, settingOf, stepsEditor } from "./steps.js";
import { editableTune, finishedTune, newRebuilding, tuneEditor, tuneInWords } from "./tune.js";

const RARELY_SET = ["data_lag_years", "perfect_information", "implementation_error"];
const OF_A_CATCH = ["limits", "max_catch_change", "closure_comes_first"];

// Each kind has its `label`, the fields that it `start`s with, its `sentence`, its `words`, the
// fields that are its `own`, and `more` that are seldom set.
const KINDS = {
  "no-fishing": { label: "no fishing", words: () => "no fishing" },
  "fixed-rules": {
    label: "the same rules every year",
    own: ["effort_multiplier"],
    more: ["female_exploitation"],
    sentence: (slot) => ["at", settingBox(slot, "effort_multiplier", { placeholder: "100" })],
    words: ({ effort_multiplier: effort, tune }) =>
      Number.isFinite(effort) && (!tune || tune.change)
        ? `today’s rules at ${percent(effort)} effort`
        : "today’s rules",
  },
  "constant-exploitation": {
    label: "a fixed share of the females",
    start: () => ({ rate: 0.25 }),
    own: ["rate"],
    more: OF_A_CATCH,
    sentence: (slot) => ["allowing a catch of", settingBox(slot, "rate")],
    words: ({ rate, tune }) =>
      `${rate > 0 && (!tune || tune.change) ? percent(rate) : "a share"} of the females`,
  },
  "control-rule": {
    label: "a control rule",
    own: ["rate", "min_rate", "threshold_females_millions", "target_females_millions"],
    more: OF_A_CATCH,
    sentence: controlRule,
    words: () => "control rule",
  },
  "triggers": {
    label: "steps with triggers",
    start: () => ({ steps: [newStep(), { "effort_multiplier": 1 }] }),
    own: ["steps"],
    more: ["female_exploitation", ...OF_A_CATCH],
    words: ({ steps }) => `triggers, in ${count(steps.length, "step")}`,
  },
};

/** With no fishing, the rest of a rule is hidden. It is kept for another kind, but is not run. */
function asShown(procedure) {
  const { name, kind, baseline } = procedure;
  return kind === "no-fishing" ? { name, kind, baseline } : procedure;
}

const names = naming((procedure) => {
  const { kind, tune } = procedure;
  return [
    KINDS[kind].words(procedure),
    measuresInWords(asShown(procedure)),
    tune && tuneInWords(tune),
  ]
    .filter(Boolean).join(" · ");
});

export const namedProcedures = (procedures) =>
  names.named(procedures.map(asShown)).map(finishedTune);

export function editableProcedure(procedure) {
  const step = (each) =>
    editableMeasures({ ...each, [settingOf(each)]: each[settingOf(each)] ?? 1 });
  const tuned = editableTune(procedure);
  return names.unnamed({ ...editableMeasures(tuned), steps: tuned.steps?.map(step) });
}

function controlRule(slot) {
  const amount = (name, label, reading, placeholder) =>
    amountBox(slot.field(name), label, reading, { placeholder });
  const millions = numeric("million");
  return [
    phrase("allowing", amount("min_rate", "Lowest share", PERCENT, "0")),
    phrase("at", amount("threshold_females_millions", "Lower count", millions, "default")),
    "adult females,",
    phrase("rising to", amount("rate", "Highest share", PERCENT, "default")),
    phrase("at", amount("target_females_millions", "Upper count", millions, "default")),
    h("span.hint", "The defaults are the threshold and the targets of the reference points."),
  ];
}

/** `baseline()` gives today's rules, and `fleets()` the names of their fleets. */
export function proceduresEditor(slot, baseline, fleets) {
  const adder = (text, kind, start = KINDS[kind].start) => [
    text,
    () => ({ kind, ...start?.(), baseline: baseline() }),
  ];
  const rule = (each, index, remove) =>
    names.frame(each, `Rule ${index + 1}`, remove, procedureEditor(each, baseline, fleets));
  return listEditor(slot, rule, [
    adder("Add a rule", "fixed-rules"),
    adder("Add a rule with triggers", "triggers"),
    adder("Add a plan to rebuild", "fixed-rules", () => ({ tune: newRebuilding(slot.parent) })),
  ]);
}

function procedureEditor(slot, baseline, fleets) {
  function chooseKind(kind) {
    const { own = [], more = [] } = KINDS[slot.value.kind];
    const fields = [...own, ...more, "tune"];
    const each = (value) => Object.fromEntries(fields.map((name) => [name, value(name)]));
    slot.setAside(slot.value.kind, each((name) => slot.value[name]));
    slot.update({
      ...each(() => undefined),
      kind,
      ...slot.aside(kind) ?? KINDS[kind].start?.(),
    });
  }
  const hasOwnRules = () => JSON.stringify(slot.value.baseline) !== JSON.stringify(baseline());
  const rest = ([kind, isApart]) => [
    isApart && h("p.notice", "This rule has a calendar of its own, under its settings."),
    kind === "triggers" && stepsEditor(slot, fleets),
    kind === "triggers" && h("p.hint", "In every season:"),
    kind !== "no-fishing" && [measuresEditor(slot, fleets), timing(slot)],
    tuneEditor(slot, fleets),
    kind !== "no-fishing" && moreSettings(
      slot,
      [...KINDS[kind].more, ...RARELY_SET, ...isApart ? ["baseline"] : []],
      "This rule’s settings",
    ),
  ];
  const kinds = Object.entries(KINDS).map(([kind, { label }]) => [kind, label]);
  return [
    h(
      "div.sentence",
      "Set each season by",
      choice(slot.field("kind"), "Kind of rule", kinds, chooseKind),
      live(h("span.contents"), () => slot.value.kind, (kind) => KINDS[kind].sentence?.(slot)),
    ),
    live(h("div"), () => [slot.value.kind, hasOwnRules()], rest),
  ];
}
