// What every lock file reader gives, and the collector that makes each name and version appear once.
import valid from "semver/functions/valid.js";
import { InputError } from "../../../model/input-error.ts";
import { isPackageName } from "../../../model/package/names.ts";
import { type GraphPackage, type Manager, PROJECT_LIMITS } from "../../../model/project/project.ts";
import { formatCount } from "../../../model/text/format.ts";
import { isObject } from "../../text/json.ts";
import type { ProjectMember } from "../manifest.ts";

/** Stands for a package's id where a dependency is one of the project's own workspaces. */
export const WORKSPACE = "workspace:";

export interface Lock {
  manager: Manager;
  name: string | null;
  graph: LockGraph;
  /** The manifests as the lock file records them, or as far as they can be inferred from it. The root is first. */
  members: ProjectMember[];
  /** What to tell the reader when `members` are used for want of the real ones, if they lack something. */
  caveat: string | null;
  /** The object that holds its copy of `catalog` and `catalogs`. */
  catalogs?: unknown;
  /** The id of what is locked for one entry of a member's manifest. */
  find(folder: string, name: string, spec: string): string | undefined;
}

export interface LockReader {
  recognises(text: string): boolean;
  read(text: string): Lock;
}

export const INFERRED_NOTE =
  "This lock file does not say which dependencies are direct, so those that no other package needs are shown as direct.";

const EXTERNAL =
  /^(?:(?:git(?:\+\w+)?|github|gitlab|bitbucket|gist|ssh|https?|file|link|portal|workspace|[a-z]):|git@|[.~]*[/\\]|\.+$|[^:]+(?:\/|\.t(?:ar\.)?gz$|\.tar$))/i;

/** Whether a spec that no registry serves is a git address, a URL or a path, rather than something not understood. */
export const isExternal = (spec: string): boolean => EXTERNAL.test(spec);

/** An address may hold a token, and reports are posted in public. */
export const withoutCredentials = (spec: string): string =>
  spec
    .replace(/(https?:\/\/)[^/@]*@/, "$1")
    .replace(/([?&][\w-]{0,40}(?:token|key|signature|sig|secret|password|auth)=)[^&#]+/gi, "$1…");

export interface Entry {
  name: string;
  version: string | null;
  /** Where it comes from, if not from a registry. */
  origin?: string | null;
  /** The address of its tarball, or of its registry. */
  url?: string | null;
  integrity?: string | null;
  license?: string | null;
  patched?: boolean;
}

function toPackage({ name, version: written, origin, url, ...rest }: Entry): GraphPackage {
  const version = valid(written, true) && (valid(written) ? (written as string).replace(/^v/, "") : written);
  if (!origin && version && isPackageName(name)) {
    const { integrity = null, license = null, patched = false } = rest;
    const host = /^https?:\/\/(?:[^/@]*@)?([^/]+)/.exec(url ?? "")?.[1]?.toLowerCase();
    const facts = { hosts: host ? [host] : [], integrity, license, patched };
    return { source: "registry", id: `${name}@${version}`, name, version, ...facts, needs: [] };
  }
  const from = withoutCredentials(origin || written || "no version");
  const source = origin && isExternal(origin) ? "external" : "unknown";
  const pin = /[#/]([\da-f]{40})$/.exec(url ?? "")?.[1] ?? rest.integrity;
  return { source, id: `${name}@${from}`, name, version, origin: from, ...(pin && { pin }), needs: [] };
}

export class LockGraph {
  readonly packages = new Map<string, GraphPackage>();
  /** Dependencies that an entry requires and no entry provides: a lock file that was cut short or merged badly. */
  readonly dangling = new Map<string, string>();
  private readonly edges = new Set<string>();
  private visited = 0;

  /** Returns the package's id. Copies, peer variants and patched variants share one. */
  add(entry: Entry): string {
    const added = toPackage(entry);
    const known = this.packages.get(added.id);
    if (!known) this.packages.set(added.id, added);
    else if (known.source === "registry" && added.source === "registry") {
      known.hosts = [...new Set([...known.hosts, ...added.hosts])].slice(0, 10);
      known.patched ||= added.patched;
      known.integrity ??= added.integrity;
      known.license ??= added.license;
    }
    if (this.packages.size <= PROJECT_LIMITS.packages) return added.id;
    throw new InputError(
      `The lock file holds more than ${formatCount(PROJECT_LIMITS.packages)} packages. Check one workspace at a time.`,
    );
  }

  /** Counts work that a small file can multiply, through aliases or deep nesting. */
  spend(steps: number): void {
    this.visited += steps;
    if (this.visited <= PROJECT_LIMITS.edges) return;
    throw new InputError(
      `The lock file holds more than ${formatCount(PROJECT_LIMITS.edges)} links between packages. Check one workspace at a time.`,
    );
  }

  /** Links `from` to each dependency of one section. `find` may give several ids when the lock file leaves it open. */
  link(
    from: string,
    section: unknown,
    find: (name: string, spec: string) => string | readonly string[] | undefined,
    { required = false, hasRanges = true }: { required?: boolean; hasRanges?: boolean },
  ): void {
    const parent = this.packages.get(from);
    if (!parent || !isObject(section)) return;
    for (const [name, value] of Object.entries(section)) {
      const spec = typeof value === "string" ? value : "";
      const ids = [find(name, spec) ?? []].flat();
      this.spend(1 + ids.length);
      if (ids.length === 0 && required && parent.source === "registry") this.dangling.set(name, from);
      for (const id of ids) {
        const key = `${from} ${name} ${id}`;
        if (id === WORKSPACE || this.edges.has(key)) continue;
        this.edges.add(key);
        parent.needs.push({ name, range: hasRanges ? withoutCredentials(spec) : null, id });
      }
    }
  }
}
