// What a user can say about how to read a file. `answer(options)` has the file read again with
// them. It also takes a function, which makes the options from those that were said before.

import { get } from "../api.js";
import { button, h, later, select } from "../dom.js";
import { plain, wordsOf } from "../names.js";
import { scalarField } from "./controls.js";
import { Slot } from "./slot.js";

const MOST_BUTTONS = 12;
const IN_WORDS = { mdy: "month first", dmy: "day first", ymd: "year first" };
// A refusal may end by telling a program which options to give. Here its question does that.
const OF_OPTIONS = / Name one with [\w, ]+ and the role \w+\.( If [^"]*$)?/;

/** Why a file was not read, and the one question that would settle it. */
export function refusal(problem, answer, fleets) {
  const { question, message } = problem;
  if (!question) {
    return [h("p.notice.bad", { role: "alert" }, plain(message)), roleLists(problem, answer)];
  }
  return [
    h(
      "div.notice.asked",
      { role: "group", "aria-label": question.text },
      h("h2", { role: "alert" }, question.text),
      answers(problem, answer, fleets),
      h("p.hint", plain(message.replace(OF_OPTIONS, ""))),
    ),
    roleLists(problem, answer),
  ];
}

/** A button for each likely answer, and a box where there could be another. */
function answers({ question: { text, option }, choices }, answer, fleets) {
  // Where an option can stand in for a column, the choices that name a column are left to the lists.
  const offered = choices.filter(({ options }) => option in options);
  const likely = [
    ...option === "fleet" ? fleets.map((fleet) => ({ label: fleet, options: { fleet } })) : [],
    ...offered,
  ];
  const inWords = ({ label }) => {
    if (option === "columns") return label.replace(/=(\w+)(,|$)/g, " as $1$2 ").trim();
    if (option === "date_order") return IN_WORDS[label];
    return option === "measure" ? wordsOf(label) : label;
  };
  const pairs = likely.map((choice) => [choice.options, inWords(choice)]);
  const onchange = ({ target: { value } }) => value.trim() && answer({ [option]: value.trim() });
  const attributes = { "aria-label": text, placeholder: "Type it, and press Enter", onchange };
  return h(
    "p.actions",
    pairs.length > MOST_BUTTONS
      ? select([[{}, "Choose…"], ...pairs], null, answer, { "aria-label": "Answer" })
      : pairs.map(([options, words]) => button(words, () => answer(options))),
    !offered.length && option !== "columns" && h("input", attributes),
  );
}

/** The file's own columns, each under a list that sets its role. */
export function roleLists({ file_columns: columns = [], roles = [] }, answer) {
  if (!columns.length || !roles.length) return null;
  const choices = [["none", "not used"], ...roles.map(({ name }) => [name, wordsOf(name)])];
  const setRole = (column, role) => ({ columns: before = "{}" }) => {
    const isShared = roles.find(({ name }) => name === role)?.takes_several;
    const said = Object.entries(JSON.parse(before)).filter(([, each]) => each !== role);
    // Naming one column for a role would take it from those that share it.
    const others = columns.filter((each) => (each.role ?? "none") === role);
    const kept = isShared ? others.map(({ name }) => [name, role]) : [];
    const all = role === "none" ? Object.entries(JSON.parse(before)) : [...said, ...kept];
    return { columns: JSON.stringify(Object.fromEntries([...all, [column.name, role]])) };
  };
  const listed = (column) => {
    const attributes = { "aria-label": `Role of ${column.name}`, disabled: !answer };
    const choose = (role) => answer(setRole(column, role));
    return h(
      "div",
      select(choices, column.role ?? "none", choose, attributes),
      h("strong", column.header),
      column.first_cells.map((cell) => h("span", cell || "–")),
    );
  };
  const hint = answer
    ? "Each list says what its column holds."
    : "To change a role, give it again.";
  return [
    h("p.hint", `The file’s own columns. ${hint}`),
    h("div.scroller.roles", { role: "group", "aria-label": "Roles" }, columns.map(listed)),
  ];
}

/** The upload route's other parameters, as the service describes them. */
export function readOptions(said, onChange) {
  const draft = { work: { request: said }, edit: (changes) => Object.assign(draft.work, changes) };
  const onchange = ({ target }) => target.validationMessage || onChange(draft.work.request);
  return later(h("div.grid", { onchange }), get("openapi.json"), ({ paths }) => {
    const asked = paths["/v1/datasets"].post.parameters
      .filter(({ name, required }) => !required && !["name", "columns"].includes(name));
    const properties = Object.fromEntries(asked.map(({ name, schema }) => [name, schema]));
    const slot = Slot.root({ properties }, draft);
    const fields = asked.map(({ name }) => scalarField(slot.field(name), name));
    // They are no part of the request, so its errors must not find them.
    for (const each of fields) delete each.querySelector("[data-path]").dataset.path;
    return fields;
  });
}
