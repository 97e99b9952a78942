// The versions of its direct dependencies that a project has, and the source files that use each.
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import pMap from "p-map";
import { foundValue } from "../../model/lookup.ts";
import type { PackageName } from "../../model/package/names.ts";
import { satisfies } from "../../model/package/versions.ts";
import { byId } from "../../model/project/graph.ts";
import { isFromRegistry, type Project, type ProjectDependency } from "../../model/project/project.ts";
import { fingerprintOf } from "../../model/project/release-index.ts";
import type { Context } from "../context.ts";
import { loadVersion } from "../package/record.ts";
import { NAMESAKE, namesakesIn } from "../project/foreign.ts";

const LOOKED_UP_AT_ONCE = 16;

/** One version of one direct dependency, with each manifest entry that installs it. */
export interface Holding {
  /** The name that it is imported by. */
  name: string;
  package: PackageName;
  /** `null` when it is neither locked nor installed, and the registry did not say what its range picks. */
  version: string | null;
  /** Neither locked nor installed, so taken to be what a fresh install picks. */
  assumed: boolean;
  /** Why the registry configured here must not be asked about it, if it must not. */
  refusal: string | null;
  declarations: ProjectDependency[];
}

async function installedVersion(
  root: string,
  { name, range, workspace }: ProjectDependency,
): Promise<string | null> {
  for (const folder of new Set([workspace?.folder ?? ".", "."])) {
    const path = join(root, folder, "node_modules", name, "package.json");
    const version: unknown = await readFile(path, "utf8")
      .then((text) => JSON.parse(text).version)
      .catch(() => null);
    if (typeof version === "string" && satisfies(version, range ?? "*")) return version;
  }
  return null;
}

export async function holdingsOf(ctx: Context, root: string, project: Project): Promise<Holding[]> {
  const [namesakes, packages] = [namesakesIn(ctx, project), byId(project)];
  async function hold(entry: ProjectDependency): Promise<Holding | null> {
    // A locked project gives an id to all but its own workspaces and the peers that it does not install.
    if (!entry.package || (project.source === "lockfile" && !entry.id && entry.kind === "peer")) return null;
    const known = entry.installed ?? (await installedVersion(root, entry));
    const locked = packages.get(entry.id ?? "");
    const own = locked && isFromRegistry(locked) ? locked : null;
    const elsewhere = namesakes.refusal(entry.package, own?.hosts);
    const picked = elsewhere
      ? null
      : foundValue(await loadVersion(ctx, { name: entry.package, wanted: known ?? entry.range }));
    const isNamesake = own && picked && namesakes.differs(own, fingerprintOf(picked.manifest.integrity));
    const refusal = elsewhere ?? (isNamesake ? NAMESAKE : null);
    return {
      name: entry.name,
      package: entry.package,
      version: known ?? picked?.manifest.version ?? null,
      assumed: !known,
      refusal,
      declarations: [entry],
    };
  }
  const holdings = new Map<string, Holding>();
  for (const holding of await pMap(project.dependencies, hold, { concurrency: LOOKED_UP_AT_ONCE })) {
    if (!holding) continue;
    const key = `${holding.name} ${holding.package} ${holding.version}`;
    if (!holdings.get(key)?.declarations.push(...holding.declarations)) holdings.set(key, holding);
  }
  return [...holdings.values()];
}

/** The types of `x` are used by importing `x`. */
export const importNameOf = ({ name }: Pick<Holding, "name">): string =>
  name.startsWith("@types/") ? name.slice("@types/".length).replace(/^(.+)__/, "@$1/") : name;

/** A file gets the version of the nearest manifest above it that declares the name. With none, it may get any. */
export function fileTest(holding: Holding, all: readonly Holding[]): (file: string) => boolean {
  const owners = all
    .filter(({ name }) => name === holding.name)
    .flatMap((owner) =>
      owner.declarations.map(({ workspace }) => ({ owner, prefix: workspace ? `${workspace.folder}/` : "" })),
    )
    .sort((a, b) => b.prefix.length - a.prefix.length);
  return (file) => (owners.find(({ prefix }) => file.startsWith(prefix))?.owner ?? holding) === holding;
}
