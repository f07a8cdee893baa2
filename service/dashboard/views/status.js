// How far a job has come.

import { h } from "../dom.js";

export const STATUSES = ["queued", "running", "succeeded", "failed", "cancelled"];

export const isUnfinished = (job) => job.finished_at === null;

export const percentDone = (job) =>
  job.status === "queued" ? "Waiting for a worker" : `${Math.round(100 * job.progress)}%`;

export const statusBadge = ({ status }) => h(`span.badge.${status}`, status);

const OWN_PAGES = { "season-outlook": "outlook", "management": "management" };

export const hasOwnPage = (model) => Object.hasOwn(OWN_PAGES, model);

export const formAddress = (model) =>
  `#/${hasOwnPage(model) ? OWN_PAGES[model] : `models/${model}`}`;

/** The form that starts from a copy of this job's request. */
export const copyAddress = ({ id, model }) => `${formAddress(model)}?from=${id}`;
