// Uploads a file, or picks an earlier one, and shows how it was read.

import { get, items, post, Problem, withQuery } from "../api.js";
import { bullets, fill, fold, h, select } from "../dom.js";
import { table } from "../views/table.js";
import { count, moment } from "../words.js";
import { labelled, scalarField } from "./controls.js";
import { Slot } from "./slot.js";

const PREVIEW_ROWS = 10;

/** `slot` holds a dataset's id. `withoutFile` says what is used when it holds none. */
export function datasetPicker(slot, withoutFile, onChoice) {
  const kind = slot.schema["x-dataset-kind"];
  const [chooser, reading] = [h("div"), h("div", { "aria-live": "polite" })];
  const fileNames = new Map();
  let [file, options, latest] = [null, {}, 0];

  /** Shows what the newest of overlapping actions gives, and holds the form back until then. */
  async function show(action) {
    const turn = ++latest;
    input.setCustomValidity("The file is still being read.");
    fill(reading, h("p.hint", "Reading…"));
    const outcome = await action().catch((error) => error);
    if (turn !== latest || outcome?.name === "AbortError") return;
    const failed = outcome instanceof Error;
    input.setCustomValidity(failed ? "That file was not read. Mend it, or choose another." : "");
    if (failed) fill(reading, h("p.notice.bad", { role: "alert" }, outcome.message));
    else fill(reading, outcome && howRead(outcome));
    if (!failed && (outcome?.id ?? null) !== (slot.value ?? null)) onChoice(outcome?.id);
    if (outcome instanceof Problem && file) settings.unfold();
    await listUploads(failed);
  }

  function upload(chosen) {
    if (!(file = chosen)) return;
    settings.hidden = false;
    input.value = ""; // so that the same file can be chosen again, once it is mended
    show(async () => {
      const dataset = await post(withQuery("v1/datasets", { kind, ...options }), chosen);
      fileNames.set(dataset.id, chosen.name);
      return dataset;
    });
  }

  function pick(id) {
    file = null;
    settings.hidden = true;
    show(async () => id ? await get(`v1/datasets/${id}?limit=${PREVIEW_ROWS}`) : null);
  }

  async function listUploads(failed) {
    const named = ({ id, ...dataset }) => {
      const name = fileNames.get(id) ?? `Uploaded ${moment(dataset.created_at)}`;
      return [id, `${name} (${count(dataset.row_count, "row")})`];
    };
    const uploads = await items("v1/datasets", { kind });
    const choices = [[null, withoutFile], ...uploads.map(named)];
    if (failed) choices.unshift([false, "Choose…"]);
    const hadFocus = chooser.contains(document.activeElement);
    const control = select(choices, failed ? false : slot.value ?? null, pick);
    fill(chooser, labelled("Data to use", control));
    if (hadFocus) control.focus();
  }

  const input = h("input", { type: "file", onchange: () => upload(input.files[0]) });
  const settings = fold("Say how to read the file", () => {
    const body = h("div.grid", { onchange: () => upload(file) });
    readOptions((changed) => options = changed).then((built) => fill(body, built));
    return body;
  });
  pick(slot.value);
  const top = h("div.columns", dropZone(kind, input, upload), chooser);
  return h("div.dataset", { "data-path": slot.path }, top, reading, settings);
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

/** The upload route's own parameters, as the service describes them. */
async function readOptions(onChange) {
  const { parameters } = (await get("openapi.json")).paths["/v1/datasets"].post;
  const optional = parameters.filter((each) => !each.required);
  const properties = Object.fromEntries(optional.map(({ name, schema }) => [name, schema]));
  const slot = Slot.root({ properties }, {}, onChange);
  return optional.map(({ name }) => scalarField(slot.field(name), name));
}

function howRead(dataset) {
  const { layout, columns, dropped } = dataset.how_read;
  const rows = dataset.preview ?? dataset.rows;
  const taken = ({ name, source, unit }) => `${name} from “${source}”${unit ? ` (${unit})` : ""}`;
  const leftOut = (each) =>
    `${count(each.count, "row")} left out: ${each.reason} (line ${each.lines.join(", ")})`;
  const cautions = [...dataset.warnings, ...dropped.map(leftOut)];
  const preview = fold("How it was read, and its first rows", () => [
    bullets(columns.map(taken)),
    table("The first rows", Object.keys(rows[0] ?? {}).map((name) => ({ name })), rows),
  ]);
  preview.unfold();
  return [
    h("p.notice.good", `Read ${count(dataset.row_count, "row")}. Layout: ${layout}.`),
    cautions.length > 0 && h("div.notice", bullets(cautions)),
    preview,
  ];
}
