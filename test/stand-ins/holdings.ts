// What the stand-ins of one set have in common.
import type { PackageFixture } from "../builders/fixture.ts";
import type { DownloadCounts } from "./download-counts.ts";

export interface Holdings {
  packages: Map<string, PackageFixture>;
  counts: DownloadCounts;
  now: () => number;
}
