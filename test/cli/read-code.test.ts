// Runs once: it is about the built program's threads, not the store.
import { expect, it } from "vitest";
import { aPackage } from "../builders/package.ts";
import { startTerminal } from "./terminal.ts";

it("prints a package's size and checks from the built program", async () => {
  const { up, pkgstats } = await startTerminal();
  up.add(
    aPackage("tarnloom")
      .manifest({ main: "index.js" })
      .file("index.js", 'module.exports = () => require("child_process")')
      .file("index.d.ts", "export default function run(): void"),
  );
  const size = await pkgstats("size tarnloom");
  expect(size).toMatchObject({
    status: 0,
    stderr: "",
    stdout: expect.stringMatching(/\d B gzipped.*Node's child_process/s),
  });
  const { stdout } = await pkgstats("check tarnloom");
  expect(stdout).toMatch(/It starts programs\s+index\.js:1 child_process.*Fix: Write "export ="/s);
  expect((await pkgstats("size tarnloom --entry ../x")).status).toBe(2);
});
