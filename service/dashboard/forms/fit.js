// Chooses the fit that a request runs on, or sets out to make one.

import { chooseFit, fitKey } from "../advice/stock.js";
import { caller, items } from "../api.js";
import { button, fill, h, select } from "../dom.js";
import { draftOf } from "../drafts.js";
import { moment } from "../words.js";
import { labelled } from "./controls.js";

export function fitPicker(slot) {
  const chooser = h("div", h("p.hint", "Looking for your team’s fits…"));
  const choose = (fit) => element.settled = chooseFit(slot.parent, fit); // Run waits for it

  async function listFits() {
    const [jobs, files] = await Promise.all([
      items("v1/jobs", { model: "bay-fit", status: "succeeded" }),
      items("v1/datasets", { kind: "fit" }),
    ]);
    const dated = (name, { created_at: time }) => `${name ?? "A fit"}, ${moment(time)}`;
    const choices = [
      // An earlier fit that is left out is none at all.
      [slot.path === "earlier_fit" ? {} : undefined, "The stored fit, to the published figures"],
      ...jobs.map((job) => [{ job: job.id }, dated(job.label, job)]),
      ...files.map((file) => [{ dataset: file.id }, dated(file.name, file)]),
    ];
    const isCurrent = ([value]) => (fitKey(value) ?? 0) === (fitKey(slot.value) ?? 0);
    // The service keeps a deleted fit for as long as any job names it.
    if (!choices.some(isCurrent)) choices.push([slot.value, "The fit that an earlier run used"]);
    const control = select(choices, choices.find(isCurrent)[0], choose);
    fill(chooser, labelled("Fit to use", control));
  }

  function startFit() {
    const request = { survey: slot.parent.field("survey").given() };
    draftOf("models/bay-fit").open({ request, title: "The survey of the form that you came from" });
    location.hash = "#/models/bay-fit";
  }

  listFits();
  const element = h(
    "div.run.fit",
    { "data-path": slot.path },
    chooser,
    !caller.read_only && button("Make a new fit", startFit),
  );
  return element;
}
