// Tells the two kinds of model apart.
import { readDump } from "./dump.ts";
import { expectRecord, isRecord, refuseValue } from "./expect.ts";
import type { Model } from "./model.ts";
import type { ModelOptions } from "./options.ts";
import { readSaved } from "./saved.ts";

/** `indexedNames` are the names of the feature index, by rising id. */
export function loadModel(parsed: unknown, options: ModelOptions, indexedNames?: string[]): Model {
  expectRecord(options, "the options");
  if (Array.isArray(parsed)) return readDump(parsed, options, indexedNames);
  if (isRecord(parsed) && "learner" in parsed) return readSaved(parsed.learner, options);
  refuseValue("the top level", 'a list of trees (dump_model) or have a "learner" (save_model)', parsed);
}
