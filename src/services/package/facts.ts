// Everything about a version that does not come from its manifest, loaded side by side.

import { foundValue, type Lookup } from "../../model/lookup.ts";
import type { Advisory } from "../../model/package/advisory.ts";
import type { RepositoryFacts } from "../../model/package/repository.ts";
import type { Context } from "../context.ts";
import type { Deadline } from "../resources/deadline.ts";
import { loadAdvisoriesOn } from "./advisories.ts";
import { type Contents, loadContents } from "./contents.ts";
import type { PackageVersion } from "./record.ts";
import { type Replacement, replacementFor } from "./replacements.ts";
import { loadRepository } from "./repository.ts";
import { loadTypes, type TypesAnswer } from "./types.ts";

export interface Facts {
  contents: Lookup<Contents>;
  types: TypesAnswer | "pending";
  unpackedSize: number | null;
  repository: Lookup<RepositoryFacts>;
  advisories: Lookup<Advisory[]>;
  replacement: Replacement | null;
}

export async function loadFacts(ctx: Context, version: PackageVersion, deadline: Deadline): Promise<Facts> {
  const { record, manifest } = version;
  const loadingContents = loadContents(ctx, version);
  const [contents, types, repository, advisories, replacement] = await Promise.all([
    deadline.lookup(loadingContents),
    deadline.or(loadTypes(ctx, version, loadingContents), "pending" as const),
    deadline.lookup(loadRepository(ctx, record.name, manifest.repository)),
    deadline.lookup(loadAdvisoriesOn(ctx, { name: record.name, version: manifest.version })),
    replacementFor(record.name),
  ]);
  const unpackedSize = manifest.unpackedSize ?? foundValue(contents)?.unpackedSize ?? null;
  return { contents, types, unpackedSize, repository, advisories, replacement };
}

export const factsPending = ({ contents, types, repository, advisories }: Facts): boolean =>
  types === "pending" || [contents, repository, advisories].some(({ status }) => status === "pending");
