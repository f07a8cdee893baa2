// A slot is one place in a request, with its part of the JSON Schema. Controls read and write slots.
// A request holds only what was set, so the service remains the one source of defaults.

export class Slot {
  /**
   * `given()` is the value that was set, if any, and `set(value)` changes it. `shared` is the same
   * for every slot of a request: its `fields`, `definitions` and `draft`, and its `files` by path.
   */
  constructor({ schema, shared, parent, path = "", given, set, fallback = schema.default }) {
    Object.assign(this, { schema, shared, parent, path, given, set, fallback });
    const forms = formsOf(schema, shared.definitions);
    this.forms = forms.filter((form) => form.type !== "null");
    this.nullable = this.forms.length < forms.length;
  }

  /** The slot of the whole request of a `draft`. `redraw()` draws its form again. */
  static root(schema, draft, redraw) {
    const shared = {
      fields: schema.properties,
      definitions: schema.$defs,
      draft,
      redraw,
      files: new Map(),
    };
    const set = (request) => draft.edit({ request });
    return new Slot({ schema, shared, given: () => draft.work.request, set });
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

  /** Keeps a value that another choice here has replaced, so that choosing again brings it back. */
  setAside(name, value) {
    const { draft } = this.shared;
    draft.edit({ aside: { ...draft.work.aside, [`${this.path}/${name}`]: value } });
  }

  aside(name) {
    return this.shared.draft.work.aside?.[`${this.path}/${name}`];
  }

  field(name) {
    return new Slot({
      schema: this.properties[name] ?? this.forms[0].additionalProperties,
      shared: this.shared,
      parent: this,
      path: this.path ? `${this.path}.${name}` : name,
      given: () => this.given()?.[name],
      set: (value) => this.update({ [name]: value }),
      fallback: name in this.properties ? this.fallback?.[name] : null,
    });
  }

  item(index) {
    return new Slot({
      schema: this.forms[0].items,
      shared: this.shared,
      parent: this,
      path: `${this.path}[${index}]`,
      given: () => this.value?.[index],
      set: (value) => this.set(this.value.with(index, value)),
    });
  }

  /** The slot of each item of a list. */
  get items() {
    return (this.value ?? []).map((_, index) => this.item(index));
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

export const isSet = (value) => value !== null && value !== undefined;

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
