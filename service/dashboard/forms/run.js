// What every form that starts a job shares: its draft, its label, and its Run button.

import { get, Problem, submit } from "../api.js";
import { fill, h, unfoldAround } from "../dom.js";
import { labelled } from "./controls.js";
import { clearErrors, showErrors } from "./errors.js";

/** What the user last had on this page, or else a copy of the job `from`, or else nothing. */
export async function startingDraft(from) {
  if (history.state) return history.state;
  if (!from) return { request: {} };
  const job = `v1/jobs/${encodeURIComponent(from)}`;
  const [{ label }, request] = await Promise.all([get(job), get(`${job}/request`)]);
  return { request, label };
}

/** Kept in the browser's history, so that Back and a reload lose nothing. */
export function keepDraft(draft, changes) {
  Object.assign(draft, changes);
  try {
    history.replaceState(draft, "");
  } catch {
    // Browsers limit how much may be kept, and how often. The form works without it.
  }
}

/** `finish` makes the draft's request into the one that is sent. */
export function runForm(
  model,
  draft,
  body,
  { action = "Run", finish = (request) => request } = {},
) {
  const run = h("button.primary", action);
  const outcome = h("div", { role: "alert" });
  const oninput = ({ target }) => keepDraft(draft, { label: target.value.trim() });
  const label = labelled("Name this run (optional)", h("input", { value: draft.label, oninput }), {
    path: "label",
  });

  async function onsubmit(event) {
    event.preventDefault();
    if (run.ariaDisabled) return;
    run.ariaDisabled = "true";
    clearErrors(form);
    fill(outcome);
    try {
      const job = await submit(model, JSON.stringify(finish(draft.request ?? {})), draft.label);
      location.hash = `#/jobs/${job.id}`;
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      fill(outcome, h("p.notice.bad", showErrors(form, error)));
    } finally {
      run.ariaDisabled = null;
    }
  }

  const form = h("form", { onsubmit }, body, h("section.card", outcome, h("div.run", label, run)));
  // A browser cannot point at an invalid control that is folded away.
  form.addEventListener("invalid", ({ target }) => unfoldAround(target), { capture: true });
  return form;
}
