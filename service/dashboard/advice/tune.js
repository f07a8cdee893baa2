// A procedure's `tune`, as a sentence: "Find the value that lands the most at an acceptable risk",
// or "that rebuilds the stock by 2035". The form holds a change that is tuned as `tune.change`.

import { h, live, phrase, select } from "../dom.js";
import { amountBox, box, choice, tick } from "../forms/boxes.js";
import { DAY, numeric, PERCENT } from "../forms/readings.js";
import { isSet, Slot } from "../forms/slot.js";
import { hasWinterSurvey, pointOf } from "../forms/stock.js";
import { seasonYear } from "../forms/survey.js";
import { actionsOf } from "./actions.js";
import { whoseInWords } from "./changes.js";
import { settingOf } from "./steps.js";
import { heldFor, splitVaried, toVary, VARIED, variedChange } from "./varied.js";

const YEARS_TO_REBUILD = 10;
const share = (words, ...range) => ({ words, reading: PERCENT, range });
const millions = (words, ...range) => ({ words, reading: numeric("million"), range });

// The procedure's own fields that can be tuned, described as those of a change are.
const TUNED = {
  "rate": share("share of females", 0.05, 0.45),
  "effort_multiplier": share("effort", 0.5, 2),
  "female_exploitation": share("share of females that sets today’s effort", 0.05, 0.45),
  "min_rate": share("lowest share", 0, 0.2),
  "threshold_females_millions": millions("lower count", 0, 150),
  "target_females_millions": millions("upper count", 100, 300),
};
const OF_KIND = {
  "fixed-rules": ["effort_multiplier", "female_exploitation"],
  "constant-exploitation": ["rate"],
  "control-rule": ["rate", "min_rate", "threshold_females_millions", "target_females_millions"],
  "triggers": ["female_exploitation"],
};

const fieldOf = ({ vary, change }) => (change ? VARIED : TUNED)[vary];

/** What can be tuned, as {vary, step}, or {vary, change} for a change. The likeliest is first. */
function targetsOf({ kind, steps }) {
  if (!OF_KIND[kind]) return [];
  const ofSteps = (steps ?? []).map((step, index) => ({ vary: settingOf(step), step: index + 1 }));
  return [
    ...ofSteps.reverse(),
    ...OF_KIND[kind].map((vary) => ({ vary })),
    ...Object.keys(VARIED).map((vary) => ({ vary, change: true })),
  ];
}

function aimedAt(tune, target) {
  const [{ vary, step }, [low, high]] = [target, fieldOf(target).range];
  const isSame = tune?.vary === vary && !tune.change === !target.change;
  const change = target.change && heldFor(vary, tune?.change ?? { sex: "female" });
  const kept = change && tune?.change ? tune.step : step;
  return { ...tune, ...!isSame && { low, high }, vary, step: kept, change };
}

const newAim = (root) => ({ "by_year": seasonYear(root) + YEARS_TO_REBUILD });

/** The `tune` of a new plan to rebuild the stock of the request at `root`. */
export function newRebuilding(root) {
  return aimedAt({ rebuild: newAim(root) }, { vary: "close_early_days", change: true });
}

export function tuneInWords({ vary, change, rebuild }) {
  const what = [...change ? whoseInWords(change) : [], fieldOf({ vary, change }).words].join(" · ");
  if (rebuild) return `${what} to rebuild by ${rebuild.by_year?.typed ?? rebuild.by_year}`;
  return change ? `${what}, tuned` : "tuned";
}

/** The procedure, with the changes of one `step`, or else its own, passed through `edit`. */
function withChanges(procedure, step, edit) {
  const edited = (part) => ({ ...part, changes: edit(part.changes ?? []) });
  const { steps } = procedure;
  return step
    ? { ...procedure, steps: steps.with(step - 1, edited(steps[step - 1])) }
    : edited(procedure);
}

/** As a request gives it, where the change that is tuned is the last of its rule or step. */
export function finishedTune(procedure) {
  const { change, ...tune } = procedure.tune ?? {};
  if (!change) return procedure;
  const append = (changes) => [...changes, toVary(tune.vary, change)];
  return { ...withChanges(procedure, tune.step, append), tune };
}

/** With the step or the change that is tuned named, as the service would choose it. */
export function editableTune(procedure) {
  const { tune, steps, kind } = procedure;
  if (!tune) return procedure;
  const { vary } = tune;
  const lasts = [procedure, ...steps ?? []].map((part, step) => ({
    step,
    last: part.changes?.at(-1),
  }))
    .filter(({ step, last }) => last && (!tune.step || step === tune.step));
  const bare = lasts.findLast(({ last }) => !actionsOf(last).length);
  const isOfStep = steps && ["rate", "effort_multiplier"].includes(vary);
  if (!(isOfStep || OF_KIND[kind].includes(vary)) || (bare && vary === "effort_multiplier")) {
    const { step } = bare ?? lasts.findLast(({ last }) => isSet(last[vary])) ?? lasts.at(-1);
    const { fixed, held } = splitVaried((steps?.[step - 1] ?? procedure).changes, vary);
    const named = { ...tune, step: step || undefined, change: held };
    return { ...withChanges(procedure, step, () => fixed), tune: named };
  }
  if (!isOfStep) return procedure;
  const step = tune.step ??
    (steps.findLastIndex((each) => Number.isFinite(each[vary])) + 1 || steps.length);
  const { rate: _rate, effort_multiplier: _effort, ...rest } = steps[step - 1];
  const tuned = { ...rest, [vary]: steps[step - 1][vary] ?? tune.low };
  return { ...procedure, tune: { ...tune, step }, steps: steps.with(step - 1, tuned) };
}

/** `fleets()` gives the names of the fleets that today's rules have. */
export function tuneEditor(procedure, fleets) {
  const [tune, root] = [procedure.field("tune"), procedure.parent.parent];
  const matches = (given) => ({ vary, step, change }) =>
    given && !change === !given.change && (step ? step === given.step : vary === given.vary);

  function sentence([targets]) {
    const current = targets.find(matches(tune.value));
    // The tuned step may have been changed from an effort to a catch, or back.
    if (current && current.vary !== tune.value.vary) tune.set(aimedAt(tune.value, current));
    const switchOn = (isOn) => {
      if (!isOn) tune.setAside("last", tune.value);
      const hasRisk = isSet(pointOf(root, "threshold_females_millions"));
      const last = tune.aside("last") ?? (hasRisk ? undefined : { rebuild: newAim(root) });
      tune.set(isOn ? aimedAt(last, targets.find(matches(last)) ?? targets[0]) : undefined);
      queueMicrotask(() => element.querySelector("input").focus());
    };
    if (!targets.length) return null;
    const onOrOff = tick("Tune this rule", Boolean(current), switchOn);
    if (!current) return onOrOff;
    const named = (target) => {
      const { words } = fieldOf(target);
      if (target.change) return [target, words === "effort" ? "effort on some crabs" : words];
      return [target, target.step ? `${words} of step ${target.step}` : words];
    };
    const choose = (target) => {
      tune.set(aimedAt(tune.value, target));
      queueMicrotask(() => element.querySelector("select").focus());
    };
    const { reading, unit } = fieldOf(current);
    const end = (name, label) => {
      const slot = tune.field(name);
      const shown = reading.unit === "lb" || reading === DAY ? { class: "day" } : {};
      return amountBox(slot, label, reading, shown);
    };
    return [
      onOrOff,
      h(
        "div.sentence",
        "Find the",
        select(targets.map(named), current, choose, { "aria-label": "Value to tune" }),
        current.change && tunedChange(procedure, fleets),
        phrase("from", end("low", "Lowest value to try")),
        phrase("to", end("high", "Highest value to try"), unit),
      ),
      aimEditor(tune, root),
      !current.change &&
      h("p.hint", "The value that is found takes the place of the one typed above."),
    ];
  }

  const read = () => {
    const { vary, step, change } = tune.value ?? {};
    return [targetsOf(procedure.value), vary, step, !change];
  };
  const element = live(h("div.tune", { "data-path": tune.path }), read, sentence);
  return element;
}

function tunedChange(procedure, fleets) {
  const [tune, { steps }] = [procedure.field("tune"), procedure.value];
  const change = new Slot({
    ...procedure.field("changes").item(0),
    path: `${tune.path}.change`,
    given: () => tune.value?.change ?? {},
    set: (change) => tune.set({ ...tune.value, change }),
  });
  const seasons = steps?.map((_, index) => [index + 1, `under step ${index + 1}`]);
  return [
    variedChange(change, () => tune.value?.vary, fleets),
    steps &&
    choice(tune.field("step"), "Seasons of the change", [[null, "in every season"], ...seasons]),
  ];
}

/** A limit on a risk is shown wherever it would hold. */
function aimEditor(tune, root) {
  const [rebuild, risk, overfishing] = [
    "rebuild",
    "max_probability_below_threshold",
    "max_probability_overfishing",
  ].map((name) => tune.field(name));
  const choose = (isToRebuild) => {
    const aim = isToRebuild ? tune.aside("aim") ?? newAim(root) : undefined;
    if (!isToRebuild) tune.setAside("aim", rebuild.value);
    tune.update({ rebuild: aim, "max_probability_below_threshold": undefined });
  };
  const aims = [[false, "lands the most"], [true, "is the mildest to rebuild the stock"]];
  const rest = ([isToRebuild, target, hasOverfishing]) => [
    isToRebuild && rebuildEditor(rebuild, target),
    (!isToRebuild || risk.given() < 1) && [
      "with females below the threshold in at most",
      phrase(
        amountBox(risk, "Risk allowed", PERCENT, { placeholder: isToRebuild ? "100" : "10" }),
        "of winters",
      ),
    ],
    hasOverfishing && [
      "and overfishing in at most",
      phrase(amountBox(overfishing, "Overfishing allowed", PERCENT), "of seasons"),
    ],
  ];
  const read = () => [
    Boolean(rebuild.value),
    pointOf(root, "target_females_millions"),
    isSet(pointOf(root, "threshold_exploitation") ?? overfishing.given()),
  ];
  return h(
    "div.sentence",
    "that",
    select(aims, Boolean(rebuild.value), choose, { "aria-label": "Aim" }),
    live(h("span.contents"), read, rest),
  );
}

function rebuildEditor(slot, target) {
  const usual = { placeholder: target, isNeeded: !isSet(target) };
  const females = amountBox(
    slot.field("adult_females_millions"),
    "Females of a rebuilt stock",
    numeric("million"),
    usual,
  );
  return [
    phrase("to", females, hasWinterSurvey() ? "adult females" : "mature females"),
    phrase(
      "by January",
      box(slot.field("by_year"), "Year to rebuild by", numeric(), { class: "short" }),
    ),
    phrase(
      "with a chance of",
      amountBox(slot.field("probability"), "Chance of rebuilding", PERCENT),
    ),
  ];
}
