// Uploads a file or pasted rows, or picks an earlier upload, and shows how it was read.

import { caller, get, items, pause, post, withQuery } from "../api.js";
import { fill, fold, h, refreshLive, select } from "../dom.js";
import { END_ROWS, preview } from "../views/preview.js";
import { count, moment } from "../words.js";
import { isUnread } from "./boxes.js";
import { labelled } from "./controls.js";
import { clearError } from "./errors.js";
import { readOptions, refusal, roleLists } from "./questions.js";
import { fleetsOfRequest } from "./stock.js";

const LONGEST_NAME = 200;
const PASTED_EXAMPLES = {
  landings: "Year\tMonth\tFleet\tPounds\n2026\tMay\tFLEET\t500,000",
  trips: "Date\tFleet\tLicence\tSex\tBushels\tLimit\n9/14/2025\tFLEET\tA\tfemale\t12\t20",
};

/**
 * `slot` holds a dataset's id. `withoutFile` says what is used when it holds none. `implied` is
 * what the form itself says about how to read a file.
 *
 * Until a file or pasted text is read, it stands in the request as unread text does. So whatever
 * was there before cannot run in its place, even after a reload.
 */
export function datasetPicker(slot, withoutFile, onChoice, implied = {}) {
  const kind = slot.schema["x-dataset-kind"];
  const [chooser, reading, settings] = [h("div"), h("div", { "aria-live": "polite" }), h("div")];
  const fleets = () => fleetsOfRequest(slot.shared.draft.work.request);
  let latest = 0;

  /**
   * Shows what the newest of overlapping actions gives. The form waits for `element.settled`.
   * `answer(options)` reads the file again, if it is still at hand.
   */
  function show(action, answer, text) {
    const turn = ++latest;
    fill(reading, h("p.hint", "Reading…"));
    element.settled = action().catch((error) => error).then(async (outcome) => {
      await pause(0, null); // by when a new form is on the page
      if (turn !== latest || outcome?.name === "AbortError" || !element.isConnected) return;
      const failed = outcome instanceof Error;
      clearError(input);
      input.setCustomValidity(failed ? "That file was not read. Mend it, or choose another." : "");
      if (failed) fill(reading, refusal(outcome, answer, fleets()));
      else {
        fill(reading, outcome && preview(outcome, roleLists(outcome.how_read, answer)));
        slot.shared.files.set(slot.path, outcome);
        if ((outcome?.id ?? null) !== (slot.value ?? null)) onChoice(outcome?.id);
        if (text) slot.setAside("pasted", { id: outcome.id, text });
      }
      paste.follow();
      refreshLive();
      await listUploads(turn, failed);
    });
  }

  /** Each file is read afresh: what was said of the last one does not hold for it. */
  function upload(file, ofItsSource, text) {
    if (!file) return;
    let said = { ...implied, ...ofItsSource };
    input.value = ""; // so that the same file can be chosen again, once it is mended
    const name = file.name.replace(/\p{Cc}/gu, " ").slice(0, LONGEST_NAME);
    function read(options) {
      said = options;
      onChoice({ typed: name, text });
      const send = () => post(withQuery("v1/datasets", { ...said, kind, name }), file);
      show(async () => await withEnds((await send()).id), answer, text);
    }
    function answer(options) {
      read({ ...said, ...options instanceof Function ? options(said) : options });
      fill(settings, fold("Say how to read the file", () => readOptions(said, read)));
    }
    answer({});
  }

  function pick(value) {
    fill(settings);
    if (value?.text) return paste.read(value.text);
    show(async () => {
      if (isUnread(value)) throw new Error(`“${value.typed}” was not read. Give it again.`);
      return value ? await withEnds(value) : null;
    });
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

  const onTyping = (unread) => {
    latest++; // What is being read is no longer what the box holds.
    onChoice(unread);
  };
  const example = PASTED_EXAMPLES[kind]?.replace("FLEET", () => fleets()[0] ?? "pots");
  const paste = pasteBox(slot, `Pasted ${kind}`, example, { onTyping, upload, pick });
  const input = h("input", { type: "file", onchange: () => upload(input.files[0]) });
  const element = h(
    "div.dataset",
    { "data-path": slot.path },
    h("div.columns", !caller.read_only && dropZone(kind, input, upload), chooser),
    !caller.read_only && paste,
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
    h("strong", `Drop the ${kind} file here, or choose one`),
    h("span.hint", "CSV, Excel or text, as it came"),
    input,
  );
}

/**
 * Rows are read as soon as they are pasted, and again when the box is left after an edit. Emptying
 * the box takes them out of the request, and the box is emptied when other data takes their place.
 */
function pasteBox(slot, name, example, { onTyping, upload, pick }) {
  let isEdited = false;
  const textInUse = () => {
    const { id, text } = slot.aside("pasted") ?? {};
    return slot.value?.text ?? (id && id === slot.value ? text : "");
  };
  function read(text) {
    isEdited = false;
    // A spreadsheet copies its numbers as this computer shows them, which settles what 500,000 is.
    const known = { "decimal_mark": (0.5).toLocaleString().includes(",") ? "comma" : "point" };
    const before = slot.shared.files.get(slot.path);
    if (text.trim()) upload(new File([text], name), known, text);
    else pick(before?.name === name ? null : before?.id);
  }
  const oninput = ({ inputType }) => {
    isEdited = true;
    onTyping({ typed: name, text: control.value });
    if (inputType === "insertFromPaste") read(control.value);
  };
  const onblur = () => isEdited && read(control.value);
  const control = h("textarea", { rows: 4, placeholder: example, oninput, onblur }, textInUse());
  const headings = example ? `, such as ${example.split("\n")[0].replaceAll("\t", ", ")}` : "";
  const hint = `Copy the cells with their row of headings${headings}.`;
  const element = fold("Or paste rows from a spreadsheet", () => labelled(name, control, { hint }));
  if (control.value) element.unfold();
  return Object.assign(element, { read, follow: () => control.value = textInUse() });
}
