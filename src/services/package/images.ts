// A picture in a version's tarball, for its README.
import type { Lookup } from "../../model/lookup.ts";
import { isServedImage } from "../../model/package/images.ts";
import type { Context } from "../context.ts";
import { defineResource, load } from "../resources/resource.ts";
import { loadFiles } from "./contents.ts";
import type { PackageVersion } from "./record.ts";
import { readTarballFiles, tarballId } from "./tarball.ts";

const IMAGE = defineResource<{ version: PackageVersion; path: string }, Uint8Array>({
  kind: {
    name: "image",
    pack: (bytes) => bytes ?? new Uint8Array(),
    unpack: (bytes) => (bytes.length > 0 ? bytes : null),
  },
  upstream: "registry",
  subject: ({ version }) => version.record.name,
  part: ({ version, path }) => `${tarballId(version)} ${path}`,
  maxAgeMs: () => Number.POSITIVE_INFINITY,
  async fetch(ctx, { version, path }) {
    const tarball = await readTarballFiles(
      ctx,
      version,
      (each, size) => each === path && isServedImage(each, size),
    );
    return (tarball.status === "read" && tarball.kept.get(path)) || null;
  },
});

export async function loadImage(
  ctx: Context,
  version: PackageVersion,
  path: string,
): Promise<Lookup<Uint8Array>> {
  const list = await loadFiles(ctx, version);
  if (list.status !== "found") return list;
  const files = list.value.status === "listed" ? list.value.files : [];
  return files.some(([each, size]) => each === path && isServedImage(each, size))
    ? load(ctx, IMAGE, { version, path })
    : { status: "missing", cause: "This version has no such image of up to 10 MB." };
}
