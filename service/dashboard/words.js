// Numbers and dates as people write them.

export const MM_PER_INCH = 25.4;
const WIDEST_RING_MM = 76.2;
export const MONTHS = Array.from(
  { length: 12 },
  (_, month) => new Date(2001, month).toLocaleString("en-US", { month: "long" }),
);

/** Without the dust that arithmetic leaves: 10, not 9.999999999999998. */
export function rounded(number, decimals = 8) {
  return Number(number.toFixed(decimals));
}

/** In full, with commas from 10,000 on, so that a year has none. */
export function written(number) {
  const isLarge = Math.abs(number) >= 10_000;
  return isLarge ? number.toLocaleString("en-US", { maximumFractionDigits: 8 }) : String(number);
}

/** In eighths, as regulations have them, if it is within a tenth of a millimetre of one. */
export function inches(mm) {
  const eighths = Math.round(8 * mm / MM_PER_INCH) / 8;
  return Math.abs(eighths * MM_PER_INCH - mm) > 0.1 ? rounded(mm / MM_PER_INCH, 2) : eighths;
}

export function percent(share) {
  return `${rounded(share * 100)}%`;
}

/** As the answer and the advisory give it. */
export function size(mm) {
  const whole = inches(mm);
  const eighths = ["", "⅛", "¼", "⅜", "½", "⅝", "¾", "⅞"][whole % 1 * 8];
  const isEighth = eighths !== undefined && Math.abs(whole * MM_PER_INCH - mm) <= 0.1;
  const sixteenths = Math.round(16 * mm / MM_PER_INCH); // as cull rings are given
  const isSixteenth = mm < WIDEST_RING_MM && Math.abs(sixteenths * MM_PER_INCH / 16 - mm) <= 0.1;
  const other = isSixteenth
    ? `${sixteenths >> 4 || ""} ${sixteenths % 16}/16`.trim()
    : whole.toFixed(2);
  const said = isEighth ? `${Math.floor(whole) || ""}${eighths}` || "0" : other;
  return `${said} inches (${rounded(mm, 1)} mm)`;
}

/** A value that was found or tried for a `field`, in the unit in which that field is typed. */
export function settingInWords(field, value) {
  if (/multiplier$|rate$|exploitation$/.test(field)) return percent(rounded(value, 3));
  if (field.endsWith("_mm")) return size(value);
  if (/_(from|to)$/.test(field)) { // a day of the year, counted from 1
    return dayOfYear(new Date(Date.UTC(2025, 0, Math.round(value))).toISOString().slice(5, 10));
  }
  const unit = field.match(/days|lb|million|bushel/)?.[0].replace("bushel", "bushels");
  return [written(rounded(value, unit === "lb" ? 0 : 1)), unit].join(" ").trim();
}

export function count(number, noun) {
  return `${number.toLocaleString("en-US")} ${noun}${number === 1 ? "" : "s"}`;
}

export function capitalised(text) {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** "04-01" is "1 April". */
export function dayOfYear(day) {
  const [month, date] = day.split("-").map(Number);
  return `${date} ${MONTHS[month - 1]}`;
}

/** Counted from 0, in a leap year. Anything but a day such as "04-01" gives NaN. */
export function dayNumber(day) {
  if (!/^\d\d-\d\d$/.test(day)) return NaN;
  return (Date.parse(`2024-${day}`) - Date.parse("2024-01-01")) / 86_400_000;
}

export function moment(time) {
  return new Date(time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
}

/** `name`, or else "`name` (2)" and so on, whichever is first not among `taken`. */
export function distinct(name, taken) {
  let [found, number] = [name, 1];
  while (taken.includes(found)) found = `${name} (${++number})`;
  return found;
}
