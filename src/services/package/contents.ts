// What is inside a version's tarball: its README, its file list, and single files.

import { DAY_MS } from "../../model/day.ts";
import { type Lookup, mapLookup } from "../../model/lookup.ts";
import { isServedImage } from "../../model/package/images.ts";
import { formatBytes, formatCount } from "../../model/text/format.ts";
import { links } from "../../model/text/links.ts";
import type { Heading } from "../../readme/document.ts";
import { pickChangelog, pickReadme } from "../../readme/find.ts";
import { type Highlighted, MAX_README_BYTES, type Rendered } from "../../readme/renderer.ts";
import { PoolFull } from "../../runtime/pool.ts";
import { contentsKind } from "../../store/documents/contents-kind.ts";
import { jsonKind } from "../../store/documents/documents.ts";
import { UpstreamError } from "../../upstream/upstream-error.ts";
import type { Context } from "../context.ts";
import { singleFlight } from "../resources/background.ts";
import { defineResource, load } from "../resources/resource.ts";
import { writeStored } from "../resources/stored.ts";
import type { PackageVersion } from "./record.ts";
import { readTarballFiles, type TarballFiles, tarballId } from "./tarball.ts";

const FILE_LIMITS = {
  source: { bytes: 1_000_000, words: "1 MB" },
  rendered: { bytes: MAX_README_BYTES, words: "2 MB" },
};
const MAX_FILE_LINES = 50_000;

export type Readme =
  { status: "rendered"; html: string; headings: Heading[] } | { status: "refused"; reason: string };

export interface Contents {
  /** `null` when the package has none. */
  readme: Readme | null;
  changelog: string | null;
  /** `null` when the tarball was refused. */
  unpackedSize: number | null;
  /** Format 1 stored these two. They stand in while the tarball cannot be read again. */
  shipsTypes?: boolean | null;
  onlyTypes?: boolean | null;
}

export type FileList =
  | { status: "listed"; files: [path: string, size: number][]; truncated: boolean }
  | { status: "refused"; reason: string };

export type FileView = Rendered | Highlighted;

const subject = ({ record }: PackageVersion): string => record.name;

/** Part of the store's format. A private registry can replace a version, so it includes the checksum. */
const part = ({ manifest }: PackageVersion): string =>
  `${manifest.version} ${(manifest.shasum ?? manifest.integrity ?? "").slice(-12)}`;

// A tarball never changes, but a render that ran out of time on a busy machine deserves another try.
const keptFor = (view: { status: string } | null | undefined): number =>
  view?.status === "refused" ? DAY_MS : Number.POSITIVE_INFINITY;

const tooLarge = (limit: string, actual: string): Rendered => ({
  status: "refused",
  reason: `This file is too large to show: the limit is ${limit}, and it is ${actual}.`,
});

/** A file that breaks the renderer costs the page that file alone. */
async function orRefusal<T>(ctx: Context, rendering: Promise<T>): Promise<T | Rendered> {
  try {
    return await rendering;
  } catch (error) {
    if (ctx.stopping.aborted) throw error;
    if (error instanceof PoolFull) throw new UpstreamError("busy", error.message, 10_000);
    ctx.log.error({ err: error }, "A file could not be rendered.");
    return { status: "refused", reason: "This file could not be rendered." };
  }
}

async function highlight(ctx: Context, path: string, bytes: Uint8Array): Promise<FileView> {
  const view = await orRefusal(ctx, ctx.renderer.highlight({ path, bytes }, ctx.urgency));
  return view.status === "text" && view.lines.length > MAX_FILE_LINES
    ? tooLarge(`${formatCount(MAX_FILE_LINES)} lines`, formatCount(view.lines.length))
    : view;
}

function render(
  ctx: Context,
  { record, manifest }: PackageVersion,
  files: readonly { path: string; size: number }[],
  path: string,
  bytes: Uint8Array,
): Promise<Rendered> {
  const images = {
    base: links.images(record.name, manifest.version),
    paths: files.filter((file) => isServedImage(file.path, file.size)).map((file) => file.path),
  };
  const origin = { path, repository: manifest.repository, ref: manifest.gitHead, images };
  return orRefusal(ctx, ctx.renderer.render({ ...origin, bytes }, ctx.urgency));
}

const sizeOf = (tarball: TarballFiles): number | null =>
  tarball.status === "read" && !tarball.truncated
    ? tarball.files.reduce((sum, file) => sum + file.size, 0)
    : null;

function toReadme(rendered: Rendered): Readme | null {
  if (rendered.status === "refused") return rendered;
  return rendered.html ? rendered : null;
}

async function describe(
  ctx: Context,
  version: PackageVersion,
  tarball: TarballFiles,
): Promise<[Contents, FileList]> {
  if (tarball.status === "refused")
    return [{ readme: tarball, changelog: null, unpackedSize: null }, tarball];
  const { files, kept, truncated } = tarball;
  const paths = files.map(({ path }) => path);
  const path = pickReadme([...paths, ...kept.keys()]);
  const bytes = path ? kept.get(path) : undefined;
  const size = files.find((file) => file.path === path)?.size ?? 0;
  const readme =
    path === null
      ? null
      : bytes
        ? await render(ctx, version, files, path, bytes)
        : tooLarge(FILE_LIMITS.rendered.words, formatBytes(size));
  const contents = {
    readme: readme && toReadme(readme),
    changelog: pickChangelog(paths),
    unpackedSize: sizeOf(tarball),
  };
  return [contents, { status: "listed", files: files.map((file) => [file.path, file.size]), truncated }];
}

/** One pass over the tarball gives both documents. */
function readOverview(outer: Context, version: PackageVersion): Promise<[Contents, FileList]> {
  return singleFlight(outer, `contents ${version.record.name} ${tarballId(version)}`, async (ctx) => {
    const isReadme = (path: string, size: number): boolean =>
      size <= MAX_README_BYTES && pickReadme([path]) !== null;
    const [contents, files] = await describe(ctx, version, await readTarballFiles(ctx, version, isReadme));
    await Promise.all([
      writeStored(ctx, CONTENTS, [[version, contents]]),
      writeStored(ctx, FILES, [[version, files]]),
    ]);
    return [contents, files];
  });
}

const CONTENTS = defineResource<PackageVersion, Contents>({
  kind: contentsKind(),
  upstream: "registry",
  subject,
  part,
  maxAgeMs: (_ctx, contents) => keptFor(contents?.readme),
  storesItself: true,
  fetch: async (ctx, version): Promise<Contents> => (await readOverview(ctx, version))[0],
});

const FILES = defineResource<PackageVersion, FileList>({
  kind: jsonKind("files"),
  upstream: "registry",
  subject,
  part,
  maxAgeMs: (_ctx, list) => keptFor(list),
  storesItself: true,
  fetch: async (ctx, version): Promise<FileList> => (await readOverview(ctx, version))[1],
});

const UNPACKED_SIZE = defineResource<PackageVersion, number>({
  kind: jsonKind("unpacked-size"),
  upstream: "registry",
  subject,
  part,
  maxAgeMs: () => Number.POSITIVE_INFINITY,
  fetch: async (ctx, version) => sizeOf(await readTarballFiles(ctx, version, () => false)),
});

const FILE = defineResource<{ version: PackageVersion; path: string; as: "source" | "rendered" }, FileView>({
  kind: jsonKind<FileView | null>("file", {
    shape: 2,
    upgrade: (earlierRendering: FileView | null) => earlierRendering,
  }),
  upstream: "registry",
  subject: ({ version }) => subject(version),
  part: ({ version, as, path }) => `${part(version)} ${as} ${path}`,
  maxAgeMs: (_ctx, view) => keptFor(view),
  async fetch(ctx, { version, path, as }) {
    const tarball = await readTarballFiles(ctx, version, (candidate) => candidate === path);
    if (tarball.status === "refused") return tarball;
    const bytes = tarball.kept.get(path);
    if (!bytes) return null;
    return as === "source" ? highlight(ctx, path, bytes) : render(ctx, version, tarball.files, path, bytes);
  },
});

export const loadContents = (ctx: Context, version: PackageVersion): Promise<Lookup<Contents>> =>
  load(ctx, CONTENTS, version);

export const loadFiles = (ctx: Context, version: PackageVersion): Promise<Lookup<FileList>> =>
  load(ctx, FILES, version);

/** Adds up the files, for a registry that gives no size. Missing when the tarball is past a limit. */
export const measureTarball = (ctx: Context, version: PackageVersion): Promise<Lookup<number>> =>
  load(ctx, UNPACKED_SIZE, version);

/** `rendered` shows Markdown as a document, as for a changelog; `source` highlights it. */
export async function loadFile(
  ctx: Context,
  version: PackageVersion,
  path: string,
  as: "source" | "rendered",
): Promise<Lookup<FileView>> {
  const list = await loadFiles(ctx, version);
  if (list.status !== "found") return list;
  if (list.value.status === "refused") return { ...list, value: list.value };
  const size = list.value.files.find(([candidate]) => candidate === path)?.[1];
  if (size === undefined) return { status: "missing", cause: "This version has no such file." };
  const limit = FILE_LIMITS[as];
  if (size > limit.bytes) return mapLookup(list, () => tooLarge(limit.words, formatBytes(size)));
  return load(ctx, FILE, { version, path, as });
}

/** `null` when the package has none, which a refused tarball does not tell. */
export async function loadChangelog(ctx: Context, version: PackageVersion): Promise<Lookup<FileView | null>> {
  const contents = await loadContents(ctx, version);
  if (contents.status !== "found") return contents;
  const { changelog } = contents.value;
  if (changelog) return loadFile(ctx, version, changelog, "rendered");
  return mapLookup(await loadFiles(ctx, version), (list) => (list.status === "refused" ? list : null));
}
