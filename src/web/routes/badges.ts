// Badges for a package, and for an account's downloads.

import { LAST_YEAR } from "../../model/downloads/period.ts";
import { quote } from "../../model/input-error.ts";
import { foundValue, type Lookup, mapLookup } from "../../model/lookup.ts";
import { type AccountName, type PackageSpec, parseSpec, splitSpec } from "../../model/package/names.ts";
import { parseSubject } from "../../model/package/subject.ts";
import { asOfText, type DownloadFigures } from "../../model/search/summary.ts";
import { formatBytes, formatCompact } from "../../model/text/format.ts";
import { loadAccount } from "../../services/account/account.ts";
import type { Context } from "../../services/context.ts";
import { loadSeries } from "../../services/downloads/series.ts";
import { loadBundle, storedBundle } from "../../services/package/bundle.ts";
import { loadContents } from "../../services/package/contents.ts";
import { corrected, loadFileFacts } from "../../services/package/file-facts.ts";
import { summaryOf } from "../../services/package/overview.ts";
import { loadVersion, type PackageVersion } from "../../services/package/record.ts";
import { loadTypes } from "../../services/package/types.ts";
import { deadlineIn } from "../../services/resources/deadline.ts";
import type { GetRoute } from "../http/page.tsx";
import { SVG_HEADERS, TYPES } from "../http/reply/headers.ts";
import { Problem } from "../http/reply/problem.ts";
import { isCrawler } from "../http/request/crawler.ts";
import type { Site } from "../site.ts";

export const BADGE_KINDS = ["version", "downloads", "license", "types", "size", "bundle"] as const;
type BadgeKind = (typeof BADGE_KINDS)[number];

// Image proxies give up after a few seconds.
const WAIT_MS = 3000;
const TYPES_TEXT = {
  bundled: "bundled",
  "definitely-typed": "@types",
  none: "none",
  "not-bundled": "not bundled",
};

const perMonth = (downloads: DownloadFigures | null): string | null =>
  typeof downloads?.month === "number"
    ? `${formatCompact(downloads.month)}/month ${asOfText(downloads) ?? ""}`.trim()
    : null;

/** Each gives `null` for a value that is not known. */
const READERS: Record<
  BadgeKind,
  (ctx: Context, version: PackageVersion, crawler: boolean) => Promise<string | null> | string
> = {
  version: (_ctx, { manifest }) => `v${manifest.version}`,
  async license(ctx, version) {
    const { licenses, installFieldsOnly } =
      version.manifest.licenses.length > 0
        ? version.manifest
        : corrected(version.manifest, await loadFileFacts(ctx, version));
    return licenses.join(", ") || (installFieldsOnly ? null : "none stated");
  },
  downloads: async (ctx, version) =>
    perMonth(
      (await summaryOf(ctx, version, await loadSeries(ctx, version.record.name, LAST_YEAR))).downloads,
    ),
  async types(ctx, version) {
    const types = await loadTypes(ctx, version);
    return types && TYPES_TEXT[types];
  },
  async size(ctx, version) {
    const size = version.manifest.unpackedSize ?? foundValue(await loadContents(ctx, version))?.unpackedSize;
    return typeof size === "number" ? formatBytes(size) : null;
  },
  async bundle(ctx, version, crawler) {
    const size = foundValue(await (crawler ? storedBundle : loadBundle)(ctx, version));
    return size && (size.gzipped === null ? "none" : `${formatBytes(size.gzipped)} gzipped`);
  },
};

/** A fact that is slow to come is unknown, like one that failed: only the package itself can be unavailable. */
async function packageValue(
  ctx: Context,
  spec: PackageSpec,
  kind: BadgeKind,
  crawler: boolean,
): Promise<Lookup<string | null>> {
  const deadline = deadlineIn(WAIT_MS);
  const lookup = await deadline.lookup(loadVersion(ctx, spec));
  if (lookup.status !== "found") return lookup;
  return {
    ...lookup,
    value: await deadline.or(Promise.resolve(READERS[kind](ctx, lookup.value, crawler)), null),
  };
}

async function accountValue(ctx: Context, name: AccountName): Promise<Lookup<string | null>> {
  const account = await deadlineIn(WAIT_MS).lookup(loadAccount(ctx, name, deadlineIn(WAIT_MS - 500)));
  return mapLookup(account, ({ downloads, uncounted }) => {
    const total = perMonth(downloads);
    return total && (uncounted > 0 ? `≥ ${total}` : total);
  });
}

/** Downloads are counted for a whole package, whichever version is named. */
function labelOf(kind: BadgeKind, wanted: string | null, value: string | null): string {
  if (!wanted || value === `v${wanted}`) return kind;
  return kind === "downloads" ? "downloads, all versions" : `${kind}@${wanted}`;
}

export function badgeRoutes(get: GetRoute, { ctx }: Site): void {
  get("/badge/*", {}, async ({ rest, request }) => {
    const [, kindText = rest, text = ""] = /^([^/]*)\/(.+)\.svg$/.exec(rest) ?? [];
    const kind = BADGE_KINDS.find((each) => each === kindText);
    if (!kind)
      throw new Problem(
        404,
        `There is no badge ${quote(kindText)}. Write /badge/<kind>/<name>.svg, with one of ${BADGE_KINDS.join(", ")}.`,
      );
    const [name, wanted] = splitSpec(text);
    const subject = parseSubject(name);
    if (subject.type === "account" && (kind !== "downloads" || wanted))
      throw new Problem(404, "An account has only the downloads badge.");
    const lookup =
      subject.type === "account"
        ? await accountValue(ctx, subject.name)
        : await packageValue(ctx, parseSpec(text.replace(/^pkg:/, "")), kind, isCrawler(request));
    const value = foundValue(lookup);
    const absent = {
      found: "unknown",
      missing: "not found",
      off: "unknown",
      pending: "unavailable",
      unavailable: "unavailable",
    }[lookup.status];
    const { makeBadge } = await import("badge-maker");
    return {
      status: lookup.status === "found" ? 200 : lookup.status === "missing" ? 404 : 503,
      type: TYPES.svg,
      body: makeBadge({
        label: labelOf(kind, wanted, value),
        message: value ?? absent,
        color: value ? "#07636b" : "#6b7280",
      }),
      headers: SVG_HEADERS,
      cachePolicy: value && !value.startsWith("≥") ? undefined : "volatile",
      maxAgeSeconds: 900,
    };
  });
}
