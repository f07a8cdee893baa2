// Calls to the public API. They wait for a key or for a service that is down, then carry on.

import { currentKey, replaceKey } from "./key.js";

const banner = document.getElementById("unreachable");
let page = new AbortController();
let reconnecting = null;

/** The `team` of the user's key, and whether it is `read_only`. It is known before any page. */
export const caller = {};

/** An error that the user can be shown, with `errors` for the fields at fault. */
export class Problem extends Error {
  constructor({ detail, errors = [], ...rest }) {
    super(detail);
    Object.assign(this, rest, { errors });
  }
}

export async function identify() {
  if (!caller.team) Object.assign(caller, await get("v1/access"));
}

/** Ends every call and wait of the page that is being left. */
export function leavePage() {
  page.abort();
  page = new AbortController();
}

export async function pause(seconds, signal = page.signal) {
  await new Promise((resolve) => setTimeout(resolve, seconds * 1000));
  signal?.throwIfAborted();
}

/** `path` with those of `query` that have a value. */
export function withQuery(path, query) {
  const given = new URLSearchParams(Object.entries(query).filter(([, value]) => value));
  return given.size ? `${path}?${given}` : path;
}

export const get = (path, headers) => call(path, { headers });
export const getFile = (path) => call(path, {}, "blob");
export const post = (path, body, headers) => call(path, { method: "POST", body, headers });
export const remove = (path) => call(path, { method: "DELETE" }, "text");

/** The items of a list that fits one page. */
export async function items(path, query = {}) {
  return (await get(withQuery(path, { limit: 1000, ...query }))).items;
}

export function submit(model, body, label) {
  const once = crypto.getRandomValues(new Uint32Array(4)).join("-");
  return post(withQuery(`v1/models/${model}/jobs`, { label }), body, { "Idempotency-Key": once });
}

/** Every call is safe to repeat: a job has its idempotency key, and a dataset's id its values. */
async function call(path, options, bodyAs = "json") {
  const { signal } = page;
  for (let brokenWhileUp = 0; brokenWhileUp < 3;) {
    const key = currentKey();
    const headers = { ...options.headers, ...(key && { Authorization: `Bearer ${key}` }) };
    try {
      // With credentials, a 401 would bring up the browser's own password box.
      // The browser's cache is shared by every key, so the service is always asked.
      const care = { credentials: "omit", cache: "no-cache" };
      const reply = await fetch(path, { ...options, ...care, headers, signal });
      const isDown = [502, 503, 504].includes(reply.status) && !options.method;
      banner.hidden = !isDown;
      if (reply.ok) return await reply[bodyAs]();
      if (reply.status === 401) await replaceKey(key, Boolean(caller.team));
      else if (isDown) await pause(2, signal);
      else throw await problemOf(reply, path);
    } catch (error) {
      if (!(error instanceof TypeError)) throw error;
      if (!await reconnect()) brokenWhileUp++;
    }
  }
  throw new Problem({ detail: "The connection broke. If this was a file, it may be too large." });
}

async function problemOf(reply, path) {
  const problem = await reply.json().catch(() => ({}));
  if (reply.status === 404 && problem.errors?.[0]?.field === "id") {
    const what = path.startsWith("v1/jobs") ? "job" : "file";
    problem.detail = `This ${what} has been deleted, or belongs to another team.`;
  }
  return new Problem({ detail: `The service answered with status ${reply.status}.`, ...problem });
}

/** Resolves when the service answers, with whether it had been down. */
export function reconnect() {
  return reconnecting ??= waitForService().finally(() => reconnecting = null);
}

async function waitForService() {
  const answers = () =>
    fetch("healthz", { signal: AbortSignal.timeout(10_000) }).then(({ ok }) => ok, () => false);
  if (await answers()) return false;
  banner.hidden = false;
  do await pause(1, null); while (!await answers());
  banner.hidden = true;
  return true;
}
