// The package that a command is given, as `name`, `name@wanted` or `pkg:name`.
import { type PackageSpec, parseSpec } from "../../model/package/names.ts";
import type { Call } from "./call.ts";
import { checked } from "./usage.ts";

export const parseSpecArgument = (typed: string): PackageSpec =>
  checked(() => parseSpec(typed.replace(/^pkg:/i, "")));

export const specOf = ({ args }: Call): PackageSpec => parseSpecArgument(args.join(""));

/** What to say when there is no such package. */
export const searchAdvice = ({ name, wanted }: PackageSpec): string | undefined =>
  wanted ? undefined : `To look for it: pkgstats search ${name}`;
