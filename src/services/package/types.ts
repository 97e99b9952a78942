// Where a version's TypeScript types come from.

import { foundValue } from "../../model/lookup.ts";
import { type PackageName, typesPackageOf } from "../../model/package/names.ts";
import type { TypesSource } from "../../model/package/package.ts";
import { jsonKind } from "../../store/documents/documents.ts";
import { type Context, isPrivate, slowRefreshMs } from "../context.ts";
import { writeBestEffort } from "../resources/background.ts";
import { sourceFailed } from "../resources/failures.ts";
import { defineResource, load } from "../resources/resource.ts";
import { loadContents } from "./contents.ts";
import { loadPackage, type PackageVersion, storedPackage } from "./record.ts";

const SEPARATE_TYPES = defineResource<{ name: PackageName; typesName: PackageName }, TypesSource>({
  kind: jsonKind("separate-types"),
  upstream: "registry",
  subject: ({ name }) => name,
  maxAgeMs: slowRefreshMs,
  async fetch(ctx, { typesName }) {
    const lookup = await loadPackage(ctx, typesName);
    if (lookup.status === "unavailable") throw sourceFailed(lookup);
    // A deprecated one is a stub that points back at the package.
    return lookup.status === "found" && !lookup.value.latest.deprecated ? "definitely-typed" : "none";
  },
});

/** `not-bundled`: this registry is not asked about @types. `null`: it could not be found out. */
export type TypesAnswer = TypesSource | "not-bundled" | null;

async function separateTypes(ctx: Context, name: PackageName): Promise<TypesAnswer> {
  const typesName = typesPackageOf(name);
  if (!typesName || isPrivate(ctx, name)) return "none";
  // Without a sign that the registry is the public one or its mirror, it is asked only for names that a person gave.
  if (!ctx.settings.publicStats && !ctx.upstreams.downloads) {
    const stored = await storedPackage(ctx, typesName);
    return stored && !stored.latest.deprecated ? "definitely-typed" : "not-bundled";
  }
  return foundValue(await load(ctx, SEPARATE_TYPES, { name, typesName }));
}

async function noteInIndex(ctx: Context, name: PackageName, types: TypesSource): Promise<void> {
  const entry = (await ctx.store.packages.entries([name])).get(name);
  if (!entry || entry.types === types) return;
  await writeBestEffort(ctx, ctx.store.packages.change(new Map([[name, (old) => old && { ...old, types }]])));
}

/** Pass `contents` when they are being loaded anyway. */
export async function loadTypes(
  ctx: Context,
  version: PackageVersion,
  contents?: ReturnType<typeof loadContents>,
): Promise<TypesAnswer> {
  const { record, manifest } = version;
  if (manifest.declaresTypes) return "bundled";
  const [files, separate] = await Promise.all([
    contents ?? loadContents(ctx, version),
    separateTypes(ctx, record.name),
  ]);
  const bundled = foundValue(files)?.shipsTypes ?? null;
  const types = bundled ? "bundled" : bundled === null && separate !== "definitely-typed" ? null : separate;
  if (types && types !== "not-bundled" && manifest.version === record.latest.version)
    await noteInIndex(ctx, record.name, types);
  return types;
}
