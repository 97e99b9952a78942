// The package that a command is given, as `name`, `name@wanted` or `pkg:name`.
import { type PackageSpec, parseSpec } from "../../model/package/names.ts";
import type { Call } from "./call.ts";
import { checked } from "./usage.ts";

export const specOf = ({ args }: Call): PackageSpec =>
  checked(() => parseSpec(args.join("").replace(/^pkg:/i, "")));

/** What to say when there is no such package. */
export const searchAdvice = ({ name, wanted }: PackageSpec): string | undefined =>
  wanted ? undefined : `To look for it: pkgstats search ${name}`;
