// Chooses the fit that a request runs on, and so its stock, or sets out to make one.

import { caller, items } from "../api.js";
import { button, fill, h, linkButton, select } from "../dom.js";
import { draftOf } from "../drafts.js";
import { moment } from "../words.js";
import { labelled } from "./controls.js";
import { builtInStock, chooseFit, fitKey, isBuiltIn } from "./stock.js";

const DELETED = "This fit has been deleted, so its stock cannot be shown. The run still uses it, " +
  "but the form shows the built-in stock’s survey and rules wherever it gives none of its own.";

export function fitPicker(slot) {
  const chooser = h("div", h("p.hint", "Looking for your team’s fits…"));
  const isEarlier = slot.path === "earlier_fit";
  const choose = (fit) => element.settled = chooseFit(slot.parent, fit); // Run waits for it

  async function listFits() {
    const [jobs, files] = await Promise.all([
      items("v1/jobs", { model: "bay-fit", status: "succeeded" }),
      items("v1/datasets", { kind: "fit" }),
    ]);
    const dated = (name, { created_at: time }) => `${name ?? "A fit"}, ${moment(time)}`;
    const choices = [
      ...isEarlier ? [[null, "None"]] : [],
      [isEarlier ? {} : undefined, `${builtInStock().name}: the stored fit`],
      ...jobs.map((job) => [{ job: job.id }, dated(job.label, job)]),
      ...files.map((file) => [{ dataset: file.id }, dated(file.name, file)]),
    ];
    const keyOf = (fit) => fitKey(fit) ?? (isEarlier && !fit);
    const isCurrent = ([value]) => keyOf(value) === keyOf(slot.value);
    // The service keeps a deleted fit for as long as any job names it.
    const isDeleted = !choices.some(isCurrent);
    if (isDeleted) choices.push([slot.value, "The fit that an earlier run used"]);
    const control = select(choices, choices.find(isCurrent)[0], isEarlier ? slot.set : choose);
    fill(chooser, labelled("Fit to use", control), isDeleted && h("p.notice", DELETED));
  }

  function startFit() {
    const request = {
      survey: slot.parent.properties.survey && slot.parent.field("survey").given(),
    };
    draftOf("models/bay-fit").open({ request, title: "The survey of the form that you came from" });
    location.hash = "#/models/bay-fit";
  }

  listFits();
  const job = slot.value?.job;
  const element = h(
    "div.run.fit",
    { "data-path": slot.path },
    chooser,
    !isBuiltIn() && job && linkButton(`#/stocks/${job}`, "This stock’s page"),
    !caller.read_only && [
      isBuiltIn() && button("Make a new fit", startFit),
      linkButton("#/stocks/new", "Add a stock"),
    ],
  );
  return element;
}
