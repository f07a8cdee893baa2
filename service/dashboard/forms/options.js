// The outlook's options. One that the user does not name is called by what it does.

import { button, fill, focusOn, h } from "../dom.js";
import { dayOfYear, rounded } from "../words.js";
import {
  changeEditor,
  changeInWords,
  dayPicker,
  newChange,
  numberBox,
  splitChange,
} from "./changes.js";

const LONGEST_NAME = 200;

function inWords(option) {
  const { effective_from: from = "01-01", effort_displaced: displaced } = option;
  const parts = [
    option.changes.map(changeInWords).join("; ") || "no change",
    from !== "01-01" && `from ${dayOfYear(from)}`,
    displaced > 0 && `${rounded(displaced * 100)}% of lost effort moves`,
  ];
  return parts.filter(Boolean).join(" · ").slice(0, LONGEST_NAME);
}

/** As the form holds it: one action to a change, and no name that would go stale when edited. */
export function editable(option) {
  const split = { ...option, changes: (option.changes ?? []).flatMap(splitChange) };
  return { ...split, name: option.name === inWords(split) ? undefined : option.name };
}

export function named(option) {
  return { ...option, name: option.name ?? inWords(option) };
}

export function percentBox(slot, label, blank) {
  const [shown, stored] = [(share) => rounded(share * 100), (percent) => rounded(percent / 100)];
  return numberBox(slot, label, shown, stored, blank);
}

export function optionsEditor(slot, fleets) {
  const element = h("div", { "data-path": slot.path });
  const change = (options, focused) => {
    slot.set(options);
    draw();
    focusOn(element.children[focused] ?? element.lastChild);
  };
  const option = (_, index) => {
    const remove = () => change(slot.value.toSpliced(index, 1), index);
    return optionEditor(slot.item(index), `Option ${index + 1}`, fleets, remove);
  };
  const add = () => change([...slot.value, { changes: [newChange()] }], slot.value.length);
  const draw = () =>
    fill(element, slot.value.map(option), h("p.actions", button("Add an option", add)));
  return draw();
}

function optionEditor(slot, title, fleets, remove) {
  const changes = slot.field("changes");
  const name = h("input.name", {
    value: slot.value.name,
    "aria-label": "Name",
    oninput: () => slot.update({ name: name.value.trim() || undefined }),
  });
  const retitle = () => name.placeholder = inWords(slot.value);
  const sentences = h("div");
  const sentence = (_, index) => {
    const drop = () => setChanges(changes.value.toSpliced(index, 1));
    const dropper = button("×", drop, { class: "quiet", "aria-label": "Remove this change" });
    return changeEditor(changes.item(index), fleets, changes.value.length > 1 && dropper);
  };
  const draw = () => {
    retitle();
    return fill(sentences, changes.value.map(sentence));
  };
  const setChanges = (changed) => {
    changes.set(changed);
    focusOn(draw().lastChild);
  };
  const addChange = () => setChanges([...changes.value, newChange()]);
  return h(
    "div.option",
    {
      role: "group",
      "aria-label": title,
      "data-path": slot.path,
      oninput: retitle,
      onchange: retitle,
    },
    h(
      "div.sentence",
      { "data-path": `${slot.path}.name` },
      h("span.badge", title),
      name,
      button("Remove", remove, { class: "quiet", "aria-label": `Remove ${title.toLowerCase()}` }),
    ),
    draw(),
    h(
      "div.sentence.aside",
      button("+ Add a change", addChange, { class: "quiet" }),
      h("span.phrase", "In force from", dayPicker(slot.field("effective_from"), "In force from")),
      h(
        "span.phrase",
        percentBox(slot.field("effort_displaced"), "Percent of lost effort that moves", 0),
        "% of lost effort moves to open days",
      ),
    ),
  );
}
