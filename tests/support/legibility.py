"""Finds cut and overlapping text in a chart, as a browser lays it out."""

import itertools
import json

# Each line of text with its box, the picture's own box, and the cells of any table or heat map.
_MEASURE = """(source) => {
  document.body.innerHTML = source;
  const svg = document.querySelector("svg");
  const box = (node) => {
    const { left, top, right, bottom } = node.getBoundingClientRect();
    return [left, top, right, bottom];
  };
  const isShown = (text) => text.getAttribute("opacity") !== "0";
  const lines = [...svg.querySelectorAll("text")].filter(isShown).flatMap((text) =>
    (text.children.length ? [...text.children] : [text])
      .filter((line) => line.textContent.trim())
      .map((line) => [line.textContent, box(line), !text.closest(".role-mark")]));
  return [lines, box(svg), [...svg.querySelectorAll(".mark-rect.role-mark path")].map(box)];
}"""
_SLACK = 1.5  # pixels: a line's box is a little larger than its letters
_OF_NAMES = (
    "option",
    "procedure",
    "operating_model",
    "scenario",
    "fleet",
    "group",
    "site",
    "river",
)


def faults(page, svg):
    """What a reader could not read, in words. `page` is a blank tab."""
    lines, (left, top, right, bottom), cells = page.evaluate(_MEASURE, svg)
    found = [f"{text!r} is shortened" for text, _, _ in lines if "…" in text]
    for text, box, is_heading in lines:
        if max(left - box[0], top - box[1], box[2] - right, box[3] - bottom) > _SLACK:
            found.append(f"{text!r} runs off the picture")
        if is_heading and any(_meet(box, cell) for cell in cells):
            found.append(f"{text!r} is printed over a cell")
    for (one, box, _), (other, other_box, _) in itertools.combinations(lines, 2):
        if _meet(box, other_box):
            found.append(f"{one!r} overlaps {other!r}")
    return found


def _meet(one, other):
    across = min(one[2], other[2]) - max(one[0], other[0])
    down = min(one[3], other[3]) - max(one[1], other[1])
    return across > 0.5 and down > _SLACK


def with_long_names(result):
    """The result as if the user had given every option, fleet and group a long name."""
    rows = [row for table in result.values() if isinstance(table, list) for row in table]
    names = {row.get(column) for row in rows if isinstance(row, dict) for column in _OF_NAMES}
    text = json.dumps(result)
    for name in names - {None, "baseline", "all"}:
        longer = f"{name}, as the advisory committee proposed it at its meeting of 10 November"
        text = text.replace(f": {json.dumps(name)}", f": {json.dumps(longer)}")
    return json.loads(text)
