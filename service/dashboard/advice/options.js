// The outlook's options, each with the calendar that it would give.

import { caller, post } from "../api.js";
import { bullets, debounced, fill, h, live } from "../dom.js";
import { placeOf, reworded } from "../forms/errors.js";
import { listEditor } from "../forms/lists.js";
import { isSet } from "../forms/slot.js";
import { RECREATIONAL, stock } from "../forms/stock.js";
import { seasonYear } from "../forms/survey.js";
import { changedCalendar } from "../views/calendar.js";
import { dayOfYear } from "../words.js";
import { hasUnread } from "./actions.js";
import { newChange } from "./changes.js";
import { newFishery } from "./fishery.js";
import { marksOf } from "./marks.js";
import { editableMeasures, measuresEditor, measuresInWords, naming, timing } from "./measures.js";
import { withSolve } from "./solve.js";

const names = naming((option) => measuresInWords(option) || "no change");

export const editableOption = (option) => names.unnamed(editableMeasures(option));
export const namedOptions = names.named;

/** `fleets()` gives the names of the fleets that today's rules have. */
export function optionsEditor(slot, fleets) {
  const option = (each, index, remove) =>
    names.frame(
      each,
      `Option ${index + 1}`,
      remove,
      measuresEditor(each, fleets),
      timing(each),
      !caller.read_only && optionCalendar(each, slot.parent),
    );
  return listEditor(slot, option, [
    ["Add an option", () => ({ changes: [newChange()] })],
    ["Find the value that…", () => withSolve()],
    ["Add a fishery", () => ({ changes: [], fisheries: [newFishery()] })],
  ]);
}

/** The service works it out, by the same rules for dates as the run will use. */
function optionCalendar(option, root) {
  const drawing = h("div.preview");
  let latest;

  async function draw(question) {
    if (!drawing.isConnected || hasUnread(question)) return;
    const reply = await post("v1/calendars", JSON.stringify({ ...question, stock })).catch((
      error,
    ) => error);
    if (question !== latest) return;
    drawing.ariaBusy = null;
    const inWords = (error) =>
      reworded(
        error,
        placeOf(drawing.closest("form"), error.field.replace(/^option/, option.path)),
      );
    if (reply.status === 422) {
      const faults = reply.errors.map(inWords).join(" ");
      fill(drawing, h("p.notice", `This cannot be run as it stands. ${faults}`));
    } else if (reply instanceof Error) {
      fill(drawing, h("p.hint", `There is no calendar. ${reply.message}`));
    } else fill(drawing, calendarView(reply, question.option));
  }

  const drawSoon = debounced(draw);
  const question = () => ({
    baseline: root.field("baseline").given(),
    year: seasonYear(root),
    option: { ...option.value, name: "option" },
  });
  return live(h("div"), question, (asked) => {
    drawing.ariaBusy = "true";
    drawSoon(latest = asked);
    return drawing;
  });
}

function calendarView({ option, baseline, warnings }, measures) {
  const { solve, changes = [], effective_from: from } = measures;
  const marks = marksOf(measures, option);
  const changed = changedCalendar([...option, ...marks.now], [...baseline, ...marks.before]);
  const notes = [
    !changed && "This year’s commercial rules are as today.",
    changes.some(({ fleet }) => fleet === RECREATIONAL) && "The recreational rules are not drawn.",
    from > "01-01" &&
    `A change to days before ${dayOfYear(from)} falls in next year, which is not drawn.`,
    changes.some((change) => isSet(change.quota_lb)) &&
    "The run finds the day on which a quota is reached.",
    solve && "The result gives the value that is found, and the calendar that follows from it.",
  ].filter(Boolean);
  const cautions = warnings.map((text) => text.replace("“option”", "This"))
    .concat(keptOpenInWinter(option, baseline, changes), sizeOfPeelers(baseline, measures));
  return [
    changed,
    notes.length > 0 && h("p.hint", notes.join(" ")),
    cautions.length > 0 && h("div.notice", bullets(cautions)),
  ];
}

/** "Close after 1 March" sounds like a cut, but a season that opens in April then runs all winter. */
function keptOpenInWinter(option, baseline, changes) {
  const wraps = ({ opens, closes }) => closes < opens;
  const isNew = (spell) => {
    const today = baseline.filter(({ fleet }) => fleet === spell.fleet);
    return wraps(spell) && today.length > 0 && !today.some(wraps);
  };
  const spell = changes.some(({ opens, closes }) => closes && !opens) && option.find(isNew);
  if (!spell) return [];
  return `This makes the season longer: it stays open through New Year, until ${
    dayOfYear(spell.closes)
  }. Check that this was meant.`;
}

/** A minimum size that is meant for hard crabs would all but close the fishery for peelers. */
function sizeOfPeelers(baseline, { changes = [], solve }) {
  const isSized = (change) =>
    change.min_width_mm > 0 || (solve?.vary === "min_width_mm" && change === changes.at(-1));
  const reachesPeelers = ({ fleet, sex, shell }) =>
    !shell &&
    baseline.some((spell) =>
      spell.shell === "peeler" && (fleet ?? spell.fleet) === spell.fleet &&
      (sex ?? spell.sex) === spell.sex
    );
  if (!changes.filter(isSized).some(reachesPeelers)) return [];
  return "This minimum size holds for peelers too. For hard crabs alone, change “any shell”.";
}
