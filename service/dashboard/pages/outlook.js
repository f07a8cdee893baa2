// The season outlook, as a plain form: the survey, today's rules, and the options to compare.

import { get, items } from "../api.js";
import { button, card, fill, h, heading, select } from "../dom.js";
import { numberBox } from "../forms/changes.js";
import { labelled } from "../forms/controls.js";
import { field, moreSettings, source } from "../forms/fields.js";
import { editable, named, optionsEditor, percentBox } from "../forms/options.js";
import { keepDraft, runForm, startingDraft } from "../forms/run.js";
import { Slot } from "../forms/slot.js";
import { calendar } from "../views/calendar.js";

const MODEL = "season-outlook";
const ON_THE_PAGE = ["survey", "year", "female_exploitation", "baseline", "options"];

export async function outlookPage({ from }) {
  const [{ request_schema: schema }, presets, draft] = await Promise.all([
    get(`v1/models/${MODEL}`),
    items("v1/presets"),
    startingDraft(from),
  ]);
  const root = Slot.root(schema, draft.request, (request) => keepDraft(draft, { request }));
  const options = root.field("options");
  const unnamed = (option) => ({ ...option, name: undefined });
  options.set((options.given() ?? options.fallback.map(unnamed)).map(editable));

  const editor = h("div");
  const onFleets = (fleets) => fill(editor, optionsEditor(options, fleets));
  const rest = Object.keys(root.properties).filter((name) => !ON_THE_PAGE.includes(name));
  const steps = [
    card("1. The winter survey", survey(root)),
    card("2. Today’s rules", baseline(root.field("baseline"), presets, onFleets)),
    card(
      "3. Options to compare",
      h(
        "p.hint",
        "Each is compared with today’s rules. A bushel limit cut by 20% is not 20% less effort, " +
          "since many boats do not reach it: enter the cut in effort that you expect.",
      ),
      editor,
      moreSettings(root, rest),
    ),
  ];
  const finish = (request) => ({ ...request, options: request.options.map(named) });
  return [
    heading(
      "Season outlook",
      "What would each change to the rules do to this year’s catch, and to next winter’s females?",
    ),
    runForm(MODEL, draft, steps, { action: "Run the outlook", finish }),
  ];
}

function survey(root) {
  const year = numberBox(root.field("year"), null, Number, Number, null);
  const share = percentBox(root.field("female_exploitation"), null, null);
  year.placeholder = "latest";
  share.placeholder = "recent";
  return [
    source(root.field("survey"), "The published figures, or values typed below"),
    h(
      "div.columns",
      labelled("Winter to start from", year, { hint: "Blank is the survey’s latest year." }),
      labelled("Share of females that today’s rules take", share, {
        hint: "Blank is the mean of the survey’s last three known seasons.",
        beside: "%",
      }),
    ),
  ];
}

/** A preset or the user's own calendar, drawn. `onFleets` hears whose rules it holds. */
function baseline(slot, presets, onFleets) {
  const presetNamed = (name) => presets.find((preset) => preset.name === name);
  const isOwn = () => typeof slot.value !== "string";
  const current = () => isOwn() ? slot.value : presetNamed(slot.value);
  const [element, drawing] = [h("div"), h("div")];
  let fleets = "";

  function redraw() {
    const rules = current()?.rules ?? presetNamed(slot.fallback).rules;
    fill(drawing, calendar(rules));
    const names = [...new Set(rules.map((rule) => rule.fleet))];
    if (fleets !== (fleets = JSON.stringify(names))) onFleets(names);
    return drawing;
  }

  function choose(value) {
    slot.set(value);
    draw().querySelector("select").focus();
  }

  function draw() {
    const choices = presets.map(({ name, date }) => [name, `${name} (as of ${date})`]);
    if (isOwn()) choices.push([slot.value, "Your own"]);
    const chooser = labelled("Calendar", select(choices, slot.value, choose), { path: slot.path });
    const makeOwn = () => choose({ fleets: current().fleets, rules: current().rules });
    const own = slot.as(slot.forms.find((form) => form.properties));
    return fill(
      element,
      h("div.run", chooser, !isOwn() && button("Edit these rules", makeOwn)),
      redraw(),
      isOwn()
        ? h(
          "div",
          { oninput: redraw, onchange: redraw, onclick: redraw },
          ["rules", "fleets"].map((name) => field(own.field(name), name)),
        )
        : h("p.hint", current()?.description, " ", current()?.source),
    );
  }

  return draw();
}
