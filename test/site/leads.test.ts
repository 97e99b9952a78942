import { expect, it } from "vitest";

import { aPackage } from "../builders/package.ts";
import { startViewer } from "../support/viewer.ts";

const stepUp = (before, after) => (day) => (day >= "2026-05-20" ? after : before);
const answerOn = async (viewer, path) =>
  (await viewer.page(path)).document.querySelector(".answer")?.textContent;

it("asks which upgrade to review, and keeps a refused name", async () => {
  const viewer = await startViewer();
  const target = async (query) => (await viewer.fetch(`/diff?${query}`)).headers.get("location");
  expect(await target("name=fernwick&from=1&to=")).toBe("/diff/fernwick?from=1");
  expect(await target("name=+pkg:@loom/cli@2")).toBe("/diff/@loom/cli?to=2");
  expect((await viewer.page("/diff")).status).toBe(200);
  const { status, document, text } = await viewer.page("/diff?name=not+valid&from=1");
  expect([status, document.querySelector("[aria-invalid]").getAttribute("value")]).toEqual([
    400,
    "not valid",
  ]);
  expect(text).toContain("not a valid package name");
});

it("names a comparison's leader only when every figure is known and none ties", async () => {
  const viewer = await startViewer({
    packages: [
      aPackage("oak").daily(9000),
      aPackage("elm").daily(9000),
      aPackage("ivy").daily(stepUp(200, 400)),
    ],
  });
  expect(await answerOn(viewer, "/compare?packages=oak,ivy")).toBe(
    "oak has the most downloads in this range, and ivy grew fastest in the last four weeks.",
  );
  for (const names of ["oak", "oak,elm", "oak,nothing-here"])
    expect(await answerOn(viewer, `/compare?packages=${names}`)).toBeUndefined();
});

it("tells only an operator about settings", async () => {
  const viewer = await startViewer({
    packages: [aPackage("fernwick").maintainer("wren").repo("wren/fernwick")],
    env: { PKGSTATS_DOWNLOADS_URL: "off", PKGSTATS_GITHUB_URL: "off" },
  });
  expect((await viewer.page("/about")).text).toContain("Set PKGSTATS_GITHUB_URL.");
  const asVisitor = { headers: { "x-forwarded-for": "203.0.113.9" } };
  for (const path of ["/about", "/pkg:fernwick", "/pkg:fernwick?tab=downloads", "/@wren", "/watchlist"]) {
    const response = await viewer.fetch(path, asVisitor);
    expect(response.status).toBe(200);
    expect(await response.text()).not.toMatch(/PKGSTATS_|import-logs|What is switched off/);
  }
});
