// "Find the value that lands the most at an acceptable risk": a procedure's `tune`, as a sentence.

import { h, live, select } from "../dom.js";
import { amountBox, tick } from "../forms/boxes.js";
import { numeric, PERCENT } from "../forms/readings.js";
import { settingOf } from "./steps.js";

// Each field that can be tuned: its words, and the range that is first offered.
const TUNED = {
  "rate": ["share of females", 0.05, 0.45],
  "effort_multiplier": ["effort", 0.5, 2],
  "female_exploitation": ["share of females that sets today’s effort", 0.05, 0.45],
  "min_rate": ["lowest share", 0, 0.2],
  "threshold_females_millions": ["lower count", 0, 150],
  "target_females_millions": ["upper count", 100, 300],
};
const OF_KIND = {
  "fixed-rules": ["effort_multiplier", "female_exploitation"],
  "constant-exploitation": ["rate"],
  "control-rule": ["rate", "min_rate", "threshold_females_millions", "target_females_millions"],
  "triggers": ["female_exploitation"],
};

/** What can be tuned, as {vary, step}. The likeliest is first. */
function targetsOf({ kind, steps }) {
  const ofSteps = (steps ?? []).map((step, index) => ({ vary: settingOf(step), step: index + 1 }));
  return [...ofSteps.reverse(), ...(OF_KIND[kind] ?? []).map((vary) => ({ vary }))];
}

function aimedAt(tune, { vary, step }) {
  const [, low, high] = TUNED[vary];
  return { ...tune, ...tune?.vary !== vary && { low, high }, vary, step };
}

/** With the step that is tuned named, as the service would choose it, and giving that field. */
export function editableTune(procedure) {
  const { tune, steps } = procedure;
  if (!tune || !steps || tune.vary === "female_exploitation") return procedure;
  const step = tune.step ??
    (steps.findLastIndex((each) => Number.isFinite(each[tune.vary])) + 1 || steps.length);
  const { rate: _rate, effort_multiplier: _effort, ...rest } = steps[step - 1];
  const tuned = { ...rest, [tune.vary]: steps[step - 1][tune.vary] ?? tune.low };
  return { ...procedure, tune: { ...tune, step }, steps: steps.with(step - 1, tuned) };
}

export function tuneEditor(procedure) {
  const tune = procedure.field("tune");
  const isCurrent = ({ vary, step }) =>
    step ? step === tune.value?.step : vary === tune.value?.vary;

  function sentence([targets]) {
    const current = targets.find(isCurrent);
    // The tuned step may have been changed from an effort to a catch, or back.
    if (current && current.vary !== tune.value.vary) tune.set(aimedAt(tune.value, current));
    const switchOn = (isOn) => {
      if (!isOn) tune.setAside("last", tune.value);
      const last = tune.aside("last");
      const target = targets.find(({ vary, step }) => vary === last?.vary && step === last.step);
      tune.set(isOn ? aimedAt(last, target ?? targets[0]) : undefined);
      queueMicrotask(() => element.querySelector("input").focus());
    };
    if (!targets.length) return null;
    const onOrOff = tick("Tune this rule", Boolean(current), switchOn);
    if (!current) return onOrOff;
    const named = (target) => {
      const [words] = TUNED[target.vary];
      return [target, target.step ? `${words} of step ${target.step}` : words];
    };
    const choose = (target) => {
      tune.set(aimedAt(tune.value, target));
      queueMicrotask(() => element.querySelector("select").focus());
    };
    const reading = current.vary.endsWith("millions") ? numeric("million") : PERCENT;
    const end = (name, label) => amountBox(tune.field(name), label, reading);
    const risk = tune.field("max_probability_below_threshold");
    return [
      onOrOff,
      h(
        "div.sentence",
        "Find the",
        select(targets.map(named), current, choose, { "aria-label": "Value to tune" }),
        h("span.phrase", "from", end("low", "Lowest value to try")),
        h("span.phrase", "to", end("high", "Highest value to try")),
        "that lands the most, with females below the threshold in at most",
        h("span.phrase", amountBox(risk, "Risk allowed", PERCENT), "of winters"),
      ),
      h("p.hint", "The value that is found takes the place of the one typed above."),
    ];
  }

  const read = () => [targetsOf(procedure.value), tune.value?.vary, tune.value?.step];
  const element = live(h("div.tune", { "data-path": tune.path }), read, sentence);
  return element;
}
