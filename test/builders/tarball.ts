// Real gzipped tarballs for made-up releases, made on first use.
import { createHash } from "node:crypto";
import { gzipSync } from "node:zlib";
import { Header, Pax } from "tar";
import type { Content, Fields, Release } from "./fixture.ts";

const BLOCK = 512;
const MTIME = new Date("1985-10-26T08:15:00Z");
const REGISTRY_ONLY_FIELDS = new Set(["dist", "deprecated", "_npmUser", "_padding"]);

interface Tarball {
  bytes: Buffer;
  dist: { shasum: string; integrity: string; fileCount: number; unpackedSize: number };
}

function bytesOf(content: Content): Buffer {
  const value = typeof content === "function" ? content() : content;
  return typeof value === "string"
    ? Buffer.from(value)
    : Buffer.from(value.buffer, value.byteOffset, value.byteLength);
}

function entryBlocks(path: string, body: Buffer): Buffer[] {
  const header = Buffer.alloc(BLOCK);
  const needsPax = new Header({ path, size: body.length, mode: 0o644, mtime: MTIME, type: "File" }).encode(
    header,
  );
  const blocks = [header, body, Buffer.alloc((BLOCK - (body.length % BLOCK)) % BLOCK)];
  return needsPax ? [new Pax({ path, mtime: MTIME }).encode(), ...blocks] : blocks;
}

/** Packs entries under exactly the paths given. */
export function packTarball(entries: Record<string, Content>): Buffer {
  const blocks = Object.entries(entries).flatMap(([path, content]) => entryBlocks(path, bytesOf(content)));
  return gzipSync(Buffer.concat([...blocks, Buffer.alloc(2 * BLOCK)]), { level: 1 });
}

function packageJson(manifest: Fields): string {
  const fields = Object.entries(manifest).filter(([key]) => !REGISTRY_ONLY_FIELDS.has(key));
  return `${JSON.stringify(Object.fromEntries(fields), null, 2)}\n`;
}

function makeTarball(release: Release): Tarball {
  const entries = Object.entries({ "package.json": packageJson(release.manifest), ...release.files })
    .filter(([, content]) => content !== null)
    .map(([path, content]) => [`${release.root}/${path}`, bytesOf(content)] as const);
  const bytes = release.bytes ? bytesOf(release.bytes) : packTarball(Object.fromEntries(entries));
  return {
    bytes,
    dist: {
      shasum: createHash("sha1").update(bytes).digest("hex"),
      integrity: `sha512-${createHash("sha512").update(bytes).digest("base64")}`,
      fileCount: entries.length,
      unpackedSize: entries.reduce((size, [, body]) => size + body.length, 0),
    },
  };
}

const made = new WeakMap<Release, Tarball>();

export function tarballOf(release: Release): Tarball {
  const tarball = made.get(release) ?? makeTarball(release);
  made.set(release, tarball);
  return tarball;
}

export const tarballName = (name: string, version: string): string =>
  `${name.split("/").at(-1)}-${version}.tgz`;

export function readmeOf(release: Release): { filename: string; text: string } | undefined {
  const found = Object.entries(release.files).find(
    ([path, content]) => content !== null && /^readme(\.[^/]+)?$/i.test(path),
  );
  return found && { filename: found[0], text: bytesOf(found[1] as Content).toString() };
}
