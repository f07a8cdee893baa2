// The stock that the form is about: that of its fit, or else the one that is built in.

import { get, items, Problem } from "../api.js";
import { isSet } from "../forms/slot.js";

export const EVERY_PLACE = "all";

const ofFits = new Map();
let [builtIn, presets] = [null, []];

/** It is known before any form is drawn. */
export let stock;

export const fitKey = (fit) => fit?.job ? `job ${fit.job}` : fit?.dataset && `file ${fit.dataset}`;

/** A request of `sensitivity` holds another. */
export const fitOf = (request) => request?.fit ?? request?.request?.fit;

export const isBuiltIn = () => stock.name === builtIn.name;
export const placeChoices = () => stock.places.map(({ name }) => [name, name]);
export const spawningPlace = () =>
  stock.places.find((place) => place.females_spawn) ?? stock.places[0];

/** The calendars to choose from. The first is what a request gets if it gives none. */
export function calendarsOfStock() {
  const own = { ...stock.baseline, name: stock.baseline.name ?? `The rules of ${stock.name}` };
  return [own, ...presets.filter(({ name }) => isBuiltIn() && name !== own.name)];
}

/** Takes up the stock of a fit, and tells whether it is another than the one before. */
export async function useStockOf(fit) {
  const before = stock;
  stock = await stockOf(fit);
  return stock !== before;
}

/** Sets the fit of the request in `slot`. One stock's rules and figures do not go to another. */
export async function chooseFit(slot, fit) {
  const [before, after] = [await stockOf(slot.value?.fit), await stockOf(fit)];
  if (before.name === after.name) return slot.update({ fit });
  const without = (part, ...names) =>
    Object.fromEntries(Object.entries(part ?? {}).filter(([name]) => !names.includes(name)));
  const canRun = (procedure) =>
    procedure.kind !== "control-rule" ||
    [procedure, after.reference_points].some((each) => isSet(each.threshold_females_millions));
  const procedures = slot.value?.procedures?.filter(canRun)
    .map((each) => without(each, "baseline"));
  slot.shared.draft.branch();
  slot.set({
    ...without(slot.value, "baseline", "reference_points", "prices", "market"),
    ...procedures && { procedures: procedures.length ? procedures : [{ kind: "fixed-rules" }] },
    fit,
  });
  stock = after;
  slot.shared.redraw?.(); // at once, since the form may show a rule that has just gone
}

async function stockOf(fit) {
  if (!builtIn) [[builtIn], presets] = await Promise.all([items("v1/stocks"), items("v1/presets")]);
  const key = fitKey(fit);
  if (key && !ofFits.has(key)) {
    try {
      ofFits.set(key, (await savedFit(fit)).stock);
    } catch (error) { // The service may still keep a deleted fit, and says so if it does not.
      if (!(error instanceof Problem)) throw error;
    }
  }
  return ofFits.get(key) ?? builtIn;
}

async function savedFit({ job, dataset }) {
  if (job) return await get(`v1/jobs/${encodeURIComponent(job)}/result`);
  const { rows } = await get(`v1/datasets/${encodeURIComponent(dataset)}?limit=1`);
  return JSON.parse(rows[0]?.fit ?? "{}");
}
