// Runs once: the fixture is a SQLite file.

import { readFileSync, writeFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { expect, it } from "vitest";
import { withFreshAnswers } from "../../src/services/context.ts";
import { loadContents } from "../../src/services/package/contents.ts";
import { loadVersion } from "../../src/services/package/record.ts";
import { packTarball } from "../builders/tarball.ts";
import { fixtureOf, MADE_AT, SETTINGS } from "../fixtures/store.ts";
import { aStoreFile } from "../support/database.ts";
import { startViewer } from "../support/viewer.ts";

it("shows a README of format 1 as it was, and renders it again once its tarball can be had", async () => {
  const path = aStoreFile();
  writeFileSync(path, gunzipSync(readFileSync(fixtureOf(1).store)));
  const { ctx, clock } = await startViewer({ now: MADE_AT, env: { ...SETTINGS, PKGSTATS_DATABASE: path } });
  const { value: version } = await loadVersion(ctx, { name: "fernwick", wanted: "2.0.0" });
  const html = async () => (await loadContents(withFreshAnswers(ctx), version)).value.readme.html;
  expect(await html()).toContain("A made-up guide.");

  const packed = await packTarball({ "package/README.md": "So $x$." });
  ctx.upstreams.tarball = async () => ({ status: "packed", bytes: packed });
  clock.advance(120_000);
  expect(await html()).toContain("<math");
});
