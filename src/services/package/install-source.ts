// Answers an install's questions from the registry, and remembers what it has learnt of each package.
import { setImmediate } from "node:timers/promises";
import { Semaphore } from "async-mutex";
import pMap from "p-map";
import { PAST_LIMIT } from "../../model/install/build-tree.ts";
import {
  type Failure,
  type Installable,
  isFailure,
  needsOf,
  type PackageSource,
  type Packed,
} from "../../model/install/installable.ts";
import { causeOf, type NotFound } from "../../model/lookup.ts";
import { parseDependency } from "../../model/package/dependency.ts";
import type { BundledPackage, ShrinkwrappedPackage } from "../../model/package/file-facts.ts";
import { runsOn } from "../../model/package/versions.ts";
import type { Context } from "../context.ts";
import { loadFileFacts } from "./file-facts.ts";
import { loadPick } from "./pick.ts";
import type { PackageVersion } from "./record.ts";

const AT_ONCE = 12;
const PICKS_A_TURN = 50;
const MAX_PICKS = 10_000;

const EXTERNAL: Failure = { reason: "external", cause: "It does not come from a registry." };

const failureOf = (lookup: NotFound): Failure => ({
  reason: lookup.status === "missing" ? "missing" : lookup.status === "off" ? "limit" : "unavailable",
  cause: causeOf(lookup),
});

export interface Details {
  /** `null` when the registry does not say. */
  bytes: number | null;
  /** `null` when the registry does not say. */
  licenses: string[] | null;
  deprecated: boolean;
}

export class RegistrySource implements PackageSource {
  /** By `origin name@version`. */
  readonly details = new Map<string, Details>();
  #ctx: Context;
  #picks = new Map<string, Promise<Installable | Failure>>();
  #versions = new Map<Installable, PackageVersion>();
  #asked = 0;
  #turns = new Semaphore(AT_ONCE);

  constructor(ctx: Context) {
    this.#ctx = ctx;
  }

  async pick(name: string, spec: string): Promise<Installable | Failure> {
    // With every answer in memory, nothing else would let the server's other work run.
    if (++this.#asked % PICKS_A_TURN === 0) await setImmediate();
    const key = `${name} ${spec}`;
    if (!this.#picks.has(key) && this.#picks.size >= MAX_PICKS) return PAST_LIMIT;
    const picking = this.#picks.get(key) ?? this.#load(name, spec);
    this.#picks.set(key, picking);
    return picking;
  }

  async unpack(parent: Installable): Promise<Packed[] | Failure> {
    const version = this.#versions.get(parent);
    if (!version) return [];
    const facts = await loadFileFacts(this.#ctx, version);
    if (facts.status !== "found") return failureOf(facts);
    const { bundled, shrinkwrapped } = facts.value;
    const pinned = await pMap(parent.hasShrinkwrap ? shrinkwrapped : [], (pin) => this.#pinned(pin), {
      concurrency: AT_ONCE,
    });
    const outage = pinned.find((each): each is Failure => isFailure(each) && each.reason === "unavailable");
    if (outage) return outage;
    const inside = parent.bundles.length > 0 ? bundled.map((each) => this.#bundled(each)) : [];
    return [...inside, ...pinned.filter((each): each is Packed => !isFailure(each))];
  }

  async #pinned({ location, spec }: ShrinkwrappedPackage): Promise<Packed | Failure> {
    const picked = await this.pick(location.at(-1) ?? "", spec);
    return isFailure(picked) ? picked : { location, package: picked };
  }

  #bundled({ location, name, manifest, bytes }: BundledPackage): Packed {
    const { version, licenses } = manifest;
    this.details.set(`bundled ${name}@${version}`, { bytes, licenses, deprecated: false });
    const needs = needsOf(manifest);
    return {
      location,
      package: { name, version, origin: "bundled", needs, bundles: [], hasShrinkwrap: false, fits: true },
    };
  }

  async #load(alias: string, spec: string): Promise<Installable | Failure> {
    const { package: name, range: wanted } = parseDependency(alias, spec);
    if (!name) return EXTERNAL;
    const lookup = await this.#turns.runExclusive(() => loadPick(this.#ctx, { name, wanted }));
    if (lookup.status !== "found") return failureOf(lookup);
    const { manifest } = lookup.value;
    const installable: Installable = {
      name,
      version: manifest.version,
      origin: "registry",
      needs: needsOf(manifest),
      bundles: manifest.bundled,
      hasShrinkwrap: manifest.hasShrinkwrap ?? false,
      fits: manifest.fitsLinux && runsOn(manifest, process.versions.node),
    };
    this.#versions.set(installable, lookup.value);
    this.details.set(`registry ${name}@${manifest.version}`, {
      bytes: manifest.unpackedSize,
      licenses: manifest.licenses.length > 0 ? manifest.licenses : null,
      deprecated: manifest.deprecated !== null,
    });
    return installable;
  }
}
