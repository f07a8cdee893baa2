// How far a job has come.

import { get, pause } from "../api.js";
import { fill, h, linkButton } from "../dom.js";

export const STATUSES = ["queued", "running", "succeeded", "failed", "cancelled"];

export const isUnfinished = (job) => job.finished_at === null;

export const percentDone = (job) =>
  job.status === "queued" ? "Waiting for a worker" : `${Math.round(100 * job.progress)}%`;

export const statusBadge = ({ status }) => h(`span.badge.${status}`, status);

/** The `bar` that follows a job, and the job as it has `ended`. `onLook` is given it meanwhile. */
export function progressOf(job, onLook) {
  const [bar, done] = [h("progress", { "aria-label": "Progress" }), h("span")];
  async function follow() {
    for (; isUnfinished(job); job = await get(`v1/jobs/${job.id}`, { Prefer: "wait=1" })) {
      onLook?.(job);
      if (job.progress) bar.value = job.progress;
      fill(done, percentDone(job));
      await pause(0.1); // a proxy may not pass the wait on
    }
    return job;
  }
  return { bar: [bar, done], ended: follow() };
}

const OWN_PAGES = { "season-outlook": "outlook", "management": "management" };

export const hasOwnPage = (model) => Object.hasOwn(OWN_PAGES, model);

export const formAddress = (model) =>
  `#/${hasOwnPage(model) ? OWN_PAGES[model] : `models/${model}`}`;

/** The form that starts from a copy of this job's request. */
export const copyAddress = ({ id, model }) => `${formAddress(model)}?from=${id}`;

export const usingFit = ({ id }, model, text) =>
  linkButton(`${formAddress(model)}?fit=${id}`, text);

export const usesOfFit = (fit) => [
  usingFit(fit, "season-outlook", "Use this fit in the season outlook"),
  usingFit(fit, "management", "Use this fit for long-term rules"),
];
