import { describe, expect, it } from "vitest";
import { aPackage } from "../builders/package.ts";
import { startViewer } from "../support/viewer.ts";
import { hrefsOf, statusOf, textsOf } from "./read-page.ts";

const fernwick = () =>
  aPackage("fernwick")
    .version("1.0.0")
    .version("1.1.0")
    .tag("old")
    .version("1.2.0")
    .deprecated("Broken build.", "1.2.0")
    .version("2.0.0")
    .tag("latest")
    .version("2.1.0")
    .version("3.0.0-rc.1")
    .tag("next");

describe("versions", () => {
  it("opens any version by number, tag or range, as npm would pick it", async () => {
    const viewer = await startViewer({ packages: [fernwick()] });
    const picks = {
      "1.0.0": "1.0.0",
      "v1.0.0": "1.0.0",
      "1.2.0": "1.2.0",
      old: "1.1.0",
      next: "3.0.0-rc.1",
      latest: "2.0.0",
      "^1": "1.1.0",
      "2.x": "2.0.0",
      "*": "2.0.0",
      ">2.0.0 <3": "2.1.0",
      "~1.2 || 0.1": "1.2.0",
    };
    for (const [wanted, version] of Object.entries(picks)) {
      const spec = `fernwick@${encodeURIComponent(wanted)}`;
      expect([wanted, (await viewer.api(`/packages/${spec}`)).version]).toEqual([wanted, version]);
      expect(textsOf(await viewer.page(`/pkg:${spec}`), ".heading .version")).toEqual([version]);
    }
    for (const wanted of ["9.9.9", "^3", "nightly", "constructor"]) {
      const problem = await viewer.api(`/packages/fernwick@${wanted}`);
      expect(problem).toMatchObject({ status: 404, detail: expect.stringContaining(wanted) });
    }
    expect(viewer.up.registry.requestsTo("/fernwick")).toHaveLength(1);
  });

  it("asks again for a version that the stored record may be too old to know", async () => {
    const viewer = await startViewer({ packages: [fernwick()] });
    await viewer.api("/versions/fernwick");
    viewer.up.add(fernwick().version("3.0.0"));
    viewer.clock.advance(61_000);
    expect((await viewer.api("/packages/fernwick@3.0.0")).version).toBe("3.0.0");
    viewer.clock.advance(61_000);
    viewer.up.registry.fail(500);
    expect(await statusOf(viewer, "/api/v1/packages/fernwick@4.0.0")).toBe(503);
  });

  it("lists by precedence, old spellings included, and leaves out removed versions", async () => {
    const odd = aPackage("odd");
    for (const version of ["1.9.0", "2.0.0-rc.10", "0.3.0beta", "2.0.0", "1.10.0", "2.0.0-rc.2", "1.10.1+b7"])
      odd.version(version);
    odd
      .tag("latest", "2.0.0")
      .packument((all) => ({ ...all, time: { ...all.time, "1.9.1": "2020-02-01T00:00:00Z" } }));
    const viewer = await startViewer({ packages: [odd] });
    const order = ["2.0.0", "2.0.0-rc.10", "2.0.0-rc.2", "1.10.1+b7", "1.10.0", "1.9.0", "0.3.0beta"];
    expect((await viewer.api("/versions/odd")).versions.map(({ version }) => version)).toEqual(order);
    const page = await viewer.page("/pkg:odd?tab=versions");
    expect(textsOf(page, "th.version")).toEqual(order);
    for (const [index, href] of hrefsOf(page, "th.version a").entries())
      expect(textsOf(await viewer.page(href), ".heading .version")).toEqual([order[index]]);
  });

  it("groups by major, with tags, dates, deprecations and sizes", async () => {
    const viewer = await startViewer({ packages: [fernwick()] });
    const page = await viewer.page("/pkg:fernwick?tab=versions");
    expect(textsOf(page, "tr.group")).toEqual(["3.x 1 version", "2.x 2 versions", "1.x 3 versions"]);
    expect(textsOf(page, "tr").find((row) => row.startsWith("1.2.0"))).toMatch(
      /17 Jan 2020.*\d+ B.*deprecated.*Broken build\./,
    );
    expect((await viewer.api("/versions/fernwick")).versions[4]).toMatchObject({
      version: "1.1.0",
      published: "2020-01-16T12:00:00.000Z",
      deprecated: false,
      deprecation: null,
      tags: ["old"],
      unpackedSize: 47,
      provenance: false,
    });
  });

  it("keeps the tab small with 5,000 versions, and every one within reach", async () => {
    const viewer = await startViewer({ packages: [aPackage("busy").manyVersions(5000)] });
    expect((await viewer.api("/versions/busy")).versions).toHaveLength(5000);
    expect(textsOf(await viewer.page("/pkg:busy?tab=versions"), "th.version").length).toBeLessThan(50);
    expect(textsOf(await viewer.page("/pkg:busy?tab=versions&major=1.x&page=5"), "th.version").at(-1)).toBe(
      "1.0.0",
    );
    for (const version of ["1.0.0", "3.49.9", "3.50.0"])
      expect((await viewer.api(`/packages/busy@${version}`)).version).toBe(version);
  });
});
