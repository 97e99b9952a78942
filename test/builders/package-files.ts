// Made-up packages as an analysis takes them.
import type { AnalysisInput, PackageFiles } from "../../src/analysis/package-files.ts";

type Files = Record<string, string | Uint8Array>;

export function someFiles(files: Files, manifest: Record<string, unknown> = {}): PackageFiles {
  const whole = { name: "fernwick", version: "1.0.0", ...manifest };
  const all = Object.entries({ "package.json": JSON.stringify(whole), ...files });
  return {
    name: whole.name,
    version: whole.version,
    files: new Map(all.map(([path, content]) => [path, Buffer.from(content)])),
  };
}

export const inputOf = <Options>(
  subject: PackageFiles,
  options: Options,
  ...others: PackageFiles[]
): AnalysisInput<Options> => ({
  packages: [subject],
  options,
  async loadDependency(name) {
    const found = others.find((each) => each.name === name);
    return found
      ? { status: "found", package: found }
      : { status: "absent", cause: "The registry lacks it." };
  },
});
