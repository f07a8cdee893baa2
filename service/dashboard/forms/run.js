// What every form that starts a job shares: where it starts from, its label, and its Run button.

import { caller, get, Problem, submit } from "../api.js";
import { fill, h, live, refreshLive, select } from "../dom.js";
import { draftOf } from "../drafts.js";
import { titleOf } from "../names.js";
import { labelled } from "./controls.js";
import { clearErrors, clearErrorsAround, showComplaints, showProblem } from "./errors.js";
import { Slot } from "./slot.js";
import { chooseFit, fitKey, fitOf, forThisStock, isBuiltIn, useStockOf } from "./stock.js";

const same = (request) => request;

/**
 * The form at the address `page`, for `model` as the API describes it.
 *
 * `build(root, redraw)` draws its body. `editable` turns a request into the one that the form
 * holds, and `finish` turns that into the one that is sent. `query` may name a job to copy
 * `from`, one that the form shows at `first`, or a job whose `fit` is to be used. A form may name
 * its jobs itself, with `labelOf(request)`, and go on to `addressOf(job)`. `usualStock` is what it
 * is about if it has no fit.
 */
export async function runForm(page, model, query, parts) {
  const { build, action = "Run", editable = same, finish = same, labelOf, usualStock } = parts;
  const { addressOf = (job) => `#/jobs/${job.id}` } = parts;
  const draft = draftOf(page);
  await useStockOf(); // so that the built-in stock is known
  const start = (title, request, note) => ({ title, request: editable(request), note });
  const fit = () => fitOf(draft.work.request);
  const usual = query.first ? await copyOf(query.first, editable) : start("The defaults", {});
  const examples = model.examples.filter(({ request }) => Object.keys(request).length).map((each) =>
    start(titleOf(each.name.replaceAll("-", "_")), each.request, each.description)
  );
  // The examples are of the built-in stock, so another stock starts only from its own defaults.
  const starts = () =>
    isBuiltIn() || !draft.work.request?.fit
      ? [usual, ...examples]
      : [{ ...usual, request: { ...forThisStock(usual.request), fit: fit() } }];
  if (query.from) draft.open(await copyOf(query.from, editable));
  if (!draft.work) draft.open(usual);
  if (query.fit) await chooseFit(Slot.root(model.request_schema, draft), { job: query.fit }, true);
  await useStockOf(fit(), usualStock);
  history.replaceState(null, "", `#/${page}`); // so that a reload does neither again

  const [body, outcome] = [h("div"), h("div", { role: "alert" })];
  const run = h("button.primary", action);

  function draw() {
    const oninput = ({ target }) => draft.edit({ label: target.value.trim() });
    const name = "Name this run (optional)";
    const attributes = { value: draft.work.label, oninput, maxlength: 200, "data-path": "label" };
    const label = labelled(name, h("input", { ...attributes, "aria-label": name }));
    fill(outcome);
    fill(
      body,
      build(Slot.root(model.request_schema, draft, draw), draw),
      !caller.read_only &&
        h("section.card", outcome, h("div.run", labelOf ? h("span") : label, run)),
    );
  }

  async function followFit() {
    if (await useStockOf(fit(), usualStock)) draw();
    refreshLive();
  }

  async function onsubmit(event) {
    event.preventDefault();
    if (run.ariaDisabled || caller.read_only) return;
    run.ariaDisabled = "true";
    fill(outcome);
    const refuse = (text) => fill(outcome, h("p.notice.bad", text));
    try {
      await Promise.all([...form.querySelectorAll(".dataset, .fit")].map((each) => each.settled));
      clearErrors(form);
      const complaint = showComplaints(form);
      if (complaint) return refuse(complaint);
      const { request = {}, label } = draft.work;
      const job = await submit(
        model.name,
        JSON.stringify(finish(request)),
        labelOf?.(request) ?? label,
      );
      if (labelOf) draft.open(usual); // The work has a page of its own from now on.
      location.hash = addressOf(job);
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      refuse(showProblem(form, error));
    } finally {
      run.ariaDisabled = null;
    }
  }

  /** Enter ends a cell in a spreadsheet, so it runs the form only from the box beside Run. */
  function onkeydown(event) {
    const { key, target } = event;
    if (key !== "Enter" || !target.matches("input:not([type=file])")) return;
    if (target.dataset.path === "label") return;
    event.preventDefault();
    target.blur(); // which has the box read, as leaving it does
    target.focus();
  }

  draw();
  const form = h(
    "form",
    { onsubmit, onkeydown, novalidate: true },
    caller.read_only &&
      h("p.notice", "Your key may only read. You can look at this form, but not run it."),
    h("section.card.start", startChooser(draft, starts, draw)),
    body,
    live(h("span"), () => fitKey(fit()) ?? null, () => void followFit()),
  );
  // Before the box's own listener, which takes away its error too.
  form.addEventListener("input", ({ target }) => clearErrorsAround(target) && fill(outcome), true);
  return form;
}

/** As it was sent, so that what was left blank is still blank, but with the seed that it ran on. */
async function copyOf(id, editable) {
  const job = `v1/jobs/${encodeURIComponent(id)}`;
  const [{ label }, { seed, options, procedures }, sent] = await Promise.all(
    [job, `${job}/request`, `${job}/request?as_sent=true`].map((path) => get(path)),
  );
  const title = `A copy of ${label ? `“${label}”` : "a job"}`;
  // The options and rules that the service supplies depend on the fit's stock.
  const supplied = fitKey(sent.fit) &&
    { options, procedures: procedures?.map((each) => ({ ...each, baseline: undefined })) };
  return { request: editable({ ...supplied, ...sent, seed }, true), label, title };
}

/** Whatever was edited stays in this list, so no choice here loses anything. */
function startChooser(draft, starts, onChoice) {
  const time = ({ editedAt }) => new Date(editedAt).toLocaleTimeString();
  const isNew = (work) => work.title && !starts().some(({ title }) => title === work.title);
  const copies = [draft.work];
  const titles = () =>
    draft.kept.map((work, age) => age ? `What you had at ${time(work)}` : "What you had");
  const note = h("p.hint");
  const showNote = () => {
    const hasOther = draft.work.title && draft.kept.length > 0;
    fill(note, draft.work.note, hasOther && " What you had is kept in this list.");
    return note;
  };
  const choose = (work) => {
    draft.open(work);
    showNote();
    onChoice();
  };
  const chooser = () => {
    const names = titles();
    const choices = [
      ...draft.kept.map((work, age) => [work, names[age]]),
      ...[...copies.filter(isNew), ...starts()].map((work) => [work, work.title]),
    ];
    const isCurrent = ([work]) =>
      work === draft.work || (work.title && work.title === draft.work.title);
    return [
      labelled("Start from", select(choices, choices.find(isCurrent)[0], choose)),
      showNote(),
    ];
  };
  return live(
    h("div"),
    () => [draft.kept.map((work) => work.editedAt), starts()[0].request.fit],
    chooser,
  );
}
