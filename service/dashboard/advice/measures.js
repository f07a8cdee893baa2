// The sentences of an option, a rule or a step: its changes, its added fisheries, and any aim.

import { h, live, phrase, quiet } from "../dom.js";
import { amountBox, dayBox } from "../forms/boxes.js";
import { at, redrawn } from "../forms/lists.js";
import { PERCENT } from "../forms/readings.js";
import { dayOfYear, distinct, percent } from "../words.js";
import { changeEditor, changeInWords, newChange, splitChange, whose } from "./changes.js";
import { fisheryEditor, fisheryInWords, newFishery } from "./fishery.js";
import { solveEditor, solveInWords, withSolve } from "./solve.js";
import { splitVaried } from "./varied.js";

const LONGEST_NAME = 194; // leaves room for a number, where two names would be the same

/** As the form holds them: one action to a change, and last the bare change that a solve varies. */
export function editableMeasures(measures) {
  const { changes = [], solve } = measures;
  if (!solve) return { ...measures, changes: changes.flatMap(splitChange) };
  const { fixed, held } = splitVaried(changes, solve.vary);
  return { ...measures, changes: [...fixed, held] };
}

const fixedChanges = ({ changes = [], solve }) => solve ? changes.slice(0, -1) : changes;

/** In "Maryland · open later; quota of 1,000 lb", the quota would seem to be Maryland's. */
function apartFromEarlier(change, index, changes) {
  const isBare = !change.fleet && !Object.keys(change).some((name) => name.startsWith("sanctuary"));
  const follows = changes.slice(0, index).some((each) => Object.keys(whose(each)).length);
  return isBare && follows ? { ...change, fleet: "all fleets" } : change;
}

export function measuresInWords(measures) {
  const { fisheries = [], effective_from: from = "01-01", effort_displaced: moved } = measures;
  const changes = measures.changes?.map(apartFromEarlier);
  const sentences = [
    ...fixedChanges({ ...measures, changes }).map(changeInWords),
    ...fisheries.map(fisheryInWords),
    ...measures.solve ? [solveInWords({ ...measures, changes })] : [],
  ];
  return [
    sentences.join("; "),
    typeof from === "string" && from !== "01-01" && `from ${dayOfYear(from)}`,
    moved > 0 && `${percent(moved)} of lost effort moves`,
  ].filter(Boolean).join(" · ");
}

/** Something that the user has not named is called by what it does, which `inWords` says. */
export function naming(inWords) {
  const usualName = (item) => inWords(item).slice(0, LONGEST_NAME);
  return {
    /** With no name that would go stale when it is edited. */
    unnamed(item) {
      const isUsual = [item.name, item.name?.replace(/ \(\d+\)$/, "")].includes(usualName(item));
      return isUsual ? { ...item, name: undefined } : item;
    },
    named(items) {
      const taken = items.map(({ name }) => name);
      return items.map((item, index) => ({
        ...item,
        name: taken[index] ??= distinct(usualName(item), taken),
      }));
    },
    /** The frame of one item, headed by a box for its name. */
    frame(slot, title, remove, ...body) {
      const name = h("textarea.name", {
        rows: 1,
        maxlength: 200,
        "aria-label": "Name",
        "data-path": `${slot.path}.name`,
        onkeydown: (event) => event.key === "Enter" && event.preventDefault(),
        oninput: () => slot.update({ name: name.value.replace(/\s+/g, " ").trim() || undefined }),
      }, slot.value.name);
      const follow = live(h("span"), () => usualName(slot.value), (text) => {
        name.placeholder = text;
      });
      const remover = remove && quiet("Remove", remove, `Remove ${title.toLowerCase()}`);
      return h(
        "div.option",
        { role: "group", "aria-label": title, "data-path": slot.path },
        h("div.sentence", h("span.badge", title), name, follow, remover),
        body,
      );
    },
  };
}

/** `fleets()` gives the names of the fleets that today's rules have. */
export function measuresEditor(slot, fleets) {
  const [changes, fisheries] = [slot.field("changes"), slot.field("fisheries")];
  return redrawn(slot, (change) => {
    const dropper = (label, fields) =>
      quiet("×", () => change.undoably({ ...slot.value, ...fields() }), label);
    const adder = (text, fields, path) =>
      quiet(text, () => change({ ...slot.value, ...fields() }, at(path)));
    const fixed = fixedChanges(slot.value).length;
    const dropChange = (index) =>
      dropper("Remove this change", () => ({ changes: changes.value.toSpliced(index, 1) }));
    const dropFishery = (index) =>
      dropper("Remove this fishery", () => ({ fisheries: fisheries.value.toSpliced(index, 1) }));
    const dropSolve = () =>
      dropper("Find no value", () => ({ changes: fixedChanges(slot.value), solve: undefined }));
    return [
      changes.items.slice(0, fixed).map((each, n) => changeEditor(each, fleets, dropChange(n))),
      fisheries.items.map((each, n) => fisheryEditor(each, dropFishery(n))),
      slot.value.solve && solveEditor(slot, fleets, dropSolve()),
      h(
        "div.adders",
        adder(
          "+ Add a change",
          () => ({ changes: changes.value.toSpliced(fixed, 0, newChange()) }),
          changes.item(fixed).path,
        ),
        adder(
          "+ Add a fishery",
          () => ({ fisheries: [...fisheries.value, newFishery(fisheries.value)] }),
          fisheries.item(fisheries.value.length).path,
        ),
        "solve" in slot.properties && !slot.value.solve &&
          adder("+ Find a value", () => withSolve(changes.value), `${slot.path}.solve`),
      ),
    ];
  });
}

/** When the measures start, and where the effort of closed days goes. */
export function timing(slot) {
  return h(
    "div.sentence.aside",
    phrase("In force from", dayBox(slot.field("effective_from"), "In force from")),
    phrase(
      amountBox(slot.field("effort_displaced"), "Lost effort that moves", PERCENT),
      "of lost effort moves to open days and waters",
    ),
  );
}
