// Walks a request beside its schema.

import { hasForm } from "./fields.js";
import { isSet } from "./slot.js";

/** The slot of each single value within `slot`, or of each part that `isWhole` keeps together. */
export function leaves(slot, isWhole = () => false) {
  const { value } = slot;
  if (!isSet(value) || typeof value !== "object") return [slot];
  const fits = (form) =>
    Array.isArray(value)
      ? form.items
      : form.properties && (slot.forms.length === 1 || hasForm(value, form));
  const form = slot.forms.find(fits);
  if (!form) return [slot];
  const part = slot.as(form);
  if (isWhole(part)) return [part];
  const names = form.properties &&
    Object.keys(form.additionalProperties ? { ...form.properties, ...value } : form.properties);
  return (names?.map((name) => part.field(name)) ?? part.items).flatMap((each) =>
    leaves(each, isWhole)
  );
}
