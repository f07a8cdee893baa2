// Two results of one model, side by side.

import { get, items, Problem, withQuery } from "../api.js";
import { bullets, button, card, fold, h, heading, later, select } from "../dom.js";
import { labelled } from "../forms/controls.js";
import { titleOf } from "../names.js";
import { cellDifferences, renamings, requestDifferences } from "../views/differences.js";
import { charts } from "../views/files.js";
import { singleColumns, wordingOf } from "../views/result.js";
import { table } from "../views/table.js";
import { count, moment } from "../words.js";

const SIDES = ["A", "B"];
const OF_SIDES = [{ name: "a", title: "A" }, { name: "b", title: "B" }];
const OF_FIGURES = [{ name: "what", title: "Figure" }, ...OF_SIDES, {
  name: "change",
  title: "B less A",
}];

const nameOf = (job) => `${job.label ?? "A job with no name"}, ${moment(job.created_at)}`;

/** The way to this page from a job's own, if the team has another result of its model. */
export function comparer(job) {
  return later(h("div"), items("v1/jobs", { model: job.model, status: "succeeded" }), (jobs) => {
    const others = jobs.filter(({ id }) => id !== job.id);
    const chooser = select(others.map((each) => [each, nameOf(each)]), null, () => {});
    const go = button("Compare", () => {
      // The earlier is A, so that a difference reads as what has changed since.
      const [a, b] = [job, others[chooser.selectedIndex]]
        .sort((x, y) => Date.parse(x.created_at) - Date.parse(y.created_at));
      location.hash = withQuery("#/compare", { a: a.id, b: b.id });
    });
    const choosing = h("div.run", labelled("With another result", chooser), go);
    return others.length > 0 && card("Compare", choosing);
  });
}

export async function comparePage({ a, b }) {
  const paths = [a, b].map((id) => `v1/jobs/${encodeURIComponent(id)}`);
  const jobs = await Promise.all(paths.map((path) => get(path)));
  if (jobs[0].model !== jobs[1].model) {
    throw new Problem({ detail: "Only two results of one model can be compared." });
  }
  const [model, presets] = await Promise.all([
    get(`v1/models/${jobs[0].model}`),
    items("v1/presets"),
  ]);
  const results = await Promise.all(paths.map(async (path) => {
    // This form of the request is today's, whichever release ran the job.
    const [result, request] = await Promise.all([get(`${path}/result`), get(`${path}/request`)]);
    return { ...result, provenance: { ...result.provenance, request: asRun(request, presets) } };
  }));
  const renamed = renamings(...results.map(({ provenance }) => provenance.request));
  const inWords = results.map((result) => wordingOf(model, result));
  const sides = (build) => h("div.sides", [0, 1].map(build));
  const answer = (side) =>
    h(
      "section.card.answer",
      h("h2", SIDES[side]),
      h("a", { href: `#/jobs/${jobs[side].id}` }, nameOf(jobs[side])),
      h("p", inWords[side](results[side].answer)),
    );
  const ownNotes = (kind) => {
    const own = results.map((result, side) =>
      result[kind].filter((text) => !results[1 - side][kind].includes(text))
    );
    const notes = (side) =>
      h(
        "div",
        h("h3", `Only in ${SIDES[side]}`),
        own[side].length ? bullets(own[side].map(inWords[side])) : h("p.hint", "None."),
      );
    return own.flat().length > 0 && card(`${titleOf(kind)} that differ`, sides(notes));
  };
  const pictures = await Promise.all(
    jobs.map((job) => charts(job, { limit: 1, narrow: true }).catch(() => [])),
  );
  return [
    heading("Two results, side by side", model.title),
    sides(answer),
    h(
      "div.differences",
      requestsCard(model, results, renamed),
      figuresCard(model, results, renamed),
    ),
    sides((side) => h("div", pictures[side])),
    ["warnings", "assumptions"].map(ownNotes),
  ];
}

/** A preset's shares of the catch only describe it, so a run is the same with or without them. */
function asRun(request, presets) {
  const sharesOf = (fleets) => fleets.map((fleet) => [fleet.name, fleet.catch_share]).join();
  const described = presets.map(({ fleets }) => sharesOf(fleets));
  return JSON.parse(
    JSON.stringify(request),
    (name, part) =>
      name === "fleets" && part && described.includes(sharesOf(part))
        ? part.map((fleet) => ({ ...fleet, "catch_share": null }))
        : part,
  );
}

function requestsCard(model, results, renamed) {
  const rows = requestDifferences(model.request_schema, results, renamed);
  const [a, b] = results.map(({ provenance }) => provenance.engine_version);
  if (a !== b) rows.push({ what: "Engine version", a, b });
  const title = "What differs in the requests";
  return card(
    title,
    rows.length
      ? table(title, [{ name: "what", title: "Setting" }, ...OF_SIDES], rows)
      : h("p", "Nothing."),
    rows.some(({ what }) => what === "Seed") &&
      h("p.hint", "The seeds differ, so a small difference in a simulated figure may be chance."),
  );
}

function figuresCard(model, results, renamed) {
  const singles = { name: "single_values", columns: singleColumns(model) };
  const part = ({ name, columns }) => {
    const tables = results.map((result) => name === singles.name ? [result] : result[name] ?? []);
    const rows = cellDifferences(columns, tables, renamed);
    const size = h("span.unit", ` ${count(rows.length, "difference")}`);
    return rows.length
      ? fold([titleOf(name), size], () => table(titleOf(name), OF_FIGURES, rows))
      : [];
  };
  const isLater = ({ name }) => !model.headline_tables.includes(name);
  const parts = [...model.tables.toSorted((a, b) => isLater(a) - isLater(b)), singles].flatMap(
    part,
  );
  parts[0]?.unfold();
  return card(
    "What differs in the answers",
    parts.length ? parts : h("p", "No figure, as they are rounded here."),
  );
}
