// The chain of rules for one field.
import { planOfItems, requireArgument, requireSchema, rewinding, synchronous } from "./arguments.ts";
import * as formats from "./formats.ts";
import type { EnumValue, Infer, Narrow, Primitive } from "./infer.ts";
import type { Field, Plan, Rule, Schema } from "./plan.ts";
import { type StandardProps, standardField } from "./standard.ts";
import * as values from "./values.ts";

type Bound = number | bigint | string | Date;
type Replacer = (match: string, ...groups: string[]) => string;

const NOT_A_STRING = "should be a string";

/**
 * The rules for one field. Each method changes this constraint and returns it. A `message` replaces the
 * whole of the default one.
 */
export class Constraint<Value = unknown, Present extends boolean = false> implements Field<Value, Present> {
  declare readonly "~type": { value: Value; present: Present };
  /** @internal */
  readonly plan: Plan;

  constructor(name?: string) {
    this.plan = { name, required: false, requiredMessage: undefined, defaultValue: undefined, rules: [] };
  }

  /** Makes this constraint a Standard Schema for a single value. */
  get "~standard"(): StandardProps<Present extends true ? Value : Value | undefined> {
    return standardField(this.plan);
  }

  /** What messages call the field, in place of its key. */
  setName(name: string): this {
    this.plan.name = name;
    return this;
  }

  /** Fails on `undefined`, `null` and `""`, unless there is a default. */
  isRequired(message?: string): Constraint<Value, true> {
    this.plan.required = true;
    this.plan.requiredMessage = message;
    return this as never;
  }

  /** Stands in for `undefined`, `null` and `""`. The rules run on it. */
  hasDefault<Default>(value: Default): Constraint<Value, undefined extends Default ? Present : true> {
    this.plan.defaultValue = value;
    return this as never;
  }

  isString(message?: string): Constraint<Narrow<Value, string>, Present> {
    return this.check(values.isString, NOT_A_STRING, message);
  }

  isInteger(message?: string): Constraint<Narrow<Value, number>, Present> {
    return this.check(Number.isInteger, "should be an integer", message);
  }

  /** Any number but NaN. */
  isFloat(message?: string): Constraint<Narrow<Value, number>, Present> {
    return this.check(values.isFloat, "should be a float", message);
  }

  isBoolean(message?: string): Constraint<Narrow<Value, boolean>, Present> {
    return this.check(values.isBoolean, "should be a boolean", message);
  }

  /** A valid `Date`, or a real day as `yyyy-mm-dd`, which stays a string. */
  isDate(
    message?: string,
  ): Constraint<[Value] extends [string] ? Value : Narrow<Value, Date | string>, Present> {
    return this.check(values.isDate, "should be a date", message);
  }

  /** A plain object. */
  isObject(message?: string): Constraint<Narrow<Value, Record<string, unknown>>, Present>;
  /** A plain object whose fields pass a schema. Other keys are dropped. */
  isObject<Fields extends Schema>(fields: Fields, message?: string): Constraint<Infer<Fields>, Present>;
  isObject(first?: Schema | string, message?: string): unknown {
    const rule = { test: values.isPlainObject, text: "should be an object" };
    if (!first || typeof first === "string") return this.add({ ...rule, message: first });
    requireSchema(first, "isObject");
    return this.add({ ...rule, message, fields: first });
  }

  isArray(message?: string): Constraint<Value extends unknown[] ? Value : unknown[], Present>;
  /** An array whose items pass a constraint. Empty items are dropped, unless required or defaulted. */
  isArray<Item>(items: Field<Item>, message?: string): Constraint<Item[], Present>;
  isArray(first?: Field | string, message?: string): unknown {
    const rule = { test: Array.isArray, text: "should be an array" };
    if (!first || typeof first === "string") return this.add({ ...rule, message: first });
    return this.add({ ...rule, message, items: planOfItems(first) });
  }

  /** Compares with `===`. */
  isEqual<const Expected>(
    expected: Expected,
    message?: string,
  ): Constraint<Narrow<Value, Expected>, Present> {
    return this.check((value) => value === expected, `should be ${values.toText(expected)}`, message);
  }

  isMinVal(min: Bound, message?: string): this {
    return this.compare((value) => value >= min, `should be at least ${min}`, message);
  }

  isMaxVal(max: Bound, message?: string): this {
    return this.compare((value) => value <= max, `should be at most ${max}`, message);
  }

  isGreaterThan(bound: Bound, message?: string): this {
    return this.compare((value) => value > bound, `should be greater than ${bound}`, message);
  }

  isLessThan(bound: Bound, message?: string): this {
    return this.compare((value) => value < bound, `should be less than ${bound}`, message);
  }

  /** For a string or an array. */
  isMinLen(min: number, message?: string): this {
    return this.check(
      (value) => values.lengthOf(value) >= min,
      `should be at least ${min} characters`,
      message,
    );
  }

  /** For a string or an array. */
  isMaxLen(max: number, message?: string): this {
    return this.check(
      (value) => values.lengthOf(value) <= max,
      `should be at most ${max} characters`,
      message,
    );
  }

  /** A primitive that equals a member when both are strings. It is not converted. */
  isEnum<const Member extends Primitive>(
    members: readonly Member[] | ReadonlySet<Member>,
    message?: string,
  ): Constraint<Narrow<Value, EnumValue<Member>>, Present> {
    requireArgument(Array.isArray(members) || members instanceof Set, "isEnum", "an array of values");
    const allowed = new Set<string>();
    for (const member of members) allowed.add(String(member));
    return this.check(
      (value) => values.isPrimitive(value) && allowed.has(String(value)),
      "is not a valid value",
      message,
    );
  }

  /** A string that is not only whitespace. */
  isNotEmpty(message?: string): Constraint<Narrow<Value, string>, Present> {
    return this.checkText((text) => text.trim() !== "", "should be provided", message);
  }

  isMatch(pattern: RegExp | string, message?: string): Constraint<Narrow<Value, string>, Present> {
    const expression = typeof pattern === "string" ? new RegExp(pattern) : pattern;
    requireArgument(typeof expression?.test === "function", "isMatch", "a regular expression");
    const rewound = rewinding(expression);
    return this.checkText((text) => rewound().test(text), "is not valid", message);
  }

  /** An `http://` or `https://` address on a named host. */
  isUrl(message?: string): Constraint<Narrow<Value, string>, Present> {
    return this.checkText(formats.isUrl, "should be a URL and start with http:// or https://", message);
  }

  isDomain(message?: string): Constraint<Narrow<Value, string>, Present> {
    return this.checkText(
      formats.isDomain,
      "should be a FQDN such as example.com or my.example.org",
      message,
    );
  }

  isEmailAddress(message?: string): Constraint<Narrow<Value, string>, Present> {
    return this.checkText(formats.isEmailAddress, "should be an Email Address", message);
  }

  /** Lower-case letters, digits and inner hyphens. */
  isToken(message?: string): Constraint<Narrow<Value, string>, Present> {
    const text =
      "should start and end with letters/numbers and contain only lowercase letters, numbers and dashes";
    return this.checkText(formats.isToken, text, message);
  }

  /** Passes when a type guard of yours does, and narrows the type. */
  isCustom<Tested extends Value>(
    test: (value: Value) => value is Tested,
    message?: string,
  ): Constraint<Tested, Present>;
  /** Passes when a synchronous function of yours returns a truthy value. */
  isCustom(test: (value: Value) => unknown, message?: string): this;
  isCustom(test: (value: Value) => unknown, message?: string): unknown {
    const passes = synchronous(test, "isCustom");
    return this.check((value) => Boolean(passes(value as Value)), "is not valid", message);
  }

  /** Replaces the value with the result of a synchronous function of yours. `undefined` fails. */
  toCustom<Result>(
    convert: (value: Value) => Result,
    message?: string,
  ): Constraint<Exclude<Result, undefined>, Present> {
    const run = synchronous(convert, "toCustom") as Rule["convert"];
    return this.convert(run, (result) => result !== undefined, "could not be converted", message);
  }

  /** Truncates a number; anything else goes through `parseInt`. */
  toInteger(message?: string): Constraint<number, Present> {
    return this.convert(values.toInteger, Number.isInteger, "could not be converted to an integer", message);
  }

  toFloat(message?: string): Constraint<number, Present> {
    return this.convert(values.toFloat, values.isFloat, "could not be converted to a float", message);
  }

  /** Takes a number, or `true t yes on 1` and `false f no off 0` in any case. */
  toBoolean(message?: string): Constraint<boolean, Present> {
    this.check(
      values.isStringOrNumber,
      "value should be a string or integer when converting to boolean",
      message,
    );
    const text = "is not a recognised value when converting to boolean";
    return this.convert(values.toBoolean, values.isBoolean, text, message);
  }

  /** A rule that applies `String(value)`. It does not describe the constraint. */
  toString(): Constraint<string, Present> {
    return this.convert(values.toText, values.isString, "could not be converted to a string", undefined);
  }

  toTrim(): Constraint<string, Present> {
    return this.convertText((text) => text.trim());
  }

  toLowerCase(): Constraint<string, Present> {
    return this.convertText((text) => text.toLowerCase());
  }

  toUpperCase(): Constraint<string, Present> {
    return this.convertText((text) => text.toUpperCase());
  }

  /** As `String.prototype.replace`. */
  toReplace(pattern: RegExp | string, replacement: string | Replacer): Constraint<string, Present> {
    requireArgument(
      pattern !== undefined && pattern !== null,
      "toReplace",
      "a string or a regular expression",
    );
    const rewound = rewinding(pattern);
    return this.convertText((text) => text.replace(rewound(), replacement as string));
  }

  /** Returns `this`, typed as whatever the calling rule knows of the value from then on. */
  private add<Next>({ convert, test, text = "", message, fields, items }: Partial<Rule>): Next {
    this.plan.rules.push({ convert, test, text, message, fields, items });
    return this as never;
  }

  private check<Next>(test: Rule["test"], text: string, message: string | undefined): Next {
    return this.add({ test, text, message });
  }

  private convert<Next>(convert: Rule["convert"], test: Rule["test"], text: string, message?: string): Next {
    return this.add({ convert, test, text, message });
  }

  private compare(test: (value: Bound) => boolean, text: string, message: string | undefined): this {
    return this.check(values.coercing(test), text, message);
  }

  private checkText<Next>(test: (text: string) => boolean, text: string, message: string | undefined): Next {
    this.isString(message);
    return this.check(test as Rule["test"], text, message);
  }

  private convertText<Next>(convert: (text: string) => string): Next {
    this.isString();
    return this.add({ convert: convert as Rule["convert"] });
  }
}
