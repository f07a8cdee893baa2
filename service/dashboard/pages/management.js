// Rules that set each season from the survey, tried for decades, as a plain form.

import { baselineEditor, fleetNames } from "../advice/baseline.js";
import { editableProcedure, namedProcedures, proceduresEditor } from "../advice/procedures.js";
import { RELEASES, releasesEditor } from "../advice/releases.js";
import { startingFields, startingPoint } from "../advice/start.js";
import { get } from "../api.js";
import { card, h, heading, live } from "../dom.js";
import { box, tickFor } from "../forms/boxes.js";
import { labelled } from "../forms/controls.js";
import { field, fields, moreSettings } from "../forms/fields.js";
import { PERCENT } from "../forms/readings.js";
import { runForm } from "../forms/run.js";
import { Slot } from "../forms/slot.js";
import { pointOf, SEED } from "../forms/stock.js";

const USUALLY_SET = ["years", "replicates"];
const ON_THE_PAGE = [...USUALLY_SET, "procedures", "operating_models", "acceptable_risk"];

export async function managementPage(query) {
  const model = await get("v1/models/management");
  const usual = model.request_schema.properties.procedures.default.map(({ kind }) => ({ kind }));
  return [
    heading(
      "Long-term rules",
      "How would a rule that sets each season from the survey do over decades?",
    ),
    await runForm("management", model, query, {
      action: "Test the rules",
      build: steps,
      editable: ({ procedures = usual, ...rest }) => ({
        seed: SEED,
        ...rest,
        procedures: procedures.map(editableProcedure),
      }),
      finish: (request) => ({ ...request, procedures: namedProcedures(request.procedures) }),
    }),
  ];
}

function steps(root) {
  const procedures = root.field("procedures");
  const baseline = sharedBaseline(procedures);
  const shown = [...startingFields(), ...RELEASES, ...ON_THE_PAGE];
  const rest = Object.keys(root.properties).filter((name) => !shown.includes(name));
  const label = "Acceptable risk";
  const risk = labelled(
    label,
    box(root.field("acceptable_risk"), label, PERCENT, { class: "short" }),
    {
      hint: "The answer names the rule that lands the most within this risk.",
      beside: "% of winters below the threshold",
    },
  );
  return [
    startingPoint(root),
    card("2. Today’s rules", baselineEditor(baseline), releasesEditor(root)),
    card(
      "3. Rules to test",
      h("p.hint", "Each is compared with the first."),
      proceduresEditor(procedures, baseline.given, () => fleetNames(baseline)),
    ),
    card(
      "4. What to test them against",
      operatingModels(root.field("operating_models")),
      fields(root, USUALLY_SET),
      live(
        h("div"),
        () => Boolean(pointOf(root, "threshold_females_millions")),
        (hasThreshold) => hasThreshold && risk,
      ),
      moreSettings(root, rest),
    ),
  ];
}

/** Each procedure has its own calendar. The page edits the first's, and all that are like it. */
function sharedBaseline(procedures) {
  const first = procedures.item(0).field("baseline");
  const set = (baseline) => {
    const isAlike = (each) => JSON.stringify(each.baseline) === JSON.stringify(first.given());
    procedures.set(procedures.value.map((each) => isAlike(each) ? { ...each, baseline } : each));
  };
  return new Slot({ ...first, set });
}

function operatingModels(slot) {
  const [{ enum: builtIn }] = slot.item(0).forms;
  const each = (name) =>
    tickFor(slot, name, name, (chosen) => {
      slot.set(chosen);
      own.replaceWith(own = ownModels());
    });
  const ownModels = () => field(slot, "or describe versions of your own");
  let own = ownModels();
  const ticks = h("div.ticks", builtIn.map(each));
  const follow = live(h("span"), () => slot.value, (chosen) => {
    for (const { firstChild: control, textContent: name } of ticks.children) {
      control.checked = chosen.includes(name);
    }
    ticks.querySelector("input").setCustomValidity(chosen.length ? "" : "Choose at least one.");
  });
  return h("fieldset.field", h("legend", "Versions of the stock"), ticks, follow, own);
}
