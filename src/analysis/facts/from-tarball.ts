// Reads a package's facts without unpacking all of it: a first pass keeps what is likely to matter, a second the rest.
import type { TarballContents } from "../../formats/tarball/tarball.ts";
import type { Analysed } from "../../model/analysed.ts";
import type { FileFacts } from "../../model/package/file-facts.ts";
import { formatCount } from "../../model/text/format.ts";
import { factsIn } from "./facts.ts";
import type { Files } from "./package-folder.ts";

type Keep = (path: string, size: number) => boolean;
type Read = (
  keep: Keep,
) => Promise<({ status: "read" } & TarballContents) | { status: "refused"; reason: string }>;

const DECISIVE = /(?:^|\/)package\.json$|^npm-shrinkwrap\.json$/;
const LIKELY = /\.js$|^[^/]+$/;
const LIKELY_BYTES = 4_000_000;
// One file can lead to another: a manifest to its entry, and that to the entry for bundlers.
const MOST_PASSES = 3;

export async function factsFromTarball(version: string, read: Read): Promise<Analysed<FileFacts>> {
  const held = new Map<string, Uint8Array>();
  let room = LIKELY_BYTES;
  let keep: Keep = (path, size) => {
    const isLikely = LIKELY.test(path) && size <= room;
    if (isLikely) room -= size;
    return isLikely || DECISIVE.test(path);
  };
  for (let pass = 1; ; pass++) {
    const tarball = await read(keep);
    if (tarball.status === "refused") return tarball;
    if (tarball.truncated)
      return {
        status: "refused",
        reason: `The tarball holds more than the limit of ${formatCount(tarball.files.length)} files.`,
      };
    for (const [path, bytes] of tarball.kept) held.set(path, bytes);
    const wanted = new Set<string>();
    const files: Files = {
      sizes: new Map(tarball.files.map(({ path, size }) => [path, size])),
      read(path) {
        if (!held.has(path) && files.sizes.has(path)) wanted.add(path);
        return held.get(path);
      },
    };
    const result = factsIn(version, files);
    if (wanted.size === 0 || pass === MOST_PASSES) return { status: "done", result };
    keep = (path) => wanted.has(path);
  }
}
