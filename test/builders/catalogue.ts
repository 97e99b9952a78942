// A made-up edition of the npm package download-counts.
import { aPackage, type PackageBuilder } from "./package.ts";

export const aCatalogue = (
  counts: Record<string, number> | string,
  version = "2.20260301.0",
): PackageBuilder =>
  aPackage("download-counts")
    .version(version)
    .hiddenFromSearch()
    .file("counts.json", typeof counts === "string" ? counts : JSON.stringify(counts));
