// Whether arethetypeswrong finds types for a package's main entry, under any of its resolutions.
import { checkPackage, Package } from "@arethetypeswrong/core";
import type { PackageFiles } from "../../src/analysis/package-files.ts";

export async function typedByAttw({ name, version, files }: PackageFiles): Promise<boolean> {
  // Resolution reads only manifests, and compiling the rest would take minutes.
  const entries = [...files].map(([path, bytes]) => [
    `/node_modules/${name}/${path}`,
    path.endsWith("package.json") ? bytes : "\n",
  ]);
  const result = await checkPackage(new Package(Object.fromEntries(entries), name, version), {
    entrypoints: ["."],
  });
  return result.types !== false && result.entrypoints["."].hasTypes;
}
