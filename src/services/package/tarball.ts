// A version's tarball: downloaded once, stored under its checksum, and read from the store after that.
import { createHash } from "node:crypto";
import { TarballPastLimit, TarballRefused } from "../../formats/tarball/limits.ts";
import type { TarballContents } from "../../formats/tarball/tarball.ts";
import { lazy } from "../../runtime/lazy.ts";
import type { Tarball } from "../../upstream/registry/tarballs.ts";
import { UpstreamError } from "../../upstream/upstream-error.ts";
import type { Context } from "../context.ts";
import { singleFlight, writeBestEffort } from "../resources/background.ts";
import { defineMemo } from "../resources/memo.ts";
import type { PackageVersion } from "./record.ts";

export type TarballFiles = ({ status: "read" } & TarballContents) | Extract<Tarball, { status: "refused" }>;

// Several resources read one tarball, and should not each find out that it is too large.
const refusals = defineMemo<Tarball>({ ttlMs: 600_000 });

const loadReader = lazy(() => import("../../formats/tarball/tarball.ts"));
const loadChecksum = lazy(() => import("../../formats/tarball/checksum.ts"));

/** A private registry can replace a version, so what is read from a tarball is stored under this. */
export const tarballId = ({ manifest }: PackageVersion): string =>
  `${manifest.version} ${createHash("sha256")
    .update(manifest.integrity ?? manifest.shasum ?? "")
    .digest("base64url")
    .slice(0, 22)}`;

/** Neither read from the store nor kept, for a tarball that is needed once. Rejects with `UpstreamError`. */
export const downloadTarball = (ctx: Context, { record, manifest }: PackageVersion): Promise<Tarball> =>
  ctx.upstreams.tarball(record.name, manifest, ctx.urgency);

async function read(bytes: Uint8Array, keep: (path: string, size: number) => boolean): Promise<TarballFiles> {
  const { readTarball, inSlices } = await loadReader();
  try {
    return {
      status: "read",
      ...(await readTarball(inSlices(bytes), { integrity: null, shasum: null, keep })),
    };
  } catch (error) {
    if (error instanceof TarballPastLimit) return { status: "refused", reason: error.message };
    throw error instanceof TarballRefused ? new UpstreamError("bad-reply", error.message) : error;
  }
}

/** One that has rotted on the disk is downloaded again. */
async function storedIntact(ctx: Context, version: PackageVersion): Promise<Uint8Array | null> {
  const bytes = await ctx.store.tarballs.get(version.record.name, tarballId(version));
  if (!bytes) return null;
  const [{ verifier }, { inSlices }] = await Promise.all([loadChecksum(), loadReader()]);
  try {
    const checksum = verifier(version.manifest);
    for await (const slice of inSlices(bytes))
      checksum?.write(Buffer.from(slice.buffer, slice.byteOffset, slice.length));
    checksum?.end();
    return bytes;
  } catch (error) {
    if (error instanceof TarballRefused) return null;
    throw error;
  }
}

/** For use inside a resource's `fetch`. Rejects with `UpstreamError`. */
export function fetchTarball(outer: Context, version: PackageVersion): Promise<Tarball> {
  const { record, manifest } = version;
  const id = tarballId(version);
  return singleFlight(outer, `tarball ${record.name} ${id}`, async (ctx): Promise<Tarball> => {
    const bytes = await storedIntact(ctx, version);
    ctx.meter.storeRead("tarball", bytes ? "fresh" : "miss");
    if (bytes) return { status: "packed", bytes };
    const tarball = refusals(ctx).get(`${record.name} ${id}`) ?? (await downloadTarball(ctx, version));
    if (tarball.status === "refused") {
      refusals(ctx).set(`${record.name} ${id}`, tarball);
      return tarball;
    }
    // Without a checksum, only reading it tells that it came whole.
    if (!manifest.integrity && !manifest.shasum) await read(tarball.bytes, () => false);
    await writeBestEffort(ctx, ctx.store.tarballs.put(record.name, id, tarball.bytes, ctx.now()));
    return tarball;
  });
}

/** Lists every file, and gives the bytes of those to `keep`. For use inside a resource's `fetch`. */
export async function readTarballFiles(
  ctx: Context,
  version: PackageVersion,
  keep: (path: string, size: number) => boolean,
): Promise<TarballFiles> {
  const tarball = await fetchTarball(ctx, version);
  return tarball.status === "refused" ? tarball : read(tarball.bytes, keep);
}
