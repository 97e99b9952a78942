import { gzipSync } from "node:zlib";
import { describe, expect, it, onTestFinished } from "vitest";
import { createRenderer } from "../../src/readme/renderer.ts";
import { SILENT_LOG } from "../../src/runtime/observer.ts";
import { createPool } from "../../src/runtime/pool.ts";
import { aPackage } from "../builders/package.ts";
import { packTarball } from "../builders/tarball.ts";
import { startViewer } from "../support/viewer.ts";
import { factsOf, settledPage, statusOf } from "./read-page.ts";

const claiming = (bytes) => ({ body: "x", headers: { "content-length": String(bytes) } });

describe("past a limit", () => {
  it("a packument over 100 MB is refused by its length, or as it inflates", async () => {
    const viewer = await startViewer({ packages: [aPackage("fine")] });
    const megabyte = gzipSync(Buffer.alloc(1_000_000, " "));
    viewer.up.registry.override("/long", claiming(100_000_001));
    viewer.up.registry.override("/packed", {
      body: Buffer.concat([...Array(101).fill(megabyte), gzipSync("{}")]),
    });
    for (const name of ["long", "packed"])
      expect(await viewer.api(`/packages/${name}`)).toMatchObject({
        status: 503,
        detail: expect.stringContaining("100 MB"),
      });
    expect(await statusOf(viewer, "/pkg:fine")).toBe(200);
  });

  it("a large gzipped packument is read, and the store keeps only what pages need", async () => {
    const viewer = await startViewer();
    const versions = {
      "1.0.0": { description: "Kept", notes: Array.from({ length: 200_000 }, (_, index) => index) },
    };
    viewer.up.registry.override("/large", {
      body: gzipSync(JSON.stringify({ versions })),
      headers: { "content-encoding": "gzip" },
    });
    expect((await viewer.api("/packages/large")).description).toBe("Kept");
    const rows = await viewer.ctx.store.db.read
      .selectFrom("documents")
      .select("body")
      .where("subject", "=", "large")
      .execute();
    expect(rows.reduce((bytes, { body }) => bytes + body.length, 0)).toBeLessThan(2000);
  });

  it("a tarball over 200 MB is refused once, and each part that needs it says so", async () => {
    const viewer = await startViewer({ packages: [aPackage("huge").description("Still shown")] });
    viewer.up.registry.override(/\.tgz/, claiming(200_000_001));
    for (const route of ["readme", "files", "changelog"])
      expect((await viewer.api(`/${route}/huge`)).refused).toContain("200 MB");
    for (const tab of ["readme", "files", "changelog"])
      expect((await settledPage(viewer, `/pkg:huge?tab=${tab}`)).text).toMatch(/Still shown.*200 MB/);
    expect((await viewer.api("/packages/huge")).types).toBeNull();
    expect(viewer.up.registry.requestsTo(/\.tgz/)).toHaveLength(1);
  });

  it("a README over 2 MB, and a file over 1 MB or 50,000 lines, are listed but not shown", async () => {
    const wordy = aPackage("wordy")
      .readme("a".repeat(2_100_000))
      .file("wide.js", "b".repeat(1_000_001))
      .file("tall.txt", "\n".repeat(50_001));
    const viewer = await startViewer({ packages: [wordy] });
    const page = await settledPage(viewer, "/pkg:wordy");
    expect(page.text).toContain("the limit is 2 MB");
    expect(factsOf(page)["Unpacked size"]).toBe("3.2 MB");
    expect((await viewer.api("/files/wordy")).files).toHaveLength(4);
    expect((await viewer.api("/file/wordy?path=wide.js")).refused).toContain("1 MB");
    expect((await viewer.api("/file/wordy?path=tall.txt")).refused).toContain("50,000 lines");
  });

  it("a README that outlasts its time, or breaks the renderer, costs the page nothing else", async () => {
    const packages = [
      aPackage("slow").readme("| a |\n|-|\n".concat("| *b* |\n".repeat(100_000))),
      aPackage("broken").readme("b"),
    ];
    const viewer = await startViewer({ packages, log: SILENT_LOG });
    const pool = createPool();
    const hasty = createRenderer(pool, { timeoutMs: 5 });
    onTestFinished(pool.close);
    viewer.ctx.renderer.render = hasty.render;
    expect((await viewer.api("/readme/slow")).refused).toContain("too complex");
    await pool.close();
    expect((await viewer.api("/readme/broken")).refused).toContain("could not be rendered");
    for (const { name } of packages)
      expect(factsOf(await settledPage(viewer, `/pkg:${name}`)).Types).toBe("None");
  });
});

describe("a tarball that cannot be trusted or had", () => {
  it.each([
    [{ body: packTarball({ "package/README.md": "Swapped" }) }, "integrity"],
    [{ status: 404 }, "did not have its tarball"],
  ])("is never shown as an absent README, nor kept", async (reply, cause) => {
    const viewer = await startViewer({ packages: [aPackage("fernwick").readme("True")] });
    const undo = viewer.up.registry.override(/\.tgz/, reply);
    expect(await viewer.api("/readme/fernwick")).toMatchObject({
      status: 503,
      detail: expect.stringContaining(cause),
    });
    const page = await settledPage(viewer, "/pkg:fernwick");
    expect(page.text).toContain(cause);
    expect(page.text).not.toMatch(/Swapped|no README/);
    undo();
    await expect
      .poll(async () => (await viewer.api("/readme/fernwick")).html, { timeout: 20_000 })
      .toBe("<p>True</p>");
  });
});
