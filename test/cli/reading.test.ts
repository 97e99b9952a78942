import { expect, it } from "vitest";
import { aPackage } from "../builders/package.ts";
import { startTerminal } from "./terminal.ts";

it("prints a README as it was written, without what a terminal would act on", async () => {
  const { pkgstats, up } = await startTerminal();
  up.add(aPackage("sedge").readme("# Sedge\r\n\r\n\tcode\x1b[2J\r\n"));
  expect(await pkgstats("readme sedge")).toEqual({
    status: 0,
    stdout: "# Sedge\n\n    code[2J\n",
    stderr: "",
  });
  expect(await pkgstats("readme fernwick")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("has no README"),
  });
});

it("lists versions, or those in a range", async () => {
  const { pkgstats } = await startTerminal();
  expect((await pkgstats("versions fernwick")).stdout).toMatch(
    /^2\.0\.0 +latest +16 Jan 2020 .* wren\s+1\.0\.0 /m,
  );
  expect(JSON.parse((await pkgstats("versions fernwick@1 --json")).stdout).versions).toMatchObject([
    { version: "1.0.0" },
  ]);
});

it("draws the tree, and the overview names an advisory in it", async () => {
  const { pkgstats, up } = await startTerminal();
  up.add(aPackage("sedge").manifest({ dependencies: { fernwick: "2", reedling: "1" } }));
  const { stdout } = await pkgstats("tree sedge");
  expect(stdout).toMatch(
    /^├─ fernwick 2\.0\.0 · MIT.*\n│ {2}└─ mossbank 1\.0\.0 · deprecated.*\n└─ reedling 1\.0\.0 · 1 moderate/m,
  );
  expect(stdout).toMatch(/^Packages +4$/m);
  expect((await pkgstats("pkg:sedge")).stdout).toMatch(
    /Advisories +None on this version · in dependencies: 1 moderate/,
  );
});
