// Made-up posts, and the settings that point a destination at a stand-in.
import type { DigestPost, PackagePost, Post } from "../../../src/upstream/social/destination.ts";
import type { DestinationSettings } from "../../../src/upstream/social/destinations.ts";

const CREATED_AT = Date.UTC(2026, 11, 21, 9);

export function aPackagePost(fields: Partial<PackagePost> = {}): Post & { content: PackagePost } {
  const name = fields.name ?? "fernwick";
  const content: PackagePost = {
    type: "package",
    kind: "popular",
    name,
    version: "1.2.3",
    description: "Grows ferns from plain objects.",
    monthlyDownloads: 1_234_567,
    url: `https://stats.example.com/pkg:${name}`,
    ...fields,
  };
  return { key: `post-of-${name}`, createdAt: CREATED_AT, content };
}

export function aDigest(lines: string[]): Post & { content: DigestPost } {
  const url = "https://stats.example.com/@moss";
  return { key: "digest", createdAt: CREATED_AT, content: { type: "digest", account: "moss", lines, url } };
}

export function settingsFrom(env: Record<string, string>): DestinationSettings {
  const keyOf = (variable: string): string =>
    variable
      .replace("PKGSTATS_", "")
      .toLowerCase()
      .replace(/_(.)/g, (_, letter) => letter.toUpperCase());
  const entries = Object.entries(env).map(([variable, value]) => [keyOf(variable), value]);
  return { botXLink: true, ...Object.fromEntries(entries) };
}
