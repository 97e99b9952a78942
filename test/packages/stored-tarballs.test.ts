import { randomBytes } from "node:crypto";
import { expect, it } from "vitest";
import { enforceStoreCap } from "../../src/services/resources/eviction.ts";
import { aPackage } from "../builders/package.ts";
import { startViewer } from "../support/viewer.ts";
import { settledPage } from "./read-page.ts";

const fernwick = () =>
  aPackage("fernwick")
    .readme("# Fronds")
    .file("CHANGELOG.md", "Made-up changes.")
    .file("a.txt", "first")
    .file("b.txt", "second")
    .file("c.txt", "third")
    .file("noise.bin", randomBytes(2_500_000));

const downloadsOf = ({ up }) => up.registry.requestsTo(/\.tgz$/).length;

const textOf = async (viewer, file) =>
  (await settledPage(viewer, `/pkg:fernwick?tab=files&file=${file}`)).text;

it("downloads a tarball once for its overview, its files and its changelog", async () => {
  const viewer = await startViewer({ packages: [fernwick()] });
  expect((await settledPage(viewer, "/pkg:fernwick")).text).toContain("Fronds");
  for (const [file, text] of [
    ["a.txt", "first"],
    ["b.txt", "second"],
    ["c.txt", "third"],
  ])
    expect(await textOf(viewer, file)).toContain(text);
  expect((await settledPage(viewer, "/pkg:fernwick?tab=changelog")).text).toContain("Made-up changes.");
  expect(downloadsOf(viewer)).toBe(1);
});

it("evicts tarballs before what was read from them, a watched package's too", async () => {
  const viewer = await startViewer({ packages: [fernwick()], env: { PKGSTATS_STORE_MAX_MB: "2" } });
  await settledPage(viewer, "/pkg:fernwick");
  await viewer.ctx.store.watchlist.add("fernwick", 0);
  expect(await enforceStoreCap(viewer.ctx)).toBe(0);
  expect((await viewer.api("/readme/fernwick")).html).toContain("Fronds");
  expect(downloadsOf(viewer)).toBe(1);
  expect(await textOf(viewer, "a.txt")).toContain("first");
  expect(downloadsOf(viewer)).toBe(2);
});

it("downloads again a tarball that has rotted in the store", async () => {
  const viewer = await startViewer({ packages: [fernwick()] });
  await settledPage(viewer, "/pkg:fernwick");
  await viewer.ctx.store.db.write(async (sql) => {
    const chunk = await sql
      .selectFrom("documents")
      .selectAll()
      .where("kind", "=", "tarball")
      .executeTakeFirst();
    chunk.body[1000] ^= 1;
    await sql.updateTable("documents").set({ body: chunk.body }).where("key", "=", chunk.key).execute();
  });
  expect(await textOf(viewer, "a.txt")).toContain("first");
  expect(downloadsOf(viewer)).toBe(2);
});
