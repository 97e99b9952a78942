// The registry's catalogue in the terminal, and commands beside an import.
import { expect, it, onTestFinished } from "vitest";
import { INDEX_LOCK } from "../../src/store/search-index/writer.ts";
import { openStore } from "../../src/store/store.ts";
import { aCatalogue } from "../builders/catalogue.ts";
import { aPackage } from "../builders/package.ts";
import { aDatabase } from "../support/database.ts";
import { serveProgram } from "../support/program.ts";
import { startTerminal } from "./terminal.ts";

it("imports download-counts, credits it, dates its figures and warns of a lookalike", async () => {
  const { up, pkgstats } = await startTerminal();
  up.add(aCatalogue({ fernwick: 5_000_000, fernwikc: 108 }), aPackage("fernwikc"));
  const env = { PKGSTATS_DOWNLOADS_URL: "off" };
  const printed = async (line) => (await pkgstats(line, env)).stdout.replace(/\s+/g, " ");
  expect(await printed("import npm:download-counts --min-downloads 0")).toMatch(
    /2 packages.*1 Mar 2026.*nice-registry/,
  );
  expect(await printed("pkg:fernwikc")).toMatch(/Did you mean fernwick\?.*as of 1 Mar 2026/);
  expect(await pkgstats("import npm:fernwick")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("not a catalogue"),
  });
});

it("serves and prints while another process's import holds the store", async () => {
  const database = await aDatabase();
  const { env, pkgstats } = await startTerminal(database);
  const { db } = await openStore(database);
  let release = () => {};
  const importing = db.write(() => new Promise<void>((resolve) => (release = resolve)), INDEX_LOCK);
  onTestFinished(async () => {
    release();
    await importing;
    await db.close();
  });
  const [server, printed] = await Promise.all([serveProgram(env), pkgstats("pkg:fernwick")]);
  onTestFinished(async () => void (await server.stop("SIGKILL")));
  expect(printed).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("fernwick 2.0.0"),
    stderr: expect.stringContaining("not kept"),
  });
  expect((await fetch(`${server.url}/pkg:reedling`)).status).toBe(200);
});
