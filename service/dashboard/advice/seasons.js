// The rules of one sex and shell make a season, which may be several spells with their own sizes.

import { dayNumber } from "../words.js";

const isDated = (rule) => dayNumber(rule.opens) >= 0 && dayNumber(rule.closes) >= 0;
const wraps = (rule) => rule.closes < rule.opens;

function seasonsOf(rules) {
  const inOrder = rules.filter(isDated).toSorted((a, b) => a.opens.localeCompare(b.opens));
  return [...Map.groupBy(inOrder, ({ sex, shell }) => `${sex} ${shell}`).values()];
}

function endOf(spells, end) {
  if (end === "opens") return spells[0].opens;
  const wrapping = spells.filter(wraps);
  return (wrapping.length ? wrapping : spells).map((spell) => spell.closes).sort().pop();
}

/** The different days on which the seasons of these rules open or close, as `end` says. */
export function seasonEnds(rules, end) {
  return [...new Set(seasonsOf(rules).map((spells) => endOf(spells, end)))];
}

/**
 * Gives `move(sexes, end, day)`, which moves one end of the seasons that `isOurs` picks in the slot
 * `rules`. With no day, it takes that move back. The moves start from the rules as they were last
 * edited in another way, so a date that is mistyped and then mended cuts no spell off for good.
 */
export function seasonMover(rules, isOurs) {
  let [before, after, moves] = [null, null, []];
  return (sexes, end, day) => {
    if (rules.value !== after) [before, moves] = [rules.value, []];
    moves = moves.filter((move) => move.end !== end || move.sexes !== sexes);
    if (day) moves.push({ sexes, end, day });
    const moved = (all, move) => {
      const latest = (sex) =>
        moves.findLast((other) => other.end === move.end && other.sexes.includes(sex));
      return withSeasonEnd(all, (rule) => isOurs(rule) && latest(rule.sex) === move, move);
    };
    rules.set(after = moves.reduce(moved, before));
  };
}

/** The rules, with each season that `isMoved` picks ending on `day`. Spells beyond it are cut off. */
function withSeasonEnd(rules, isMoved, { end, day }) {
  const isBeyond = (date) => end === "opens" ? date < day : date > day;
  const otherEnd = end === "opens" ? "closes" : "opens";
  const moved = new Map();
  for (const spells of seasonsOf(rules.filter(isMoved))) {
    const inside = spells.filter((spell) =>
      !isBeyond(spell[otherEnd]) || (end === "opens" && wraps(spell))
    );
    // With no spell left, the day is in another year, and the season crosses New Year.
    const kept = inside.length ? inside : spells;
    const last = endOf(kept, end);
    for (const spell of spells) {
      const isCut = inside.includes(spell) && !wraps(spell) && isBeyond(spell[end]);
      const changed = spell[end] === last || isCut ? { ...spell, [end]: day } : spell;
      moved.set(spell, kept.includes(spell) ? [changed] : []);
    }
  }
  return rules.flatMap((rule) => moved.get(rule) ?? [rule]);
}
