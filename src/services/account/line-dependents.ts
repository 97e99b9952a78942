// Which of the dependents that this site knows hold their users to an older line.
import { caretLineOf } from "../../model/attention/lines.ts";
import { foundValue } from "../../model/lookup.ts";
import type { PackageName } from "../../model/package/names.ts";
import { pickRelease } from "../../model/package/versions.ts";
import { type Context, isPrivate } from "../context.ts";
import { dependenciesOf } from "../package/dependencies.ts";
import { loadReleases, storedPackage } from "../package/record.ts";
import { writeStored } from "../resources/stored.ts";
import { LINE_DEPENDENTS, REGISTRY_EVIDENCE, storedValues } from "./evidence.ts";

const MOST_DEPENDENTS = 200;

async function dependentsByLine(ctx: Context, name: PackageName): Promise<Record<string, PackageName[]>> {
  const record = await storedPackage(ctx, name);
  const releases = record && foundValue(await loadReleases(ctx, record));
  if (!record || !releases) return {};
  const entries = await ctx.store.packages.relatedTo("dependency", name, {
    offset: 0,
    limit: MOST_DEPENDENTS,
  });
  // A public package's reasons go into feeds and posts.
  const named = entries.filter((entry) => !isPrivate(ctx, entry.name) || isPrivate(ctx, name));
  const byLine: Record<string, PackageName[]> = {};
  for (const dependent of await Promise.all(named.map((entry) => storedPackage(ctx, entry.name)))) {
    const range =
      dependent &&
      dependenciesOf(dependent.latest, ["prod", "optional", "peer"]).find((each) => each.package === name)
        ?.range;
    const picked = typeof range === "string" && pickRelease(releases, record.tags, range);
    if (!dependent || !picked) continue;
    const line = caretLineOf(picked.version);
    byLine[line] = [...(byLine[line] ?? []), dependent.name];
  }
  return byLine;
}

/** From the store alone, for those of `names` that have an unfixed line. */
export async function gatherLineDependents(ctx: Context, names: readonly PackageName[]): Promise<void> {
  for (const [name, { unfixedLines }] of await storedValues(ctx, REGISTRY_EVIDENCE, names)) {
    if (unfixedLines?.value.length)
      await writeStored(ctx, LINE_DEPENDENTS, [[name, await dependentsByLine(ctx, name)]]);
  }
}
