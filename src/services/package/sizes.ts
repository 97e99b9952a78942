// A version's bundle and install size together, and those of the versions that have been measured.
import {
  type BundleOptions,
  type BundleSize,
  isWholePackage,
  WHOLE_PACKAGE,
} from "../../model/checks/bundle.ts";
import type { InstallSize, MeasuredVersion } from "../../model/checks/sizes.ts";
import { foundValue, type Lookup, mapLookup } from "../../model/lookup.ts";
import { isLower } from "../../model/package/versions.ts";
import { jsonKind } from "../../store/documents/documents.ts";
import type { Context } from "../context.ts";
import { track } from "../resources/background.ts";
import type { Deadline } from "../resources/deadline.ts";
import { ifStored } from "../resources/on-demand.ts";
import { defineDocument, readStored, updateStored } from "../resources/stored.ts";
import { loadBundle, storedBundle } from "./bundle.ts";
import type { PackageVersion } from "./record.ts";
import { loadTree, storedTree, type Tree } from "./tree.ts";

const MAX_VERSIONS = 30;

/** The version measured last comes first. */
const MEASURED = defineDocument<string, MeasuredVersion[]>({
  kind: jsonKind("measured-sizes"),
  subject: (name) => name,
});

export interface Sizes {
  bundle: Lookup<BundleSize>;
  install: Lookup<InstallSize>;
}

export const installSizeOf = ({ packages, bytes, unresolved, unsized }: Tree): InstallSize => ({
  bytes: unsized === packages ? null : bytes,
  packages,
  lowerBound: unresolved + unsized > 0,
});

/** Highest first. */
export async function measuredVersions(ctx: Context, name: string): Promise<MeasuredVersion[]> {
  const stored = await readStored(ctx, MEASURED, name);
  return (stored?.value ?? []).toSorted((a, b) => (isLower(a.version, b.version) ? 1 : -1));
}

async function remember(
  ctx: Context,
  { record, manifest: { version } }: PackageVersion,
  { bundle, install }: Sizes,
): Promise<void> {
  if (bundle.status !== "found" || install.status !== "found") return;
  const { minified, gzipped } = bundle.value;
  const measured: MeasuredVersion = { version, minified, gzipped, install: install.value };
  const known = await measuredVersions(ctx, record.name);
  if (known.some((each) => JSON.stringify(each) === JSON.stringify(measured))) return;
  const add = (old: MeasuredVersion[] = []): MeasuredVersion[] =>
    [measured, ...old.filter((each) => each.version !== version)].slice(0, MAX_VERSIONS);
  await updateStored(ctx, MEASURED, [[record.name, add]]);
}

interface Options {
  deadline: Deadline;
  bundle?: BundleOptions;
  /** Starts no work. */
  storedOnly?: boolean;
}

export async function loadSizes(
  ctx: Context,
  version: PackageVersion,
  { deadline, bundle: wanted = WHOLE_PACKAGE, storedOnly }: Options,
): Promise<Sizes> {
  const bundling = storedOnly
    ? ifStored(storedBundle(ctx, version, wanted))
    : loadBundle(ctx, version, wanted);
  const installing = (storedOnly ? ifStored(storedTree(ctx, version)) : loadTree(ctx, version)).then((tree) =>
    mapLookup(tree, installSizeOf),
  );
  const remembering =
    !storedOnly && isWholePackage(wanted)
      ? track(
          ctx,
          Promise.all([bundling, installing]).then(([bundle, install]) =>
            remember(ctx, version, { bundle, install }),
          ),
        )
      : null;
  const [bundle, install] = await Promise.all([deadline.lookup(bundling), deadline.lookup(installing)]);
  if (foundValue(bundle) && foundValue(install)) await remembering;
  return { bundle, install };
}
