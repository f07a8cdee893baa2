// The stock that the form is about: that of its fit, or else the one that is built in.

import { get, items, Problem } from "../api.js";
import { isSet } from "./slot.js";
import { recordOf } from "./record.js";

export const EVERY_PLACE = "all";
export const RECREATIONAL = "recreational";

/** So that a form which is run twice gives the same figures. */
export const SEED = 1;

/** What stands in for a stock that is still being described. */
export const NO_STOCK = {
  stock: {
    places: [],
    fleets: [],
    baseline: { rules: [] },
    "reference_points": {},
    prices: [],
    priors: {},
    facts: {},
  },
  record: { winters: [], surveys: [] },
};

const OF_A_RECORD = ["survey", "observations", "year"];
const OF_A_STOCK = [
  ...["baseline", "reference_points", "prices", "market", "temperature", "operating_models"],
  ...["landings", "trips", "losses", "female_exploitation", "rebuild"],
];

const ofFits = new Map();
let [builtIn, presets] = [null, []];

/**
 * Both are known before any form is drawn. `record` has the `winters` that the fit counted, its
 * other `surveys`, and the first `season` that it does not cover. It is missing for the stored fit,
 * whose record is the published one.
 */
export let stock, record;

export const fitKey = (fit) => fit?.job ? `job ${fit.job}` : fit?.dataset && `file ${fit.dataset}`;

/** A request of `sensitivity` holds another. */
export const fitOf = (request) => request?.fit ?? request?.request?.fit;

export const builtInStock = () => builtIn;
export const isBuiltIn = () => stock.name === builtIn.name;
export const hasWinterSurvey = () => !record || record.winters.length > 0;
export const placeChoices = () => stock.places.map(({ name }) => [name, name]);
export const spawningPlace = () =>
  stock.places.find((place) => place.females_spawn) ?? stock.places[0];

/** One of the reference points that the request at `root` is judged against. */
export const pointOf = (root, name) =>
  root.value.reference_points?.[name] ?? stock.reference_points[name];

export const fleetsIn = (rules) => [...new Set(rules.map(({ fleet }) => fleet))].filter(Boolean);
export const fleetsOfRequest = (request) =>
  fleetsIn(request?.baseline?.rules ?? request?.stock?.baseline?.rules ?? stock.baseline.rules);

/** The calendars to choose from. The first is what a request gets if it gives none. */
export function calendarsOfStock() {
  const own = { ...stock.baseline, name: stock.baseline.name ?? `The rules of ${stock.name}` };
  return [own, ...presets.filter(({ name }) => isBuiltIn() && name !== own.name)];
}

/** Takes up the stock of a fit, or else the `usual` one. Tells whether that is a change. */
export async function useStockOf(fit, usual) {
  const before = record;
  ({ stock, record } = await fitted(fit, usual));
  return record !== before;
}

/**
 * Sets the fit of the request in `slot`. One stock's rules and figures do not go to another. With
 * `isOnItsOwnRecord`, nor does a survey of the same stock.
 */
export async function chooseFit(slot, fit, isOnItsOwnRecord = false) {
  const [before, after] = [await fitted(slot.value?.fit), await fitted(fit)];
  const isOther = before.stock.name !== after.stock.name;
  const dropsRecord = isOther || isOnItsOwnRecord || after.record?.winters.length === 0;
  if (!dropsRecord) return slot.update({ fit });
  const { draft, redraw } = slot.shared;
  const request = without(slot.value, OF_A_RECORD);
  draft.branch();
  if (isOther) draft.edit({ aside: undefined });
  ({ stock, record } = after);
  slot.set({ ...isOther ? forThisStock(request) : request, fit });
  redraw?.(); // at once, since the form may show a rule that has just gone
}

function without(part, names) {
  return Object.fromEntries(Object.entries(part ?? {}).filter(([name]) => !names.includes(name)));
}

/** The request, with only the options and rules that name nothing of another stock. */
export function forThisStock(request) {
  const points = stock.reference_points;
  const suitsAny = (part) =>
    !/"(fleet|place|when|tune|sanctuary_\w+)":(?!null)/.test(JSON.stringify(part));
  const canRun = ({ kind }) => kind !== "control-rule" || isSet(points.threshold_females_millions);
  const procedures = request.procedures?.map((each) => without(each, ["baseline"]))
    .filter(suitsAny).filter(canRun);
  return {
    ...without(request, OF_A_STOCK),
    ...request.options && { options: request.options.filter(suitsAny) },
    ...procedures && { procedures: procedures.length ? procedures : [{ kind: "fixed-rules" }] },
  };
}

async function fitted(fit, usual) {
  if (!builtIn) [[builtIn], presets] = await Promise.all([items("v1/stocks"), items("v1/presets")]);
  const key = fitKey(fit);
  if (key && !ofFits.has(key)) {
    try {
      const { stock, carried } = await savedFit(fit);
      ofFits.set(key, stock && { stock, record: recordOf(carried) });
    } catch (error) { // The service may still keep a deleted fit, and says so if it does not.
      if (!(error instanceof Problem)) throw error;
    }
  }
  return ofFits.get(key) ?? usual ?? { stock: builtIn };
}

async function savedFit({ job, dataset }) {
  if (job) return await get(`v1/jobs/${encodeURIComponent(job)}/result`);
  const { rows } = await get(`v1/datasets/${encodeURIComponent(dataset)}?limit=1`);
  return JSON.parse(rows[0]?.fit ?? "{}");
}
