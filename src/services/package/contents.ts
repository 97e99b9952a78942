// What is inside a version's tarball: its README, its file list, and single files.
import { DAY_MS } from "../../model/day.ts";
import { formatBytes } from "../../model/format.ts";
import { type Lookup, mapLookup } from "../../model/lookup.ts";
import { shipsTypes } from "../../model/package.ts";
import { pickChangelog, pickReadme } from "../../readme/find.ts";
import { type Highlighted, MAX_README_BYTES, type Rendered } from "../../readme/renderer.ts";
import { type Address, documentRow, jsonKind, type Kind } from "../../store/documents.ts";
import type { TarballContents, TarballRequest } from "../../upstream/registry/tarballs.ts";
import { keep, shared } from "../background.ts";
import type { Context } from "../context.ts";
import { load, plainResource, type Resource } from "../resource.ts";
import type { PackageVersion } from "./record.ts";

const MAX_FILE_BYTES = 1_000_000;

export interface Contents {
  /** `null` when the package has none. */
  readme: Rendered | null;
  changelog: string | null;
  /** These are `null` when the tarball was refused. */
  shipsTypes: boolean | null;
  unpackedSize: number | null;
}

export type FileList =
  | { status: "listed"; files: [path: string, size: number][]; truncated: boolean }
  | { status: "refused"; reason: string };

export type FileView = Rendered | Highlighted;

const CONTENTS = jsonKind<Contents | null>("contents");
const FILES = jsonKind<FileList | null>("files");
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

const tooLarge = (size: number, limit: string): Rendered => ({
  status: "refused",
  reason: `This file is too large to show: the limit is ${limit}, and it is ${formatBytes(size)}.`,
});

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
  ctx.renderer.render({ path, bytes, repository: manifest.repository, ref: manifest.gitHead });

async function describe(
  ctx: Context,
  version: PackageVersion,
  tarball: TarballContents,
): Promise<[Contents, FileList]> {
  if (tarball.status === "refused")
    return [{ readme: tarball, changelog: null, shipsTypes: null, unpackedSize: null }, tarball];
  const { files, kept, truncated } = tarball;
  const paths = files.map(({ path }) => path);
  const path = pickReadme([...paths, ...kept.keys()]);
  const bytes = path ? kept.get(path) : undefined;
  const size = files.find((file) => file.path === path)?.size ?? 0;
  const readme =
    path === null ? null : bytes ? await render(ctx, version, path, bytes) : tooLarge(size, "2 MB");
  const contents = {
    readme: readme?.status === "rendered" && !readme.html ? null : readme,
    changelog: pickChangelog(paths),
    shipsTypes: shipsTypes(paths),
    unpackedSize: truncated ? null : files.reduce((sum, file) => sum + file.size, 0),
  };
  return [contents, { status: "listed", files: files.map((file) => [file.path, file.size]), truncated }];
}

/** One pass over the tarball gives both documents. */
function readOverview(outer: Context, version: PackageVersion): Promise<[Contents, FileList]> {
  return shared(outer, `tarball ${version.record.name} ${version.manifest.version}`, async (ctx) => {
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
    await keep(ctx, ctx.store.documents.put(rows));
    return [contents, files];
  });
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
  if (size > (as === "source" ? MAX_FILE_BYTES : MAX_README_BYTES))
    return mapLookup(list, () => tooLarge(size, as === "source" ? "1 MB" : "2 MB"));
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
      return as === "source"
        ? inner.renderer.highlight({ path, bytes })
        : render(inner, version, path, bytes);
    },
  );
  return load<FileView>(ctx, { ...resource, maxAgeMs: keptFor });
}
