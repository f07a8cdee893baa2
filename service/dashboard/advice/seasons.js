// The rules of one sex and shell make a season, which may be several spells with their own sizes.

import { stock } from "../forms/stock.js";
import { dayNumber } from "../words.js";

const isDated = (rule) => dayNumber(rule.opens) >= 0 && dayNumber(rule.closes) >= 0;
const wraps = (rule) => rule.closes < rule.opens;
const seasonOf = ({ fleet, sex, shell }) => JSON.stringify([fleet, sex, shell]);
const inOrder = (rules) => rules.toSorted((a, b) => a.opens.localeCompare(b.opens));
const seasonsOf = (rules) => Map.groupBy(inOrder(rules.filter(isDated)), seasonOf);

function endOf(spells, end) {
  if (end === "opens") return spells[0].opens;
  const wrapping = spells.filter(wraps);
  return (wrapping.length ? wrapping : spells).map((spell) => spell.closes).sort().pop();
}

/** The different days on which the seasons of these rules open or close, as `end` says. */
export function seasonEnds(rules, end) {
  return [...new Set([...seasonsOf(rules).values()].map((spells) => endOf(spells, end)))];
}

/**
 * Moves one `end` of the seasons that `isMoved` picks in the slot `rules`. With no `day`, it takes
 * the move back. The spells that a move cuts off are set aside, and return when the season is made
 * longer again. So do those of the stock's own rules, in the copy of a job that had cut them off.
 */
export function moveSeasons(rules, isMoved, end, day) {
  const [moves, replaced] = [{ ...rules.aside(end) }, new Map()];
  for (const [season, spells] of seasonsOf(rules.value.filter(isMoved))) {
    const { before = seasonsOf(stock.baseline.rules).get(season), after } = moves[season] ?? {};
    const isAsLeft = JSON.stringify(inOrder(after ?? [])) === JSON.stringify(spells);
    if (!day && !isAsLeft) continue;
    const whole = isAsLeft ? before : withCutSpells(spells, before ?? [], end);
    moves[season] = { before: whole, after: day ? endingOn(whole, end, day) : whole };
    for (const spell of spells) replaced.set(spell, spell === spells[0] ? moves[season].after : []);
  }
  if (!replaced.size) return;
  rules.setAside(end, moves);
  rules.set(rules.value.flatMap((rule) => replaced.get(rule) ?? [rule]));
}

const isBeyond = (date, end, day) => end === "opens" ? date < day : date > day;
const otherEnd = (end) => end === "opens" ? "closes" : "opens";

/** The spells, and those of an `earlier` season that lie wholly beyond their end. */
function withCutSpells(spells, earlier, end) {
  const day = endOf(spells, end);
  const { cut, left } = Object.groupBy(
    earlier,
    (spell) => isBeyond(spell[otherEnd(end)], end, day) ? "cut" : "left",
  );
  if (!cut || !left || [...spells, ...earlier].some(wraps)) return spells;
  const met = endOf(left, end);
  const joined = (spell) => spell[end] === day && isBeyond(met, end, day);
  return inOrder([...cut, ...spells.map((each) => joined(each) ? { ...each, [end]: met } : each)]);
}

/** One season's spells, ending on `day`. Those beyond it are cut off. */
function endingOn(spells, end, day) {
  const inside = spells.filter((spell) =>
    !isBeyond(spell[otherEnd(end)], end, day) || (end === "opens" && wraps(spell))
  );
  // With no spell left, the day is in another year, and the season crosses New Year.
  const kept = inside.length ? inside : spells;
  const last = endOf(kept, end);
  return kept.map((spell) => {
    const isCut = inside.includes(spell) && !wraps(spell) && isBeyond(spell[end], end, day);
    return spell[end] === last || isCut ? { ...spell, [end]: day } : spell;
  });
}
