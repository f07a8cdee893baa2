// Charts and downloads. An image or a link cannot send a key, so these fetch with it.

import { getFile, items, withQuery } from "../api.js";
import { fill, h } from "../dom.js";
import { currentKey } from "../key.js";

// Where a chart of the full width would be shrunk until its text could not be read.
const isNarrow = matchMedia("(width < 44rem)");

/** A plain link where no key is needed. Otherwise a click saves the file as `name`. */
export function fileLink(text, path, name, attributes = { download: name }) {
  async function onclick(event) {
    if (!currentKey()) return;
    event.preventDefault();
    const href = URL.createObjectURL(await getFile(path));
    h("a", { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  }
  return h("a", { href: path, onclick, ...attributes }, text);
}

/** A figure for each of a job's first charts. They are drawn one after another, in order. */
export async function charts(job, { limit = 1000, narrow = false } = {}) {
  let queue = Promise.resolve();
  return (await items(`v1/jobs/${job.id}/charts`, { limit })).map(
    ({ name, title, description }) => {
      const path = `v1/jobs/${job.id}/charts/${name}`;
      const picture = h("div.picture", h("p.hint", "Drawing…"));
      picture.draw = () =>
        queue = queue.then(() =>
          getFile(withQuery(`${path}.svg`, { narrow: narrow || isNarrow.matches }))
        )
          .then(
            (svg) => fill(picture, image(svg, `${title}. ${description}`)),
            (error) => fill(picture, h("p.notice.bad", `${title}: ${error.message}`)),
          );
      picture.draw();
      const link = (type) => fileLink(type.toUpperCase(), `${path}.${type}`, `${name}.${type}`);
      const caption = h("figcaption.hint", "Download as", link("png"), link("svg"));
      return h("figure.card", picture, caption);
    },
  );
}

function image(svg, alt) {
  const src = URL.createObjectURL(svg);
  return h("img", { src, alt, onload: () => URL.revokeObjectURL(src) });
}

isNarrow.addEventListener("change", () => {
  for (const picture of document.querySelectorAll(".picture")) picture.draw();
});
