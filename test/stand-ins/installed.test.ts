import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { expect, it, onTestFinished } from "vitest";
import { installedBuilders, installedFiles, installedPackages } from "./installed.ts";
import { startUpstreams } from "./upstreams.ts";

it("serves each installed version, an alias's too, with the tarball that the lock file names", async () => {
  const copies = installedPackages().filter(({ name }) => name === "fastify");
  const up = await startUpstreams();
  onTestFinished(() => up.close());
  up.add(installedBuilders(copies));
  const packument = await (await fetch(`${up.registry.url}/fastify`)).json();
  const locked = JSON.parse(readFileSync("package-lock.json", "utf8")).packages;
  const [old, latest] = [locked["node_modules/fastify4"], locked["node_modules/fastify"]];
  expect(Object.keys(packument.versions)).toEqual([old.version, latest.version]);
  expect(packument["dist-tags"].latest).toBe(latest.version);
  const { dist } = packument.versions[old.version];
  const bytes = Buffer.from(await (await fetch(dist.tarball)).arrayBuffer());
  expect(`sha512-${createHash("sha512").update(bytes).digest("base64")}`).toBe(old.integrity);
  expect(dist.fileCount).toBe(
    installedFiles(copies.find(({ version }) => version === old.version)).files.size,
  );
});
