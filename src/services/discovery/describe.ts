// Gives a package that is known only by name its description, keywords, licence and dependencies.
import pMap from "p-map";
import { foundValue, type Lookup } from "../../model/lookup.ts";
import { parseDependency } from "../../model/package/dependency.ts";
import type { PackageName } from "../../model/package/names.ts";
import { blankEntry, type Described, withManifest, withRecord } from "../../model/search/index-entry.ts";
import type { IndexEntry } from "../../model/search/summary.ts";
import { jsonKind } from "../../store/documents/documents.ts";
import { type Context, slowRefreshMs } from "../context.ts";
import { loadPackage } from "../package/record.ts";
import { track, writeBestEffort } from "../resources/background.ts";
import type { Deadline } from "../resources/deadline.ts";
import { defineResource, load } from "../resources/resource.ts";

const AT_ONCE = 6;

const LATEST = defineResource<{ name: PackageName; maxAgeMs?: number }, Described>({
  kind: jsonKind("latest"),
  upstream: "registry",
  subject: ({ name }) => name,
  maxAgeMs: (ctx, _value, { maxAgeMs }) => maxAgeMs ?? slowRefreshMs(ctx),
  async fetch(ctx, { name }) {
    const manifest = await ctx.upstreams.latest(name, ctx.urgency);
    if (!manifest) return null;
    const { prod, optional, peer } = manifest.dependencies;
    const targets = [...prod, ...optional, ...peer].flatMap((pair) => parseDependency(...pair).package ?? []);
    const entry = (old: IndexEntry | null): IndexEntry =>
      withManifest(old ?? blankEntry(name), manifest, ctx.now());
    await writeBestEffort(ctx, ctx.store.packages.describe(name, entry, targets));
    const { version, description, published, deprecated, keywords, licenses, declaresTypes, unpackedSize } =
      manifest;
    return { version, description, published, deprecated, keywords, licenses, declaresTypes, unpackedSize };
  },
});

/** From the manifest of its latest version, which also goes into the index. `maxAgeMs` overrides the usual refresh time. */
export const describePackage = (
  ctx: Context,
  name: PackageName,
  maxAgeMs?: number,
): Promise<Lookup<Described>> => load(ctx, LATEST, { name, maxAgeMs });

/** Some registries serve only whole packuments. */
async function described(ctx: Context, entry: IndexEntry): Promise<IndexEntry> {
  const latest = await describePackage(ctx, entry.name);
  if (latest.status === "found") return withManifest(entry, latest.value, latest.fetchedAt);
  const record = latest.status === "missing" && foundValue(await loadPackage(ctx, entry.name));
  return record ? withRecord(entry, record, ctx.now()) : entry;
}

const lacksDescription = ({ description, verified, placeholder }: IndexEntry): boolean =>
  description === null && !verified && !placeholder;

/** For packages on screen. Those that are late stay as they are, and are `pending`. */
export async function describeEntries(
  ctx: Context,
  given: readonly IndexEntry[],
  deadline: Deadline | null,
): Promise<{ entries: IndexEntry[]; pending: boolean }> {
  const lacking = given.filter(lacksDescription);
  if (!deadline || ctx.settings.offline || lacking.length === 0)
    return { entries: [...given], pending: false };
  const arrived = new Map<PackageName, IndexEntry>();
  const describing = pMap(
    lacking,
    async (entry) => {
      if (!ctx.stopping.aborted) arrived.set(entry.name, await described(ctx, entry));
    },
    { concurrency: AT_ONCE },
  );
  const pending = (await deadline.or(track(ctx, describing), null)) === null;
  return { entries: given.map((entry) => arrived.get(entry.name) ?? entry), pending };
}
