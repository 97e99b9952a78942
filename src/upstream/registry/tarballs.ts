// Fetches a version's tarball by way of its own registry.

import { LIMITS, TarballRefused } from "../../formats/tarball/limits.ts";
import type { PackageName } from "../../model/package/names.ts";
import type { Manifest } from "../../model/package/package.ts";
import { type Registries, registryOf } from "../../model/package/registries.ts";
import { formatBytes } from "../../model/text/format.ts";
import type { Urgency } from "../../runtime/flights.ts";
import type { HttpReply } from "../http.ts";
import { failureOf } from "../reply.ts";
import type { Service } from "../service.ts";
import { UpstreamError } from "../upstream-error.ts";

export type Tarball =
  /** Packed, and verified against the manifest's checksum. The memory is shared, so threads need no copy. */
  | { status: "packed"; bytes: Uint8Array }
  /** Past a limit, which asking again will not change. */
  | { status: "refused"; reason: string };

export type FetchTarball = (name: PackageName, manifest: Manifest, urgency: Urgency) => Promise<Tarball>;

const TOO_LARGE: Tarball = {
  status: "refused",
  reason: `The tarball is over the ${formatBytes(LIMITS.packedBytes)} that this site reads.`,
};

/** A manifest can name any address, so one on another origin is swapped for the registry's usual path. */
function tarballUrl(registry: string, name: PackageName, manifest: Manifest): string {
  const named = URL.parse(manifest.tarball ?? "");
  if (named?.origin === new URL(registry).origin) return named.origin + named.pathname + named.search;
  return `${registry}${name}/-/${name.split("/").at(-1)}-${encodeURIComponent(manifest.version)}.tgz`;
}

const sharedBytes = (length: number): Uint8Array => new Uint8Array(new SharedArrayBuffer(length));

async function readVerified(reply: HttpReply, manifest: Manifest): Promise<Tarball> {
  const promised = Number(reply.header("content-length")) || 0;
  if (promised > LIMITS.packedBytes) return TOO_LARGE;
  const checksum = (await import("../../formats/tarball/checksum.ts")).verifier(manifest);
  let bytes = sharedBytes(promised);
  let length = 0;
  for await (const chunk of reply.body) {
    if (length + chunk.length > LIMITS.packedBytes) return TOO_LARGE;
    if (length + chunk.length > bytes.length) {
      const larger = sharedBytes(Math.min(2 * (length + chunk.length), LIMITS.packedBytes));
      larger.set(bytes.subarray(0, length));
      bytes = larger;
    }
    bytes.set(chunk, length);
    length += chunk.length;
    checksum?.write(Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length));
  }
  checksum?.end();
  return { status: "packed", bytes: bytes.subarray(0, length) };
}

export const createTarballs =
  (registries: Registries, serviceOf: (registry: string) => Service): FetchTarball =>
  (name, manifest, urgency) => {
    const registry = registryOf(registries, name);
    const { call, label } = serviceOf(registry);
    // The fragment is never sent. It keeps requests that expect different bytes from being merged.
    const url = `${tarballUrl(registry, name, manifest)}#${encodeURIComponent(manifest.integrity ?? manifest.shasum ?? "")}`;
    return call({ url, registry, about: [name] }, urgency, async (reply) => {
      if (reply.status === 404)
        throw new UpstreamError("bad-reply", `${label} lists this version, but did not have its tarball.`);
      if (reply.status !== 200) throw failureOf(reply, label);
      return readVerified(reply, manifest).catch((error: unknown) => {
        throw error instanceof TarballRefused ? new UpstreamError("bad-reply", error.message) : error;
      });
    });
  };
