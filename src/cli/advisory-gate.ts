// `--fail-on`: passes only when every dependency has a current answer, and none of them is bad enough.

import { causeOf, foundValue, type Lookup, type NotFound } from "../model/lookup.ts";
import { type Advisory, type Severity, severityRank } from "../model/package/advisory.ts";
import type { PackageName } from "../model/package/names.ts";
import { type DependencyCheck, pinsOf } from "../model/project/dependency-check.ts";
import { plural } from "../model/text/format.ts";
import { listInWords } from "../model/text/text.ts";
import { type Context, isPrivate } from "../services/context.ts";
import { loadAdvisories } from "../services/package/advisories.ts";
import { Failure } from "./program/exit.ts";

export interface Audit {
  name: PackageName;
  isPrivate: boolean;
  lookup: Lookup<Advisory[]>;
}

const NO_VERSION: NotFound = { status: "missing", cause: "The registry gave no version to check." };

/** A project's report holds stored advisories whatever their age. These say which are current. */
export async function auditsOf(
  ctx: Context,
  used: readonly Pick<DependencyCheck, "package" | "version">[],
): Promise<Audit[]> {
  const fromRegistry = used.flatMap(({ package: name, version }) => (name ? [{ name, version }] : []));
  const advisoriesOf = await loadAdvisories(ctx, pinsOf(used));
  return fromRegistry.map(({ name, version }) => ({
    name,
    isPrivate: isPrivate(ctx, name),
    lookup: version ? advisoriesOf({ name, version }) : NO_VERSION,
  }));
}

function uncheckedFailure(unchecked: readonly Audit[]): Failure {
  const names = listInWords([...new Set(unchecked.map(({ name }) => name))]);
  const causes = unchecked.map(({ lookup }) =>
    lookup.status === "found" ? "The stored ones could not be refreshed." : causeOf(lookup),
  );
  const advice = unchecked.some((audit) => audit.isPrivate)
    ? ["To pass over those, add --skip-private."]
    : [];
  return new Failure(
    [`Advisories could not be checked for ${names}.`, ...new Set(causes), ...advice].join("\n"),
  );
}

export function enforce(audits: readonly Audit[], least: Severity, skipPrivate: boolean): void {
  const { length: found } = audits
    .flatMap(({ lookup }) => foundValue(lookup) ?? [])
    .filter(({ severity }) => severityRank(severity) >= severityRank(least));
  if (found > 0)
    throw new Failure(`Found ${plural(found, "advisory", "advisories")} of severity ${least} or above.`);
  const unchecked = audits
    .filter(({ lookup }) => lookup.status !== "found" || lookup.stale)
    .filter((audit) => !(audit.isPrivate && skipPrivate));
  if (unchecked.length > 0) throw uncheckedFailure(unchecked);
}
