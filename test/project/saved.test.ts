import { describe, expect, it } from "vitest";
import { judgeProjects } from "../../src/jobs/judge-projects.ts";
import { DAY_MS } from "../../src/model/day.ts";
import { projectDigestLines } from "../../src/services/project/news.ts";
import { submit } from "../account/forms.ts";
import { aPackage } from "../builders/package.ts";
import { NOW, startViewer } from "../support/viewer.ts";
import { aLock, send } from "./judging.ts";

const sap = () => aPackage("sap").version("1.0.0").version("1.0.1");
const packages = () => [
  sap(),
  aPackage("bough")
    .version("1.0.0", { dependencies: { sap: "^1" } })
    .deprecated(),
];
const lockWith = (version) =>
  aLock({ dependencies: { bough: "^1" } }, { "bough@1.0.0": { sap: "^1" }, [`sap@${version}`]: {} });
const instant = (days) => new Date(Date.parse(NOW) + days * DAY_MS).toISOString();

describe("a saved project", () => {
  it("says who ships a version, through what and since when, until it is deleted", async () => {
    const viewer = await startViewer({ packages: packages() });
    const saved = await send(viewer, "PUT", "/projects/acme/shop", lockWith("1.0.0"));
    expect(await saved.json()).toMatchObject({
      name: "acme/shop",
      problems: [{ name: "bough" }],
      newProblems: [],
    });
    viewer.clock.advance(DAY_MS);
    await send(viewer, "PUT", "/projects/acme/shop", lockWith("1.0.1"));
    await send(viewer, "PUT", "/projects/blog", { dependencies: { sap: "1.0.0" } });
    expect((await viewer.api("/usage/sap")).projects).toEqual([
      {
        name: "acme/shop",
        version: "1.0.1",
        path: ["bough@1.0.0", "sap@1.0.1"],
        dev: false,
        since: instant(1),
      },
      { name: "blog", version: "1.0.0", path: ["sap@1.0.0"], dev: false, since: instant(1) },
    ]);
    expect((await viewer.api("/usage/bough")).projects).toMatchObject([{ since: instant(0) }]);
    expect((await viewer.api("/usage/sap@<1.0.1")).projects).toMatchObject([{ name: "blog" }]);
    expect((await viewer.page("/pkg:sap")).text).toMatch(
      /Used by 2 saved projects, 1 at this version.*through bough@1.0.0/,
    );

    await submit(viewer, { page: "/projects/acme/shop", action: "/projects/delete" });
    await send(viewer, "DELETE", "/projects/blog");
    expect([await viewer.api("/projects"), await viewer.api("/usage/sap")]).toEqual([
      { projects: [] },
      { projects: [] },
    ]);
    expect((await viewer.page("/projects/blog")).status).toBe(404);
  });

  it("is judged again daily, and only its new problems are news, once, through an outage", async () => {
    const viewer = await startViewer({ packages: packages() });
    const { ctx, clock, up } = viewer;
    await send(viewer, "PUT", "/projects/shop", lockWith("1.0.0"));
    up.add(sap().advisory("<1.0.1"));
    expect(await judgeProjects(ctx)).toEqual([]);
    clock.advance(DAY_MS);
    expect(await judgeProjects(ctx)).toEqual(["shop"]);
    const mend = up.registry.fail(500, { match: /advisories/ });
    clock.advance(DAY_MS);
    await judgeProjects(ctx);
    expect((await viewer.api("/projects")).projects[0].verdict.text).toContain("could not be checked");
    mend();
    clock.advance(DAY_MS / 12);
    await judgeProjects(ctx);
    expect((await viewer.api("/projects")).projects[0].newProblems).toMatchObject([
      { name: "sap", since: instant(1) },
    ]);
    expect((await viewer.page("/watchlist")).text).toMatch(/Saved projects.*shop.*Made-up flaw in sap/);
    expect(await projectDigestLines(ctx)).toEqual([
      expect.stringMatching(/^Project shop \(new, high\): sap 1.0.0.*Refresh sap/),
    ]);
    clock.advance(7 * DAY_MS);
    expect(await projectDigestLines(ctx)).toEqual([]);
  });

  it("is saved from the form, which keeps the text when the name is refused", async () => {
    const viewer = await startViewer({ packages: packages() });
    const form = { page: "/project", action: "/project" };
    const text = JSON.stringify(lockWith("1.0.0"));
    const refused = await submit(viewer, form, { text, save: "my shop" });
    expect([refused.status, await refused.text()]).toEqual([
      400,
      expect.stringMatching(/lockfileVersion.*cannot name a project/s),
    ]);
    expect((await submit(viewer, form, { text, save: "shop" })).headers.get("location")).toBe(
      "/projects/shop",
    );
  });

  it("is hidden from anonymous visitors, whoever filled the page cache", async () => {
    const viewer = await startViewer({
      packages: packages(),
      env: { PKGSTATS_ADMIN_TOKEN: "an-admin-token-of-some-length" },
    });
    const headers = { authorization: "Bearer an-admin-token-of-some-length" };
    expect((await send(viewer, "PUT", "/projects/zebra", lockWith("1.0.0"))).status).toBe(401);
    await send(viewer, "PUT", "/projects/zebra", lockWith("1.0.0"), headers);
    expect((await send(viewer, "DELETE", "/projects/zebra")).status).toBe(401);
    const pages = ["/pkg:sap", "/watchlist", "/projects", "/projects/zebra"];
    for (const path of [...pages, "/api/v1/projects", "/api/v1/projects/zebra", "/api/v1/usage/sap"]) {
      await viewer.fetch(path);
      await viewer.settle();
      const own = await viewer.fetch(path, { headers });
      expect([path, own.headers.get("cache-control"), await own.text()]).toEqual([
        path,
        "no-store",
        expect.stringContaining("zebra"),
      ]);
      const anonymous = (await (await viewer.fetch(path)).text()).replaceAll(path, "");
      expect([path, anonymous.includes("zebra")]).toEqual([path, false]);
    }
  });
});
