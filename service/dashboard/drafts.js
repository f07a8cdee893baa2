// What the user has typed into each form. It lasts as long as the tab, and each team has its own.

import { caller } from "./api.js";
import { refreshLive } from "./dom.js";

const MOST_KEPT = 8;
const drafts = new Map();

/** The draft of the form at an address such as "outlook" or "models/cohorts". */
export function draftOf(page) {
  if (!drafts.has(page)) drafts.set(page, new Draft(JSON.stringify(["draft", caller.team, page])));
  return drafts.get(page);
}

/**
 * `work` is what the form shows: a `request`, with its `label` and the values set `aside`. It is
 * a starting point, which has a `title`, until it is edited. From then on it is among those `kept`.
 */
class Draft {
  constructor(key) {
    const { kept = [], work = null } = JSON.parse(sessionStorage.getItem(key)) ?? {};
    Object.assign(this, { key, kept, work: kept[work] ?? work });
  }

  /** Shows other work. What was edited stays among those kept. */
  open(work) {
    this.work = work;
    this.#save();
  }

  edit(changes) {
    if (!this.kept.includes(this.work)) {
      this.work = { ...this.work, title: undefined, note: undefined };
    }
    this.kept = [...new Set([this.work, ...this.kept])].slice(0, MOST_KEPT);
    Object.assign(this.work, changes, { editedAt: Date.now() });
    this.#save();
    refreshLive();
  }

  /** Goes on with a copy of the work, so that it stays among those kept as it is now. */
  branch() {
    this.work = { ...this.work };
  }

  #save() {
    const index = this.kept.indexOf(this.work);
    try {
      const work = index < 0 ? this.work : index;
      sessionStorage.setItem(this.key, JSON.stringify({ kept: this.kept, work }));
      onbeforeunload = null;
    } catch { // It is more than the browser will store, so ask before the page is left.
      onbeforeunload = (event) => event.preventDefault();
    }
  }
}
