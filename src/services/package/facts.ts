// Everything about a version that does not come from its manifest, loaded side by side.

import { needsOf } from "../../model/install/installable.ts";
import { anyPending, found, foundValue, type Lookup, PENDING } from "../../model/lookup.ts";
import type { Advisory } from "../../model/package/advisory.ts";
import type { FileFacts } from "../../model/package/file-facts.ts";
import type { RepositoryFacts } from "../../model/package/repository.ts";
import { type Context, isPrivate } from "../context.ts";
import type { Deadline } from "../resources/deadline.ts";
import { loadAdvisoriesOn } from "./advisories.ts";
import { type Contents, loadContents } from "./contents.ts";
import { corrected, loadFileFacts } from "./file-facts.ts";
import { auditDependencies, type DependencyAudit, loadInstall, storedInstall } from "./install.ts";
import type { PackageVersion } from "./record.ts";
import { type Replacement, replacementFor } from "./replacements.ts";
import { loadRepository } from "./repository.ts";
import { loadTypes, type TypesAnswer } from "./types.ts";

export interface Facts {
  contents: Lookup<Contents>;
  /** While these are not found, the manifest's format, types, licence and scripts are only the registry's claims. */
  files: Lookup<FileFacts>;
  types: TypesAnswer | "pending";
  unpackedSize: number | null;
  repository: Lookup<RepositoryFacts>;
  advisories: Lookup<Advisory[]>;
  /** `null` while its tree has not been resolved. */
  dependencyAudit: Lookup<DependencyAudit> | null;
  replacement: Replacement | null;
}

/** Resolves the tree only when given a time to wait for it, and only where there are advisories to be had. */
async function loadDependencyAudit(
  ctx: Context,
  version: PackageVersion,
  own: Promise<Lookup<Advisory[]>>,
  treeDeadline: Deadline | undefined,
): Promise<Facts["dependencyAudit"]> {
  if (needsOf(version.manifest).every(({ kind }) => kind === "optional-peer"))
    return found({ advisories: [], packages: 0, unchecked: 0 }, ctx.now());
  const resolves = treeDeadline && ((await own).status === "found" || isPrivate(ctx, version.record.name));
  if (resolves)
    return treeDeadline.lookup(loadInstall(ctx, version).then((install) => auditDependencies(ctx, install)));
  const stored = await storedInstall(ctx, version);
  return stored && auditDependencies(ctx, stored);
}

export async function loadFacts(
  ctx: Context,
  version: PackageVersion,
  deadline: Deadline,
  treeDeadline?: Deadline,
): Promise<Facts> {
  const { record, manifest } = version;
  const loadingFiles = loadFileFacts(ctx, version);
  const loadingAdvisories = loadAdvisoriesOn(ctx, { name: record.name, version: manifest.version });
  // A registry of install fields leaves the repository to the tarball.
  const locating = manifest.installFieldsOnly
    ? loadingFiles.then((files) => corrected(manifest, files))
    : Promise.resolve(manifest);
  const [contents, files, types, repository, advisories, dependencyAudit, replacement] = await Promise.all([
    deadline.lookup(loadContents(ctx, version)),
    deadline.lookup(loadingFiles),
    deadline.or(loadTypes(ctx, version, loadingFiles), "pending" as const),
    deadline.lookup(locating.then(({ repository }) => loadRepository(ctx, record.name, repository))),
    deadline.lookup(loadingAdvisories),
    deadline.or(loadDependencyAudit(ctx, version, loadingAdvisories, treeDeadline), PENDING),
    replacementFor(record.name),
  ]);
  const unpackedSize = manifest.unpackedSize ?? foundValue(contents)?.unpackedSize ?? null;
  return { contents, files, types, unpackedSize, repository, advisories, dependencyAudit, replacement };
}

export const factsPending = ({
  contents,
  files,
  types,
  repository,
  advisories,
  dependencyAudit,
}: Facts): boolean =>
  types === "pending" || anyPending(contents, files, repository, advisories, dependencyAudit);
