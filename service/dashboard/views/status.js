// How far a job has come.

import { h } from "../dom.js";

export const STATUSES = ["queued", "running", "succeeded", "failed", "cancelled"];

export const isUnfinished = (job) => job.finished_at === null;

export const percentDone = (job) => `${Math.round(100 * job.progress)}%`;

export const statusBadge = ({ status }) => h(`span.badge.${status}`, status);

/** The form that starts from a copy of this job's request. */
export function copyAddress({ id, model }) {
  return `#/${model === "season-outlook" ? "outlook" : `models/${model}`}?from=${id}`;
}
