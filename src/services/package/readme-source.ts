// A version's README as its author wrote it, for a reader who has no browser.
import type { Analysed } from "../../model/analysed.ts";
import { DAY_MS } from "../../model/day.ts";
import type { Lookup } from "../../model/lookup.ts";
import { formatBytes } from "../../model/text/format.ts";
import { pickReadme } from "../../readme/find.ts";
import { MAX_README_BYTES } from "../../readme/renderer.ts";
import { jsonKind } from "../../store/documents/documents.ts";
import type { Context } from "../context.ts";
import { defineResource, load } from "../resources/resource.ts";
import type { PackageVersion } from "./record.ts";
import { readTarballFiles, tarballId } from "./tarball.ts";

/** `null` when the package has none. */
type ReadmeSource = Analysed<string | null>;

const README_SOURCE = defineResource<PackageVersion, ReadmeSource>({
  kind: jsonKind("readme-source"),
  upstream: "registry",
  subject: ({ record }) => record.name,
  part: tarballId,
  maxAgeMs: (_ctx, source) => (source?.status === "done" ? Number.POSITIVE_INFINITY : DAY_MS),
  async fetch(ctx, version) {
    const tarball = await readTarballFiles(
      ctx,
      version,
      (path, size) => size <= MAX_README_BYTES && pickReadme([path]) !== null,
    );
    if (tarball.status === "refused") return tarball;
    const path = pickReadme([...tarball.files.map((file) => file.path), ...tarball.kept.keys()]);
    if (path === null) return { status: "done", result: null };
    const bytes = tarball.kept.get(path);
    if (!bytes)
      return {
        status: "refused",
        reason: `Its README is over the limit of ${formatBytes(MAX_README_BYTES)}.`,
      };
    const { decodeText } = await import("../../readme/decode.ts");
    return { status: "done", result: decodeText(bytes) };
  },
});

export const loadReadmeSource = (ctx: Context, version: PackageVersion): Promise<Lookup<ReadmeSource>> =>
  load(ctx, README_SOURCE, version);
