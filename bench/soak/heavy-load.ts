// What the soak runs beside its visitors: a crawler that never waits, 30 MB packuments, and 6 MB uploads.
import { setTimeout as sleep } from "node:timers/promises";
import { aPackage } from "../../test/builders/package.ts";
import type { Upstreams } from "../../test/stand-ins/upstreams.ts";

const CRAWL_EVERY_MS = 250;
const BURST_EVERY_MS = 60_000;
const PACKUMENTS_AT_ONCE = 24;
const UPLOADS_AT_ONCE = 30;

export interface HeavyLoad {
  crawled: number;
  packuments: number;
  uploads: number;
  /** Of the packuments and uploads. 0 stands for a connection that broke. */
  statuses: number[];
}

/** Every `giant-…` name gets the same 30 MB packument. */
function serveGiants(up: Upstreams): Promise<void> {
  up.add(aPackage("giant").manyVersions(3000, { padding: 10_000 }));
  return fetch(`${up.registry.url}/giant`).then(async (reply) => {
    const body = Buffer.from(await reply.arrayBuffer());
    if (body.length < 30e6) throw new Error("The packument is under 30 MB.");
    up.registry.override(/^\/giant-\d+$/, { body });
  });
}

function aLargeLockFile(): Buffer {
  const names = Array.from({ length: 200 }, (_, index) => `soak-${4 * index + 1}`);
  const entry = (name: string) => ({
    version: "0.1.0",
    license: "MIT",
    funding: { url: name.padEnd(30_000, "x") },
  });
  const packages = {
    "": { dependencies: Object.fromEntries(names.map((name) => [name, "^0.1.0"])) },
    ...Object.fromEntries(names.map((name) => [`node_modules/${name}`, entry(name)])),
  };
  return Buffer.from(JSON.stringify({ name: "made-up", lockfileVersion: 3, packages }));
}

/** Prepares the stand-in. The function that it gives runs until `over`. */
export async function prepareHeavyLoad(
  up: Upstreams,
): Promise<(url: string, over: AbortSignal) => Promise<HeavyLoad>> {
  await serveGiants(up);
  const lockFile = aLargeLockFile();
  return async (url, over) => {
    const load: HeavyLoad = { crawled: 0, packuments: 0, uploads: 0, statuses: [] };
    const pause = (ms: number): Promise<void> => sleep(ms, undefined, { signal: over }).catch(() => {});
    const statusOf = (path: string, init?: RequestInit): Promise<number> =>
      fetch(url + path, init)
        .then(async (reply) => (await reply.arrayBuffer()) && reply.status)
        .catch(() => 0);

    async function crawl(): Promise<void> {
      for (; !over.aborted; await pause(CRAWL_EVERY_MS)) {
        const name = `crawled-${load.crawled++}`;
        up.add(aPackage(name).readme(`# ${name}`).daily(1));
        void statusOf(`/pkg:${name}?tab=dependencies`, { signal: AbortSignal.timeout(100) });
      }
    }

    async function bursts(): Promise<void> {
      const upload = { method: "POST", headers: { "content-type": "application/json" }, body: lockFile };
      for (await pause(2000); !over.aborted; await pause(BURST_EVERY_MS)) {
        const replies = await Promise.all([
          ...Array.from({ length: PACKUMENTS_AT_ONCE }, () =>
            statusOf(`/api/v1/versions/giant-${load.packuments++}`),
          ),
          ...Array.from({ length: UPLOADS_AT_ONCE }, () =>
            statusOf(`/api/v1/project?upload=${load.uploads++}`, upload),
          ),
        ]);
        load.statuses.push(...replies);
      }
    }

    await Promise.all([crawl(), bursts()]);
    return load;
  };
}
