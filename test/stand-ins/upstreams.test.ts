import { gunzipSync, gzipSync } from "node:zlib";
import ssri from "ssri";
import { Parser } from "tar";
import { afterEach, beforeEach, describe, expect, it } from "vitest";
import { aPackage } from "../builders/package.ts";
import { startUpstreams, type Upstreams } from "./upstreams.ts";

let up: Upstreams;
beforeEach(async () => {
  up = await startUpstreams({ now: "2026-03-12T01:00:00Z" });
  up.add(
    aPackage("fernwick").version("1.0.0").maintainer("kim").daily(10).repo("kim/fernwick", { stars: 7 }),
  );
});
afterEach(() => up.close());

const get = (service, path, init?) => fetch(service.url + path, init);
const json = async (service, path, init?) => (await get(service, path, init)).json();
const status = async (service, path, init?) => (await get(service, path, init)).status;

function unpack(bytes) {
  const files = {};
  const parser = new Parser({ strict: true });
  parser.on("entry", (entry) =>
    entry.on("data", (data) => Object.assign(files, { [entry.path]: `${data}` })),
  );
  parser.end(bytes);
  return files;
}

describe("the registry stand-in", () => {
  it("serves each version's own files, matching its integrity", async () => {
    const longPath = `${"deep-".repeat(40)}é.js`;
    const core = aPackage("@quillmoor/core").file(longPath, "1").version("1.0.0").readme("# One");
    up.add(core.version("2.0.0-rc.1").readme("# Two"));
    const packument = await json(up.registry, "/@quillmoor%2fcore");
    const { dist } = packument.versions["1.0.0"];
    const bytes = Buffer.from(await (await fetch(dist.tarball)).arrayBuffer());
    expect(packument).toMatchObject({ "dist-tags": { latest: "1.0.0" }, readme: "# Two" });
    expect(ssri.checkData(bytes, dist.integrity)).toBeTruthy();
    expect(unpack(bytes)).toMatchObject({ "package/README.md": "# One", [`package/${longPath}`]: "1" });
  });

  it("answers 304 until the package changes", async () => {
    const headers = { "if-none-match": (await get(up.registry, "/fernwick")).headers.get("etag") };
    expect(await status(up.registry, "/fernwick", { headers })).toBe(304);
    up.add(aPackage("fernwick").version("1.0.1"));
    expect(await status(up.registry, "/fernwick", { headers })).toBe(200);
  });

  it("leaves fields out of abbreviated, thin and unpublished packuments", async () => {
    up.add(aPackage("native").manifest({ scripts: { install: "make" } }), aPackage("gone").unpublished());
    const short = await json(up.registry, "/native", {
      headers: { accept: "application/vnd.npm.install-v1+json" },
    });
    expect(Object.keys(short.versions["1.0.0"])).toEqual(["name", "version", "dist", "hasInstallScript"]);
    expect(Object.keys(await json(up.registry, "/gone"))).toEqual(["_id", "_rev", "name", "time"]);
    up.registry.thin = true;
    expect(Object.keys(await json(up.registry, "/native"))).toEqual([
      "_id",
      "name",
      "dist-tags",
      "versions",
      "time",
    ]);
    expect(await (await get(up.registry, "/absent")).text()).toBe("");
  });

  it("omits deprecated and new packages from search, but not from an account's list", async () => {
    up.add(
      aPackage("old").maintainer("kim").deprecated(),
      aPackage("new").maintainer("kim").published("2026-03-10"),
    );
    const { objects } = await json(up.registry, "/-/v1/search?text=maintainer:kim");
    expect(objects).toMatchObject([{ package: { name: "fernwick" }, downloads: { weekly: 70 } }]);
    expect(Object.keys(await json(up.registry, "/-/org/kim/package"))).toEqual(["fernwick", "old", "new"]);
    expect(await json(up.registry, "/-/v1/search?text=v")).toMatchObject({ code: "ERR_TEXT_LENGTH" });
  });

  it("tells users, organisations and unknown accounts apart", async () => {
    up.add(aPackage("@quillmoor/core"));
    expect(await json(up.registry, "/-/org/kim/user")).toEqual({ kim: "owner" });
    expect(await json(up.registry, "/-/org/quillmoor/user")).toEqual({});
    expect(await status(up.registry, "/-/org/nobodyhere/user")).toBe(404);
  });

  it("takes a gzipped advisory request and can gzip its reply unlabelled", async () => {
    up.add(aPackage("leaky").advisory("<2.0.0"));
    up.registry.unlabelledGzip = true;
    const reply = await get(up.registry, "/-/npm/v1/security/advisories/bulk", {
      method: "POST",
      headers: { "content-encoding": "gzip" },
      body: gzipSync('{"leaky":["1.0.0"],"fernwick":["1.0.0"]}'),
    });
    expect(Object.keys(JSON.parse(`${gunzipSync(await reply.arrayBuffer())}`))).toEqual(["leaky"]);
  });

  it("answers 401 without its token, even for a missing name", async () => {
    up.registry.token = "secret";
    expect(await status(up.registry, "/absent")).toBe(401);
    expect(await status(up.registry, "/absent", { headers: { authorization: "Bearer secret" } })).toBe(404);
  });
});

describe("the downloads stand-in", () => {
  it("silently keeps the last 18 months of a longer range", async () => {
    const reply = await json(up.downloads, "/downloads/point/2022-01-01:2024-12-31/fernwick");
    expect(reply).toEqual({ start: "2023-07-01", end: "2024-12-31", downloads: 5500, package: "fernwick" });
  });

  it("reads zero on outage days and on days not counted yet", async () => {
    up.downloads.lastCountedDay = "2026-03-10";
    up.downloads.outage("2026-03-09");
    const zeros = async (name) =>
      (await json(up.downloads, `/downloads/range/2026-03-08:2026-03-11${name}`)).downloads.map(
        ({ downloads }) => downloads === 0,
      );
    expect(await zeros("/fernwick")).toEqual([false, true, false, true]);
    expect(await zeros("")).toEqual([false, true, false, true]);
    expect(await json(up.downloads, "/versions/fernwick/last-week")).toMatchObject({
      downloads: { "1.0.0": 60 },
    });
  });

  it("gives null for an uncounted name in a batch, and 404 alone", async () => {
    const reply = await json(up.downloads, "/downloads/point/last-week/fernwick,sprout");
    expect(reply).toMatchObject({ fernwick: { downloads: 70, end: "2026-03-11" }, sprout: null });
    expect(await status(up.downloads, "/downloads/point/last-week/sprout")).toBe(404);
  });

  it.each([
    ["a scoped name", "last-week/a,@b/c", 400],
    ["366 days", "2024-01-01:2024-12-31/a,b", 400],
    ["129 names", `last-week/${Array.from({ length: 129 }, (_, n) => `p${n}`)}`, 400],
    ["a forbidden pair", "last-week/x,a,y", 403],
  ])("refuses a batch with %s", async (_, path, expected) => {
    up.downloads.forbidBatch("x", "y");
    expect(await status(up.downloads, `/downloads/range/${path}`)).toBe(expected);
  });
});

describe("the changes and GitHub stand-ins", () => {
  it("lists a package once, at its last change", async () => {
    up.add(aPackage("mosskit"), aPackage("fernwick").version("1.0.0").version("1.0.1"));
    const feed = await json(up.changes, "/registry/_changes?since=0");
    expect(feed).toMatchObject({ results: [{ id: "mosskit" }, { id: "fernwick" }], last_seq: 3 });
    expect(await json(up.changes, "/registry/_changes?since=3")).toEqual({ results: [], last_seq: 3 });
  });

  it("redirects a renamed repository, and refuses once the hour's requests are spent", async () => {
    up.github.rename("kim/fernwick", "kim/fern");
    up.github.limitRate({ requests: 2, perMs: 60_000 });
    expect(await json(up.github, "/repos/kim/fernwick")).toMatchObject({
      full_name: "kim/fern",
      stargazers_count: 7,
    });
    const refused = await get(up.github, "/repos/kim/fern");
    expect([refused.status, refused.headers.get("x-ratelimit-remaining")]).toEqual([403, "0"]);
  });
});

describe("every stand-in", () => {
  it.each(["down", "hang", "html", "cut-short", 429] as const)(
    "can fail with %s, then recover",
    async (fault) => {
      const clear = up.registry.fail(fault, { match: "/fernwick" });
      const signal = fault === "hang" ? AbortSignal.timeout(100) : undefined;
      await expect(json(up.registry, "/fernwick", { signal })).rejects.toThrow();
      expect(await status(up.registry, "/absent")).toBe(404);
      clear();
      expect(await json(up.registry, "/fernwick")).toMatchObject({ name: "fernwick" });
    },
  );

  it("lets one route be overridden, and records what was asked", async () => {
    up.registry.override("/@a/b", { status: 418 });
    await get(up.registry, "/@a%2fb?x=1");
    expect(up.registry.requests).toMatchObject([{ method: "GET", url: "/@a%2fb?x=1", status: 418 }]);
  });

  it("comes back on the same address after closing", async () => {
    await up.registry.close();
    await expect(get(up.registry, "/fernwick")).rejects.toThrow();
    await up.registry.start();
    expect(await status({ url: up.env.PKGSTATS_REGISTRY }, "/fernwick")).toBe(200);
  });
});
