// Works out the type of validated values from a schema.
import type { Field, Schema } from "./plan.ts";

type Flatten<Shape> = { [Key in keyof Shape]: Shape[Key] } & {};

type PresentKeys<Fields extends Schema> = {
  [Key in keyof Fields]: Fields[Key] extends Field<unknown, true> ? Key : never;
}[keyof Fields];

/** The type of `val` when a schema passes. A key is optional unless it is required or has a default. */
export type Infer<Fields extends Schema> = Flatten<
  { -readonly [Key in PresentKeys<Fields>]: Fields[Key]["~type"]["value"] } & {
    -readonly [Key in Exclude<keyof Fields, PresentKeys<Fields>>]?: Fields[Key]["~type"]["value"];
  }
>;

/** What is known of a value that has also passed a test for `Tested`. */
export type Narrow<Value, Tested> = unknown extends Value ? Tested : Value & Tested;

export type Primitive = string | number | boolean | bigint;

/** Members are compared as strings, so `"6"` passes for `6`, and `6` for `"6"`. */
export type EnumValue<Member extends Primitive> =
  Member | `${Member}` | (Member extends `${infer Parsed extends number | boolean}` ? Parsed : never);
