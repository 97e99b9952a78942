// The verdict on a version. It starts no analysis: it uses those that are stored, and names the rest as unchecked.
import { type Verdict, verdictOn } from "../../model/checks/verdict.ts";
import { DAY_MS } from "../../model/day.ts";
import { foundValue } from "../../model/lookup.ts";
import { hasFirstTimePublisher } from "../../model/package/publishers.ts";
import type { Context } from "../context.ts";
import { storedBundle } from "./bundle.ts";
import { storedCapabilities, storedPackaging } from "./checks.ts";
import type { Overview } from "./overview.ts";
import { loadReleases, type PackageVersion } from "./record.ts";
import { installSizeOf } from "./sizes.ts";
import { storedTree } from "./tree.ts";

// A stolen account's release does not last this long. An older one is a change of maintainer.
const NEW_PUBLISHER_DAYS = 30;

async function isFromNewPublisher(ctx: Context, { record, manifest }: PackageVersion): Promise<boolean> {
  const { publisher, trustedPublisher, published } = manifest;
  if (
    !publisher ||
    trustedPublisher ||
    !published ||
    ctx.now() - Date.parse(published) > NEW_PUBLISHER_DAYS * DAY_MS
  )
    return false;
  return hasFirstTimePublisher(manifest, foundValue(await loadReleases(ctx, record)) ?? []) === true;
}

export async function loadVerdict(ctx: Context, overview: Overview): Promise<Verdict> {
  const { record, manifest, facts } = overview;
  const [capabilities, packaging, bundle, treeLookup, firstTimePublisher] = await Promise.all([
    storedCapabilities(ctx, overview),
    storedPackaging(ctx, overview),
    storedBundle(ctx, overview),
    storedTree(ctx, overview),
    isFromNewPublisher(ctx, overview),
  ]);
  const tree = foundValue(treeLookup);
  return verdictOn({
    manifest,
    lastRelease: record.latest.published,
    advisories: foundValue(facts.advisories),
    dependencyAdvisories: tree && {
      advisories: tree.advisories
        .filter(({ name, version }) => name !== record.name || version !== manifest.version)
        .map(({ advisory }) => advisory),
      // An old tree says nothing of the advisories filed since.
      complete:
        tree.unaudited + tree.unresolved === 0 &&
        treeLookup?.status === "found" &&
        ctx.now() - treeLookup.fetchedAt < DAY_MS,
    },
    archived: foundValue(facts.repository)?.archived ?? false,
    lookalikeOf: null,
    firstTimePublisher,
    hasReplacement: facts.replacement !== null,
    capabilities: foundValue(capabilities),
    packaging: foundValue(packaging),
    bundle: foundValue(bundle),
    install: tree && installSizeOf(tree),
    cooldownDays: ctx.settings.cooldownDays,
    now: ctx.now(),
  });
}
