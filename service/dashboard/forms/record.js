// What the forms need to know of the record that a fit carries.

const ADULT_MM = 60;
const COLUMNS = [
  ...["source", "measure", "sex", "mature", "place", "least", "most"],
  ...["year", "month", "months"],
];
const SEEN = /^((weight_)?index|count_millions|catch_(lb|millions)|effort|size_share)$/;

const isOfWinter = (row) => row.month + row.months <= 4 && !/catch|effort/.test(row.measure);
const isWinterCount = (row) =>
  row.measure === "count_millions" && isOfWinter(row) && row.mature === null && !row.place;
const isOfFemales = ({ sex, least, most }) => sex === "female" && least === ADULT_MM && !most;
const isOfJuveniles = ({ sex, least, most }) => !sex && !least && most === ADULT_MM;

/** A stock has `winters` only if a survey counts all its adult females by the end of March. */
export function recordOf({ rows: saved, surveys = [] }) {
  const rows = saved.map((cells) =>
    Object.fromEntries(COLUMNS.map((name, at) => [name, cells[at]]))
  );
  const counts = rows.filter(isWinterCount).filter((row) => isOfFemales(row) || isOfJuveniles(row));
  const winters = counts.some(isOfFemales) ? counts.map(({ year }) => year).sort() : [];
  const seen = rows.filter((row) => SEEN.test(row.measure));
  const season = seen.reduce((last, row) => Math.max(last, row.year + !isOfWinter(row)), 0);
  return { winters, season, surveys };
}
