// What the forms need to know of the record that a fit carries.

import { MONTHS } from "../words.js";

const ADULT_MM = 60;
const COLUMNS = [
  ...["source", "measure", "sex", "mature", "place", "least", "most"],
  ...["year", "month", "months", "value"],
];

const isSurvey = ({ measure }) => ["index", "weight_index", "count_millions"].includes(measure);
const isOfWinter = (row) => row.month + row.months <= 4 && !/catch|effort/.test(row.measure);
const isWinterCount = (row) =>
  row.measure === "count_millions" && isOfWinter(row) && row.mature === null && !row.place;
const isOfFemales = ({ sex, least, most }) => sex === "female" && least === ADULT_MM && !most;
const isOfJuveniles = ({ sex, least, most }) => !sex && !least && most === ADULT_MM;

/** A stock has `winters` only if a survey counts all its adult females by the end of March. */
export function recordOf(saved, stock) {
  const rows = saved.map((cells) =>
    Object.fromEntries(COLUMNS.map((name, at) => [name, cells[at]]))
  );
  const counts = rows.filter(isWinterCount).filter((row) => isOfFemales(row) || isOfJuveniles(row));
  const winters = counts.some(isOfFemales) ? counts.map(({ year }) => year).sort() : [];
  const isOfFleet = ({ source }) => stock.baseline.rules.some(({ fleet }) => fleet === source);
  const others = rows.filter((row) =>
    isSurvey(row) && !isOfFleet(row) && !(winters.length && isWinterCount(row))
  );
  const seen = rows.filter((row) =>
    isSurvey(row) || /^(catch_(lb|millions)|effort|size_share)$/.test(row.measure)
  );
  const season = seen.reduce((last, row) => Math.max(last, row.year + !isOfWinter(row)), 0);
  return { winters, season, surveys: surveysIn(others) };
}

/** Each series of one figure a year, by the `name` that a trigger gives it, with its `median`. */
function surveysIn(rows) {
  const crabsOf = ({ mature, sex, least, most, place }) =>
    [
      mature !== null && (mature ? "mature" : "immature"),
      sex ? `${sex}s` : "crabs",
      least && `from ${least} mm`,
      most && `under ${most} mm`,
      place && `in ${place}`,
    ].filter(Boolean).join(" ").replace(/^crabs$/, "");
  const series = [
    ...Map.groupBy(rows, (row) => [row.source, crabsOf(row), row.measure].join()).values(),
  ];
  return series.flatMap((own) => {
    const [{ source, measure }, crabs] = [own[0], crabsOf(own[0])];
    const kinds = series.filter(([row]) => row.source === source).map(([row]) => crabsOf(row));
    const isYearly = new Set(own.map(({ year }) => year)).size === own.length;
    const nameOf = ({ month }) =>
      [
        source,
        crabs && kinds.length > 1 && `: ${crabs}`,
        !isYearly && `, from ${MONTHS[month - 1]}`,
        kinds.filter((each) => each === crabs).length > 1 && ` (${measure})`,
      ].filter(Boolean).join("");
    return [...Map.groupBy(own, nameOf)].map(([name, part]) => {
      const values = part.map(({ value }) => value).sort((a, b) => a - b);
      return { name, source, median: Number(values[values.length >> 1].toPrecision(2)) };
    });
  }).sort((a, b) => a.name.localeCompare(b.name));
}
