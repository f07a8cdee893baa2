// Uploads a file or pasted rows, or picks an earlier upload, and shows how it was read.

import { caller, get, items, pause, post, Problem, withQuery } from "../api.js";
import { fill, fold, h, refreshLive, select } from "../dom.js";
import { plain } from "../names.js";
import { END_ROWS, preview } from "../views/preview.js";
import { count, moment } from "../words.js";
import { labelled, scalarField } from "./controls.js";
import { clearError } from "./errors.js";
import { Slot } from "./slot.js";

const LONGEST_NAME = 200;
const PASTED_EXAMPLES = {
  landings: "Year\tMonth\tFleet\tPounds\n2026\tMay\tMaryland\t500,000",
  trips: "Date\tFleet\tLicence\tSex\tBushels\tLimit\n9/14/2025\tMaryland\tCB6\tfemale\t12\t20",
};

/**
 * `slot` holds a dataset's id. `withoutFile` says what is used when it holds none. `implied()`
 * gives what the rest of the form says about how to read a file.
 */
export function datasetPicker(slot, withoutFile, onChoice, implied = () => ({})) {
  const kind = slot.schema["x-dataset-kind"];
  const [chooser, reading, settings] = [h("div"), h("div", { "aria-live": "polite" }), h("div")];
  let latest = 0;

  /** Shows what the newest of overlapping actions gives. The form waits for `element.settled`. */
  function show(action, onProblem) {
    const turn = ++latest;
    fill(reading, h("p.hint", "Reading…"));
    element.settled = action().catch((error) => error).then(async (outcome) => {
      await pause(0, null); // by when a new form is on the page
      if (turn !== latest || outcome?.name === "AbortError" || !element.isConnected) return;
      const failed = outcome instanceof Error;
      clearError(input);
      input.setCustomValidity(failed ? "That file was not read. Mend it, or choose another." : "");
      if (failed) fill(reading, h("p.notice.bad", { role: "alert" }, plain(outcome.message)));
      else fill(reading, outcome && preview(outcome));
      if (outcome instanceof Problem) onProblem?.();
      if (!failed) slot.shared.files.set(slot.path, outcome);
      if (!failed && (outcome?.id ?? null) !== (slot.value ?? null)) onChoice(outcome?.id);
      refreshLive();
      await listUploads(turn, failed);
    });
  }

  /** Each file is read afresh: what was said of the last one does not hold for it. */
  function upload(file, ofItsSource) {
    if (!file) return;
    const known = { ...implied(), ...ofItsSource };
    input.value = ""; // so that the same file can be chosen again, once it is mended
    const name = file.name.replace(/\p{Cc}/gu, " ").slice(0, LONGEST_NAME);
    const read = (options) =>
      show(async () => {
        const dataset = await post(withQuery("v1/datasets", { ...options, kind, name }), file);
        return await withEnds(dataset.id);
      }, how.unfold);
    const how = fold("Say how to read the file", () => readOptions(known, read));
    fill(settings, how);
    read(known);
  }

  function pick(id) {
    fill(settings);
    show(async () => id ? await withEnds(id) : null);
  }

  async function listUploads(turn, failed) {
    const named = ({ id, name, row_count: rows, created_at: time }) => [
      id,
      `${name ?? "A file with no name"} (${count(rows, "row")}, ${moment(time)})`,
    ];
    const choices = [[null, withoutFile], ...(await items("v1/datasets", { kind })).map(named)];
    if (turn !== latest) return;
    if (failed) choices.unshift([false, "Choose…"]);
    const hadFocus = chooser.contains(document.activeElement);
    const control = select(choices, failed ? false : slot.value ?? null, pick);
    fill(chooser, labelled("Data to use", control));
    if (hadFocus) control.focus();
  }

  const input = h("input", { type: "file", onchange: () => upload(input.files[0]) });
  const element = h(
    "div.dataset",
    { "data-path": slot.path },
    h("div.columns", !caller.read_only && dropZone(kind, input, upload), chooser),
    !caller.read_only && pasteBox(slot, kind, upload, pick),
    reading,
    settings,
  );
  pick(slot.value);
  return element;
}

/** A dataset, with its `firstRows` and `lastRows`. */
async function withEnds(id) {
  const [{ rows: firstRows, ...dataset }, { rows: lastRows }] = await Promise.all(
    ["limit", "last"].map((end) => get(`v1/datasets/${id}?${end}=${END_ROWS}`)),
  );
  return { ...dataset, firstRows, lastRows };
}

function dropZone(kind, input, onFile) {
  const over = (isOver) => (event) => {
    event.preventDefault();
    event.currentTarget.classList.toggle("over", isOver);
    if (event.type === "drop") onFile(event.dataTransfer.files[0]);
  };
  return h(
    "label.drop",
    { ondragover: over(true), ondragleave: over(false), ondrop: over(false) },
    h("strong", `Drop a ${kind} file here, or choose one`),
    h("span.hint", "CSV, Excel or text, as it came"),
    input,
  );
}

/**
 * Rows are read as soon as they are pasted, and again when the box is left after an edit. Emptying
 * the box takes them out of the request.
 */
function pasteBox(slot, kind, onFile, onPick) {
  const name = `Pasted ${kind}`;
  let isEdited = false;
  // A spreadsheet copies its numbers as this computer shows them, which settles what 500,000 is.
  const known = { "decimal_mark": (0.5).toLocaleString().includes(",") ? "comma" : "point" };
  const read = ({ target: { value: text } }) => {
    if (!isEdited) return;
    isEdited = false;
    if (text.trim()) onFile(new File([text], name), known);
    else onPick(slot.shared.files.get(slot.path)?.name === name ? null : slot.value);
  };
  const oninput = (event) => {
    isEdited = true;
    slot.setAside("pasted", event.target.value);
    if (event.inputType === "insertFromPaste") read(event);
  };
  const attributes = { rows: 4, placeholder: PASTED_EXAMPLES[kind], oninput, onblur: read };
  const headings = PASTED_EXAMPLES[kind]?.split("\n")[0].replaceAll("\t", ", ");
  const hint = `Copy the cells with their row of headings${
    headings ? `, such as ${headings}` : ""
  }.`;
  return fold(
    "Or paste rows from a spreadsheet",
    () => labelled(name, h("textarea", attributes, slot.aside("pasted")), { hint }),
  );
}

/** The upload route's own parameters, as the service describes them. */
function readOptions(known, onChange) {
  const draft = { work: { request: known }, edit: (changes) => Object.assign(draft.work, changes) };
  const onchange = ({ target }) => target.validationMessage || onChange(draft.work.request);
  const body = h("div.grid", { onchange });
  get("openapi.json").then(({ paths }) => {
    const asked = paths["/v1/datasets"].post.parameters
      .filter(({ name, required }) => !required && name !== "name");
    const properties = Object.fromEntries(asked.map(({ name, schema }) => [name, schema]));
    const slot = Slot.root({ properties }, draft);
    fill(body, asked.map(({ name }) => scalarField(slot.field(name), name)));
    // They are no part of the request, so its errors must not find them.
    for (const each of body.querySelectorAll("[data-path]")) delete each.dataset.path;
  });
  return body;
}
