// One job: its progress, then its result.

import { get, pause, post, remove } from "../api.js";
import { button, card, fill, fold, h, heading } from "../dom.js";
import { curlCommand } from "../views/curl.js";
import { charts, fileLink } from "../views/files.js";
import { resultView } from "../views/result.js";
import { copyAddress, isUnfinished, percentDone, statusBadge } from "../views/status.js";
import { moment } from "../words.js";

export async function jobPage(id) {
  const path = `v1/jobs/${id}`;
  const job = await get(path);
  const model = await get(`v1/models/${job.model}`);
  const [badge, report, body] = [h("span", { role: "status" }), h("span"), h("div")];

  async function follow(job) {
    const bar = h("progress", { "aria-label": "Progress" });
    const done = h("span");
    const cancel = button("Cancel", () => post(`${path}/cancel`));
    const note = h(
      "p.hint",
      "You can leave this page: the job carries on, and is kept under Jobs.",
    );
    if (isUnfinished(job)) {
      fill(body, card("Working on it", h("div.actions", bar, done, cancel), note));
    }
    for (; isUnfinished(job); job = await get(path, { Prefer: "wait=1" })) {
      if (badge.textContent !== job.status) fill(badge, statusBadge(job));
      if (job.progress) bar.value = job.progress;
      fill(done, percentDone(job));
      await pause(0.1); // a proxy may not pass the wait on
    }
    fill(badge, statusBadge(job));
    if (job.status === "failed") return fill(body, h("p.notice.bad", `It failed: ${job.error}`));
    if (job.status === "cancelled") return fill(body, h("p.notice", "This job was cancelled."));
    const noCharts = (error) => [h("p.notice.bad", `There are no charts. ${error.message}`)];
    const [result, figures] = await Promise.all([
      get(`${path}/result`),
      charts(job).catch(noCharts),
    ]);
    fill(body, resultView(job, model, result, figures));
    const name = `${job.model}-report-${job.id.slice(0, 8)}.html`;
    const attributes = { class: "button primary", target: "_blank" };
    fill(report, fileLink("Report to print", `${path}/report.html`, name, attributes));
  }

  async function onDelete() {
    if (!confirm("Delete this job and its result, for your whole team?")) return;
    await remove(path);
    location.hash = "#/jobs";
  }

  follow(job);
  const about = [job.label && model.title, moment(job.created_at)].filter(Boolean).join(" · ");
  return [
    h(
      "div.titled",
      heading(job.label ?? model.title, badge, " ", about),
      h("p.actions", h("a.button", { href: copyAddress(job) }, "Copy and change"), report),
    ),
    body,
    card(
      "Share or repeat this job",
      copyable("address", location.href),
      fold("The curl command that makes it", () => command(job)),
      h("p.actions", button("Delete this job", onDelete)),
    ),
  ];
}

function command(job) {
  const element = h("div");
  get(`v1/jobs/${job.id}/request`)
    .then((request) => fill(element, copyable("command", curlCommand(job, request))));
  return element;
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
