// Names, numbers and dates as people write them.

export const MM_PER_INCH = 25.4;
export const MONTHS = Array.from(
  { length: 12 },
  (_, month) => new Date(2001, month).toLocaleString("en-US", { month: "long" }),
);

const SUFFIXES = { "%": "percent", "°C": "c", degrees: "deg" };

/** `min_width_mm` is "Min width", if its unit is shown beside it. */
export function titleOf(name, unit) {
  const suffix = `_${SUFFIXES[unit] ?? unit?.toLowerCase().replaceAll(/\W+/g, "_")}`;
  const words = (name.endsWith(suffix) ? name.slice(0, -suffix.length) : name).replace(/_/g, " ");
  return words.charAt(0).toUpperCase() + words.slice(1);
}

/** Without the dust that arithmetic leaves: 10, not 9.999999999999998. */
export function rounded(number, decimals = 8) {
  return Number(number.toFixed(decimals));
}

export function inches(mm) {
  return rounded(mm / MM_PER_INCH, 2);
}

export function count(number, noun) {
  return `${number.toLocaleString("en-US")} ${noun}${number === 1 ? "" : "s"}`;
}

/** "04-01" is "1 April". */
export function dayOfYear(day) {
  const [month, date] = day.split("-").map(Number);
  return `${date} ${MONTHS[month - 1]}`;
}

export function moment(time) {
  return new Date(time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
}
