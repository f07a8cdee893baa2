// The season outlook, as a plain form: the survey, today's rules, and the options to compare.

import { baselineEditor, fleetNames } from "../advice/baseline.js";
import { SEXES } from "../advice/changes.js";
import { editableOption, namedOptions, optionsEditor } from "../advice/options.js";
import { RELEASES, releasesEditor } from "../advice/releases.js";
import { startingFields, startingPoint } from "../advice/start.js";
import { get } from "../api.js";
import { card, h, heading } from "../dom.js";
import { box, choice, liveChoice, tick } from "../forms/boxes.js";
import { labelled } from "../forms/controls.js";
import { moreSettings, optional, rowsOrFile, source } from "../forms/fields.js";
import { PERCENT } from "../forms/readings.js";
import { runForm } from "../forms/run.js";
import { starter } from "../forms/starters.js";
import { SEED } from "../forms/stock.js";

const ON_THE_PAGE = [
  "female_exploitation",
  "baseline",
  "landings",
  "trips",
  "options",
  "include_savings",
];

export async function outlookPage(query) {
  const model = await get("v1/models/season-outlook");
  const usual = model.request_schema.properties.options.default
    .map((option) => ({ ...option, name: undefined }));
  return [
    heading(
      "Season outlook",
      "What would each change to the rules do to this year’s catch, and to next winter’s females?",
    ),
    await runForm("outlook", model, query, {
      action: "Run the outlook",
      build: steps,
      editable: ({ options = usual, ...rest }) => ({
        seed: SEED,
        ...rest,
        options: options.map(editableOption),
      }),
      finish: (request) => ({ ...request, options: namedOptions(request.options) }),
    }),
  ];
}

function steps(root) {
  const [baseline, savings] = [root.field("baseline"), root.field("include_savings")];
  const fleets = () => fleetNames(baseline);
  const shown = [...startingFields(), ...RELEASES, ...ON_THE_PAGE];
  const rest = Object.keys(root.properties).filter((name) => !shown.includes(name));
  return [
    startingPoint(root, exploitation(root)),
    card("2. Today’s rules", baselineEditor(baseline), releasesEditor(root)),
    card("3. Landings and trips, if you have them", landings(root, fleets), trips(root)),
    card(
      "4. Options to compare",
      h(
        "p.hint",
        "Each is compared with today’s rules, and holds for twelve months. A closure is also run with all its effort fishing elsewhere or later.",
      ),
      optionsEditor(root.field("options"), fleets),
      tick(
        "Also show what closing each single week would cost and gain",
        savings.value,
        savings.set,
      ),
      moreSettings(root, rest),
    ),
  ];
}

function exploitation(root) {
  const label = "Share of females that today’s rules take";
  const control = box(root.field("female_exploitation"), label, PERCENT, { class: "short" });
  const hint = "Blank leaves the fleets at the effort that the record shows.";
  return labelled(label, control, { hint, beside: "%" });
}

function landings(root, fleets) {
  const slot = root.field("landings");
  const rows = slot.as(slot.forms.find((form) => form.items));
  const newRow = () => ({ ...starter(rows), ...!rows.value.length && { fleet: fleets()[0] } });
  const fleet = (field, label) =>
    liveChoice(field, label, () => fleets().map((name) => [name, name]));
  const sex = (field, label) => choice(field, label, SEXES);
  const hint =
    "The pounds landed so far under today’s rules. They tell of the stock, and set the " +
    "effort of their months. In a typed row, a blank month is the whole season.";
  const options = {
    implied: { year: "any" }, // Landings that name no year follow the season that is asked about.
    adder: ["Type a month’s landings", newRow],
    controls: { fleet, sex },
  };
  const build = () => [h("p.hint", hint), rowsOrFile(slot, options)];
  return optional("This season’s landings", slot, build);
}

function trips(root) {
  const slot = root.field("trips");
  const hint = "What each boat landed in a day. A limit of so many bushels needs them. Without " +
    "them, a cut to the limits by a percentage rests on an assumed spread of catches.";
  const build = () => [h("p.hint", hint), source(slot, "No file")];
  return optional("Trip records, for bushel limits", slot, build);
}
