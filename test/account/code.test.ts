// Runs once: it is about the analyses, which are slow to start.
import { expect, it } from "vitest";
import { HOUR } from "../downloads/reading.ts";
import { startViewer } from "../support/viewer.ts";
import { aSoundPackage, attentionOf, settledAccount } from "./dashboard.ts";

const typed = (name) =>
  aSoundPackage(name)
    .manifest({ main: "index.js", types: "index.d.ts" })
    .file("index.js", "exports.grow = () => {};\nexports.wilt = () => {};\n")
    .file("index.d.ts", "export function grow(): void;\nexport function wilt(): void;\n");

it("reads the most used packages' code first, and goes on at the next refresh", {
  timeout: 240_000,
}, async () => {
  const viewer = await startViewer({
    env: { PKGSTATS_ACCOUNT_ANALYSES: "2" },
    packages: [
      aSoundPackage("alder").manifest({ main: "dist/index.js" }).daily(900),
      typed("birch")
        .version("1.0.0")
        .version("1.0.1")
        .file("index.d.ts", "export function grow(): void;\n")
        .file("index.js", "exports.grow = () => {};\n")
        .daily(500),
      typed("cedar").daily(10),
    ],
  });
  const account = await settledAccount(viewer);
  expect(attentionOf(account, "alder").reasons).toMatchObject([
    { kind: "packaging", weight: 15, text: expect.stringContaining("dist/index.js") },
  ]);
  expect(attentionOf(account, "birch").reasons).toMatchObject([
    {
      kind: "accidental-break",
      text: expect.stringContaining("wilt"),
      url: "/diff/birch?from=1.0.0&to=1.0.1",
    },
  ]);
  expect(attentionOf(account, "cedar").unchecked).toEqual(["packaging"]);
  expect((await viewer.page("/@ovarnak")).text).not.toContain("All clear");

  viewer.clock.advance(HOUR);
  expect(attentionOf(await settledAccount(viewer), "cedar")).toMatchObject({ score: 0, unchecked: [] });
  expect((await viewer.page("/@ovarnak")).text).toContain("All clear");
});
