// Evidence from a package's list of releases, which is highest first.
import { DAY_MS } from "../day.ts";
import type { Release } from "../package/package.ts";
import { hasFirstTimePublisher } from "../package/publishers.ts";
import { isLower, isPrerelease, lagBehind } from "../package/versions.ts";
import type { RecentRelease, Signal } from "./evidence.ts";

export const RECENT_DAYS = 30;
const MOST_RECENT = 200;

/**
 * The release that this one follows: the nearest lower one that was out before it. A backport is thus held against
 * its own line, and a stable release against a stable one, since a prerelease reaches few.
 */
function predecessorOf(release: Release, releases: readonly Release[]): Release | undefined {
  const stable = !isPrerelease(release.version);
  const wasOut = ({ published }: Release): boolean =>
    !published || !release.published || published <= release.published;
  const lower = releases.slice(releases.indexOf(release) + 1);
  return (
    lower.find((other) => wasOut(other) && !(stable && isPrerelease(other.version))) ??
    // A new lowest version has none below it, and is held against the lowest that was out.
    releases.findLast((other) => other.published !== release.published && wasOut(other))
  );
}

function besidePredecessor(release: Release, published: string, all: readonly Release[]): RecentRelease {
  const previous = predecessorOf(release, all);
  const [scripts, before] = [release.installScripts, previous?.installScripts];
  const added = scripts && before ? scripts.filter((script) => !before.includes(script)) : null;
  return {
    version: release.version,
    published,
    previous: previous?.version ?? null,
    publisher: release.publisher ?? null,
    firstTimePublisher: previous ? hasFirstTimePublisher(release, all) : false,
    lostProvenance: Boolean(previous?.provenance) && !release.provenance,
    newInstallScripts: previous ? added : [],
  };
}

/** Newest first. Partial where the registry gives no dates, or there are too many to look at. */
export function recentReleases(releases: readonly Release[], now: number): Signal<RecentRelease[]> {
  const since = new Date(now - RECENT_DAYS * DAY_MS).toISOString();
  const recent = releases
    .flatMap((release) =>
      release.published && release.published >= since ? [{ release, published: release.published }] : [],
    )
    .sort((a, b) => b.published.localeCompare(a.published));
  return {
    value: recent
      .slice(0, MOST_RECENT)
      .map(({ release, published }) => besidePredecessor(release, published, releases)),
    coverage: releases[0]?.published && recent.length <= MOST_RECENT ? "complete" : "partial",
  };
}

/** The stable release below `version`, unless the step between them is allowed to break. */
export function compatiblePredecessor(releases: readonly Release[], version: string): string | null {
  const previous = releases.find((each) => isLower(each.version, version) && !isPrerelease(each.version));
  return previous && !isPrerelease(version) && lagBehind(previous.version, version) !== "major"
    ? previous.version
    : null;
}

/** A prerelease of the next version takes the commits out too. A backport does not. */
export const lastPublished = (releases: readonly Release[], version: string): string | null =>
  releases
    .slice(0, releases.findIndex((each) => each.version === version) + 1)
    .flatMap(({ published }) => published ?? [])
    .sort()
    .at(-1) ?? null;
