// Stored pages while the server reviews two tarballs of 50,000 files, and a 5 MB line.
import { setTimeout as sleep } from "node:timers/promises";
import { aPackage } from "../test/builders/package.ts";
import { packTarball } from "../test/builders/tarball.ts";
import type { Benchmark, Result } from "./result.ts";
import { percentile, timedGet, uncached, verdict, withRig } from "./rig.ts";

const FILES = 50_000;
const STALL_MS = 500;

function manyFiles(release: number): Buffer {
  const files = Array.from({ length: FILES - 1 }, (_, n) => [
    `package/icons/${n % 100}/${n}.json`,
    `{\n"n": ${n},\n"release": ${release}\n}\n`,
  ]);
  return packTarball({ "package/package.json": "{}", ...Object.fromEntries(files) });
}

const longLine = (release: number): string => `module.exports = "${String(release).repeat(5_000_000)}";`;

export const run: Benchmark = () =>
  withRig(async ({ up, serve }) => {
    up.add(
      aPackage("small").readme("# Small").daily(10),
      aPackage("many").version("1.0.0").tarball(manyFiles(1)).version("1.0.1").tarball(manyFiles(2)),
      aPackage("long")
        .version("1.0.0")
        .file("index.js", longLine(1))
        .version("1.0.1")
        .file("index.js", longLine(2)),
    );
    const { url } = await serve({ PKGSTATS_CHANGES_URL: "off" });
    // The stand-in shares this thread, so it packs and hashes before anything is timed.
    for (const name of ["many", "long"]) await timedGet(`${up.registry.url}/${name}`);
    for (let visit = 0; visit < 20; visit++) await timedGet(uncached(`${url}/pkg:small`));

    async function beside(name: string, files: number, label: string, query: string): Promise<Result> {
      let reviewing = true;
      const review = (async () => {
        const answer = await timedGet(`${url}/api/v1/diff/${name}`);
        if (JSON.parse(answer.body.toString()).files?.length !== files)
          throw new Error(`${name} was not compared: ${answer.body.subarray(0, 500)}`);
        let page = await timedGet(`${url}/diff/${name}${query}`);
        while (page.body.includes("data-loading")) page = await timedGet(`${url}/diff/${name}${query}`);
        return { ms: answer.ms, bytes: page.body.length };
      })().finally(() => {
        reviewing = false;
      });
      const waits: number[] = [];
      while (reviewing) {
        waits.push((await timedGet(uncached(`${url}/pkg:small`))).ms);
        await sleep(10);
      }
      const { ms, bytes } = await review;
      const [p99, longest] = [percentile(waits, 0.99), percentile(waits, 1)];
      return {
        name: `A stored page beside the review of ${label}`,
        measured: `p99 ${Math.round(p99)} ms, longest ${Math.round(longest)} ms; the review took ${(ms / 1000).toFixed(1)} s, and its page is ${Math.round(bytes / 1000)} kB`,
        target: `never ${STALL_MS} ms`,
        outcome: verdict(longest < STALL_MS),
      };
    }
    return [
      await beside("many", FILES - 1, "two tarballs of 50,000 files", ""),
      await beside("long", 2, "a 5 MB line", "?file=index.js"),
    ];
  });
