// One job: its progress, then its result.

import { caller, get, pause, post, remove } from "../api.js";
import { button, card, fill, fold, h, heading, later, linkButton } from "../dom.js";
import { plain } from "../names.js";
import { curlCommand } from "../views/curl.js";
import { charts, fileLink } from "../views/files.js";
import { resultView } from "../views/result.js";
import {
  copyAddress,
  isUnfinished,
  progressOf,
  statusBadge,
  usesOfFit,
  usingFit,
} from "../views/status.js";
import { moment } from "../words.js";
import { comparer } from "./compare.js";

const SECONDS_BETWEEN_LOOKS = 10; // at a job that has ended, in case it is deleted

export async function jobPage(id) {
  const path = `v1/jobs/${id}`;
  const job = await get(path);
  const model = await get(`v1/models/${job.model}`);
  const [badge, report, body] = [h("span", { role: "status" }), h("span"), h("div")];

  async function follow(job) {
    const showStatus = (job) => badge.textContent !== job.status && fill(badge, statusBadge(job));
    const { bar, ended } = progressOf(job, showStatus);
    const cancel = !caller.read_only && button("Cancel", () => post(`${path}/cancel`));
    const note = "You can leave this page: the job carries on, and is kept under Jobs.";
    if (isUnfinished(job)) {
      fill(body, card("Working on it", h("div.actions", bar, cancel), h("p.hint", note)));
    }
    showStatus(job = await ended);
    if (job.status === "failed") {
      return fill(body, h("p.notice.bad", `It failed: ${plain(job.error)}`));
    }
    if (job.status === "cancelled") return fill(body, h("p.notice", "This job was cancelled."));
    const noCharts = (error) => [h("p.notice.bad", `There are no charts. ${error.message}`)];
    const [result, figures] = await Promise.all([
      get(`${path}/result`),
      charts(job).catch(noCharts),
    ]);
    fill(
      body,
      job.model === "bay-fit" && !caller.read_only &&
        h("p.actions", usingFit(job, "fit-review", "Review this fit"), usesOfFit(job)),
      resultView(job, model, result, figures),
      comparer(job),
    );
    const name = `${job.model}-report-${job.id.slice(0, 8)}.html`;
    const attributes = { class: "button primary", target: "_blank" };
    fill(report, fileLink("Report to print", `${path}/report.html`, name, attributes));
  }

  async function watch() {
    try {
      await follow(job);
      for (;;) await pause(SECONDS_BETWEEN_LOOKS).then(() => document.hidden || get(path));
    } catch (error) {
      if (error.status !== 404) throw error;
      fill(badge, statusBadge({ status: "deleted" }));
      fill(body, h("p.notice", { role: "alert" }, "This job has been deleted."));
      for (const each of [actions, sharing]) each.remove();
    }
  }

  async function onDelete() {
    if (!confirm("Delete this job and its result, for your whole team?")) return;
    await remove(path);
    location.hash = "#/jobs";
  }

  const about = [job.label && model.title, moment(job.created_at)].filter(Boolean).join(" · ");
  const copy = !caller.read_only && linkButton(copyAddress(job), "Copy and change");
  const actions = h("p.actions", copy, report);
  const command = (request) => copyable("command", curlCommand(job, request));
  const sharing = card(
    "Share or repeat this job",
    copyable("address", location.href),
    fold("The curl command that makes it", () => later(h("div"), get(`${path}/request`), command)),
    !caller.read_only && h("p.actions", button("Delete this job", onDelete)),
  );
  watch();
  return [
    h("div.titled", heading(job.label ?? model.title, badge, " ", about), actions),
    body,
    sharing,
  ];
}

function copyable(what, text) {
  const box = h("pre", { tabindex: 0, role: "region", "aria-label": `The ${what}` }, text);
  async function copy({ target }) {
    getSelection().selectAllChildren(box);
    // Browsers offer the clipboard only over HTTPS or on localhost.
    const copied = await navigator.clipboard?.writeText(text).then(() => true, () => false);
    target.textContent = copied ? "Copied" : "Selected: now copy it";
  }
  return h("div.copyable", box, button(`Copy the ${what}`, copy));
}
