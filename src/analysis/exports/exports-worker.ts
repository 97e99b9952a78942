// The thread that reads one version's API or compares two. One thread does both, to parse TypeScript's libs once.
import type { AnalysisInput } from "../package-files.ts";
import { serveAnalysis } from "../serve.ts";
import { type ComparisonOptions, compareApis } from "./compare/compare-apis.ts";
import { type ExportsOptions, readExports } from "./read-exports.ts";

serveAnalysis(
  ({ options, ...input }: AnalysisInput<ExportsOptions | ComparisonOptions>): Promise<unknown> =>
    "typesVersions" in options ? compareApis({ ...input, options }) : readExports({ ...input, options }),
  { keep: (path) => /\.[cm]?[jt]sx?$|(?:^|\/)package\.json$/.test(path) },
);
