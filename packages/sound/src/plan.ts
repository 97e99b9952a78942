// What a chain of calls records, and what validation reads. It is plain data, so that the `import` and
// `require` builds can run each other's constraints.

/** One step: convert the value, test it, then descend into it. Each part is optional. */
export interface Rule {
  convert: ((value: unknown) => unknown) | undefined;
  test: ((value: unknown) => boolean) | undefined;
  /** What follows the field's name in the default message. */
  text: string;
  /** Replaces the whole message. */
  message: string | undefined;
  fields: Schema | undefined;
  items: Plan | undefined;
}

export interface Plan {
  name: string | undefined;
  required: boolean;
  requiredMessage: string | undefined;
  /** `undefined` means that there is none. */
  defaultValue: unknown;
  rules: Rule[];
}

/** A constraint, as far as a schema is concerned. */
export interface Field<Value = unknown, Present extends boolean = boolean> {
  /** For type inference; it does not exist at run time. */
  readonly "~type": { value: Value; present: Present };
  /** @internal */
  readonly plan: Plan;
}

/** Maps keys to constraints. */
export type Schema = { readonly [key: string]: Field };

export function planOf(schema: Schema, key: string): Plan {
  const plan = schema[key]?.plan;
  if (plan === undefined) throw new TypeError(`The schema's "${key}" must be a constraint made by sound().`);
  return plan;
}
