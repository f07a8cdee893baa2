// The team's jobs. The filters are part of the address.

import { caller, get, items, pause, post, withQuery } from "../api.js";
import { button, debounced, fill, h, heading, select } from "../dom.js";
import { labelled } from "../forms/controls.js";
import { copyAddress, isUnfinished, percentDone, statusBadge, STATUSES } from "../views/status.js";
import { moment } from "../words.js";

const COLUMNS = ["Job", "Model", "Status", "Submitted", "Actions"];

export async function jobsPage({ status, model, label, search, cursor }) {
  let query = { status, model, label, search, cursor };
  const models = await items("v1/models");
  const titles = new Map(models.map(({ name, title }) => [name, title]));
  const [body, more] = [h("tbody"), h("p.actions")];
  let drawn;

  async function refresh() {
    const asked = query;
    const { search: text, ...filters } = asked;
    const page = await get(withQuery("v1/jobs", { ...filters, text, limit: 25 }));
    if (body.matches(":active")) return; // a row that was drawn again would lose the click on it
    if (asked !== query || drawn === JSON.stringify([asked, page])) return;
    drawn = JSON.stringify([asked, page]);
    const focused = document.activeElement.id;
    fill(body, page.items.map((job) => row(job, titles.get(job.model), refresh)));
    const link = (text, cursor) =>
      h("a.button", { id: text, href: withQuery("#/jobs", { ...query, cursor }) }, text);
    fill(
      more,
      !page.items.length && h("span.hint", "There are no such jobs."),
      query.cursor && link("Newest"),
      page.next && link("Older", page.next),
    );
    document.getElementById(focused)?.focus();
  }

  async function keepFresh() {
    for (;;) await pause(2).then(() => document.hidden || refresh());
  }

  const filter = (name) => (value) => {
    if (!body.isConnected) return; // the page was left while the user's typing was awaited
    query = { ...query, [name]: value, cursor: undefined };
    history.replaceState(null, "", withQuery("#/jobs", query));
    refresh();
  };
  const choice = (name, values) =>
    select([[undefined, "any"], ...values.map((each) => [each, each])], query[name], filter(name));
  const oninput = debounced(({ target }) => filter("search")(target.value.trim()));
  await refresh();
  keepFresh();
  return [
    heading("Jobs", "Everything that your team has run, newest first."),
    h(
      "section.card",
      h(
        "div.grid",
        labelled("Status", choice("status", STATUSES)),
        labelled("Model", choice("model", [...titles.keys()])),
        labelled(
          "Part of its name or model",
          h("input", { type: "search", value: search, maxlength: 200, oninput }),
        ),
      ),
      h(
        "div.scroller",
        h("table.jobs", h("thead", h("tr", COLUMNS.map((name) => h("th", name)))), body),
      ),
      more,
    ),
  ];
}

function row(job, title, refresh) {
  const cancel = () => post(`v1/jobs/${job.id}/cancel`).finally(refresh);
  const cells = [
    h("a", { id: `open-${job.id}`, href: `#/jobs/${job.id}` }, job.label ?? title ?? job.model),
    job.model,
    [statusBadge(job), job.status === "running" && ` ${percentDone(job)}`],
    moment(job.created_at),
    !caller.read_only && [
      h("a.button.quiet", { id: `copy-${job.id}`, href: copyAddress(job) }, "Copy"),
      isUnfinished(job) && button("Cancel", cancel, { id: `cancel-${job.id}`, class: "quiet" }),
    ],
  ];
  return h("tr", cells.map((cell) => h("td", cell)));
}
