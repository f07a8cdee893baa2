// The request that `sensitivity` holds for another model, as that model's own form.

import { get, items } from "../api.js";
import { button, fill, h, live, select } from "../dom.js";
import { moment } from "../words.js";
import { labelled } from "./controls.js";
import { moreSettings } from "./fields.js";
import { Slot } from "./slot.js";

const USUAL_REPLICATES = 4; // as the service sets them, where no request is given

export function isInnerRequest(slot) {
  return slot.path === "request" && "model" in slot.parent.properties;
}

export function innerRequest(slot) {
  const model = slot.parent.field("model");
  let shown = model.value;

  function draw(name) {
    if (name !== shown) { // One model's settings mean nothing to another.
      slot.setAside(shown, slot.given());
      slot.set(slot.aside(shown = name));
    }
    // The schema lists the models' requests in the order of their names.
    const schema = slot.forms[model.forms[0].enum.indexOf(name)];
    const usual = "replicates" in schema.properties ? { replicates: USUAL_REPLICATES } : {};
    const own = new Slot({ ...slot, schema, given: () => slot.given() ?? usual });
    const names = Object.keys(own.properties).filter((each) => each !== "seed");
    const settings = () => moreSettings(own, names, `The settings of ${name}`);
    const body = h("div", settings());
    const take = (request) => {
      slot.set(request);
      fill(body, settings()).firstChild.unfold();
    };
    return [earlierJobs(name, take), body];
  }

  return live(h("div"), () => model.value, draw);
}

/** Nothing is replaced until the button is pressed. */
function earlierJobs(model, onRequest) {
  const element = h("div.run");
  items("v1/jobs", { model, status: "succeeded" }).then((jobs) => {
    let chosen = jobs[0]?.id;
    const named = (job) => [job.id, `${job.label ?? "A job"}, ${moment(job.created_at)}`];
    const take = async () => {
      const { seed: _seed, ...request } = await get(`v1/jobs/${chosen}/request?as_sent=true`);
      if (element.isConnected) onRequest(request);
    };
    const chooser = select(jobs.map(named), chosen, (id) => chosen = id);
    if (chosen) {
      fill(element, labelled("An earlier job", chooser), button("Use its settings", take));
    }
  });
  return element;
}
