// What the registry says of each package in a project. It fills in as answers come, so a report can be made at any time.
import pMap from "p-map";
import { type Lookup, mapLookup, type NotFound, PENDING } from "../../model/lookup.ts";
import type { PackageName } from "../../model/package/names.ts";
import { isPlaceholder } from "../../model/package/package.ts";
import { pickRelease } from "../../model/package/versions.ts";
import { type Gap, isFromRegistry, type Project, type RegistryPackage } from "../../model/project/project.ts";
import { fingerprintOf, type Need, needsOf, type ReleaseIndex } from "../../model/project/release-index.ts";
import { type Context, withMemoizedLoads } from "../context.ts";
import { loadPick } from "../package/pick.ts";
import type { PackageVersion } from "../package/record.ts";
import { loadReleaseIndex } from "../package/release-index.ts";
import { type Namesakes, namesakesIn } from "./foreign.ts";

const AT_ONCE = 16;

export interface Facts {
  version: string;
  deprecated: string | null;
  installScript: boolean;
  /** npm holds the name, and the package is empty. */
  placeholder: boolean;
  fingerprint: string | null;
  needs: Need[];
  /** Only the full packument has these. */
  full: PackageVersion | null;
}

export interface Progress {
  done: number;
  total: number;
}

function fromManifest(full: PackageVersion): Facts {
  const { version, deprecated, description, installScripts, integrity, dependencies, optionalPeers } =
    full.manifest;
  const peers = dependencies.peer.filter(([name]) => !optionalPeers.includes(name));
  const needs = Object.entries({
    peer: peers,
    prod: dependencies.prod,
    optional: dependencies.optional,
  }).flatMap(([kind, pairs]) => pairs.map((pair) => [...pair, kind] as Need));
  return {
    version,
    deprecated,
    installScript: installScripts.length > 0,
    placeholder: isPlaceholder(version, description),
    fingerprint: fingerprintOf(integrity),
    needs: [...new Map(needs.map((need) => [need[0], need])).values()],
    full,
  };
}

function fromIndex(name: string, wanted: string, lookup: Lookup<ReleaseIndex>): Lookup<Facts> {
  if (lookup.status === "missing") return { status: "missing", cause: "The registry has no such package." };
  if (lookup.status !== "found") return lookup;
  const release = pickRelease(lookup.value.releases, lookup.value.tags, wanted, process.versions.node);
  if (!release)
    return { status: "missing", cause: `${name} has no version, tag or range that matches ${wanted}.` };
  return mapLookup(lookup, (index) => ({
    ...release,
    placeholder: isPlaceholder(release.version, null),
    needs: needsOf(index, release),
    full: null,
  }));
}

export class Inspection {
  /** A copy, which gains what a fresh install adds to the lock file. */
  readonly project: Project;
  readonly namesakes: Namesakes;
  readonly progress: Progress = { done: 0, total: 0 };
  /** For direct dependencies that came to no package, by `package@range`. */
  readonly unresolved = new Map<string, NotFound>();
  private readonly facts = new Map<string, Lookup<Facts>>();
  private readonly ctx: Context;
  private readonly onProgress: ((progress: Progress) => void) | undefined;

  constructor(ctx: Context, project: Project, onProgress?: (progress: Progress) => void) {
    this.ctx = withMemoizedLoads(ctx);
    this.onProgress = onProgress;
    this.namesakes = namesakesIn(ctx, project);
    this.project = {
      ...project,
      dependencies: project.dependencies.map((each) => ({ ...each })),
      packages: [...project.packages],
      gaps: [...project.gaps],
    };
  }

  factsOf(id: string): Lookup<Facts> {
    return this.facts.get(id) ?? PENDING;
  }

  setFacts(id: string, facts: Lookup<Facts>): void {
    this.facts.set(id, facts);
  }

  addGap(gap: Gap): void {
    this.project.gaps.push(gap);
  }

  /** The packages whose names may be sent to their registry. */
  judgeable(): RegistryPackage[] {
    return this.project.packages
      .filter(isFromRegistry)
      .filter(({ name, hosts }) => !this.namesakes.refusal(name, hosts));
  }

  /** Runs `work` on each item, a few at a time, and counts it as progress. */
  async each<T, R>(items: readonly T[], work: (item: T) => Promise<R>): Promise<R[]> {
    this.progress.total += items.length;
    const counted = async (item: T): Promise<R> => {
      const result = await work(item);
      this.progress.done++;
      this.onProgress?.(this.progress);
      return result;
    };
    return pMap(items, counted, { concurrency: AT_ONCE });
  }

  /** From the full packument, which a direct dependency and a licence need. */
  async pickInFull(name: PackageName, wanted: string): Promise<Lookup<Facts>> {
    return mapLookup(await loadPick(this.ctx, { name, wanted }), fromManifest);
  }

  /** From the abbreviated packument, which is not held afterwards: thousands would fill the memory. */
  async pick(name: PackageName, wanted: string, versions: readonly string[] = []): Promise<Lookup<Facts>> {
    return fromIndex(
      name,
      wanted,
      await loadReleaseIndex({ ...this.ctx, loaded: undefined }, name, versions),
    );
  }

  /** Asks about every package that has no answer yet, direct ones first. */
  async inspect(needsFull: (each: RegistryPackage) => boolean): Promise<void> {
    const due = this.judgeable().filter((each) => {
      const known = this.facts.get(each.id);
      return !known || (known.status === "found" && !known.value.full && needsFull(each));
    });
    await this.each([...due.filter(needsFull), ...due.filter((each) => !needsFull(each))], async (each) => {
      const { id, name, version } = each;
      this.setFacts(
        id,
        await (needsFull(each) ? this.pickInFull(name, version) : this.pick(name, version, [version])),
      );
    });
  }
}
