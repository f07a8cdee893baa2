// How a file was read, with its first and last rows.

import { bullets, fold, h } from "../dom.js";
import { plain, titleOf, unitIn } from "../names.js";
import { count } from "../words.js";
import { GAP, table } from "./table.js";

export const END_ROWS = 4;

/** `roles` shows the file's own columns. */
export function preview(dataset, roles) {
  const { name, row_count: rowCount, firstRows, lastRows, warnings } = dataset;
  const { columns, dropped, unused = [] } = dataset.how_read;
  const isOwn = dataset.kind === "table"; // whose columns have the names that the user gave them
  const taken = ({ name, source, unit }) =>
    `${isOwn ? name : titleOf(name)} from “${source}”${unit ? `, read as ${unit}` : ""}`;
  const leftOut = (each) =>
    `${count(each.count, "row")} left out: ${each.reason} (line ${each.lines.join(", ")})`;
  const untold = dropped.filter(({ reason }) => !warnings.some((text) => text.includes(reason)));
  const cautions = [...warnings.map((text) => plain(text)), ...untold.map(leftOut)];
  const hidden = rowCount - firstRows.length - lastRows.length;
  const rows = [...firstRows, ...hidden > 0 ? [GAP, ...lastRows] : lastRows.slice(-hidden)];
  const described = (name) => {
    if (isOwn) return { name, title: name };
    if (name === "measure") return { name, type: "string" };
    const isShare = name === "female_exploitation";
    return isShare ? { name, unit: "fraction", type: "number" } : { name, unit: unitIn(name) };
  };
  return [
    h("p.notice.good", `Read ${count(rowCount, "row")}${name ? ` from ${name}` : ""}.`),
    cautions.length > 0 && h("div.notice", bullets(cautions)),
    roles && [roles, h("p.hint", "The first and last rows, as they were read.")],
    table("The first and last rows", dataset.columns.map(described), rows),
    fold(
      "Where each column came from",
      () => bullets([...columns.map(taken), ...unused.map((header) => `“${header}” was not used`)]),
    ),
  ];
}
