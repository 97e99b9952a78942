// Fetches a version's tarball by way of its own registry.

import type { PackageName } from "../../model/package/names.ts";
import type { Manifest } from "../../model/package/package.ts";
import { type Registries, registryOf } from "../../model/package/registries.ts";
import { formatBytes } from "../../model/text/format.ts";
import type { Urgency } from "../../runtime/flights.ts";
import { lazy } from "../../runtime/lazy.ts";
import { failureOf } from "../reply.ts";
import type { Service } from "../service.ts";
import { UpstreamError } from "../upstream-error.ts";

const MAX_TARBALL_BYTES = 200_000_000;

export type TarballContents =
  | {
      status: "read";
      files: { path: string; size: number }[];
      truncated: boolean;
      kept: Map<string, Uint8Array>;
    }
  /** Past a limit, which asking again will not change. */
  | { status: "refused"; reason: string };

export interface TarballRequest {
  name: PackageName;
  manifest: Manifest;
  /** Names the `keep` rule, since only requests with the same rule can be merged. */
  purpose: string;
  keep(path: string, size: number): boolean;
}

export type FetchTarball = (request: TarballRequest, urgency: Urgency) => Promise<TarballContents>;

export const loadTarballReader = lazy(() => import("../../formats/tarball/tarball.ts"));

/** A manifest can name any address, so one on another origin is swapped for the registry's usual path. */
function tarballUrl(registry: string, name: PackageName, manifest: Manifest): string {
  const named = URL.parse(manifest.tarball ?? "");
  if (named?.origin === new URL(registry).origin) return named.origin + named.pathname + named.search;
  return `${registry}${name}/-/${name.split("/").at(-1)}-${encodeURIComponent(manifest.version)}.tgz`;
}

export function createTarballs(
  registries: Registries,
  serviceOf: (registry: string) => Service,
): FetchTarball {
  return async ({ name, manifest, purpose, keep }, urgency) => {
    const { readTarball, TarballPastLimit, TarballRefused } = await loadTarballReader();
    const registry = registryOf(registries, name);
    const { call, label } = serviceOf(registry);
    // The fragment is never sent.
    const url = `${tarballUrl(registry, name, manifest)}#${encodeURIComponent(purpose)}`;
    return call({ url, registry }, urgency, async (reply): Promise<TarballContents> => {
      if (reply.status === 404)
        throw new UpstreamError("bad-reply", `${label} lists this version, but did not have its tarball.`);
      if (reply.status !== 200) throw failureOf(reply, label);
      if (Number(reply.header("content-length")) > MAX_TARBALL_BYTES) {
        return {
          status: "refused",
          reason: `The tarball is over the ${formatBytes(MAX_TARBALL_BYTES)} that this site reads.`,
        };
      }
      try {
        const { integrity, shasum } = manifest;
        return { status: "read", ...(await readTarball(reply.body, { integrity, shasum, keep })) };
      } catch (error) {
        if (!(error instanceof TarballRefused)) throw error;
        if (error instanceof TarballPastLimit) return { status: "refused", reason: error.message };
        throw new UpstreamError("bad-reply", error.message);
      }
    });
  };
}
