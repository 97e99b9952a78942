import { Constraint } from "./constraint.ts";
import { standard } from "./standard.ts";
import { validate } from "./validate.ts";

export type { Infer } from "./infer.ts";
export type { Field, Schema } from "./plan.ts";
export type { Issue } from "./run-rules.ts";
export type { StandardSchema } from "./standard.ts";
export type { Result } from "./validate.ts";
export type { Constraint };

/** Starts a constraint. Messages call the field `name`, or else by its key. */
function sound(name?: string): Constraint {
  return new Constraint(name);
}

sound.validate = validate;
sound.standard = standard;

export default sound;
