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
import { loadFileFacts } from "./file-facts.ts";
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

/** Search filters by types and licence, and should go by the files too. */
async function noteInIndex(
  ctx: Context,
  name: PackageName,
  types: TypesSource | null,
  licenses: string[],
): Promise<void> {
  const entry = (await ctx.store.packages.entries([name])).get(name);
  const lacksLicense = entry?.licenses.length === 0 && licenses.length > 0;
  if (!entry || (entry.types === types && !lacksLicense)) return;
  const learnt = { types, ...(lacksLicense && { licenses }) };
  await writeBestEffort(
    ctx,
    ctx.store.packages.change(new Map([[name, (old) => old && { ...old, ...learnt }]])),
  );
}

/** What is known without the files: the manifest's claim, or what format 1 stored. */
async function claimsTypes(ctx: Context, version: PackageVersion): Promise<boolean | null> {
  return version.manifest.declaresTypes || (foundValue(await loadContents(ctx, version))?.shipsTypes ?? null);
}

/** Pass `files` when they are being loaded anyway. */
export async function loadTypes(
  ctx: Context,
  version: PackageVersion,
  files = loadFileFacts(ctx, version),
): Promise<TypesAnswer> {
  const { record, manifest } = version;
  // A claim is mostly true, so @types is asked about at once only where there is none.
  const [facts, asked] = await Promise.all([
    files,
    manifest.declaresTypes ? undefined : separateTypes(ctx, record.name),
  ]);
  const bundled = foundValue(facts)?.types ?? (await claimsTypes(ctx, version));
  const separate = bundled || asked !== undefined ? asked : await separateTypes(ctx, record.name);
  const types = bundled
    ? "bundled"
    : bundled === null && separate !== "definitely-typed"
      ? null
      : (separate ?? null);
  if (types && manifest.version === record.latest.version)
    await noteInIndex(
      ctx,
      record.name,
      types === "not-bundled" ? null : types,
      foundValue(facts)?.licenses ?? [],
    );
  return types;
}
