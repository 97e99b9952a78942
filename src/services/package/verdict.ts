// The verdict on a version. It starts no analysis: it uses those that are stored, and names the rest as unchecked.
import { type Verdict, verdictOn } from "../../model/checks/verdict.ts";
import { DAY_MS } from "../../model/day.ts";
import { foundValue, unlessOutdated } from "../../model/lookup.ts";
import { hasFirstTimePublisher } from "../../model/package/publishers.ts";
import type { Context } from "../context.ts";
import { deadlineIn, NO_DEADLINE } from "../resources/deadline.ts";
import { storedBundle } from "./bundle.ts";
import { storedCapabilities, storedPackaging } from "./checks.ts";
import { describeVersion, type Overview } from "./overview.ts";
import { loadReleases, type PackageVersion } from "./record.ts";
import { installSizeOf } from "./sizes.ts";
import { storedTree } from "./tree.ts";

// A stolen account's release does not last this long. An older one is a change of maintainer.
const NEW_PUBLISHER_DAYS = 30;
const TREE_WAIT_MS = 10_000;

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

export async function verdictFor(ctx: Context, overview: Overview): Promise<Verdict> {
  const { record, manifest, facts } = overview;
  const [capabilities, packaging, bundle, treeLookup, firstTimePublisher] = await Promise.all([
    storedCapabilities(ctx, overview),
    storedPackaging(ctx, overview),
    storedBundle(ctx, overview),
    storedTree(ctx, overview),
    isFromNewPublisher(ctx, overview),
  ]);
  const tree = foundValue(treeLookup);
  const advisories = foundValue(facts.advisories);
  const audit = foundValue(facts.dependencyAudit);
  return verdictOn({
    manifest,
    filesRead: facts.files.status === "found",
    lastRelease: record.latest.published,
    // What is known is still told while a source is down. That nothing is known is not.
    advisories: advisories?.length ? advisories : foundValue(unlessOutdated(facts.advisories)),
    dependencyAdvisories: audit && {
      advisories: audit.advisories.map(({ advisory }) => advisory),
      complete: audit.unchecked === 0,
    },
    archived: foundValue(facts.repository)?.archived ?? false,
    lookalikeOf: overview.lookalikeOf?.name ?? null,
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

/** Waits for the version's facts, and a while for the audit of its dependencies. */
export const loadVerdict = async (ctx: Context, version: PackageVersion): Promise<Verdict> =>
  verdictFor(ctx, await describeVersion(ctx, version, NO_DEADLINE, undefined, deadlineIn(TREE_WAIT_MS)));
