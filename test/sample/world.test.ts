import semver from "semver";
import { afterAll, beforeAll, expect, it } from "vitest";
import { startUpstreams, type Upstreams } from "../stand-ins/upstreams.ts";
import { addSampleWorld, SAMPLE } from "./world.ts";

const now = "2026-06-10T00:05:00Z";
const json = async (service, path) => (await fetch(service.url + path)).json();

let up: Upstreams;
beforeAll(async () => {
  up = await startUpstreams({ now });
  addSampleWorld(up, now);
});
afterAll(() => up.close());

it("has no package twice", () => {
  expect(new Set(SAMPLE.names).size).toBe(SAMPLE.names.length);
});

it("dates the maintainer's packages in the past, with dependencies that can be installed", async () => {
  const names = Object.keys(await json(up.registry, `/-/user/${SAMPLE.maintainer}/package`));
  expect(names).toEqual(expect.arrayContaining([...Object.values(SAMPLE.reasons), ...SAMPLE.clean]));
  for (const name of names) {
    const { time, versions, "dist-tags": tags } = await json(up.registry, `/${name}`);
    expect(Date.parse(time.modified), name).toBeLessThan(Date.parse(now));
    for (const [dependency, range] of Object.entries(versions[tags.latest].dependencies ?? {})) {
      const available = Object.keys((await json(up.registry, `/${dependency}`)).versions);
      expect(semver.maxSatisfying(available, range), `${name} needs ${dependency}`).not.toBeNull();
    }
  }
});

it("has a falling package that falls and a clean one that does not", () => {
  const change = (name) =>
    up.downloads.total(name, "2026-06-03", "2026-06-09") /
    up.downloads.total(name, "2026-04-29", "2026-05-05");
  expect(change(SAMPLE.reasons.falling)).toBeLessThan(0.6);
  for (const name of SAMPLE.clean) expect(change(name), name).toBeGreaterThan(0.92);
});

it("splits a week's downloads among versions, most of them on an old major where it says so", async () => {
  const name = SAMPLE.reasons["old-major"];
  const { downloads } = await json(up.downloads, `/versions/${name}/last-week`);
  const sum = (range) =>
    Object.entries(downloads).reduce(
      (total, [version, n]) => total + (semver.satisfies(version, range) ? n : 0),
      0,
    );
  expect(sum("*")).toBe(up.downloads.total(name, "2026-06-03", "2026-06-09"));
  expect(sum("4") / sum("*")).toBeLessThan(0.25);
});
