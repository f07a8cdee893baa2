// Shows the page that the address names. The part after # is all that a reload needs.

import { identify, leavePage, Problem, reconnect } from "./api.js";
import { button, fill, h, heading } from "./dom.js";
import { comparePage } from "./pages/compare.js";
import { jobPage } from "./pages/job.js";
import { jobsPage } from "./pages/jobs.js";
import { managementPage } from "./pages/management.js";
import { modelPage, modelsPage } from "./pages/models.js";
import { outlookPage } from "./pages/outlook.js";
import { stockPage, stocksPage } from "./pages/stocks.js";

const main = document.querySelector("main");

function pageAt(section, name, query) {
  if (section === "outlook") return outlookPage(query);
  if (section === "management") return managementPage(query);
  if (section === "stocks") return name ? stockPage(name) : stocksPage();
  if (section === "models") return name ? modelPage(name, query) : modelsPage();
  if (section === "jobs") return name ? jobPage(name) : jobsPage(query);
  if (section === "compare") return comparePage(query);
  throw new Problem({ detail: "There is no page at this address." });
}

async function show() {
  leavePage();
  const [path, search] = location.hash.slice(2).split("?");
  const [section, name = ""] = (path || "outlook").split("/");
  for (const link of document.querySelectorAll("nav a")) {
    link.ariaCurrent = link.hash === `#/${section}` ? "page" : null;
  }
  fill(main, h("p.hint", { role: "status" }, "Loading…"));
  try {
    await identify();
    const query = Object.fromEntries(new URLSearchParams(search));
    fill(main, await pageAt(section, encodeURIComponent(name), query));
  } catch (error) {
    if (error.name === "AbortError") return;
    fill(main, heading("This page cannot be shown", error.message), button("Try again", show));
  }
}

/** What goes wrong after a page is shown, such as a refused download, is said at its top. */
function report(event) {
  if (event.reason.name === "AbortError") return event.preventDefault();
  if (event.reason instanceof Problem) event.preventDefault();
  main.querySelector(":scope > .notice.bad")?.remove();
  main.prepend(h("p.notice.bad", { role: "alert" }, event.reason.message));
  scrollTo(0, 0);
}

addEventListener("unhandledrejection", report);
// Leaving a box may show an error above the button that is being pressed, and move the button.
main.addEventListener("pointerdown", ({ target, pointerId }) => {
  target.closest("form :is(button, summary, [type=checkbox])")?.setPointerCapture(pointerId);
});
addEventListener("hashchange", () => {
  main.focus({ preventScroll: true });
  scrollTo(0, 0);
  show();
});
setInterval(reconnect, 10_000);
show();
