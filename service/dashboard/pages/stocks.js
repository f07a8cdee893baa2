// The team's stocks. A stock is kept as its fits: the jobs of `bay-fit` that bear its name.

import { editableStock, stockSteps } from "../advice/definition.js";
import { caller, get, items, submit } from "../api.js";
import { bullets, button, card, fill, h, heading, linkButton } from "../dom.js";
import { runForm } from "../forms/run.js";
import { NO_STOCK, SEED } from "../forms/stock.js";
import { plain } from "../names.js";
import { progressOf, statusBadge, usesOfFit } from "../views/status.js";
import { count, moment } from "../words.js";

const pageOf = (job) => `#/stocks/${job.id}`;

export async function stocksPage() {
  const named = (await items("v1/jobs", { model: "bay-fit" })).filter((job) => job.label);
  const tile = ([name, [newest, ...earlier]]) =>
    h(
      "a.card",
      { href: pageOf(newest) },
      h("h2", name),
      h("p", statusBadge(newest), " ", moment(newest.created_at)),
      earlier.length > 0 && h("p", `and ${count(earlier.length, "earlier fit")}`),
    );
  return [
    h(
      "div.titled",
      heading("Stocks", "Your team’s own stocks, each with its record, its fit and its review."),
      !caller.read_only &&
        h("p.actions", h("a.button.primary", { href: "#/stocks/new" }, "Add a stock")),
    ),
    h("div.tiles", [...Map.groupBy(named, (job) => job.label)].map(tile)),
    !named.length && h("p.hint", "There is none yet. The Chesapeake’s is built in."),
  ];
}

/** `id` is that of one of the stock's fits, or else "new". */
export async function stockPage(id) {
  const model = await get("v1/models/bay-fit");
  const job = id !== "new" && await get(`v1/jobs/${id}`);
  const lead = job
    ? `What its fit of ${moment(job.created_at)} was given is below, to change and fit again.`
    : "Describe it, give its record, and fit it. From then on, your whole team can use it.";
  const form = await runForm(`stocks/${id}`, model, { first: job.id }, {
    action: job ? "Fit it again" : "Fit this stock",
    build: stockSteps,
    editable: editableStock,
    usualStock: NO_STOCK,
    labelOf: (request) => request.stock.name,
    addressOf: pageOf,
  });
  return [heading(job ? job.label ?? "A stock" : "A new stock", lead), job && fitCards(job), form];
}

function fitCards(fit) {
  const review = h("div");
  const uses = () => {
    reviewCard(fit, review);
    return !caller.read_only && usesOfFit(fit);
  };
  return [jobCard("The fit", fit, uses), review];
}

/** The fit's newest review is shown. If it has none that stands, one can be started. */
async function reviewCard(fit, place) {
  const label = `Review of ${fit.label ?? "a stock"}`.slice(0, 200);
  const show = (job) => fill(place, jobCard("The review", job));
  for (const job of await items("v1/jobs", { model: "fit-review" })) {
    if (job.created_at < fit.created_at || ["failed", "cancelled"].includes(job.status)) continue;
    const request = await get(`v1/jobs/${job.id}/request?as_sent=true`);
    if (request.fit?.job === fit.id) return show(job);
  }
  const start = async ({ target }) => {
    target.disabled = true;
    const request = JSON.stringify({ fit: { job: fit.id }, seed: SEED });
    show(await submit("fit-review", request, label).finally(() => target.disabled = false));
  };
  const about = "It refits the stock in many ways, as a review panel would ask, so it takes " +
    "longer than the fit. The outlook need not wait for it.";
  const starter = !caller.read_only && h("p.actions", button("Review this fit", start));
  fill(place, card("The review", h("p.hint", about), starter));
}

/** A job's progress, then its answer and warnings. `actions()` are offered once it has succeeded. */
function jobCard(title, job, actions) {
  const [{ bar, ended }, address] = [progressOf(job), `#/jobs/${job.id}`];
  const body = h("div", h("div.actions", bar, linkButton(address, "Its job")));
  ended.then(async ({ id, status, error }) => {
    if (status !== "succeeded") {
      return fill(body, h("p.notice.bad", error ? `It failed: ${error}` : "It was cancelled."));
    }
    const { answer, warnings } = await get(`v1/jobs/${id}/result`);
    fill(
      body,
      h("p", plain(answer)),
      warnings.length > 0 && h("div.notice", bullets(warnings.map((text) => plain(text)))),
      h("p.actions", linkButton(address, "Its charts, tables and report"), actions?.()),
    );
  });
  return h("section.card", { "aria-label": title }, h("h2", title), body);
}
