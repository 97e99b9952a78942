// Version 1 of the Standard Schema interface, through which form and server libraries take any validator.
import { requireSchema } from "./arguments.ts";
import type { Infer } from "./infer.ts";
import type { Plan, Schema } from "./plan.ts";
import { readInput } from "./read-input.ts";
import { type Issue, type Run, runPlan, runSchema } from "./run-rules.ts";

export interface StandardProps<Output> {
  readonly version: 1;
  readonly vendor: "sound";
  readonly validate: (input: unknown) => { value: Output; issues?: undefined } | { issues: Issue[] };
  /** For type inference; it does not exist at run time. */
  readonly types?: { input: unknown; output: Output };
}

export interface StandardSchema<Output> {
  readonly "~standard": StandardProps<Output>;
}

function standardProps<Output>(check: (input: unknown, run: Run) => unknown): StandardProps<Output> {
  return {
    version: 1,
    vendor: "sound",
    validate(input) {
      const run: Run = { path: [], issues: [] };
      const value = check(input, run) as Output;
      return run.issues.length > 0 ? { issues: run.issues } : { value };
    },
  };
}

export function standardField<Output>(plan: Plan): StandardProps<Output> {
  return standardProps((input, run) => runPlan(plan, input, run));
}

/** A whole schema as a Standard Schema. It takes the same inputs as `validate`. */
export function standard<Fields extends Schema>(schema: Fields): StandardSchema<Infer<Fields>> {
  requireSchema(schema, "standard");
  return { "~standard": standardProps((input, run) => runSchema(schema, readInput(input, schema), run)) };
}
