// What is inside a version's tarball: its README, its file list, and single files.
import { DAY_MS } from "../../model/day.ts";
import { type Lookup, mapLookup } from "../../model/lookup.ts";
import { holdsOnlyDeclarations, shipsTypes } from "../../model/package/package.ts";
import { formatBytes, formatCount } from "../../model/text/format.ts";
import type { Heading } from "../../readme/document.ts";
import { pickChangelog, pickReadme } from "../../readme/find.ts";
import { type Highlighted, MAX_README_BYTES, type Rendered } from "../../readme/renderer.ts";
import { contentsKind } from "../../store/documents/contents-kind.ts";
import { type Address, documentRow, jsonKind, type Kind } from "../../store/documents/documents.ts";
import type { TarballContents, TarballRequest } from "../../upstream/registry/tarballs.ts";
import type { Context } from "../context.ts";
import { singleFlight, writeBestEffort } from "../resources/background.ts";
import { load, plainResource, type Resource } from "../resources/resource.ts";
import type { PackageVersion } from "./record.ts";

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
  /** These are `null` when the tarball was refused. */
  shipsTypes: boolean | null;
  onlyTypes: boolean | null;
  unpackedSize: number | null;
}

export type FileList =
  | { status: "listed"; files: [path: string, size: number][]; truncated: boolean }
  | { status: "refused"; reason: string };

export type FileView = Rendered | Highlighted;

const CONTENTS = contentsKind<Contents | null>();
const FILES = jsonKind<FileList | null>("files");
const SIZE = jsonKind<number | null>("unpacked-size");
const FILE = jsonKind<FileView | null>("file");

/** A private registry can replace a version, so the address includes its checksum. */
const addressIn = <T>(kind: Kind<T>, { record, manifest }: PackageVersion, part = ""): Address<T> => ({
  kind,
  subject: record.name,
  key: `${manifest.version} ${(manifest.shasum ?? manifest.integrity ?? "").slice(-12)}${part}`,
});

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
    ctx.log.error({ err: error }, "A file could not be rendered.");
    return { status: "refused", reason: "This file could not be rendered." };
  }
}

async function highlight(ctx: Context, path: string, bytes: Uint8Array): Promise<FileView> {
  const view = await orRefusal(ctx, ctx.renderer.highlight({ path, bytes }));
  return view.status === "text" && view.lines.length > MAX_FILE_LINES
    ? tooLarge(`${formatCount(MAX_FILE_LINES)} lines`, formatCount(view.lines.length))
    : view;
}

function fetchTarball(
  ctx: Context,
  { record, manifest }: PackageVersion,
  rule: Pick<TarballRequest, "purpose" | "keep">,
): Promise<TarballContents> {
  ctx.renderer.warm();
  return ctx.upstreams.tarball({ name: record.name, manifest, ...rule }, ctx.urgency);
}

const render = (
  ctx: Context,
  { manifest }: PackageVersion,
  path: string,
  bytes: Uint8Array,
): Promise<Rendered> =>
  orRefusal(
    ctx,
    ctx.renderer.render({ path, bytes, repository: manifest.repository, ref: manifest.gitHead }),
  );

const sizeOf = (tarball: TarballContents): number | null =>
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
  tarball: TarballContents,
): Promise<[Contents, FileList]> {
  if (tarball.status === "refused")
    return [
      { readme: tarball, changelog: null, shipsTypes: null, onlyTypes: null, unpackedSize: null },
      tarball,
    ];
  const { files, kept, truncated } = tarball;
  const paths = files.map(({ path }) => path);
  const path = pickReadme([...paths, ...kept.keys()]);
  const bytes = path ? kept.get(path) : undefined;
  const size = files.find((file) => file.path === path)?.size ?? 0;
  const readme =
    path === null
      ? null
      : bytes
        ? await render(ctx, version, path, bytes)
        : tooLarge(FILE_LIMITS.rendered.words, formatBytes(size));
  const contents = {
    readme: readme && toReadme(readme),
    changelog: pickChangelog(paths),
    shipsTypes: shipsTypes(version.manifest, paths),
    onlyTypes: !truncated && holdsOnlyDeclarations(paths),
    unpackedSize: sizeOf(tarball),
  };
  return [contents, { status: "listed", files: files.map((file) => [file.path, file.size]), truncated }];
}

/** One pass over the tarball gives both documents. */
function readOverview(outer: Context, version: PackageVersion): Promise<[Contents, FileList]> {
  return singleFlight(
    outer,
    `tarball ${version.record.name} ${addressIn(FILES, version).key}`,
    async (ctx) => {
      const isReadme = (path: string, size: number): boolean =>
        size <= MAX_README_BYTES && pickReadme([path]) !== null;
      const [contents, files] = await describe(
        ctx,
        version,
        await fetchTarball(ctx, version, { purpose: "readme", keep: isReadme }),
      );
      const rows = [
        documentRow(addressIn(CONTENTS, version), contents, ctx.now()),
        documentRow(addressIn(FILES, version), files, ctx.now()),
      ];
      await writeBestEffort(ctx, ctx.store.documents.put(rows));
      return [contents, files];
    },
  );
}

export const loadContents = (ctx: Context, version: PackageVersion): Promise<Lookup<Contents>> =>
  load(ctx, {
    address: addressIn(CONTENTS, version),
    maxAgeMs: (contents) => keptFor(contents?.readme),
    refresh: async (inner) => (await readOverview(inner, version))[0],
  });

export const loadFiles = (ctx: Context, version: PackageVersion): Promise<Lookup<FileList>> =>
  load<FileList>(ctx, {
    address: addressIn(FILES, version),
    maxAgeMs: keptFor,
    refresh: async (inner) => (await readOverview(inner, version))[1],
  });

/** Adds up the files, for a registry that gives no size. Missing when the tarball is past a limit. */
export function measureTarball(ctx: Context, version: PackageVersion): Promise<Lookup<number>> {
  const request = {
    name: version.record.name,
    manifest: version.manifest,
    purpose: "size",
    keep: () => false,
  };
  return load(
    ctx,
    plainResource(addressIn(SIZE, version), Number.POSITIVE_INFINITY, async (inner) =>
      sizeOf(await inner.upstreams.tarball(request, inner.urgency)),
    ),
  );
}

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
  const resource: Resource<FileView> = plainResource(
    addressIn(FILE, version, ` ${as} ${path}`),
    0,
    async (inner) => {
      const tarball = await fetchTarball(inner, version, {
        purpose: `file ${path}`,
        keep: (candidate) => candidate === path,
      });
      if (tarball.status === "refused") return tarball;
      const bytes = tarball.kept.get(path);
      if (!bytes) return null;
      return as === "source" ? highlight(inner, path, bytes) : render(inner, version, path, bytes);
    },
  );
  return load<FileView>(ctx, { ...resource, maxAgeMs: keptFor });
}

/** `null` when the package has none, which a refused tarball does not tell. */
export async function loadChangelog(ctx: Context, version: PackageVersion): Promise<Lookup<FileView | null>> {
  const contents = await loadContents(ctx, version);
  if (contents.status !== "found") return contents;
  const { changelog } = contents.value;
  if (changelog) return loadFile(ctx, version, changelog, "rendered");
  return mapLookup(await loadFiles(ctx, version), (list) => (list.status === "refused" ? list : null));
}
