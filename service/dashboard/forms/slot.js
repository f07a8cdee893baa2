// A slot is one place in a request, with its part of the JSON Schema. Controls read and write slots.
// A request holds only what was set, so the service remains the one source of defaults.

export class Slot {
  /** `given()` is the value that was set, if any, and `set(value)` changes it. */
  constructor({ schema, definitions, path = "", given, set, fallback = schema.default }) {
    Object.assign(this, { schema, definitions, path, given, set, fallback });
    const forms = formsOf(schema, definitions);
    this.forms = forms.filter((form) => form.type !== "null");
    this.nullable = this.forms.length < forms.length;
  }

  /** The slot of a whole request. */
  static root(schema, request, onChange = () => {}) {
    const set = (value) => onChange(request = value);
    return new Slot({ schema, definitions: schema.$defs, given: () => request, set });
  }

  get value() {
    const given = this.given();
    return given === undefined ? this.fallback : given;
  }

  get properties() {
    return this.forms[0].properties;
  }

  /** The same place, taken to have one of the forms that its union allows. */
  as(form) {
    return new Slot({ ...this, schema: form });
  }

  field(name) {
    return new Slot({
      schema: this.properties[name],
      definitions: this.definitions,
      path: this.path ? `${this.path}.${name}` : name,
      given: () => this.given()?.[name],
      set: (value) => this.update({ [name]: value }),
      fallback: this.fallback?.[name],
    });
  }

  item(index) {
    return new Slot({
      schema: this.forms[0].items,
      definitions: this.definitions,
      path: `${this.path}[${index}]`,
      given: () => this.value[index],
      set: (value) => this.set(this.value.with(index, value)),
    });
  }

  /** Sets some fields of an object. Its own default is kept where it differs from its fields'. */
  update(fields) {
    const differs = ([name, value]) =>
      JSON.stringify(value) !== JSON.stringify(this.properties[name]?.default);
    const kept = this.given() ??
      Object.fromEntries(Object.entries(this.fallback ?? {}).filter(differs));
    this.set({ ...kept, ...fields });
  }
}

/** Each form that a schema allows, with references followed. */
export function formsOf(schema, definitions) {
  if (schema.$ref) return formsOf(definitions[schema.$ref.split("/").pop()], definitions);
  if (schema.discriminator) {
    const { propertyName, mapping } = schema.discriminator;
    return Object.entries(mapping).map(([tag, $ref]) => {
      const [form] = formsOf({ $ref }, definitions);
      return { ...form, properties: { ...form.properties, [propertyName]: { const: tag } } };
    });
  }
  const members = schema.anyOf ?? schema.oneOf;
  return members ? members.flatMap((member) => formsOf(member, definitions)) : [schema];
}
