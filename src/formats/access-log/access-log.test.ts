import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { aFile, SAVED_AS } from "../text/test-files.ts";
import { readAccessLog } from "./access-log.ts";

async function read(content: string | Uint8Array) {
  const batches = [];
  for await (const batch of readAccessLog(aFile(content))) batches.push(batch);
  return {
    downloads: batches.flatMap((batch) => batch.downloads),
    lines: batches.reduce((sum, batch) => sum + batch.lines, 0),
    unreadable: batches.reduce((sum, batch) => sum + batch.unreadable, 0),
  };
}

const idsOf = async (log: string | Uint8Array) => (await read(log)).downloads.map(({ id }) => id);

const nginx = ({
  url = "/a/-/a-1.0.0.tgz",
  method = "GET",
  status = 200,
  time = "15/Mar/2024:10:00:00 +0000",
} = {}) =>
  `192.0.2.1 - rené [${time}] "${method} ${url} HTTP/1.1" ${status} 512 "-" "npm/10.8.2 node/v20.20.2"\n`;

// Recorded: three downloads, a HEAD, two 404s and a 401, each logged on three lines.
const VERDACCIO = readFileSync(new URL("fixtures/verdaccio-6.8.0.jsonl", import.meta.url), "utf8");

describe("readAccessLog", () => {
  it("counts each of Verdaccio's downloads once, and no failure that it first logs as 200", async () => {
    const download = { version: "1.2.0-beta.1", day: "2026-12-21" };
    expect(await read(VERDACCIO)).toMatchObject({
      downloads: ["fernwick", "@acme/widget", "@acme/widget"].map((name) => ({ ...download, name })),
      lines: 21,
      unreadable: 0,
    });
  });

  it.each([
    ["Docker's json-file", (line: string) => JSON.stringify({ log: `${line}\n`, stream: "stdout" })],
    ["Compose's output", (line: string) => `registry-1  | ${line}`],
    ["a Kubernetes log", (line: string) => `2026-12-21T10:00:00.123456789Z stdout F ${line}`],
  ])("reads both formats inside %s", async (_, wrap) => {
    const inside = (log: string) => log.trimEnd().split("\n").map(wrap).join("\n");
    expect(await idsOf(inside(VERDACCIO))).toEqual(await idsOf(VERDACCIO));
    expect(await read(inside(nginx()))).toMatchObject({ downloads: [{ name: "a" }], unreadable: 0 });
  });

  it("leaves out Verdaccio's own fetches from an uplink", async () => {
    expect(
      await idsOf(VERDACCIO.replaceAll('"sub":"in","request"', '"sub":"out","request"') + nginx()),
    ).toHaveLength(1);
  });

  it.each([
    ["/left-pad/-/left-pad-1.3.0.tgz", "left-pad", "1.3.0"],
    ["/repository/npm/a-1/-/a-1-2.0.0-rc-1.0.0.tgz?x=/-/", "a-1", "2.0.0-rc-1.0.0"],
    ["/npm/@acme/ui/-/ui-1.0.0.tgz", "@acme/ui", "1.0.0"],
    ["/%40acme%2Fui/-/ui-1.0.0.tgz", "@acme/ui", "1.0.0"],
    ["/api/v4/groups/7/-/packages/npm/@acme/ui/-/@acme/ui-1.0.0.tgz", "@acme/ui", "1.0.0"],
    ["/JSONStream/-/JSONStream-1.3.5.tgz", "JSONStream", "1.3.5"],
  ])("reads the package and version from %s", async (url, name, version) => {
    expect((await read(nginx({ url }))).downloads).toMatchObject([{ name, version }]);
  });

  it("counts only a tarball's GET that was answered in full", async () => {
    const log = [
      ...[206, 304, 404, 499].map((status) => ({ status })),
      ...["HEAD", "PUT", "\\x16\\x03"].map((method) => ({ method })),
      ...["/a", "/a/-/b-1.0.0.tgz", "/a/-/a-latest.tgz", "/%E0/-/a-1.0.0.tgz"].map((url) => ({ url })),
    ];
    expect(await read(log.map(nginx).join(""))).toEqual({ downloads: [], lines: 11, unreadable: 0 });
  });

  it("puts a download on its UTC day", async () => {
    const log = nginx({ time: "31/Dec/2023:23:30:00 -0200" }) + nginx({ time: "01/Mar/2024:05:00:00 +0530" });
    expect((await read(log)).downloads.map(({ day }) => day)).toEqual(["2024-01-01", "2024-02-29"]);
  });

  // Stores keep these ids: if they change, a log that was imported before counts again.
  it.each(SAVED_AS)("gives the same ids to a log in %s", async (_, save) => {
    expect(await idsOf(save(nginx() + nginx() + VERDACCIO))).toEqual([
      "PWbYv33dQ1dlztdv",
      "qkS1cc7EIacfmbIS",
      "nA_IKOMXptzrGjiS",
      "XMa9aTpz2A7iYLnC",
      "pyL13mh1FYlx7IzJ",
    ]);
  });

  it("counts every download once across two overlapping logs, identical lines included", async () => {
    const copies = fc.array(fc.integer({ min: 1, max: 3 }), { minLength: 1, maxLength: 9 });
    await fc.assert(
      fc.asyncProperty(copies, fc.nat(), fc.nat(), async (counts, a, b) => {
        const seconds = counts.map((count, second) =>
          nginx({ time: `15/Mar/2024:10:00:0${second} +0000` }).repeat(count),
        );
        const [from = 0, to = 0] = [a % counts.length, b % counts.length].sort();
        const ids = [
          ...(await idsOf(seconds.slice(0, to + 1).join(""))),
          ...(await idsOf(seconds.slice(from).join(""))),
        ];
        expect(new Set(ids).size).toBe(counts.reduce((sum, count) => sum + count));
      }),
      { numRuns: 40 },
    );
  });

  it("passes over a line still being written, so that it counts once when it is whole", async () => {
    expect(await read(`\0\0${nginx()}\n${nginx().slice(0, -9)}`)).toEqual({
      ...(await read(nginx())),
      lines: 2,
      unreadable: 1,
    });
  });

  it.each([
    ["", "The file is empty"],
    ["\n http <-- 200, user: null\n", 'Line 2: "http <-- 200, user: null" is not from a known access log'],
    ['{"name":"a"}\n', "is not from a known access log"],
    [VERDACCIO.split("\n")[0] ?? "", '"level: http"'],
  ])("refuses a log that cannot show downloads (%#)", async (log, message) => {
    await expect(read(log)).rejects.toThrow(message);
  });
});
