import type { Static } from "typebox";
import * as Type from "typebox";
import type { BundleOptions } from "../../model/checks/bundle.ts";
import { causeOf, foundValue, type Lookup, mapLookup } from "../../model/lookup.ts";
import type { Context } from "../context.ts";
import type { PackageVersion } from "../package/record.ts";
import { loadSizes, measuredVersions } from "../package/sizes.ts";
import { NO_DEADLINE } from "../resources/deadline.ts";
import { Count, Flag, orNull, Text, Texts } from "./schemas.ts";

export const InstallSize = Type.Object({
  bytes: orNull(Count),
  packages: Type.Integer({ description: "The package itself included." }),
  lowerBound: Flag,
});

export const BundleAnswer = Type.Object({
  name: Text,
  version: Text,
  entry: Text,
  minified: orNull(Count, "Bytes. `null` when there is a `failure`."),
  gzipped: orNull(Count),
  packages: Type.Array(Type.Object({ name: Text, version: Text, bytes: Count }), {
    description: "Each package's minified bytes, largest first.",
  }),
  externals: Type.Array(Text, { description: "Peers and Node's built-ins, which are left outside." }),
  nodeBuiltins: Type.Array(Text, { description: "The built-ins for which it names no browser replacement." }),
  failure: orNull(Text, "Why there is no bundle."),
  entries: Texts,
  exports: Type.Array(Text, { description: "What the bundle exports. Empty for CommonJS." }),
  install: orNull(InstallSize, "A fresh install. `null` when `installCause` says why not."),
  installCause: orNull(Text),
  measured: Type.Array(
    Type.Object({ version: Text, minified: orNull(Count), gzipped: orNull(Count), install: InstallSize }),
    { description: "The versions that have been measured here, highest first." },
  ),
});
export type BundleAnswer = Static<typeof BundleAnswer>;

export async function answerBundle(
  ctx: Context,
  version: PackageVersion,
  options: BundleOptions,
): Promise<Lookup<BundleAnswer>> {
  const { name } = version.record;
  const { bundle, install } = await loadSizes(ctx, version, { deadline: NO_DEADLINE, bundle: options });
  const measured = await measuredVersions(ctx, name);
  return mapLookup(bundle, (size) => ({
    name,
    version: version.manifest.version,
    entry: options.entry,
    ...size,
    install: foundValue(install),
    installCause: install.status === "found" ? null : causeOf(install),
    measured,
  }));
}
