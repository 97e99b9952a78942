import { existsSync } from "node:fs";
import { expect, it } from "vitest";
import { importCatalogue } from "../../src/services/discovery/import.ts";
import { sharedPath } from "../support/shared-path.ts";
import { startViewer } from "../support/viewer.ts";
import { found, fresh, INDEX_ALONE, listed, suggested } from "./indexing.ts";

const CATALOGUE = sharedPath("data/catalogue.tsv.gz");

it("imports the real catalogue as it is, and searches it", { timeout: 300_000 }, async ({ skip }) => {
  skip(!existsSync(CATALOGUE), "The shared catalogue is not on this machine.");
  const viewer = await startViewer({ env: INDEX_ALONE });
  expect(await importCatalogue(viewer.ctx, CATALOGUE)).toEqual({ rows: 226_966, added: 226_966 });
  expect((await listed(viewer, "popular")).pool).toBeGreaterThan(226_000);
  expect((await fresh(viewer, "/search?q=0x")).results[0]).toMatchObject({
    name: "0x",
    version: "6.0.0",
    description: "🔥 single-command flamegraph profiling 🔥",
    published: null,
    downloads: { week: null, month: 324_239, through: null },
  });
  expect((await suggested(viewer, "lodahs"))[0]).toBe("lodash");
  expect((await suggested(viewer, "react ro"))[0]).toBe("react-router");
  expect(await found(viewer, "hash passwords", "&size=5")).toContain("bcrypt");
  expect(await found(viewer, "cors", "&size=20")).not.toContain("@babel/core");
  expect(new Set((await listed(viewer, "random")).names).size).toBe(20);
});
